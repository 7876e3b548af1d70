/* The language that a card's holder prefers. */
#ifndef DDD_CARD_LANGUAGE_H
#define DDD_CARD_LANGUAGE_H

#include "ddd/file.h"
#include "text/translate.h"

/* `otherwise` if the card names none that tacho has. */
language card_language(tacho_file *card, language otherwise);

#endif
