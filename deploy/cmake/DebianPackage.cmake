# The .deb: everything that `cmake --install` installs, under /usr. Its scripts add the service's
# configuration.

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME ringsmith)
set(CPACK_PACKAGE_CONTACT "The Ringsmith developers" CACHE STRING "Maintainer of the .deb")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/SetPackageModes.cmake)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION net)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "ringd keeps the cheapest set of rings that covers every fibre, and writes
each node's ring assignments to its add-drop multiplexer. ringctl is its
command line. The solver is included as a CMake package.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# lp_solve's library has no version in its name, so dpkg-shlibdeps passes over it.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "lp-solve, passwd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, libabsl-dev")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
foreach(file postinst prerm postrm)
  list(APPEND CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/${file})
endforeach()

include(CPack)
