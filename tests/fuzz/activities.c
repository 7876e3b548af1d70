/* Reads an activities file, and checks the hours of whatever is accepted. */
#include "fuzz/fuzz.h"
#include "hours/activities_csv.h"
#include "hours/check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    period_list periods = {0};
    csv_options options = {.name = "input", .order = (date_order)(size % 3)};
    if (activities_parse((tacho_bytes){data, size}, &options, &periods, NULL) == TACHO_OK) {
        tacho_hours_options rules = {.international = (size & 4) != 0,
                                     .occasional_passenger = (size & 8) != 0,
                                     .rule_sets = ALL_RULE_SETS,
                                     .night_period = (size & 16) != 0,
                                     .reference_weeks = (uint8_t)(size % 5)};
        tacho_hours *hours = NULL;
        if (tacho_hours_check(periods.items, periods.count, &rules, &hours, NULL) != TACHO_OK) {
            abort();
        }
        for (size_t i = 0; i < hours->infringement_count; i++) {
            tacho_time charged = tacho_hours_charged(hours, i);
            if (charged < hours->known.start || charged > hours->known.end) {
                abort();
            }
        }
        tacho_hours_free(hours);
    }
    free(periods.items);
    return 0;
}
