# Benchmarks are built with the tests, into build/tests/bin, and run by hand. The docs page of each
# part gives the command and the figures.

# ringsmith_benchmark(NAME library...): the program of NAME.cc.
function(ringsmith_benchmark name)
  add_executable(${name} ${name}.cc)
  target_link_libraries(${name} PRIVATE ringsmith_test_paths ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
endfunction()

ringsmith_benchmark(paper_bench ringsmith_paper ringsmith_formats ringsmith_test_support absl::strings absl::str_format)
ringsmith_benchmark(push_bench ringsmith_push absl::strings)
ringsmith_benchmark(make_network ringsmith_formats ringsmith_test_support absl::strings)
ringsmith_benchmark(replan_bench ringsmith_solver ringsmith_formats ringsmith_test_support absl::strings absl::str_format)
ringsmith_benchmark(repair_bench ringsmith_solver ringsmith_formats ringsmith_test_support absl::strings absl::str_format)
ringsmith_benchmark(equipment_bench ringsmith_solver ringsmith_formats absl::strings absl::str_format)
