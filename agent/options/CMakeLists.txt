ringsmith_library(ringsmith_options
  SOURCES option.cc planning_options.cc replan_step.cc
  PUBLIC ringsmith_model absl::strings
  PRIVATE absl::str_format)
