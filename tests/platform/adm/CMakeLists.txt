ringsmith_test(adm_test
  SOURCES adm_test.cc network_config_test.cc template_test.cc
  LIBRARIES ringsmith_adm ringsmith_test_support absl::strings PkgConfig::NETCONF)

foreach(module ringsmith-adm example-vendor)
  add_test(NAME yanglint.${module} COMMAND yanglint ${PROJECT_SOURCE_DIR}/deploy/yang/${module}.yang)
  set_tests_properties(yanglint.${module} PROPERTIES FAIL_REGULAR_EXPRESSION "warn|err")
endforeach()
