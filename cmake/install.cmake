# What `cmake --install` and CPack put on a system.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/undine)
install(TARGETS libundine libundine_shared EXPORT undine)
install(DIRECTORY include/undine TYPE INCLUDE)
install(EXPORT undine NAMESPACE undine:: FILE undine-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(undine-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/undine-config-version.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH up_to_prefix /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
string(REPLACE ";" " " private_libraries "${CORE_LDFLAGS}")
configure_file(packaging/undine.pc.in undine.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/undine.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT UNDINE_PROGRAM)
  return()
endif()

add_custom_command(
  OUTPUT undine.1
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:undine> -DFORM=${PROJECT_SOURCE_DIR}/packaging/undine.1.in
          -DVERSION=${PROJECT_VERSION} -P ${PROJECT_SOURCE_DIR}/cmake/manual.cmake
  DEPENDS undine packaging/undine.1.in cmake/manual.cmake
  VERBATIM)
file(GLOB add_on CONFIGURE_DEPENDS blender/undine_water/*.py)
add_custom_command(
  OUTPUT undine_water.zip
  COMMAND ${CMAKE_COMMAND} -E tar cf ${PROJECT_BINARY_DIR}/undine_water.zip --format=zip ${add_on}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/blender
  DEPENDS ${add_on}
  VERBATIM)
add_custom_target(extras ALL DEPENDS undine.1 undine_water.zip)

set(share ${CMAKE_INSTALL_DATADIR})
install(TARGETS undine)
install(PROGRAMS packaging/undine-monitors TYPE BIN)
install(FILES ${PROJECT_BINARY_DIR}/undine.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/undine.bash DESTINATION ${share}/bash-completion/completions RENAME undine)
install(FILES packaging/undine.desktop DESTINATION ${share}/applications)
install(FILES packaging/undine.svg DESTINATION ${share}/icons/hicolor/scalable/apps)
install(FILES packaging/undine-kiosk.service DESTINATION lib/systemd/user)
install(FILES ${PROJECT_BINARY_DIR}/undine_water.zip DESTINATION ${share}/undine)
install(FILES ${add_on} DESTINATION ${share}/blender/scripts/addons/undine_water)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC PATTERN make-* EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Undine project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "real-time fluid toy in 2D and 3D")
set(CPACK_PACKAGE_DESCRIPTION "Stir ink, smoke, fire and water, record them, or bake the water for Blender.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
# Drivers and fonts are found at run time, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "pocl-opencl-icd, libgl1-mesa-dri, libegl1, fonts-dejavu-core")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3-numpy) # for the add-on: Debian's Blender comes without it
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "blender, bash-completion")
include(CPack)
