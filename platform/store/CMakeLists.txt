find_package(SQLite3 REQUIRED)
find_package(nlohmann_json REQUIRED)

ringsmith_library(ringsmith_store
  SOURCES codec.cc database.cc design_items.cc retention.cc sqlite.cc sqlite_store.cc
  PUBLIC ringsmith_model absl::time
  PRIVATE ringsmith_log ringsmith_posix SQLite::SQLite3 nlohmann_json::nlohmann_json absl::flat_hash_map
          absl::strings absl::synchronization)
