include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS tacho)
install(TARGETS tacho_shared EXPORT tacho INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/tacho TYPE INCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(TARGET manual)
    # Debian's zsh looks in site-functions only under /usr/local.
    set(zsh_folder site-functions)
    if(CMAKE_INSTALL_PREFIX STREQUAL "/usr" AND EXISTS /etc/debian_version)
        set(zsh_folder vendor-completions)
    endif()
    install(FILES ${PROJECT_BINARY_DIR}/tacho.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
    install(FILES ${PROJECT_BINARY_DIR}/tacho.bash RENAME tacho
            DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
    install(FILES ${PROJECT_BINARY_DIR}/tacho.zsh RENAME _tacho
            DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/${zsh_folder})
endif()

install(FILES cmake/tacho-station.service DESTINATION lib/systemd/system)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tacho)
install(EXPORT tacho NAMESPACE tacho:: FILE tachoConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(tachoConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/tachoConfigVersion.cmake DESTINATION ${package_folder})

# Relative to the .pc file, so that `cmake --install --prefix` holds too.
file(RELATIVE_PATH headers_from_pc_file ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/tacho.pc.in tacho.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/tacho.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

get_target_property(lazy_sonames tacho_dependencies INTERFACE_COMPILE_DEFINITIONS)
list(FILTER lazy_sonames INCLUDE REGEX "_SONAME=")
list(TRANSFORM lazy_sonames REPLACE ".*=\"(.*)\"" "\\1" OUTPUT_VARIABLE CPACK_TACHO_LAZY_SONAMES)
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/cmake/DebianDepends.cmake)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The tacho authors" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "The tacho program, and libtacho with its headers, for cards and vehicle units.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION utils)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS tzdata)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS pcscd)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bluez, xdg-utils, vsmartcard-vpcd")
include(CPack)
