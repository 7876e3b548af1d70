/* The results of `tacho hours`, as text and as JSON. */
#include "base/json.h"
#include "base/text.h"
#include "cli/hours.h"
#include "hours/json.h"

static void close_line(byte_buffer *json, const char *type, const person_hours *person,
                       tacho_verdict verdict)
{
    json_put_string(json, "type", type);
    person_write_json_members(person, verdict, json);
    json_close_line(json);
}

static exit_status print_json(const arguments *given, const person_hours *person,
                              tacho_verdict verdict, const view_range *range)
{
    byte_buffer json = {0};
    for (size_t i = 0; i < person->findings.count; i++) {
        if (is_shown(person, &person->findings.items[i], range)) {
            json_open_object(&json, NULL);
            judged_write_json_members(&person->findings.items[i], &json);
            close_line(&json, "infringement", person, verdict);
        }
    }
    size_t gap_count = option_given(given, "gaps") ? person->gaps.count : 0;
    for (size_t i = 0; i < gap_count; i++) {
        tacho_span gap = person->gaps.items[i];
        if (range_touches(range, gap.start, gap.end)) {
            json_open_object(&json, NULL);
            json_put_time(&json, "start", gap.start);
            json_put_time(&json, "end", gap.end);
            close_line(&json, "gap", person, verdict);
        }
    }
    if (option_given(given, "remaining") && person->left.as_of != TACHO_NO_TIME) {
        json_open_object(&json, NULL);
        allowance_write_json_members(&person->left, &json);
        close_line(&json, "remaining", person, verdict);
    }
    return print_buffer(&json);
}

static void print_gaps(const arguments *given, const person_hours *person, const view_range *range)
{
    enum {
        USUALLY_SHOWN = 5
    };
    size_t count = 0;
    for (size_t i = person->gaps.count; i-- > 0;) {
        tacho_span gap = person->gaps.items[i];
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

static void print_findings(const person_hours *person, const view_range *range)
{
    size_t tolerated = 0;
    for (size_t i = 0; i < person->findings.count; i++) {
        const judged_finding *judged = &person->findings.items[i];
        const tacho_infringement *found = &judged->finding.found;
        if (!is_shown(person, judged, range)) {
            tolerated += finding_is_in_range(&judged->finding, range);
            continue;
        }
        print_line("  %s (%s), %s, %s, on %s", hours_rule_title(found->rule), found->rule,
                   tacho_severity_name(found->severity), found->article,
                   format_moment(range->zone, judged->finding.charged).text);
        print_line("    %s", found->explanation);
        if (judged->doubt != NULL) {
            print_line("    In doubt: 'tacho audit' has a warning (%s) for this time.",
                       judged->doubt);
        }
        if (judged->entered.id != 0) {
            print_line("    %s %s", is_departure(judged) ? "Explained as" : "It takes in",
                       explanation_in_words(&judged->entered).text);
        }
    }
    if (tolerated > 0) {
        print_line("  %zu more %s within the tolerance of %d min.", tolerated,
                   tolerated == 1 ? "is" : "are", person->tolerance);
    }
}

exit_status print_hours(const arguments *given, const person_hours *person, tacho_verdict verdict,
                        const view_range *range)
{
    size_t count = count_shown(person, range);
    tacho_span known = person->known;
    exit_status status = count > 0 ? EXIT_FINDING : EXIT_DONE;
    if (option_given(given, "json")) {
        return print_json(given, person, verdict, range) == EXIT_DONE ? status : EXIT_FILE;
    }
    print_text("%s%s%s: ", person->name, person->card == NULL ? "" : ", card ",
               person->card == NULL ? "" : person->card);
    if (count == 0 && (known.end <= known.start || !range_touches(range, known.start, known.end))) {
        print_line("no activity is recorded for these days");
        return status;
    }
    print_line("%zu infringement%s from %s to %s (%s)", count, plural(count),
               format_moment(range->zone, MOST(known.start, range_start(range))).text,
               format_moment(range->zone, LEAST(known.end, range_end(range))).text,
               zone_name(range->zone));
    if (verdict != TACHO_AUTHENTIC) {
        print_line("Not proven: a file behind this is %s.", tacho_verdict_name(verdict));
    }
    if (person->judges_night) {
        print_line("%s", night_in_words(person).text);
    }
    print_findings(person, range);
    print_gaps(given, person, range);
    if (person->left.as_of != TACHO_NO_TIME &&
        (known.end <= range_end(range) || option_given(given, "remaining"))) {
        print_allowance(&person->left, range->zone);
    }
    return status;
}
