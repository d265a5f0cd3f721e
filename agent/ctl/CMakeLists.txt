find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)

# What is shown, apart from the commands so that it can be tested without an agent.
ringsmith_library(ringsmith_ctl_core
  SOURCES display/bill_text.cc display/design_text.cc display/json.cc display/status_text.cc
          display/text_table.cc display/topology_text.cc display/wording.cc terminal.cc
  PUBLIC ringsmith_api absl::synchronization
  PRIVATE ringsmith_paper ringsmith_posix ringsmith_report absl::strings absl::str_format absl::time
          nlohmann_json::nlohmann_json PkgConfig::UTF8PROC Threads::Threads)

set(completion ${PROJECT_SOURCE_DIR}/deploy/completion/ringsmith.bash)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${completion})
file(READ ${completion} script)
file(CONFIGURE OUTPUT bash_completion.inc CONTENT "R\"script(@script@)script\"\n" @ONLY)

add_executable(ringctl
  agent_client.cc input_output.cc main.cc
  commands/change_commands.cc commands/change_sender.cc commands/device_commands.cc
  commands/file_commands.cc commands/file_planning.cc commands/judgement.cc
  commands/follow_command.cc commands/design_output.cc commands/query_commands.cc
  commands/report_command.cc commands/suggest_command.cc
  grammar/command_line.cc grammar/command_table.cc grammar/follow_syntax.cc grammar/help.cc
  grammar/parameters.cc)
target_include_directories(ringctl PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(ringctl PRIVATE
  ringsmith_ctl_core ringsmith_api ringsmith_formats ringsmith_grpc ringsmith_options ringsmith_paper
  ringsmith_follow ringsmith_node_config ringsmith_paths ringsmith_posix ringsmith_push ringsmith_report
  absl::str_format absl::time CLI11::CLI11)
set_source_files_properties(grammar/command_line.cc PROPERTIES
  COMPILE_DEFINITIONS RINGSMITH_VERSION="${PROJECT_VERSION}")
