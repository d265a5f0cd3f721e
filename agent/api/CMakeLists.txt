ringsmith_library(ringsmith_api
  SOURCES convert.cc
  PUBLIC ringsmith_model ringsmith_proto
  PRIVATE absl::flat_hash_map)
