/* The audit's findings, people's entries and the infringements. */
#include "base/text.h"
#include "report/drawings.h"
#include "report/html.h"
#include "report/sections.h"
#include "text/local_forms.h"

enum {
    MOST_LISTED_OCCURRENCES = 12
};

const char *severity_in_words(tacho_severity severity)
{
    static const char *const words[] = {TR_LATER("minor"), TR_LATER("serious"),
                                        TR_LATER("very serious"), TR_LATER("most serious")};
    return tr(words[severity]);
}

void html_severity(byte_buffer *out, tacho_severity severity)
{
    html(out, "<span class=\"badge %s\">%s</span>", severity == TACHO_MINOR ? "warn" : "bad",
         severity_in_words(severity));
}

void html_weight(byte_buffer *out, tacho_weight weight)
{
    html(out, "<span class=\"badge%s\">%s</span>", weight == TACHO_WARNING ? " warn" : "",
         tr(tacho_weight_name(weight)));
}

void html_reservations(byte_buffer *out, const judged_finding *judged)
{
    if (judged->doubt != NULL) {
        html(out, " <span class=badge>%s</span>",
             phrase(tr("in doubt: %s"), tr(judged->doubt)).text);
    }
    if (judged->entered.id != 0) {
        html(out, " <span class=badge>%s</span>",
             phrase(tr("entered: %s"), tr(explanation_kind_names[judged->entered.kind])).text);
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

bool has_activities(const tacho_timeline *timeline, const view_range *range)
{
    return periods_minutes(&timeline->periods[0], span_of(range), is_known_time) > 0;
}

void html_none_in_activities(byte_buffer *out, const tacho_timeline *timeline,
                             const view_range *range)
{
    int lacking = periods_minutes(&timeline->periods[0], span_of(range), is_kept_from_us);
    if (!has_activities(timeline, range)) {
        html_paragraph(out,
                       tr("This cannot be told: the files hold no activities for this period."));
    } else if (lacking > 0) {
        html_paragraph(out, phrase(tr("None was found where there are activities. For %s the files "
                                      "have none that can be used."),
                                   show_duration(lacking).text)
                                .text);
    } else {
        html_paragraph(out, tr("None was found in this period."));
    }
}

typedef struct audit_list {
    byte_buffer *out;
    const tacho_zone *zone;
    tacho_weight weight; /* that is being listed */
    size_t count;
} audit_list;

static void write_occurrences(const audit_list *list, const tacho_anomaly *found)
{
    byte_buffer moments = {0};
    size_t first =
        found->occurrence_count - LEAST(found->occurrence_count, MOST_LISTED_OCCURRENCES);
    for (size_t i = first; i < found->occurrence_count; i++) {
        buffer_printf(&moments, "%s%s", i == first ? "" : "; ",
                      show_moment(list->zone, found->occurrences[i].start).text);
    }
    html(list->out, " %s",
         phrase(first == 0 ? tr("They began on %s.") : tr("The latest began on %s."),
                buffer_string(&moments))
             .text);
    list->out->failed |= moments.failed;
    buffer_free(&moments);
}

static void write_anomaly(const tacho_anomaly *found, void *context)
{
    audit_list *list = context;
    if (found->weight != list->weight) {
        return;
    }
    list->count++;
    html(list->out, "<div class=\"finding %s\"><p>", tacho_weight_name(found->weight));
    html_weight(list->out, found->weight);
    html(list->out, " <b>%s.</b> %s</p><p><small>%s", tr(found->title), found->seen,
         tr(found->innocent));
    if (found->occurrence_count > 1 && found->weight != TACHO_NOTE) {
        write_occurrences(list, found);
    }
    html(list->out, "</small></p><p><small><b>%s</b> %s</small></p></div>\n", tr("What to do:"),
         tr(found->advice));
}

void section_audit(byte_buffer *out, const review_subject *subject)
{
    const subject_findings *findings = subject->findings;
    audit_list list = {out, subject->range->zone, TACHO_WARNING, 0};
    html_heading(out, tr("Audit of the records"));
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
            html_heading(out, tr("Entered in the office"));
            html_paragraph(
                out, tr("No tachograph recorded these. They count in all that is shown here."));
            html_open_columns(out, "folded",
                              COLUMNS(COLUMN(tr("What")), COLUMN(tr("From")), COLUMN(tr("To")),
                                      COLUMN(tr("Reason")), COLUMN(tr("Entered by"))));
        }
        html(out,
             "<tr><td class=whole>%s</td><td>%s</td><td>%s</td><td>%s</td><td>%s, %s</td></tr>\n",
             tr(explanation_kind_names[entry->kind]), show_moment(zone, entry->span.start).text,
             show_moment(zone, entry->span.end).text, entry->reason, entry->author,
             show_day(zone_local(zone, entry->entered)).text);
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
        html_open_columns(list->out, "folded infringements",
                          COLUMNS(NUMBER_COLUMN(tr("No.")), COLUMN(tr("Day")), COLUMN(tr("Rule")),
                                  COLUMN(tr("Seriousness")), COLUMN(tr("What happened"))));
    }
    html(list->out,
         "<tr><td class=number>%zu</td><td class=whole>%s</td><td>"
         "%s<br><small>%s</small></td><td>",
         list->count, show_day(zone_local(subject->range->zone, judged->finding.charged)).text,
         tr(hours_rule_title(found->rule)), tr(found->article));
    html_severity(list->out, found->severity);
    bool is_guest = person != subject->findings->people.items;
    html(list->out, "</td><td>%s%s%s", is_guest ? person->name : "", is_guest ? ": " : "",
         found->explanation);
    html_reservations(list->out, judged);
    html(list->out, "</td></tr>\n");
}

static phrase_text sets_in_words(unsigned sets)
{
    static const struct {
        unsigned set;
        const char *name;
    } names[] = {{TACHO_RULES_DRIVING, TR_LATER("driving and rest")},
                 {TACHO_RULES_WORKING, TR_LATER("working time")},
                 {TACHO_RULES_RECORDS, TR_LATER("keeping of records")}};
    phrase_text list = {""};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (((sets == 0 ? USUAL_RULE_SETS : sets) & names[i].set) != 0) {
            list = phrase("%s%s%s", list.text, list.text[0] == '\0' ? "" : ", ", tr(names[i].name));
        }
    }
    return list;
}

static void write_rules(byte_buffer *out, const person_hours *own)
{
    html(out, "<p><small>%s %s", phrase(tr("Rules: %s."), sets_in_words(own->rule_sets).text).text,
         own->judges_night ? night_in_words(own).text : "");
    if (own->tolerance > 0) {
        html(out, " %s",
             phrase(tr("Minor infringements of up to %d min are not shown."), own->tolerance).text);
    }
    html(out, "</small></p>\n");
}

void section_infringements(byte_buffer *out, const review_subject *subject)
{
    const person_hours *own = subject->findings->people.items;
    byte_buffer rows = {0};
    numbered_list list = {&rows, 0};
    review_infringements(subject, write_infringement, &list);
    /* A vehicle's drivers are judged by their cards, where there are any. */
    if (list.count > 0 || !subject->findings->label.of_vehicle) {
        html_heading(out, tr("Infringements"));
        buffer_append(out, buffer_bytes(&rows));
        if (list.count > 0) {
            html_close_table(out);
        } else {
            html_none_in_activities(out, subject->timeline, subject->range);
        }
        write_rules(out, own);
    }
    out->failed |= rows.failed;
    buffer_free(&rows);
}
