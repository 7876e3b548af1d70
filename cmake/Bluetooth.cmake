# sd-bus reaches BlueZ (src/link/bus.h). Without its header, tacho says that Bluetooth is not built in.
find_path(SYSTEMD_INCLUDE_DIRS systemd/sd-bus.h)
if(SYSTEMD_INCLUDE_DIRS AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    tacho_lazy_dependency(SYSTEMD systemd systemd/sd-bus.h)
else()
    message(NOTICE "Bluetooth is not built in: it needs Linux and libsystemd-dev")
endif()

# Every test program takes tests/support/no_system_bus.c, though nothing calls it.
if(TACHO_TESTS)
    cmake_language(DEFER CALL target_link_options test_support INTERFACE
                   LINKER:--undefined=hide_system_bus)
endif()
