/* One finding, with its history and all that can be done about it. */
#include "report/report.h"
#include "web/case_cells.h"
#include "web/fields.h"
#include "web/lookup.h"
#include "web/page_entries.h"
#include "web/routes_work.h"

static void write_head(web_exchange *web, const office_case *found, const char *title)
{
    byte_buffer *out = &web->out;
    audit_label label = found->subject->findings->label;
    tacho_time day = day_of(zone_local(web->zone, case_moment(found)));
    page_begin(web, SECTION_FINDINGS, title);
    html(out, "<header class=split><div><p class=kicker>%s</p><h1>%s</h1><p>",
         found->warning != NULL ? tr("Record in doubt") : tr("Infringement"), title);
    if (found->person != NULL && found->person != found->subject->findings->people.items) {
        html(out, "%s, ", found->person->name);
    }
    html_subject_link(out, label.of_vehicle, label.subject, label.name);
    html(out, " · %s</p></div><a class=button href=\"/%ss/%s?from=%s&amp;to=%s\">%s</a></header>\n",
         show_day(day).text, subject_word(label.of_vehicle), label.subject,
         format_day(monday_of(day - DAY)).text, format_day(monday_of(day) + 6 * DAY).text,
         tr("Show that week"));
}

static void write_infringement(byte_buffer *out, const judged_finding *judged)
{
    html(out, "<p>");
    html_severity(out, judged->finding.found.severity);
    html_reservations(out, judged);
    html(out, "</p><p>%s</p><p><small>%s</small></p>\n", judged->finding.found.explanation,
         tr(judged->finding.found.article));
    if (judged->doubt != NULL) {
        html_notice(
            out, "warn",
            tr("It rests on records that are in doubt, so no letter puts it to the driver."), NULL,
            NULL);
    }
    if (judged->entered.id != 0) {
        html(out, "<p class=sentence>%s</p>\n", explanation_in_words(&judged->entered).text);
    }
}

static void write_warning(byte_buffer *out, const tacho_anomaly *warning)
{
    html(out, "<p>%s</p><p>%s</p><p><b>%s</b> %s</p>\n", warning->seen, tr(warning->innocent),
         tr("What to do:"), tr(warning->advice));
}

static void write_marks_of(web_exchange *web, const office_case *found, const finding_place *place)
{
    byte_buffer *out = &web->out;
    const finding_mark *mark = marks_find(found->marks, place, found->rivals, NULL);
    if (mark == NULL) {
        html(out, "%s", tr("Nobody has marked it."));
    }
    for (; mark != NULL; mark = marks_find(found->marks, place, found->rivals, mark)) {
        html(out, "<div><b>%s</b> · %s", state_in_words(mark->made.state),
             marking_in_words(web, &mark->made).text);
        if (mark->made.state == STATE_LETTER_ISSUED && case_is_for_a_letter(found)) {
            html(out, " · <a href=\"/letters/%zu?driver=%s\">%s</a>", (size_t)mark->made.id,
                 place->subject, tr("Print the letter again"));
        }
        html(out, "</div>");
    }
}

static void write_history(web_exchange *web, const office_case *found)
{
    byte_buffer *out = &web->out;
    html(out, "<h2>%s</h2><p>", tr("State"));
    html_state(web, out, found);
    html(out, "</p>\n");
    html_open_columns(out, "stacked",
                      COLUMNS(COLUMN(tr("From")), COLUMN(tr("To")), COLUMN(tr("History"))));
    for (size_t i = found->place_count; i-- > 0;) {
        const finding_place *place = &found->places[i];
        html(out, "<tr><td class=whole>%s</td><td class=whole>%s</td><td>",
             show_moment(web->zone, place->span.start).text,
             show_moment(web->zone, MOST(place->span.start, place->span.end)).text);
        write_marks_of(web, found, place);
        html(out, "</td></tr>\n");
    }
    html_close_table(out);
}

/* What most often lies behind it. */
static explanation_kind likely_entry(const office_case *found)
{
    unsigned set = found->judged == NULL ? 0 : hours_rule_set(found->places->topic);
    return set == TACHO_RULES_DRIVING   ? EXPLAINED_DEPARTURE
           : set == TACHO_RULES_RECORDS ? EXPLAINED_LEAVE
                                        : EXPLAINED_SWITCH_ERROR;
}

static void write_actions(web_exchange *web, const office_case *found)
{
    html_open_post(web, "fields panel", "/marks");
    html_hidden(&web->out, "finding", case_key(found).text);
    html_marking_fields(web, case_is_for_a_letter(found));
    html(&web->out, "</form>\n");
    audit_label label = found->subject->findings->label;
    if (!label.of_vehicle) {
        html_heading(&web->out, tr("Make an entry"));
        html_paragraph(&web->out, tr("An entry changes how the time is judged, so the finding may "
                                     "then be gone. Recorded driving never changes."));
        html_entry_form(web, label.subject, likely_entry(found),
                        found->places[found->place_count - 1].span);
    }
}

static void write_case(const office_case *found, void *context)
{
    web_exchange *web = context;
    if (web->out.size > 0) {
        return;
    }
    if (found->warning != NULL) {
        write_head(web, found, tr(found->warning->title));
        write_warning(&web->out, found->warning);
    } else {
        write_head(web, found, tr(hours_rule_title(found->places->topic)));
        write_infringement(&web->out, found->judged);
    }
    write_history(web, found);
    if (web_may(web, RIGHT_CHANGE)) {
        write_actions(web, found);
    }
    page_end(web);
}

tacho_status page_finding(web_exchange *web)
{
    const char *key = web_text(web, "case");
    case_search search = {.options = lookup_options(web, TACHO_NO_TIME, TACHO_NO_TIME),
                          .visit = write_case,
                          .context = web};
    tacho_status status = cases_pick(web->archive, &search, &key, 1, &web->error);
    web->status = status == TACHO_ERROR_ARGUMENT ? HTTP_NOT_FOUND : web->status;
    return status;
}
