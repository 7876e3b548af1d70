/* What `tacho hours` prints for one driver or vehicle. */
#ifndef CLI_HOURS_H
#define CLI_HOURS_H

#include "cli/view.h"

/* Prints what is charged in the range, as the options ask. An infringement there is a finding. */
exit_status print_hours(const arguments *given, const person_hours *person, tacho_verdict verdict,
                        const view_range *range);

#endif
