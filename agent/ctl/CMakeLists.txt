find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)

# The parts that need neither the API nor a command line.
ringsmith_library(ringsmith_ctl_core SOURCES suggest.cc text.cc
  PUBLIC ringsmith_model PRIVATE ringsmith_formats absl::strings absl::str_format PkgConfig::UTF8PROC)

set(completion ${PROJECT_SOURCE_DIR}/deploy/completion/ringsmith.bash)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${completion})
file(READ ${completion} script)
file(CONFIGURE OUTPUT bash_completion.inc CONTENT "R\"script(@script@)script\"\n" @ONLY)

add_executable(ringctl
  agent_client.cc agent_views.cc change_commands.cc command_line.cc design_views.cc
  file_commands.cc files.cc json.cc main.cc options.cc query_commands.cc suggest_command.cc
  terminal.cc)
target_include_directories(ringctl PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(ringctl PRIVATE
  ringsmith_ctl_core ringsmith_api ringsmith_formats ringsmith_grpc ringsmith_options ringsmith_paper
  ringsmith_paths ringsmith_posix ringsmith_report
  absl::str_format absl::time CLI11::CLI11 nlohmann_json::nlohmann_json
  Threads::Threads)
set_source_files_properties(command_line.cc PROPERTIES
  COMPILE_DEFINITIONS RINGSMITH_VERSION="${PROJECT_VERSION}")
