/* When a download's data are from. */
#ifndef ARCHIVE_DATING_H
#define ARCHIVE_DATING_H

#include "ddd/file.h"

/* The latest moment in the records beside the days. `thorough` also reads those that a whole
 * file's days or overview already speak for. */
tacho_time newest_record(tacho_file *file, bool thorough);

/* A card's first and last day, in the order of recording. A unit with a wrong clock can put any
 * date on a card, which must neither put off a download nor count as cover. */
tacho_span believable_card_days(tacho_file *file);

#endif
