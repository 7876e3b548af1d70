/* Keeps every test, and all that it starts, from this machine's D-Bus and so from its Bluetooth. */
#include <stdlib.h>

void hide_system_bus(void);

__attribute__((constructor)) void hide_system_bus(void)
{
    setenv("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=/dev/null/no-bus", 1);
}
