# What `cmake --install` copies, and the Debian package that `cpack` makes of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/graycard)
set_target_properties(graycard_cli PROPERTIES EXPORT_NAME cli)
install(TARGETS graycard graycard_cli EXPORT graycard-targets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/graycard TYPE INCLUDE)
install(EXPORT graycard-targets NAMESPACE graycard:: DESTINATION ${package_folder})
write_basic_package_version_file(graycard-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/graycard-config.cmake cmake/graycard_add_suite.cmake cmake/graycard_list_cases.cmake
              ${graycard_BINARY_DIR}/graycard-config-version.cmake
        DESTINATION ${package_folder})

install(DIRECTORY docs/schema scenes/probes DESTINATION ${CMAKE_INSTALL_DATADIR}/graycard)
# In the layout of the repository, so that the pages' links and pictures work.
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY reference_images TYPE DOC FILES_MATCHING PATTERN *.png)
install(FILES README.md TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

# src/cli/CMakeLists.txt has the program write these.
if(graycard_program_runs)
  set(manual ${graycard_BINARY_DIR}/manual)
  install(FILES ${manual}/man DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME graycard.1)
  install(FILES ${manual}/bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME graycard)
  install(FILES ${manual}/fish DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d RENAME graycard.fish)
  # Debian's zsh looks in site-functions under /usr/local, but in vendor-completions under /usr.
  foreach(folder site-functions vendor-completions)
    install(FILES ${manual}/zsh DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${folder} RENAME _graycard)
  endforeach()
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  set(CPACK_PACKAGE_CONTACT "The graycard authors" CACHE STRING "The package's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION
      "Renders JSON, glTF and OBJ scenes with the same bits on every machine, says\n"
      "whether a GPU's image of them is legal, and names the bug when it is not.\n"
      "This package has the program, the C++ library and its CMake package.")
  string(JOIN "" CPACK_PACKAGE_DESCRIPTION ${CPACK_PACKAGE_DESCRIPTION})
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # dpkg cannot see the libraries that are loaded on demand. Their packages are named after them.
  get_property(loaded GLOBAL PROPERTY GRAYCARD_LOADED_LIBRARIES)
  list(TRANSFORM loaded REPLACE "\\.so\\.?" "")
  list(JOIN loaded ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
  # The program does without these; find_package(graycard) needs them.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "glslang-dev, glslang-tools, spirv-tools, libdeflate-dev, libdraco-dev, libfmt-dev, libhwy-dev, libopenexr-dev, libtbb-dev")
  include(CPack)
endif()
