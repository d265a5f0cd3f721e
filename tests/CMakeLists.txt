find_package(GTest REQUIRED)
include(GoogleTest)

set(RINGSMITH_SHARED_DIR ${PROJECT_SOURCE_DIR}/../shared CACHE PATH
    "Folder with the public networks (data/); tests skip without it")

add_library(ringsmith_test_paths INTERFACE)
target_include_directories(ringsmith_test_paths INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_definitions(ringsmith_test_paths INTERFACE
  RINGSMITH_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  RINGSMITH_BIN_DIR="${PROJECT_BINARY_DIR}/bin"
  RINGSMITH_SHARED_DIR="${RINGSMITH_SHARED_DIR}")

add_subdirectory(support)
add_subdirectory(tools)
add_subdirectory(solver)
add_subdirectory(solver/model)
add_subdirectory(solver/paper)
add_subdirectory(platform/store)
add_subdirectory(platform/adm)
add_subdirectory(platform/formats)
add_subdirectory(platform/http)
add_subdirectory(platform/report)
add_subdirectory(agent/push)
add_subdirectory(agent/daemon)
add_subdirectory(agent/follow)
add_subdirectory(agent/ctl)
add_subdirectory(e2e)
add_subdirectory(deploy)
add_subdirectory(bench)
