find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(pugixml REQUIRED GLOBAL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(NETCONF REQUIRED IMPORTED_TARGET GLOBAL libyang libssh)

set(builtin_template ${PROJECT_SOURCE_DIR}/deploy/yang/ringsmith-adm.mustache)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${builtin_template})
file(READ ${builtin_template} BUILTIN_TEMPLATE)
configure_file(netconf/model/builtin_template.h.in builtin_template.h @ONLY)

ringsmith_library(ringsmith_node_config
  SOURCES node_config.cc
  PUBLIC ringsmith_model
  PRIVATE absl::flat_hash_map absl::flat_hash_set)

# This folder has the interfaces and the file driver; netconf/ uses it, and fleet/ uses both.
ringsmith_library(ringsmith_adm_base
  SOURCES config_json.cc device_settings.cc file_driver.cc node_file_name.cc port_path.cc
          rings_on_devices.cc
  PUBLIC ringsmith_node_config ringsmith_posix absl::status absl::statusor absl::time
  PRIVATE absl::hash absl::str_format absl::strings nlohmann_json::nlohmann_json OpenSSL::Crypto)

# protocol/ is NETCONF over SSH, model/ uses it for YANG and templates, and the rest uses both.
ringsmith_library(ringsmith_netconf
  SOURCES
    netconf/protocol/framing.cc netconf/protocol/host_key.cc netconf/protocol/line.cc
    netconf/protocol/messages.cc netconf/protocol/session.cc netconf/protocol/ssh_channel.cc
    netconf/protocol/ssh_login.cc netconf/protocol/xml.cc
    netconf/model/device_model.cc netconf/model/infer_ring.cc netconf/model/library.cc
    netconf/model/module_search.cc netconf/model/ring_codec.cc netconf/model/ring_template.cc
    netconf/model/schema_folder.cc netconf/model/trial_run.cc netconf/model/yang_source.cc
    netconf/datastores.cc netconf/device_check.cc netconf/device_lock.cc netconf/netconf_driver.cc
    netconf/port_states.cc netconf/port_watch.cc netconf/sent_rings.cc netconf/session_notes.cc
    netconf/session_watch.cc
  PUBLIC ringsmith_adm_base absl::synchronization pugixml::pugixml
  PRIVATE absl::cleanup absl::str_format absl::strings PkgConfig::NETCONF Threads::Threads)
target_include_directories(ringsmith_netconf PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

ringsmith_library(ringsmith_adm
  SOURCES fleet/fleet.cc
  PUBLIC ringsmith_adm_base ringsmith_netconf
  PRIVATE absl::strings)
