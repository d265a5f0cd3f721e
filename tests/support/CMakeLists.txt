ringsmith_library(ringsmith_test_support
  SOURCES brute_force.cc networks.cc rate_search.cc
  PUBLIC ringsmith_model
  PRIVATE absl::strings absl::str_format)
target_compile_options(ringsmith_test_support PRIVATE -O2)

ringsmith_test(test_support_test SOURCES support_test.cc LIBRARIES ringsmith_test_support)
