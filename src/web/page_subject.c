/* The page of one driver or vehicle. */
#include <stdlib.h>

#include "report/drawings.h"
#include "report/report.h"
#include "web/layout.h"
#include "web/lookup.h"
#include "web/routes.h"

enum {
    USUAL_WEEKS = 4,
    CALENDAR_MONTHS = 12
};

typedef struct subject_page {
    web_exchange *web;
    const archive_subject *who;
    tacho_selection whole; /* all of its files */
    span_list cover;
    span_list withheld;
    view_range range;
    bool has_data;
} subject_page;

static void write_head(const subject_page *page)
{
    byte_buffer *out = &page->web->out;
    const archive_subject *who = page->who;
    const char *word = subject_word(who->is_vehicle);
    const char *gone = who->is_vehicle ? "sold" : "left";
    html(out,
         "<header class=split><div><p class=kicker>%s</p><h1>%s</h1><p>%s %s · last download %s · "
         "%s %s</p></div>",
         word, who->name, who->is_vehicle ? "VIN" : "Card", who->identifier,
         day_or_dash(who->downloaded).text, who->is_vehicle ? "calibration due" : "card expires",
         day_or_dash(who->expires).text);
    if (who->gone == TACHO_NO_TIME) {
        html(out,
             "<details><summary>Mark as %s</summary><form class=fields method=post "
             "action=/api/gone><label>Since<input type=date name=day required value=\"%s\"></label>"
             "<button name=%s value=\"%s\">Mark as %s</button></form></details></header>\n",
             gone, format_day(page->web->today).text, word, who->subject, gone);
    } else {
        html(out,
             "</header><form class=\"notice warn\" method=post action=/api/back>Marked as %s on "
             "%s: no download falls due after that. The files are kept. "
             "<button name=%s value=\"%s\">Undo</button></form>\n",
             gone, format_day(who->gone).text, word, who->subject);
    }
}

static const char *cover_class(const subject_page *page, tacho_time day)
{
    const span_list *cover = &page->cover;
    if (spans_hold(cover, day)) {
        return "covered";
    }
    if (spans_hold(&page->withheld, day)) {
        return "withheld";
    }
    return cover->count > 0 && day > cover->items[0].start &&
                   day < cover->items[cover->count - 1].end
               ? "missing"
               : "outside";
}

static void draw_month(const subject_page *page, tacho_time first)
{
    static const char *const names[] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                        "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    byte_buffer *out = &page->web->out;
    tacho_time end = add_months(first, 1);
    civil_time month = civil_from_time(first);
    html(out, "<a href=\"?from=%s&amp;to=%s\">%s %d<svg viewBox=\"0 0 70 60\" aria-hidden=true>",
         format_day(first).text, format_day(end - DAY).text, names[month.month - 1], month.year);
    for (tacho_time day = first; day < end; day += DAY) {
        html(out, "<rect class=%s x=%d y=%d width=8 height=8 rx=2><title>%s</title></rect>",
             cover_class(page, day), 1 + 10 * weekday_of(day),
             1 + 10 * (int)((day - monday_of(first)) / WEEK), format_day(day).text);
    }
    html(out, "</svg></a>\n");
}

/* The year up to today, or up to the period if that lies before it. */
static void write_calendar(const subject_page *page)
{
    web_exchange *web = page->web;
    bool is_recent = page->range.to > add_months(web->today, 1 - CALENDAR_MONTHS);
    civil_time last = civil_from_time(is_recent ? web->today : page->range.to);
    last.day = 1;
    html(&web->out, "<h2>Days that downloads cover</h2><div class=calendar>\n");
    for (int back = CALENDAR_MONTHS - 1; back >= 0; back--) {
        draw_month(page, add_months(civil_to_time(last), -back));
    }
    html(&web->out, "</div><p class=legend>");
    static const char *const keys[][2] = {{"covered", "covered"},
                                          {"missing", "missing"},
                                          {"outside", "before or after the downloads"},
                                          {"withheld", "withheld by the unit"}};
    for (size_t i = 0; i < COUNT_OF(keys) - (page->withheld.count == 0); i++) {
        html(&web->out,
             "<span><svg viewBox=\"0 0 16 10\" aria-hidden=true><rect class=%s x=6 y=1 width=8 "
             "height=8 rx=2 /></svg>%s</span>",
             keys[i][0], keys[i][1]);
    }
    html(&web->out, "</p>\n");
}

static void write_period_form(const subject_page *page)
{
    byte_buffer *out = &page->web->out;
    html(out, "<h2>Period</h2><form class=fields><input type=hidden name=%s value=\"%s\">",
         subject_word(page->who->is_vehicle), page->who->subject);
    html_period_fields(out, page->range.from, page->range.to);
    html(out, "<button class=main>Show</button><button formaction=/report>Report to print</button>"
              "<button formaction=/inspection/contents>Originals as zip</button>");
    if (!page->who->is_vehicle) {
        html(out, "<button formaction=/report name=timesheet value=1>Timesheet</button>");
    }
    html_export_fields(out);
    html(out, "</form>\n");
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
        section_gaps(out, subject->findings->people.items, subject->range);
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
        html(&page->web->out, "<p>No usable file has data of this period.</p>\n");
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

static tacho_status write_page(web_exchange *web, const archive_subject *who)
{
    subject_page page = {.web = web,
                         .who = who,
                         .whole = {.driver = who->is_vehicle ? NULL : who->subject,
                                   .vehicle = who->is_vehicle ? who->subject : NULL},
                         .cover = archive_cover(web->archive, who->is_vehicle, who->subject)};
    if (who->is_vehicle) {
        page.withheld = archive_withheld_days(web->archive, who->subject);
    }
    file_list files = {0};
    row_list rows = {.headings = FILE_HEADINGS, .backwards = true};
    tacho_status status = archive_select(web->archive, &page.whole, &files, &web->error);
    status = status == TACHO_OK ? choose_range(&page, &files) : status;
    if (status == TACHO_OK) {
        page_begin(web, who->is_vehicle ? SECTION_VEHICLES : SECTION_DRIVERS, who->name);
        write_head(&page);
        write_calendar(&page);
        write_period_form(&page);
        status = write_period(&page);
        for (size_t i = 0; i < files.files.count; i++) {
            add_file_row(&files.files.items[i], &rows);
        }
        html(&web->out, "<h2>Files</h2>\n");
        rows_show_page(web, &rows);
        page_end(web);
    }
    web->out.failed |= page.cover.failed || page.withheld.failed;
    rows_free(&rows);
    file_list_free(&files);
    free(page.cover.items);
    free(page.withheld.items);
    return status;
}

static tacho_status show_subject(web_exchange *web, bool is_vehicle)
{
    subject_list known = {0};
    tacho_status status = archive_subjects(web->archive, &known, &web->error);
    const archive_subject *who = subject_list_find(&known, is_vehicle, web->item);
    if (status == TACHO_OK) {
        status = who != NULL ? write_page(web, who)
                             : web_refuse(web, HTTP_NOT_FOUND, "the archive has no such %s",
                                          subject_word(is_vehicle));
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
