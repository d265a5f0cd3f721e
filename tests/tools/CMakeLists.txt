# Never built: reference.py compiles it. This tells clang-tidy and editors how.
add_library(enumerate_rings_source OBJECT EXCLUDE_FROM_ALL enumerate_rings.cc)
