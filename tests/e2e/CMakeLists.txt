include(ProductTest.cmake)

foreach(name main_job live random_day remote equipment public_networks docs)
  ringsmith_product_test(${name}_test)
endforeach()
set_tests_properties(public_networks_test PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")
