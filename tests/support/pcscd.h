/* A real pcscd with vsmartcard's virtual reader, inside the namespace that in-namespace makes. */
#ifndef SUPPORT_PCSCD_H
#define SUPPORT_PCSCD_H

#include "support/process.h"

/* Skips the test outside that namespace. */
void require_private_namespace(void);
/* `with_reader` false leaves it without any. */
process start_pcscd(bool with_reader);
/* Waits until `tacho devices` shows that many cards. */
void await_cards(size_t count);

#define insert_card(...) start_tacho("sim", "card", __VA_ARGS__)
/* Returns what the simulated card printed, once pcscd has seen it go. */
const char *withdraw_card(process card);

#endif
