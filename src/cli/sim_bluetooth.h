/* The part of `sim vu` that serves its unit over Bluetooth. */
#ifndef CLI_SIM_BLUETOOTH_H
#define CLI_SIM_BLUETOOTH_H

#include "cli/command.h"
#include "sim/unit.h"

#define SIM_BLUETOOTH_OPTIONS                                                                      \
    OPTION("bluetooth", NULL, "serve it over Bluetooth, playing BlueZ on a private D-Bus"),        \
        OPTION("adapter", "NAME",                                                                  \
               "with --bluetooth: use the real BlueZ, on an adapter such as hci1")

#define ABOUT_SIM_BLUETOOTH                                                                        \
    "With --bluetooth it is a paired DTCO on the bus that DBUS_SYSTEM_BUS_ADDRESS names, and "     \
    "loses a packet that comes too soon after credits. Faults in a thousand: lose-packets=N, "     \
    "lose-credits=N, hang-up=N. Others: hang-up-at=N (that packet), mtu=N, late-subscription=MS, " \
    "left-open, se5000, no-consent, no-card, unpaired, refuse-pairing, forgot-pairing, "           \
    "neighbour, no-adapter, adapter-off."

exit_status serve_over_bluetooth(const arguments *given, const tacho_file *file,
                                 const sim_unit_options *options);

#endif
