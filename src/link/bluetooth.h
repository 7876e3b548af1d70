/* Finding a unit over Bluetooth, pairing with it and connecting. */
#ifndef LINK_BLUETOOTH_H
#define LINK_BLUETOOTH_H

#include "link/radio.h"

typedef struct bluetooth_watcher {
    /* Asked several times a second during any long wait. False gives up. */
    bool (*goes_on)(const char *step, void *context);
    /* As `confirm_pairing` among a download's options. NULL never pairs. */
    tacho_pairing_answer (*confirm)(const char *unit, const char *digits, void *context);
    void *context;
} bluetooth_watcher;

/* `name` is a unit's name, part of it or its address; empty, the only unit in range. It is looked
 * for during `patience`. The link keeps a copy of the watcher. */
tacho_status bluetooth_open(const char *name, microseconds patience,
                            const bluetooth_watcher *watcher, radio_link **link,
                            tacho_error *error);

#endif
