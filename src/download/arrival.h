/* Checking a transfer as it arrives, while it can still be fetched again. The frames' 8-bit sum
 * lets some line errors through; only structure and signatures catch those. */
#ifndef DOWNLOAD_ARRIVAL_H
#define DOWNLOAD_ARRIVAL_H

#include "trust/verification.h"

/* Worst first. */
typedef enum arrival_grade {
    ARRIVAL_MALFORMED,
    ARRIVAL_FAILS,
    /* An overview or card whose certificates lead to no trusted root. A line error may look like
     * that. */
    ARRIVAL_UNTRUSTED,
    ARRIVAL_SOUND
} arrival_grade;

typedef struct arrival {
    arrival_grade grade;
    char why[512];
} arrival;

/* `transfer` begins with 76 and its TREP. `overview` is empty until one has been kept. `day` is
 * the one asked for, if any. */
arrival arrival_check(tacho_trust *trust, tacho_bytes overview, tacho_bytes transfer,
                      tacho_time day);

/* Whether two transfers carry the same certificates. */
bool cards_share_certificates(tacho_bytes a, tacho_bytes b);
bool overviews_share_certificates(tacho_bytes a, tacho_bytes b);
/* Whether they come from the same unit in the same vehicle. */
bool overviews_show_same_unit(tacho_bytes a, tacho_bytes b);

#endif
