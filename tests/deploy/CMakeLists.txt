add_test(NAME package_test
  COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/package_test.py --verbose)
set_tests_properties(package_test PROPERTIES
  ENVIRONMENT RINGSMITH_BUILD_DIR=${PROJECT_BINARY_DIR} LABELS package TIMEOUT 900)

add_test(NAME lock_check_test
  COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/lock_check_test.py --verbose)

# Never built: it tells clang-tidy and editors how the outside project's source is compiled.
add_library(embed_source OBJECT EXCLUDE_FROM_ALL embed/main.cc)
target_link_libraries(embed_source PRIVATE ringsmith_solver)
