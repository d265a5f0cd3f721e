ringsmith_library(ringsmith_paths SOURCES paths.cc)
ringsmith_library(ringsmith_posix
  SOURCES posix.cc whole_file.cc
  PUBLIC absl::status absl::statusor
  PRIVATE absl::strings)
ringsmith_library(ringsmith_clock SOURCES clock.cc PUBLIC absl::synchronization absl::time)

find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
ringsmith_library(ringsmith_log
  SOURCES log.cc
  PRIVATE spdlog::spdlog nlohmann_json::nlohmann_json)

find_package(PkgConfig REQUIRED)
pkg_check_modules(PROMETHEUS REQUIRED IMPORTED_TARGET GLOBAL prometheus-cpp-pull prometheus-cpp-core)
ringsmith_library(ringsmith_metrics
  SOURCES metrics.cc
  PUBLIC absl::statusor
  PRIVATE PkgConfig::PROMETHEUS absl::synchronization)

ringsmith_library(ringsmith_sockets
  SOURCES unix_socket.cc
  PUBLIC ringsmith_posix absl::statusor Threads::Threads
  PRIVATE ringsmith_paths absl::strings)
