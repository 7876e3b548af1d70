/* The audit's findings, people's entries, the infringements and the letter about them. */
#include "base/text.h"
#include "report/drawings.h"
#include "report/html.h"
#include "report/report.h"

enum {
    MOST_LISTED_OCCURRENCES = 12
};

void html_severity(byte_buffer *out, tacho_severity severity)
{
    static const char *const words[] = {"minor", "serious", "very serious", "most serious"};
    html(out, "<span class=\"badge %s\">%s</span>", severity == TACHO_MINOR ? "warn" : "bad",
         words[severity]);
}

void html_weight(byte_buffer *out, tacho_weight weight)
{
    html(out, "<span class=\"badge%s\">%s</span>", weight == TACHO_WARNING ? " warn" : "",
         tacho_weight_name(weight));
}

void html_reservations(byte_buffer *out, const judged_finding *judged)
{
    if (judged->doubt != NULL) {
        html(out, " <span class=badge>in doubt: %s</span>", judged->doubt);
    }
    if (judged->entered.id != 0) {
        html(out, " <span class=badge>entered: %s</span>",
             explanation_kind_names[judged->entered.kind]);
    }
}

static bool is_kept_from_us(const tacho_period *period)
{
    return (period->flags & (TACHO_WITHHELD | TACHO_DISPROVED)) != 0 && !is_entered(period);
}

static tacho_span span_of(const view_range *range)
{
    return (tacho_span){range_start(range), range_end(range)};
}

static bool has_activities(const tacho_timeline *timeline, const view_range *range)
{
    return periods_minutes(&timeline->periods[0], span_of(range), is_known_time) > 0;
}

void html_none_in_activities(byte_buffer *out, const tacho_timeline *timeline,
                             const view_range *range)
{
    int lacking = periods_minutes(&timeline->periods[0], span_of(range), is_kept_from_us);
    if (!has_activities(timeline, range)) {
        html(out, "<p>This cannot be told: the files hold no activities for this period.</p>\n");
    } else if (lacking > 0) {
        html(out,
             "<p>None was found where there are activities. For %s the files have none that can be "
             "used.</p>\n",
             format_duration(lacking).text);
    } else {
        html(out, "<p>None was found in this period.</p>\n");
    }
}

typedef struct audit_list {
    byte_buffer *out;
    const tacho_zone *zone;
    tacho_weight weight; /* that is being listed */
    size_t count;
} audit_list;

static void write_anomaly(const tacho_anomaly *found, void *context)
{
    audit_list *list = context;
    if (found->weight != list->weight) {
        return;
    }
    list->count++;
    html(list->out, "<div class=\"finding %s\"><p>", tacho_weight_name(found->weight));
    html_weight(list->out, found->weight);
    html(list->out, " <b>%s.</b> %s</p><p><small>%s", found->title, found->seen, found->innocent);
    size_t listed = found->occurrence_count == 1 || found->weight == TACHO_NOTE
                        ? 0
                        : LEAST(found->occurrence_count, MOST_LISTED_OCCURRENCES);
    for (size_t i = found->occurrence_count - listed; i < found->occurrence_count; i++) {
        bool is_first = i == found->occurrence_count - listed;
        html(list->out, "%s%s%s",
             !is_first ? "; "
             : i == 0  ? " They began on "
                       : " The latest began on ",
             format_moment(list->zone, found->occurrences[i].start).text,
             i + 1 == found->occurrence_count ? "." : "");
    }
    html(list->out, "</small></p><p><small><b>What to do:</b> %s</small></p></div>\n",
         found->advice);
}

void section_audit(byte_buffer *out, const review_subject *subject)
{
    const subject_findings *findings = subject->findings;
    audit_list list = {out, subject->range->zone, TACHO_WARNING, 0};
    html(out, "<h2>Audit of the records</h2>\n");
    for (int weight = TACHO_WARNING; weight >= TACHO_NOTE; weight--) {
        list.weight = (tacho_weight)weight;
        tacho_status status = audit_visit(&findings->observations, findings->label, subject->range,
                                          write_anomaly, &list, NULL);
        out->failed |= status != TACHO_OK;
    }
    if (list.count == 0) {
        html_none_in_activities(out, subject->timeline, subject->range);
    }
}

void section_entries(byte_buffer *out, const review_subject *subject)
{
    const explanation_list *entries = &subject->timeline->explanations;
    const tacho_zone *zone = subject->range->zone;
    size_t count = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const explanation *entry = &entries->items[i];
        if (!range_touches(subject->range, entry->span.start, entry->span.end)) {
            continue;
        }
        if (count++ == 0) {
            html(out, "<h2>Entered in the office</h2><p>No tachograph recorded these. They count "
                      "in all that is shown here.</p>\n");
            html_open_table(out, "What|From|To|Reason|Entered by");
        }
        html(out,
             "<tr><td class=whole>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%s, %s</td></tr>\n",
             explanation_kind_names[entry->kind], format_moment(zone, entry->span.start).text,
             format_moment(zone, entry->span.end).text, entry->reason, entry->author,
             format_day(zone_local(zone, entry->entered)).text);
    }
    if (count > 0) {
        html_close_table(out);
    }
}

typedef struct numbered_list {
    byte_buffer *out;
    size_t count;
} numbered_list;

static void write_infringement(const review_subject *subject, const person_hours *person,
                               const judged_finding *judged, void *context)
{
    numbered_list *list = context;
    const tacho_infringement *found = &judged->finding.found;
    if (list->count++ == 0) {
        html_open_table(list->out, ">No.|Day|Rule|Seriousness|What happened");
    }
    html(list->out,
         "<tr><td class=number>%zu</td><td class=whole>%s</td><td "
         "class=whole>%s<br><small>%s</small></td><td>",
         list->count, format_day(zone_local(subject->range->zone, judged->finding.charged)).text,
         hours_rule_title(found->rule), found->article);
    html_severity(list->out, found->severity);
    bool is_guest = person != subject->findings->people.items;
    html(list->out, "</td><td>%s%s%s", is_guest ? person->name : "", is_guest ? ": " : "",
         found->explanation);
    html_reservations(list->out, judged);
    html(list->out, "</td></tr>\n");
}

void section_infringements(byte_buffer *out, const review_subject *subject)
{
    const person_hours *own = subject->findings->people.items;
    byte_buffer rows = {0};
    numbered_list list = {&rows, 0};
    review_infringements(subject, write_infringement, &list);
    /* A vehicle's drivers are judged by their cards, where there are any. */
    if (list.count > 0 || !subject->findings->label.of_vehicle) {
        html(out, "<h2>Infringements</h2>\n");
        buffer_append(out, buffer_bytes(&rows));
        if (list.count > 0) {
            html_close_table(out);
        } else {
            html_none_in_activities(out, subject->timeline, subject->range);
        }
        html(out, "<p><small>Rules: %s. %s", rule_sets_text(own->rule_sets).text,
             own->judges_night ? night_in_words(own).text : "");
        if (own->tolerance > 0) {
            html(out, " Minor infringements of up to %d min are not shown.", own->tolerance);
        }
        html(out, "</small></p>\n");
    }
    out->failed |= rows.failed;
    buffer_free(&rows);
}

static bool is_for_the_letter(const judged_finding *judged)
{
    return judged->doubt == NULL && !is_departure(judged);
}

static size_t write_charges(byte_buffer *out, const person_hours *person, const view_range *range)
{
    size_t count = 0;
    for (size_t i = 0; i < person->findings.count; i++) {
        const judged_finding *judged = &person->findings.items[i];
        const tacho_infringement *found = &judged->finding.found;
        if (!is_shown(person, judged, range) || !is_for_the_letter(judged)) {
            continue;
        }
        if (count++ == 0) {
            html(out,
                 "<p>We have checked the data of your driver card against the rules on driving, "
                 "rest and working time. They show the following, with times in %s:</p><ol>\n",
                 zone_name(range->zone));
        }
        html(out, "<li><b>%s</b> (%s). %s", hours_rule_title(found->rule), found->article,
             found->explanation);
        if (judged->entered.id != 0) {
            html(out, " This takes in time that was not recorded (%s).",
                 explanation_in_words(&judged->entered).text);
        }
        html(out, "</li>\n");
    }
    if (count > 0) {
        html(out, "</ol><p>Please keep to these rules. If you had a reason, such as reaching a "
                  "safe place to "
                  "stop, or if a record is wrong, say so below and hand in your printout.</p>\n");
    }
    return count;
}

void section_letter(byte_buffer *out, const review_subject *subject)
{
    const tacho_timeline *timeline = subject->timeline;
    const person_hours *person = subject->findings->people.items;
    const view_range *range = subject->range;
    tacho_span days;
    /* A letter that finds no infringement must have had something to look at. */
    if (!shown_days(timeline, range, &days) || !has_activities(timeline, range)) {
        return;
    }
    /* It is printed on a page of its own, and filed apart. */
    html(out,
         "<section class=letter><h2>Letter to the driver</h2><p>To %s, card %s<br>Period: %s to "
         "%s</p>\n",
         timeline->title, timeline->identifier, format_day(days.start).text,
         format_day(days.end - DAY).text);
    section_unproven(out, timeline);
    size_t count = write_charges(out, person, range);
    bool has_doubt = audit_doubt(&subject->findings->observations, span_of(range)) != NULL;
    if (count == 0) {
        html(out,
             "<p>We have checked the data of your driver card against the rules on driving, rest "
             "and working time, and %s.</p>\n",
             has_doubt || count_shown(person, range) > 0
                 ? "have nothing to put to you for this period"
                 : "found no infringement in this period");
    }
    if (has_doubt) {
        html(out, "<p>Some records of this period are in doubt. Nothing that rests on them is held "
                  "against you here.</p>\n");
    }
    html(out, "<div class=remarks>Driver's remarks</div>"
              "<p>Signing confirms that this letter was received and discussed.</p>"
              "<div class=signatures><div>Date and driver's signature</div>"
              "<div>Date and signature for the company</div></div></section>\n");
}
