/* Asking a card which applications it has. */
#ifndef DOWNLOAD_CARD_DIRECTORY_H
#define DOWNLOAD_CARD_DIRECTORY_H

#include "link/card.h"

/* Whether EF DIR names the generation 2 application (TCS_145). It resets the card, which is the
 * only way back to the master file. False also where the card does not say. */
bool card_lists_second_application(card_link *link);

#endif
