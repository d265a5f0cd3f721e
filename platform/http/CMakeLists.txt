find_package(CURL REQUIRED)
find_package(nlohmann_json REQUIRED)

ringsmith_library(ringsmith_http
  SOURCES client.cc secrets.cc session.cc url.cc
  PUBLIC absl::status absl::statusor absl::time
  PRIVATE ringsmith_model ringsmith_posix absl::strings CURL::libcurl nlohmann_json::nlohmann_json)
