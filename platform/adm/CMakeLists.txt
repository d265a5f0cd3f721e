find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(NETCONF REQUIRED IMPORTED_TARGET GLOBAL libnetconf2 libyang libssh)

set(builtin_template ${PROJECT_SOURCE_DIR}/deploy/yang/ringsmith-adm.mustache)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${builtin_template})
file(READ ${builtin_template} BUILTIN_TEMPLATE)
configure_file(netconf/builtin_template.h.in builtin_template.h @ONLY)

ringsmith_library(ringsmith_node_config
  SOURCES node_config.cc
  PUBLIC ringsmith_model
  PRIVATE absl::flat_hash_map absl::flat_hash_set)

# This folder has the interfaces and the file driver; netconf/ uses it, and fleet/ uses both.
ringsmith_library(ringsmith_adm_base
  SOURCES config_json.cc device_settings.cc file_driver.cc node_file_name.cc rings_on_devices.cc
  PUBLIC ringsmith_node_config ringsmith_posix absl::status absl::statusor absl::time
  PRIVATE absl::hash absl::str_format absl::strings nlohmann_json::nlohmann_json OpenSSL::Crypto)

ringsmith_library(ringsmith_netconf
  SOURCES
    netconf/infer_ring.cc netconf/library.cc netconf/line.cc netconf/netconf_driver.cc
    netconf/ring_codec.cc netconf/ring_template.cc netconf/sent_rings.cc netconf/session.cc
    netconf/ssh_login.cc
  PUBLIC ringsmith_adm_base absl::synchronization
  PRIVATE absl::cleanup absl::str_format absl::strings PkgConfig::NETCONF pugixml::pugixml
          Threads::Threads)
target_include_directories(ringsmith_netconf PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

ringsmith_library(ringsmith_adm
  SOURCES fleet/fleet.cc
  PUBLIC ringsmith_adm_base ringsmith_netconf
  PRIVATE absl::strings)
