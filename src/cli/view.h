/* What audit, hours, export and report share: whose data, of which days, under which rules, and
 * where the result goes. */
#ifndef CLI_VIEW_H
#define CLI_VIEW_H

#include "base/stream.h"
#include "cli/archive.h"
#include "review/review.h"
#include "text/spreadsheet_time.h"

#define VIEW_OPTIONS                                                                               \
    OPTION("archive", "DIR", "take the files from this archive"), SELECTION_OPTIONS,               \
        OPTION("tz", "ZONE", "such as Europe/Warsaw (default: UTC)"),                              \
        OPTION("as-recorded", NULL, "ignore what people have entered in the archive"),             \
        TRUST_OPTION, SALVAGE_OPTION

/* Those that take a value, here and in `archive set`. */
#define RULE_VALUE_OPTIONS                                                                         \
    OPTION("rules", "SETS", "any of driving,working,records (default: driving,working)"),          \
        OPTION("night", "0|1|2|3",                                                                 \
               "the hour at which the four hours of night begin (default: 0)"),                    \
        OPTION("night-period", "24h|shift",                                                        \
               "over what 10 h with night work count (default: 24h)"),                             \
        OPTION("reference-weeks", "N", "over which a week of 48 h is averaged (default: 17)"),     \
        OPTION("tolerance", "N", "hide minor infringements of up to so many minutes (default: 0)")

#define RULE_OPTIONS                                                                               \
    RULE_VALUE_OPTIONS, OPTION("international", NULL, "allow two reduced weekly rests in a row"),  \
        OPTION("occasional-passenger", NULL, "apply the derogations for occasional coach trips"),  \
        OPTION("night-zone", "ZONE",                                                               \
               "of the night (default: --tz, the archive's, the card's nation's)")

#define DATES_OPTION OPTION("dates", "day-first|month-first", "how 03/04/2026 is meant")

static inline date_order date_order_from(const arguments *given)
{
    return option_given(given, "dates")
               ? (date_order)(ORDER_DAY_FIRST + option_choice(given, "dates"))
               : ORDER_UNKNOWN;
}

typedef struct data_view {
    review_options options;
    tacho_zone *zone;
    opened_archive source; /* of files, only its trust */
    review *review;
} data_view;

/* The settings that the options give. `zone_option` is the one that names the night's zone. */
exit_status rules_from(const arguments *given, const char *zone_option, rule_settings *settings);

/* Only the zone, the days and the rules. view_close follows in any case. */
exit_status view_begin(const arguments *given, data_view *view);
/* Also finds whose the files are. An unreadable file is a failure: a result without it would look
 * complete. */
exit_status view_open(const arguments *given, data_view *view);
/* For a command that applies no rule of the EU to what it is given. */
exit_status view_open_with_logs(const arguments *given, data_view *view);
void view_close(data_view *view);

/* An --output whose ending promises another format is wrong usage. */
exit_status refuse_other_ending(const arguments *given, const char *own_ending);

/* --output or standard output. It never takes the place of a download, and a file is replaced only
 * once the result is whole. */
typedef struct result_output {
    output_stream stream;
    const char *path;
    replacement file;
} result_output;

/* result_close follows in any case, and is told how the work went. */
exit_status result_open(const arguments *given, result_output *result);
exit_status result_close(result_output *result, exit_status status);

#endif
