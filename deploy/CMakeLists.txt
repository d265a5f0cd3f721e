# What `cmake --install` installs, and the Debian package that CPack makes of it.

install(TARGETS ringd ringctl)
# Debian keeps lp_solve's library off the default path.
set_target_properties(ringd ringctl PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
add_subdirectory(man)

set(data ${CMAKE_INSTALL_DATADIR}/ringsmith)
set(manual ${CMAKE_INSTALL_DATADIR}/doc/ringsmith)
install(FILES ringd.conf DESTINATION ${data})
install(DIRECTORY examples yang DESTINATION ${data} PATTERN __pycache__ EXCLUDE)
install(DIRECTORY ../proto DESTINATION ${data} FILES_MATCHING PATTERN *.proto)
install(FILES ../README.md DESTINATION ${manual})
install(DIRECTORY ../docs DESTINATION ${manual})
install(FILES systemd/ringd.service systemd/ringsmith-follow@.service DESTINATION lib/systemd/system)
foreach(program ringd ringctl)
  install(FILES completion/ringsmith.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()

include(cmake/SolverPackage.cmake)
include(cmake/DebianPackage.cmake)
