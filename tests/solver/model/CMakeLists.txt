ringsmith_test(model_test
  SOURCES quoting_test.cc topology_test.cc verifier_test.cc
  LIBRARIES ringsmith_test_support)
