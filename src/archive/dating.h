/* When a download was made, and when its data are from. */
#ifndef ARCHIVE_DATING_H
#define ARCHIVE_DATING_H

#include <tacho/archive.h>

#include "ddd/file.h"

/* 2026-11-01. A computer's clock that is earlier than this program proves no other clock wrong. */
#define EARLIEST_TRUE_CLOCK ((tacho_time)1793491200)

/* Texts are "" and times TACHO_NO_TIME where nobody knows. */
typedef struct file_arrival {
    const char *source;
    tacho_time arrived;
    /* When a card was downloaded, by what is outside its file. */
    tacho_time taken;
    tacho_dating taken_by;
} file_arrival;

/* The first, with the later of their times of download. */
static inline file_arrival arrivals_joined(file_arrival first, file_arrival next)
{
    if (next.taken > first.taken) {
        first.taken = next.taken;
        first.taken_by = next.taken_by;
    }
    return first;
}

/* Takes the time from a conventional name unless it has one, and drops one that cannot be true. */
void arrival_date_card(file_arrival *arrival, const tacho_summary *card);

/* No true record in a file is later than this. */
tacho_time latest_possible_time(const file_arrival *arrival);

/* The latest moment in the records beside the days. `thorough` also reads those that a whole
 * file's days or overview already speak for. */
tacho_time newest_record(tacho_file *file, bool thorough);

typedef struct card_dates {
    time_range days;     /* without those of a wrong clock */
    tacho_time recorded; /* the last of them, or what stands in */
    tacho_time proven;   /* until when the card is known to have had nothing later */
    tacho_time downloaded;
    tacho_dating dated_by;
} card_dates;

/* `newest` is its newest_record. */
card_dates date_card(tacho_file *file, const file_arrival *arrival, tacho_time newest);
/* Makes a card's days after that one stray, for whoever goes by its summary. */
void card_end_days_at(tacho_file *file, tacho_time last_day);

#endif
