/* The results of `tacho hours`, as text and as JSON. */
#include "base/json.h"
#include "base/text.h"
#include "cli/hours.h"
#include "hours/json.h"

static tacho_verdict worst_verdict(const tacho_timeline *timeline)
{
    tacho_verdict worst = TACHO_AUTHENTIC;
    for (size_t i = 0; i < timeline->sources.count; i++) {
        worst = LEAST(worst, timeline->sources.items[i].verdict);
    }
    return worst;
}

static void close_line(byte_buffer *json, const char *type, driver_label driver,
                       const tacho_hours *hours)
{
    json_put_string(json, "type", type);
    json_put_text(json, "subject", driver.subject);
    json_put_text(json, "name", driver.name);
    json_put_text(json, "cardNumber", driver.card);
    json_put_string(json, "verdict",
                    driver.source == NULL ? NULL
                                          : tacho_verdict_name(worst_verdict(driver.source)));
    json_put_string(json, "nightZone", tacho_hours_night_zone(hours));
    json_close_line(json);
}

static exit_status print_json(const arguments *given, driver_label driver, const tacho_hours *hours,
                              const view_range *range)
{
    byte_buffer json = {0};
    for (size_t i = 0; i < hours->infringement_count; i++) {
        if (finding_is_in_range(&hours_findings(hours)[i], range)) {
            json_open_object(&json, NULL);
            finding_write_json_members(&hours_findings(hours)[i], &json);
            close_line(&json, "infringement", driver, hours);
        }
    }
    for (size_t i = 0; option_given(given, "gaps") && i < hours->gap_count; i++) {
        if (range_touches(range, hours->gaps[i].start, hours->gaps[i].end)) {
            json_open_object(&json, NULL);
            json_put_time(&json, "start", hours->gaps[i].start);
            json_put_time(&json, "end", hours->gaps[i].end);
            close_line(&json, "gap", driver, hours);
        }
    }
    if (option_given(given, "remaining") && hours->left.as_of != TACHO_NO_TIME) {
        json_open_object(&json, NULL);
        allowance_write_json_members(&hours->left, &json);
        close_line(&json, "remaining", driver, hours);
    }
    return print_buffer(&json);
}

static void print_gaps(const arguments *given, const tacho_hours *hours, const view_range *range)
{
    enum {
        USUALLY_SHOWN = 5
    };
    size_t count = 0;
    for (size_t i = hours->gap_count; i-- > 0;) {
        tacho_span gap = hours->gaps[i];
        if (!range_touches(range, gap.start, gap.end)) {
            continue;
        }
        if (count++ == 0) {
            print_line("Gaps to explain, the latest first; they were taken for rest:");
        }
        if (count <= USUALLY_SHOWN || option_given(given, "gaps")) {
            print_line("  %s to %s, %s", format_moment(range->zone, gap.start).text,
                       format_moment(range->zone, gap.end).text,
                       format_duration((gap.end - gap.start) / MINUTE).text);
        }
    }
    if (count > USUALLY_SHOWN && !option_given(given, "gaps")) {
        print_line("  and %zu more, which --gaps lists", count - USUALLY_SHOWN);
    }
}

static void print_allowance(const tacho_allowance *left, const tacho_zone *zone)
{
    print_line("Left on %s:", format_moment(zone, left->as_of).text);
    print_line("  Driving      %s before a break, %s today, %s this week, %s this fortnight",
               format_duration(left->driving_before_break).text,
               format_duration(left->driving_today).text,
               format_duration(left->driving_this_week).text,
               format_duration(left->driving_this_fortnight).text);
    if (left->daily_rest_due != TACHO_NO_TIME) {
        print_line("  Daily rest   to begin by %s", format_moment(zone, left->daily_rest_due).text);
    }
    if (left->weekly_rest_due != TACHO_NO_TIME) {
        print_line("  Weekly rest  to begin by %s",
                   format_moment(zone, left->weekly_rest_due).text);
    }
    if (left->compensation_owed > 0) {
        print_line("  Rest owed    %s, the first of it by %s",
                   format_duration(left->compensation_owed).text,
                   format_moment(zone, left->compensation_due).text);
    }
}

static void print_findings(const tacho_hours *hours, const view_range *range)
{
    for (size_t i = 0; i < hours->infringement_count; i++) {
        const hours_finding *finding = &hours_findings(hours)[i];
        const tacho_infringement *found = &finding->found;
        if (finding_is_in_range(finding, range)) {
            print_line("  %s (%s), %s, %s, on %s", hours_rule_title(found->rule), found->rule,
                       tacho_severity_name(found->severity), found->article,
                       format_moment(range->zone, finding->charged).text);
            print_line("    %s", found->explanation);
        }
    }
}

static void print_night(const tacho_hours *hours, const tacho_hours_options *rules)
{
    const char *zone = tacho_hours_night_zone(hours);
    bool is_chosen = rules->night_zone != NULL || rules->zone != NULL;
    print_line("Night is %02u:00 to %02u:00 in %s%s.", rules->night_begins, rules->night_begins + 4,
               zone,
               is_chosen                 ? ""
               : text_equal(zone, "UTC") ? ", since no national time is known"
                                         : ", by the card's nation");
}

exit_status print_hours(const arguments *given, driver_label driver, const tacho_hours *hours,
                        const tacho_hours_options *rules, const view_range *range)
{
    size_t count = 0;
    for (size_t i = 0; i < hours->infringement_count; i++) {
        count += finding_is_in_range(&hours_findings(hours)[i], range);
    }
    exit_status status = count > 0 ? EXIT_FINDING : EXIT_DONE;
    if (option_given(given, "json")) {
        return print_json(given, driver, hours, range) == EXIT_DONE ? status : EXIT_FILE;
    }
    print_text("%s%s%s: ", driver.name, driver.card == NULL ? "" : ", card ",
               driver.card == NULL ? "" : driver.card);
    if (count == 0 && (hours->known.end <= hours->known.start ||
                       !range_touches(range, hours->known.start, hours->known.end))) {
        print_line("no activity is recorded for these days");
        return status;
    }
    print_line("%zu infringement%s from %s to %s (%s)", count, plural(count),
               format_moment(range->zone, MOST(hours->known.start, range_start(range))).text,
               format_moment(range->zone, LEAST(hours->known.end, range_end(range))).text,
               zone_name(range->zone));
    if (driver.source != NULL && worst_verdict(driver.source) != TACHO_AUTHENTIC) {
        print_line("Not proven: a file behind this is %s.",
                   tacho_verdict_name(worst_verdict(driver.source)));
    }
    bool is_driver = hours->left.as_of != TACHO_NO_TIME;
    if (is_driver && (rules->rule_sets == 0 || (rules->rule_sets & TACHO_RULES_WORKING) != 0 ||
                      rules->occasional_passenger)) {
        print_night(hours, rules);
    }
    print_findings(hours, range);
    print_gaps(given, hours, range);
    if (is_driver && (hours->known.end <= range_end(range) || option_given(given, "remaining"))) {
        print_allowance(&hours->left, range->zone);
    }
    return status;
}
