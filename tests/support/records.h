/* Invented cards whose day records a test dictates. */
#ifndef SUPPORT_RECORDS_H
#define SUPPORT_RECORDS_H

#include "support/support.h"

typedef struct day_record {
    tacho_time date;
    int km;
    tacho_bytes words;
} day_record;

/* "2026-10-27 480 00:00r 06:00d 12:00R 12:05?": the date, the distance, and each word's time with
 * r, a, w or d. A capital is a manual entry, '?' is the card out, and 'c' a crew's availability. */
day_record record_of(const char *text);

/* The card of small_story with these records in each application, signed again. Its other files
 * tell of a time long before. */
tacho_bytes card_with_records(tacho_generation generation, const day_record *records, size_t count);
/* The same from texts, which end with NULL. */
tacho_bytes card_with_days(tacho_generation generation, const char *const *days);

#define DAYS(...) ((const char *const[]){__VA_ARGS__, NULL})
/* A lawful day of 8 h at the wheel. */
#define USUAL_DAY " 600 00:00r 06:00w 06:15d 10:15r 11:00d 15:00w 15:15r"

#endif
