/* An invented driver's log, for the demo, tests and benchmarks. */
#ifndef ELD_INVENT_H
#define ELD_INVENT_H

#include <tacho/eld.h>

#define INVENTED_REGISTRATION "ZZ01"
#define INVENTED_IDENTIFIER "INVENT"

typedef struct invented_log {
    tacho_time today; /* the file is made at 09:15 that day */
    unsigned days;    /* before it */
    uint64_t seed;
    const tacho_eld_key *key; /* or NULL, for a value that is no signature */
} invented_log;

/* Weeks of work with a split sleeper, personal conveyance, a yard move, an edit, a malfunction,
 * unidentified driving, and one break that comes too late. */
tacho_status eld_invent(const invented_log *plan, tacho_eld **log, tacho_error *error);

#endif
