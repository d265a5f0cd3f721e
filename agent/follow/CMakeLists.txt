ringsmith_library(ringsmith_follow
  SOURCES difference.cc feed.cc follower.cc matching.cc pieces.cc
  PUBLIC ringsmith_api ringsmith_formats ringsmith_http
  PRIVATE ringsmith_clock absl::flat_hash_map absl::strings)
