# sd-bus reaches BlueZ (src/link/bus.h). Without its header, tacho says that Bluetooth is not built in.
find_path(SYSTEMD_INCLUDE_DIRS systemd/sd-bus.h)
if(SYSTEMD_INCLUDE_DIRS AND CMAKE_SYSTEM_NAME STREQUAL Linux)
    tacho_lazy_dependency(SYSTEMD systemd systemd/sd-bus.h)
else()
    message(NOTICE "Bluetooth is not built in: it needs Linux and libsystemd-dev")
endif()
