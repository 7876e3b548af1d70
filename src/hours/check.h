/* Checking someone under the chosen rules, and the day under which each infringement is filed. */
#ifndef HOURS_CHECK_H
#define HOURS_CHECK_H

#include <tacho/hours.h>

#include "timeline/timeline.h"

#define USUAL_RULE_SETS (TACHO_RULES_DRIVING | TACHO_RULES_WORKING)
#define ALL_RULE_SETS (USUAL_RULE_SETS | TACHO_RULES_RECORDS)
/* Directive 2002/15, Articles 4(a) and 8(2): four months, and at most six. */
#define USUAL_REFERENCE_WEEKS 17
#define MOST_REFERENCE_WEEKS 26

/* The entry kinds that `records` needs beside the activities. They must not be `left_out`. */
#define RECORDS_ENTRY_KINDS (1U << ENTRY_PLACE | 1U << ENTRY_BORDER_CROSSING)

typedef struct hours_finding {
    tacho_infringement found;
    tacho_time charged; /* see tacho_hours_charged */
} hours_finding;

/* One for each of the infringements, in their order. */
const hours_finding *hours_findings(const tacho_hours *hours);

/* Ranges that follow one another share no finding, and miss none. */
static inline bool finding_is_in_range(const hours_finding *finding, const view_range *range)
{
    return finding->charged >= range_start(range) && finding->charged < range_end(range);
}

/* Checks a settled timeline under all the chosen sets. With `card`, it is a vehicle's, and that
 * card's holder is checked by the time in it. A vehicle itself can break only "no-card". */
tacho_status hours_check(const tacho_timeline *timeline, const char *card,
                         const tacho_hours_options *options, tacho_hours **hours,
                         tacho_error *error);

/* How far before a range the data can bear on what is charged in it. */
tacho_time hours_look_back(const tacho_hours_options *options);

/* "Break from driving" for "break". An unknown rule is its own title. */
const char *hours_rule_title(const char *rule);
/* The one of tacho_rule_sets that has the rule, or 0. */
unsigned hours_rule_set(const char *rule);
/* Reads a list such as "driving,records". */
tacho_status rule_sets_parse(const char *list, uint8_t *sets, tacho_error *error);
/* Writes one, taking 0 for the usual sets. */
tacho_text rule_sets_text(unsigned sets);

/* The time of the capital of a nation such as "D". NULL where that is unknown, or not installed.
 * Any thread may ask, and the zone is never freed. */
const tacho_zone *nation_zone(const char *alpha);

#endif
