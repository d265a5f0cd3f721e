find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(NETCONF REQUIRED IMPORTED_TARGET GLOBAL libnetconf2 libyang libssh)

set(builtin_template ${PROJECT_SOURCE_DIR}/deploy/yang/ringsmith-adm.mustache)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${builtin_template})
file(READ ${builtin_template} BUILTIN_TEMPLATE)
configure_file(netconf/builtin_template.h.in builtin_template.h @ONLY)

ringsmith_library(ringsmith_adm
  SOURCES
    config_json.cc device_settings.cc file_driver.cc fleet.cc node_config.cc node_file_name.cc
    netconf/ledger.cc netconf/library.cc netconf/line.cc netconf/netconf_driver.cc
    netconf/ring_codec.cc netconf/ring_template.cc netconf/session.cc netconf/ssh_login.cc
  PUBLIC ringsmith_model ringsmith_posix absl::status absl::statusor absl::time
  PRIVATE absl::cleanup absl::flat_hash_map absl::str_format absl::strings
          nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::NETCONF pugixml::pugixml
          Threads::Threads)
target_include_directories(ringsmith_adm PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
