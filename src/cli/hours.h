/* What `tacho hours` prints for one driver or vehicle. */
#ifndef CLI_HOURS_H
#define CLI_HOURS_H

#include "cli/view.h"

/* Whose hours these are. */
typedef struct driver_label {
    const char *name;
    const char *card;             /* or NULL */
    const char *subject;          /* or NULL */
    const tacho_timeline *source; /* NULL for an activities file */
} driver_label;

/* Prints what is charged in the range, as the options ask. An infringement there is a finding. */
exit_status print_hours(const arguments *given, driver_label driver, const tacho_hours *hours,
                        const tacho_hours_options *rules, const view_range *range);

#endif
