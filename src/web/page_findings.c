/* The lists of infringements and of the audit's warnings, with their filters. */
#include <stdlib.h>

#include "base/text.h"
#include "report/report.h"
#include "web/case_cells.h"
#include "web/case_filter.h"
#include "web/fields.h"
#include "web/routes_work.h"

typedef struct topic_choice {
    const char *name;
    const char *title;
} topic_choice;

typedef struct findings_page {
    web_exchange *web;
    case_filter filter;
    row_list rows;
    LIST_OF(topic_choice) topics; /* that the period has */
    size_t for_letters;
    bool has_data;
} findings_page;

static void note_topic(findings_page *page, const char *name, const char *title)
{
    for (size_t i = 0; i < page->topics.count; i++) {
        if (text_equal(page->topics.items[i].name, name)) {
            return;
        }
    }
    LIST_PUSH(&page->topics, (topic_choice){arena_text(&page->web->arena, name),
                                            arena_text(&page->web->arena, tr(title))});
}

static void write_infringement_cells(web_exchange *web, byte_buffer *out, const office_case *found)
{
    const tacho_infringement *broken = &found->judged->finding.found;
    audit_label label = found->subject->findings->label;
    time_text day = show_day(zone_local(web->zone, case_moment(found)));
    const char *title = tr(hours_rule_title(broken->rule));
    html(out, "<td class=who>");
    if (web_may(web, RIGHT_CHANGE)) {
        html_tick(out, "finding", case_key(found).text,
                  phrase("%s, %s, %s", found->person->name, day.text, title).text, false);
    }
    if (found->person != found->subject->findings->people.items) {
        html(out, "%s, ", found->person->name);
    }
    html_subject_link(out, label.of_vehicle, label.subject, label.name);
    html(out,
         "</td><td class=whole>%s</td><td><a href=\"%s\">%s</a></td><td class=number>%s</td><td "
         "class=number>%s</td><td>",
         day.text, case_address(web, found), title,
         broken->measured_minutes == 0 && broken->limit_minutes == 0
             ? ""
             : show_duration(broken->measured_minutes).text,
         broken->limit_minutes == 0 ? "" : show_duration(broken->limit_minutes).text);
    html_severity(out, broken->severity);
    html_reservations(out, found->judged);
    html(out, "</td>");
}

static void take_case(const office_case *found, void *context)
{
    findings_page *page = context;
    web_exchange *web = page->web;
    note_topic(page, found->places->topic,
               found->warning != NULL ? found->warning->title
                                      : hours_rule_title(found->places->topic));
    if (!case_filter_passes(&page->filter, found)) {
        return;
    }
    page->for_letters += case_needs_work(found) && case_is_for_a_letter(found);
    byte_buffer *out = rows_offer(&page->rows, case_moment(found));
    if (out == NULL) {
        return;
    }
    if (found->warning != NULL) {
        html_warning_cells(web, out, found, web_may(web, RIGHT_CHANGE));
    } else {
        write_infringement_cells(web, out, found);
    }
    html(out, "<td class=state>");
    html_state(web, out, found);
    html(out, "</td>");
}

static void meet_subject(const review_subject *subject, void *context)
{
    findings_page *page = context;
    if (subject->failure != NULL) {
        add_failure_row(&page->rows, subject, page->filter.search.of_warnings ? 4 : 7);
    } else {
        page->has_data |= has_data_in_range(subject);
    }
}

static int by_title(const void *a, const void *b)
{
    return strcmp(((const topic_choice *)a)->title, ((const topic_choice *)b)->title);
}

static void write_choices(findings_page *page)
{
    byte_buffer *out = &page->web->out;
    const char *severity = web_parameter(page->web, "seriousness");
    html_open_select(out, tr("State"), "state");
    html_option(out, "", tr("any state"), NULL);
    for (finding_state state = 0; state < FINDING_STATE_COUNT; state++) {
        html_option(out, finding_state_names[state], state_in_words(state),
                    web_parameter(page->web, "state"));
    }
    html_close_select(out);
    html_open_select(out, tr("Kind"), "topic");
    html_option(out, "", tr("any kind"), NULL);
    if (page->filter.topic != NULL) {
        note_topic(page, page->filter.topic, hours_rule_title(page->filter.topic));
    }
    LIST_SORT(&page->topics, by_title);
    for (size_t i = 0; i < page->topics.count; i++) {
        html_option(out, page->topics.items[i].name, page->topics.items[i].title,
                    page->filter.topic);
    }
    html_close_select(out);
    if (page->filter.search.of_infringements) {
        html_open_select(out, tr("At least"), "seriousness");
        html_option(out, "", tr("minor"), severity);
        html_option(out, "serious", tr("serious"), severity);
        html_option(out, "very-serious", tr("very serious"), severity);
        html_option(out, "most-serious", tr("most serious"), severity);
        html_close_select(out);
    }
}

static void write_filters(findings_page *page)
{
    web_exchange *web = page->web;
    const case_search *search = &page->filter.search;
    const char *named =
        search->selection.driver != NULL ? search->selection.driver : search->selection.vehicle;
    html(&web->out, "<form class=\"fields filters\" role=search>");
    html_hidden(&web->out, "as-recorded", web_parameter(web, "as-recorded"));
    html_input(&web->out, tr("Name or plate"), "q", "type=search size=12",
               web_parameter(web, "q") != NULL ? web_parameter(web, "q") : named);
    html_period_fields(&web->out, search->options.range.from, search->options.range.to);
    html_depot_filter(web, &page->filter.roster);
    write_choices(page);
    html(&web->out, "<button id=filter>%s</button></form>\n", tr("Show"));
}

static void write_head(const findings_page *page, const char *title)
{
    web_exchange *web = page->web;
    bool of_warnings = page->filter.search.of_warnings;
    html(&web->out,
         "<header class=split><div><h1>%s</h1><p><a href=\"/today/%s?page=1%s\">%s</a></p></div>",
         title, of_warnings ? "infringements" : "audit", web_depot_filter(web),
         of_warnings ? tr("Go to the infringements") : tr("Go to the records in doubt"));
    html_letters_button(web, page->for_letters, web_filters(web));
    html(&web->out, "</header>\n");
}

static void write_rows(const findings_page *page)
{
    web_exchange *web = page->web;
    bool of_warnings = page->filter.search.of_warnings;
    html_open_post(web, "ticked", "/marks");
    if (web_may(web, RIGHT_CHANGE)) {
        html_tick_all(&web->out, false);
    }
    rows_show_page(web, &page->rows,
                   of_warnings
                       ? COLUMNS(COLUMN(tr("Who")), COLUMN(tr("Day")), COLUMN(tr("What was seen")),
                                 COLUMN(tr("State")))
                       : COLUMNS(COLUMN(tr("Driver")), COLUMN(tr("Day")), COLUMN(tr("Rule")),
                                 NUMBER_COLUMN(tr("Measured")), NUMBER_COLUMN(tr("Limit")),
                                 COLUMN(tr("Seriousness")), COLUMN(tr("State"))));
    if (web_may(web, RIGHT_CHANGE)) {
        html(&web->out, "<div class=\"fields actions\" role=group aria-label=\"%s\">",
             tr("For the ticked rows"));
        html_marking_fields(web, !of_warnings);
        html(&web->out, "</div>");
    }
    html(&web->out, "</form>\n");
}

static tacho_status list_findings(web_exchange *web, bool of_warnings, const char *title)
{
    findings_page page = {.web = web, .rows = {.most = rows_needed_for_page(web)}};
    page.filter.search = (case_search){.of_infringements = !of_warnings,
                                       .of_warnings = of_warnings,
                                       .visit = take_case,
                                       .meet = meet_subject,
                                       .context = &page};
    tacho_status status = case_filter_read(web, &page.filter);
    status =
        status == TACHO_OK ? cases_search(web->archive, &page.filter.search, &web->error) : status;
    rows_put_highest_first(&page.rows);
    bool has_any = page.topics.count > 0;
    page_begin(web, SECTION_FINDINGS, title);
    write_head(&page, title);
    write_filters(&page);
    if (rows_count(&page.rows) > 0) {
        write_rows(&page);
    } else {
        html_paragraph(&web->out, has_any ? tr("None fits these filters.")
                                          : words_for_no_finding(web, page.has_data, false));
    }
    html(&web->out, "<p><small>%s <code>tacho %s --archive DIR%s%s</code></small></p>\n",
         tr("This command gives the same findings:"), of_warnings ? "audit" : "hours",
         web->zone == NULL ? "" : " --tz ", web->zone == NULL ? "" : zone_name(web->zone));
    page_end(web);
    web->out.failed |= page.topics.failed;
    free(page.topics.items);
    rows_free(&page.rows);
    case_filter_free(&page.filter);
    return status;
}

tacho_status page_infringements(web_exchange *web)
{
    return list_findings(web, false, tr("Infringements"));
}

tacho_status page_warnings(web_exchange *web)
{
    return list_findings(web, true, tr("Records in doubt"));
}
