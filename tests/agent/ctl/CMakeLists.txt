ringsmith_test(ctl_test SOURCES display_test.cc text_test.cc LIBRARIES ringsmith_ctl_core)

include(${PROJECT_SOURCE_DIR}/tests/e2e/ProductTest.cmake)
ringsmith_product_test(command_line_test)
ringsmith_product_test(operator_test)
