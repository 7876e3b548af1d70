/* What export, hours and report share: whose data, of which days, and where the result goes. */
#ifndef CLI_VIEW_H
#define CLI_VIEW_H

#include "cli/archive.h"
#include "hours/check.h"
#include "report/table.h"

#define VIEW_OPTIONS                                                                               \
    OPTION("archive", "DIR", "take the files from this archive"), SELECTION_OPTIONS,               \
        OPTION("tz", "ZONE", "such as Europe/Warsaw (default: UTC)"), TRUST_OPTION, SALVAGE_OPTION

#define RULE_OPTIONS                                                                               \
    OPTION("rules", "SETS", "any of driving,working,records (default: driving,working)"),          \
        OPTION("international", NULL, "allow two reduced weekly rests in a row"),                  \
        OPTION("occasional-passenger", NULL, "apply the derogations for occasional coach trips"),  \
        OPTION("night", "0|1|2|3",                                                                 \
               "the hour at which the four hours of night begin (default: 0)"),                    \
        OPTION("night-zone", "ZONE",                                                               \
               "where night is told (default: --tz, else the card's nation)"),                     \
        OPTION("night-period", "24h|shift",                                                        \
               "over what 10 h with night work count (default: 24h)"),                             \
        OPTION("reference-weeks", "N", "over which a week of 48 h is averaged (default: 17)")

typedef struct data_view {
    timeline_set set;
    tacho_zone *zone;
    tacho_zone *night_zone;
    uint8_t rule_sets;
    table_view shown;
} data_view;

/* Only the zones, the days and the choice of rules. view_close follows in any case. */
exit_status view_begin(const arguments *given, data_view *view);
/* Also reads the files. `for_rules` takes in the weeks around the days, on which the rules depend.
 * It also keeps the entries that the chosen rules need. An unreadable file is a failure: a result
 * without it would look complete. */
exit_status view_open(const arguments *given, unsigned left_out, bool for_rules, data_view *view);
void view_close(data_view *view);

/* What was not given is zero. */
tacho_hours_options rules_from(const arguments *given, const data_view *view);

/* An --output whose ending promises another format is wrong usage. */
exit_status refuse_other_ending(const arguments *given, const char *own_ending);
/* To --output or standard output. It never takes the place of a download. Frees the buffer. */
exit_status write_result(const arguments *given, byte_buffer *result);

#endif
