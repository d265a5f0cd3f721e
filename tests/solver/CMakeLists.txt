ringsmith_test(solver_test
  SOURCES adopt_test.cc ascent_test.cc cuts_test.cc exact_test.cc offer_test.cc planner_test.cc
          pricing_test.cc repair_test.cc replan_test.cc
  LIBRARIES ringsmith_solver ringsmith_test_support absl::flat_hash_map absl::flat_hash_set)
ringsmith_test(equipment_solver_test
  SOURCES equipment_service_test.cc equipment_test.cc
  LIBRARIES ringsmith_solver ringsmith_test_support)
