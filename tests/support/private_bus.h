/* A D-Bus of the test's own, in place of the system's, with a simulated unit that plays BlueZ. */
#ifndef SUPPORT_PRIVATE_BUS_H
#define SUPPORT_PRIVATE_BUS_H

#include "support/process.h"

/* Starts a dbus-daemon, and names it to this test and to all that it starts from now on. Skips the
 * test in a build without Bluetooth, unless TACHO_REQUIRE_BLUETOOTH is set. */
process start_private_bus(void);

#define SIMULATED_UNIT "DTCO-SIM1"
#define SIMULATED_ADDRESS "C2:00:00:00:00:01"

/* What it serves: a small version 2 unit, and the driver card in its first slot. */
tacho_bytes bluetooth_unit(void);
tacho_bytes bluetooth_card(void);
/* Starts an unpaced one with these faults on that bus. What it tells is its standard error. */
process start_bluetooth_unit(const char *faults);

#endif
