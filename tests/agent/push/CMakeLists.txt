# A library, since the simulation is too slow unoptimised.
ringsmith_library(ringsmith_push_simulation
  SOURCES simulated_network.cc simulation.cc stacked_design.cc
  PUBLIC ringsmith_push
  PRIVATE absl::strings)

ringsmith_test(push_test
  SOURCES coordinator_test.cc holds_test.cc pusher_test.cc shares_test.cc simulation_test.cc
  LIBRARIES ringsmith_push_simulation ringsmith_solver ringsmith_test_support)

include(${PROJECT_SOURCE_DIR}/tests/e2e/ProductTest.cmake)
ringsmith_product_test(netconf_test)
ringsmith_product_test(lab_test)
ringsmith_product_test(habits_test)
ringsmith_product_test(unruly_test)
ringsmith_product_test(kill_test)
