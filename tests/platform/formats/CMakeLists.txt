find_package(nlohmann_json REQUIRED)

ringsmith_library(ringsmith_reader_promises
  SOURCES fuzz/promises.cc
  PRIVATE ringsmith_formats absl::strings)

ringsmith_test(formats_test
  SOURCES cases_test.cc controllers_test.cc exports_test.cc formats_test.cc limits_test.cc reading.cc
          rings_test.cc table_test.cc workbook_test.cc
  LIBRARIES ringsmith_formats ringsmith_reader_promises absl::strings nlohmann_json::nlohmann_json
            PkgConfig::LIBZIP)

# Every build compiles the fuzzer's entry point; only fuzz/run.sh links it.
ringsmith_library(ringsmith_reader_fuzzer
  SOURCES fuzz/reader_fuzzer.cc
  PRIVATE ringsmith_reader_promises)
option(RINGSMITH_FUZZ "Link the libFuzzer target; needs clang" OFF)
if(RINGSMITH_FUZZ)
  add_executable(reader_fuzzer $<TARGET_OBJECTS:ringsmith_reader_fuzzer>)
  target_link_libraries(reader_fuzzer PRIVATE ringsmith_reader_promises)
  target_link_options(reader_fuzzer PRIVATE -fsanitize=fuzzer)
endif()
