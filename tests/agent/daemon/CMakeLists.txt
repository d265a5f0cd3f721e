ringsmith_test(agent_test
  SOURCES agent_fixture.cc agent_test.cc guard_test.cc nearby_links_test.cc offer_test.cc
          scheduler_test.cc sources_test.cc takeover_test.cc update_test.cc
  LIBRARIES ringsmith_agent ringsmith_test_support)

foreach(name ringd_api_test ringd_access_test ringd_robustness_test ringd_operation_test)
  add_test(NAME ${name} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py --verbose)
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT RINGSMITH_BIN_DIR=${PROJECT_BINARY_DIR}/bin TIMEOUT 1200)
endforeach()
