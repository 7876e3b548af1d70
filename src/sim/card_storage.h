/* The simulated card's files: which it has, which is selected, and what that holds. */
#ifndef SIM_CARD_STORAGE_H
#define SIM_CARD_STORAGE_H

#include "sim/card.h"

bool sim_is_download_file(const card_file *file);
/* Of the served download, in the present application; or NULL. */
const file_block *sim_card_block(const sim_card *card, const card_file *file);
/* Of the selected file. */
tacho_bytes sim_card_contents(const sim_card *card);

/* These two give the card's status. A short identifier, unless 0, takes the place of `id`. */
uint16_t sim_card_select(sim_card *card, unsigned id, unsigned short_id);
uint16_t sim_card_check_readable(sim_card *card);

#endif
