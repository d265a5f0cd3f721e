# The solver for other programs: find_package(Ringsmith), then link Ringsmith::solver.

include(CMakePackageConfigHelpers)

set(headers ${CMAKE_INSTALL_INCLUDEDIR}/ringsmith)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/Ringsmith)

foreach(name model solver lp_solve)
  set_target_properties(ringsmith_${name} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS ringsmith_${name} EXPORT RingsmithTargets INCLUDES DESTINATION ${headers})
endforeach()
foreach(name model solver)
  target_compile_features(ringsmith_${name} INTERFACE cxx_std_20)
  # So that a controller's plug-in, which is a shared library, can hold it at no cost in speed.
  set_target_properties(ringsmith_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(ringsmith_${name} PRIVATE -fno-semantic-interposition)
endforeach()
foreach(name adopt assemble bill design planner repair rules topology verifier)
  install(FILES ${PROJECT_SOURCE_DIR}/solver/${name}.h DESTINATION ${headers}/solver)
endforeach()

write_basic_package_version_file(RingsmithConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT RingsmithTargets NAMESPACE Ringsmith:: DESTINATION ${package})
install(FILES ${CMAKE_CURRENT_LIST_DIR}/RingsmithConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/RingsmithConfigVersion.cmake
        DESTINATION ${package})
