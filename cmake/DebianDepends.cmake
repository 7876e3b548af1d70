# Run by CPack. dpkg-shlibdeps cannot see the libraries that are loaded at first use, and their
# packages' names differ between releases, so dpkg is asked who owns each.
if(NOT CPACK_GENERATOR STREQUAL "DEB")
    return()
endif()
foreach(soname IN LISTS CPACK_TACHO_LAZY_SONAMES)
    execute_process(COMMAND dpkg-query --search */${soname} OUTPUT_VARIABLE owners)
    if(NOT owners MATCHES "^([a-z0-9.+-]+):")
        message(FATAL_ERROR "No Debian package owns ${soname}, which tacho needs")
    endif()
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", ${CMAKE_MATCH_1}")
endforeach()
