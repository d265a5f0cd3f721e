find_package(CLI11 REQUIRED)
find_package(OpenSSL REQUIRED)
find_library(GRPC_REFLECTION grpc++_reflection REQUIRED)

# The agent. It uses the API's messages, but not gRPC.
ringsmith_library(ringsmith_agent
  SOURCES
    agent.cc announcer.cc device_control.cc push_waiter.cc watchdog.cc
    guard/start_guard.cc guard/update_guard.cc
    planning/adoption.cc planning/approval.cc planning/background_search.cc planning/basis.cc
    planning/design_history.cc planning/designer.cc planning/planning_loop.cc planning/ring_facts.cc
    planning/scheduler.cc planning/withdrawal.cc
    preview/nearby_links.cc preview/previewer.cc
    replies/messages.cc replies/metrics.cc replies/queries.cc replies/status.cc
    topology/item_changes.cc topology/port_marks.cc topology/source_registry.cc topology/stager.cc
    topology/topology_log.cc topology/topology_table.cc topology/update.cc
  PUBLIC ringsmith_api ringsmith_clock ringsmith_push ringsmith_solver ringsmith_store
         absl::flat_hash_map absl::synchronization
  PRIVATE ringsmith_log ringsmith_options ringsmith_posix absl::cleanup absl::flat_hash_set
          absl::str_format absl::strings)

add_executable(ringd
  main.cc
  config/address.cc config/config_file.cc config/daemon_settings.cc config/setting_table.cc
  rpc/access.cc rpc/server.cc rpc/service.cc rpc/tls_files.cc)
target_link_libraries(ringd PRIVATE
  ringsmith_agent ringsmith_grpc ringsmith_log ringsmith_metrics ringsmith_options ringsmith_paths
  ringsmith_posix ringsmith_sockets ${GRPC_REFLECTION} CLI11::CLI11 OpenSSL::Crypto absl::cleanup)

set_source_files_properties(main.cc config/daemon_settings.cc replies/status.cc PROPERTIES
  COMPILE_DEFINITIONS RINGSMITH_VERSION="${PROJECT_VERSION}")
