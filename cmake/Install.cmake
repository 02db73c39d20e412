# An installed tree that can be moved, and a Debian package of it.
include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/rxjit")
install(TARGETS rxjit rxjit_static rxjit_compat EXPORT rxjit)
install(DIRECTORY lib/include/rxjit TYPE INCLUDE)
install(EXPORT rxjit NAMESPACE rxjit:: FILE rxjitTargets.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(rxjitConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/rxjitConfig.cmake cmake/rxjitCompile.cmake "${PROJECT_BINARY_DIR}/rxjitConfigVersion.cmake" DESTINATION "${package_dir}")

file(RELATIVE_PATH includedir_from_libdir "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(cmake/rxjit.pc.in rxjit.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/rxjit.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(RXJIT_JIT)
  install(TARGETS rxjit_jit LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}/rxjit")
endif()
if(RXJIT_TOOLS)
  install(TARGETS rxgrep_tool)
  install(TARGETS rxjit_tool EXPORT rxjit)
  install(FILES "${PROJECT_BINARY_DIR}/tools/rxgrep.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
  install(FILES tools/rxgrep/shell/rxgrep.bash DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" RENAME rxgrep)
  # Debian's zsh looks in the first under /usr, and every zsh in the second under /usr/local.
  foreach(folder vendor-completions site-functions)
    install(FILES tools/rxgrep/shell/rxgrep.zsh DESTINATION "${CMAKE_INSTALL_DATADIR}/zsh/${folder}" RENAME _rxgrep)
  endforeach()
endif()

rxjit_install_notices("${CMAKE_INSTALL_DOCDIR}/notices")

if(PROJECT_IS_TOP_LEVEL)
  install(DIRECTORY docs TYPE DOC)
  install(FILES README.md TYPE DOC)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The rxjit project")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libarchive13 | libarchive13t64") # Loaded on need, so no link shows it.
  set(CPACK_STRIP_FILES ON)
  include(CPack)
endif()
