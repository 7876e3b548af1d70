/* The page of one driver or vehicle. */
#include "report/drawings.h"
#include "report/report.h"
#include "web/fields.h"
#include "web/layout.h"
#include "web/lookup.h"
#include "web/page_entries.h"
#include "web/page_incident.h"
#include "web/routes.h"
#include "web/sections.h"

enum {
    USUAL_WEEKS = 4
};

typedef struct subject_page {
    web_exchange *web;
    const archive_subject *who;
    tacho_selection whole; /* all of its files */
    office_roster roster;
    view_range range;
    bool has_data;
} subject_page;

static void write_head(const subject_page *page)
{
    byte_buffer *out = &page->web->out;
    const archive_subject *who = page->who;
    const char *depot = roster_row_of(&page->roster, who->subject).depot;
    html(out, "<header><p class=kicker>%s%s%s</p><h1>%s</h1><p>%s</p></header>\n",
         who->is_vehicle ? tr("Vehicle") : tr("Driver"), depot[0] == '\0' ? "" : " · ", depot,
         who->name[0] == '\0' ? who->subject : who->name,
         phrase(who->is_vehicle ? tr("VIN %s · last download %s · calibration due %s")
                                : tr("Card %s · last download %s · card expires %s"),
                who->identifier, day_or_dash(who->downloaded).text, day_or_dash(who->expires).text)
             .text);
    if (who->gone == TACHO_NO_TIME) {
        return;
    }
    html(
        out, "<form class=\"notice warn\" method=post action=/api/back>%s ",
        phrase(
            who->is_vehicle
                ? tr("Marked as sold on %s: no download falls due after that. The files are kept.")
                : tr("Marked as left on %s: no download falls due after that. The files are kept."),
            show_day(who->gone).text)
            .text);
    if (web_may(page->web, RIGHT_CHANGE)) {
        html(out, "<button name=%s value=\"%s\">%s</button>", subject_word(who->is_vehicle),
             who->subject, tr("Undo"));
    }
    html(out, "</form>\n");
}

static void write_departure_form(const subject_page *page)
{
    byte_buffer *out = &page->web->out;
    const char *label = page->who->is_vehicle ? tr("Mark as sold") : tr("Mark as left");
    html(out,
         "<details id=departure><summary>%s</summary><form class=\"fields panel\" method=post "
         "action=/api/gone>",
         label);
    html_input(out, tr("Since"), "day", "type=date required", format_day(page->web->today).text);
    html(out, "<button name=%s value=\"%s\">%s</button></form></details>\n",
         subject_word(page->who->is_vehicle), page->who->subject, label);
}

static void write_roster_form(const subject_page *page)
{
    web_exchange *web = page->web;
    byte_buffer *out = &web->out;
    const archive_subject *who = page->who;
    roster_row row = roster_row_of(&page->roster, who->subject);
    html(out, "<details id=roster><summary>%s</summary>",
         who->is_vehicle ? tr("Depot") : tr("Depot and language"));
    html_open_post(web, "fields panel", "/roster");
    html_hidden(out, "subject", who->subject);
    html_input(out, tr("Depot"), "new-depot", "list=depots maxlength=40 autocomplete=off",
               row.depot);
    html_depot_suggestions(out, &page->roster);
    if (!who->is_vehicle) {
        html_open_select(out, tr("Language of letters"), "new-language");
        html_option(out, "",
                    phrase(tr("by the card or the company: %s"),
                           language_own_name(roster_usual_language(web->archive, who->subject)))
                        .text,
                    NULL);
        html_language_options(out, row.language);
        html_close_select(out);
    }
    html(out, "<button>%s</button></form></details>\n", tr("Save"));
}

static void write_tools(const subject_page *page)
{
    web_exchange *web = page->web;
    byte_buffer *out = &web->out;
    const archive_subject *who = page->who;
    const char *chosen = arena_printf(&web->arena, "%s=%s", subject_word(who->is_vehicle),
                                      web_encoded(web, who->subject));
    html(out,
         "<div class=tools><a href=\"/today/infringements?%s\">%s</a><a "
         "href=\"/today/audit?%s\">%s</a>",
         chosen, tr("Infringements"), chosen, tr("Records in doubt"));
    if (!who->is_vehicle) {
        html(out, "<a href=\"/entries?%s\">%s</a>", chosen, tr("Entries"));
    }
    if (!who->is_vehicle && web_may(web, RIGHT_ADMINISTER)) {
        html(out, "<a href=\"/settings/rules?%s\">%s</a>", chosen, tr("Rules for this driver"));
    }
    if (web_may(web, RIGHT_CHANGE) && who->gone == TACHO_NO_TIME) {
        write_departure_form(page);
    }
    if (web_may(web, RIGHT_CHANGE)) {
        write_roster_form(page);
    }
    html(out, "</div>\n");
}

static tacho_status write_overviews(const subject_page *page)
{
    web_exchange *web = page->web;
    tacho_status status = TACHO_OK;
    html(&web->out, "<div class=overviews>");
    if (!page->who->is_vehicle) {
        html(&web->out, "<div>");
        status = section_glance(web, page->who->subject);
        html(&web->out, "</div>");
    }
    html(&web->out, "<div>");
    section_calendar(web, page->who, page->range.to);
    html(&web->out, "</div></div>\n");
    return status;
}

static void write_period_form(const subject_page *page)
{
    byte_buffer *out = &page->web->out;
    html(out, "<h2 id=period>%s</h2><form class=fields>", tr("Period"));
    html_hidden(out, subject_word(page->who->is_vehicle), page->who->subject);
    html_period_fields(out, page->range.from, page->range.to);
    html(out,
         "<button class=main>%s</button><button formaction=/report>%s</button><button "
         "formaction=/inspection/contents>%s</button>",
         tr("Show"), tr("Report to print"), tr("Originals as zip"));
    if (!page->who->is_vehicle) {
        html(out, "<button formaction=/report name=timesheet value=1>%s</button>", tr("Timesheet"));
    }
    html_export_fields(out);
    html(out, "</form>\n");
}

/* As a report lists them, but each leads to its entry. */
static void write_gaps(const subject_page *page, const person_hours *person)
{
    web_exchange *web = page->web;
    row_list rows = {0};
    for (size_t i = 0; i < person->gaps.count; i++) {
        const tacho_span *gap = &person->gaps.items[i];
        if (range_touches(&page->range, gap->start, gap->end)) {
            byte_buffer *out = rows_add(&rows);
            html(out, "<td class=whole>%s</td><td class=whole>%s</td><td>%s",
                 show_moment(web->zone, gap->start).text, show_moment(web->zone, gap->end).text,
                 show_duration((gap->end - gap->start) / MINUTE).text);
            html_entry_link(web, out, page->who->subject, *gap);
            html(out, "</td>");
        }
    }
    if (rows_count(&rows) > 0) {
        html_heading(&web->out, tr("Time to explain"));
        html_paragraph(&web->out, tr("Nothing that can be relied on is recorded for these times. "
                                     "They were taken for rest."));
    }
    rows_show(&rows, COLUMNS(COLUMN(tr("From")), COLUMN(tr("To")), COLUMN(tr("Length"))), 0,
              SIZE_MAX, &web->out);
    rows_free(&rows);
}

static tacho_status write_subject(const review_subject *subject, void *context, tacho_error *error)
{
    (void)error;
    subject_page *page = context;
    byte_buffer *out = &page->web->out;
    tacho_span days;
    if (subject->failure != NULL) {
        html(out, "<p class=\"notice bad\">%s</p>\n", subject->failure->message);
        return TACHO_OK;
    }
    const tacho_timeline *timeline = subject->timeline;
    page->has_data = shown_days(timeline, subject->range, &days) ||
                     count_shown(subject->findings->people.items, subject->range) > 0;
    if (!page->has_data) {
        return TACHO_OK;
    }
    section_unproven(out, timeline);
    section_totals(out, timeline, subject->range);
    section_audit(out, subject);
    if (page->who->is_vehicle) {
        section_driving_without_card(out, timeline, subject->range);
    }
    section_infringements(out, subject);
    section_activities(out, subject);
    if (page->who->is_vehicle) {
        section_drivers_by_day(out, timeline, subject->range);
    } else {
        section_entries(out, subject);
        write_gaps(page, subject->findings->people.items);
    }
    section_events(out, timeline, subject->range);
    return TACHO_OK;
}

static tacho_status write_period(subject_page *page)
{
    review *opened = NULL;
    tacho_selection selection = page->whole;
    selection.from = page->range.from;
    selection.to = page->range.to;
    review_needs needs = {.findings = true,
                          .timeline = true,
                          .left_out = 1U << ENTRY_SPEEDS,
                          .outlasts_failures = true};
    tacho_status status = lookup_review(page->web, &selection, &opened);
    status = status == TACHO_OK ? review_each(opened, needs, write_subject, page, &page->web->error)
                                : status;
    if (!page->has_data) {
        html_paragraph(&page->web->out, tr("No usable file has data of this period."));
    }
    review_close(opened);
    return status;
}

/* Unless asked otherwise, the last weeks of which there are data. */
static tacho_status choose_range(subject_page *page, const file_list *files)
{
    tacho_selection asked;
    tacho_status status = web_selection(page->web, &asked);
    tacho_time last = TACHO_NO_TIME;
    for (size_t i = 0; i < files->files.count; i++) {
        const tacho_archived_file *file = &files->files.items[i];
        last = is_usable(file) ? MOST(last, file->last_day) : last;
    }
    last = last == TACHO_NO_TIME ? page->web->today : last;
    tacho_time to = asked.to != TACHO_NO_TIME ? asked.to : MOST(last, asked.from);
    page->range = (view_range){asked.from != TACHO_NO_TIME
                                   ? asked.from
                                   : MOST(monday_of(to) - (USUAL_WEEKS - 1) * WEEK, DAY),
                               to, page->web->zone};
    return status;
}

static void write_files(web_exchange *web, const file_list *files)
{
    row_list rows = {.backwards = true};
    for (size_t i = 0; i < files->files.count; i++) {
        add_file_row(&files->files.items[i], &rows);
    }
    html_heading(&web->out, tr("Files"));
    rows_show_page(web, &rows, FILE_ROW_COLUMNS);
    rows_free(&rows);
}

static tacho_status write_sections(subject_page *page, const file_list *files)
{
    web_exchange *web = page->web;
    const archive_subject *who = page->who;
    page_begin(web, who->is_vehicle ? SECTION_VEHICLES : SECTION_DRIVERS, who->name);
    write_head(page);
    write_tools(page);
    tacho_status status = write_overviews(page);
    write_period_form(page);
    status = status == TACHO_OK ? write_period(page) : status;
    if (status == TACHO_OK && who->is_vehicle) {
        status = section_speed(web, who->subject, files, &page->range);
    }
    write_files(web, files);
    page_end(web);
    return status;
}

static tacho_status write_page(web_exchange *web, const archive_subject *who)
{
    subject_page page = {.web = web,
                         .who = who,
                         .whole = {.driver = who->is_vehicle ? NULL : who->subject,
                                   .vehicle = who->is_vehicle ? who->subject : NULL}};
    file_list files = {0};
    tacho_status status = archive_select(web->archive, &page.whole, &files, &web->error);
    status = status == TACHO_OK ? roster_read(web->archive, &page.roster, &web->error) : status;
    status = status == TACHO_OK ? choose_range(&page, &files) : status;
    status = status == TACHO_OK ? write_sections(&page, &files) : status;
    file_list_free(&files);
    roster_free(&page.roster);
    return status;
}

static tacho_status show_subject(web_exchange *web, bool is_vehicle)
{
    subject_list known = {0};
    tacho_status status = archive_subjects(web->archive, &known, &web->error);
    const archive_subject *who = subject_list_find(&known, is_vehicle, web->item);
    if (status == TACHO_OK) {
        status = who != NULL ? write_page(web, who)
                             : web_refuse(web, HTTP_NOT_FOUND, "%s",
                                          is_vehicle ? tr("the archive has no such vehicle")
                                                     : tr("the archive has no such driver"));
    }
    subject_list_free(&known);
    return status;
}

tacho_status page_driver(web_exchange *web)
{
    return show_subject(web, false);
}

tacho_status page_vehicle(web_exchange *web)
{
    return show_subject(web, true);
}
