ringsmith_test(difference_test SOURCES difference_test.cc LIBRARIES ringsmith_follow absl::strings)

include(${PROJECT_SOURCE_DIR}/tests/e2e/ProductTest.cmake)
ringsmith_product_test(follow_test)
ringsmith_product_test(transport_test)
