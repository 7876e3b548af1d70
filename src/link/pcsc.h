/* What the two files that call PC/SC share. */
#ifndef LINK_PCSC_H
#define LINK_PCSC_H

#include <winscard.h>

#include "link/card.h"

/* A failure in words, after the reader's name unless that is empty. */
tacho_status pcsc_status(LONG result, const char *reader, tacho_error *error);

#endif
