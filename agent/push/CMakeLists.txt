# Apart, so that ringctl can use it without the drivers.
ringsmith_library(ringsmith_exposure
  SOURCES exposure.cc intent.cc
  PUBLIC ringsmith_node_config absl::flat_hash_map
  PRIVATE absl::inlined_vector)

ringsmith_library(ringsmith_push
  SOURCES coordinator.cc coordinator_status.cc device_record.cc device_table.cc dispatcher.cc
          inquiries.cc outages.cc push_status.cc pusher.cc steps.cc survey.cc
  PUBLIC ringsmith_adm ringsmith_exposure absl::flat_hash_map absl::node_hash_map absl::time
  PRIVATE absl::flat_hash_set absl::strings absl::synchronization Threads::Threads)
