ringsmith_library(ringsmith_device_promises
  SOURCES fuzz/promises.cc
  PRIVATE ringsmith_netconf ringsmith_test_paths absl::strings PkgConfig::NETCONF)

ringsmith_test(adm_test
  SOURCES adm_test.cc network_config_test.cc protocol_test.cc template_test.cc
  LIBRARIES ringsmith_adm ringsmith_device_promises ringsmith_test_support absl::strings
            PkgConfig::NETCONF)

# Every build compiles the fuzzer's entry point; only fuzz/run.sh links it.
ringsmith_library(ringsmith_device_fuzzer
  SOURCES fuzz/device_fuzzer.cc
  PRIVATE ringsmith_device_promises)
if(RINGSMITH_FUZZ)
  add_executable(device_fuzzer $<TARGET_OBJECTS:ringsmith_device_fuzzer>)
  target_link_libraries(device_fuzzer PRIVATE ringsmith_device_promises)
  target_link_options(device_fuzzer PRIVATE -fsanitize=fuzzer)
endif()

foreach(module ringsmith-adm example-vendor)
  add_test(NAME yanglint.${module} COMMAND yanglint ${PROJECT_SOURCE_DIR}/deploy/yang/${module}.yang)
  set_tests_properties(yanglint.${module} PROPERTIES FAIL_REGULAR_EXPRESSION "warn|err")
endforeach()
