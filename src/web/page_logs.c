/* The drivers who have US logs, and each one's days and hours of service. */
#include "web/page_logs.h"

#include "base/text.h"
#include "hours/us/check.h"
#include "review/log_drivers.h"
#include "web/fields.h"
#include "web/layout.h"

/* Of a driver's page, up to the last that is recorded. */
#define USUAL_DAYS (31 * DAY)

void html_logs_link(web_exchange *web, bool is_current)
{
    if (web->archive != NULL && web->archive->index.handle != NULL && web_may(web, RIGHT_READ) &&
        archive_has_logs(web->archive)) {
        html(&web->out, "<a href=\"/logs\"%s>%s</a>", is_current ? " aria-current=page" : "",
             tr("US logs"));
    }
}

void html_log_driver_link(byte_buffer *out, const char *subject, const char *name)
{
    html(out, "<a href=\"/logs/%s\">%s</a>", subject, name[0] == '\0' ? subject : name);
}

/* Never green: that colour is for a signature that holds. */
void html_consistency(byte_buffer *out, bool is_consistent)
{
    html_badge(out, is_consistent ? "plain" : "warn", tr(consistency_in_words(is_consistent)));
}

static void add_driver(row_list *rows, const archive_subject *who)
{
    byte_buffer *out = rows_add(rows);
    html(out, "<td>");
    html_log_driver_link(out, who->subject, who->name);
    html(out, "</td><td>%s</td><td class=whole>%s</td><td class=number>%zu</td>", who->identifier,
         day_or_dash(who->recorded).text, who->files);
    html(out, "<td class=number>%zu</td>", who->doubtful_files);
}

tacho_status page_logs(web_exchange *web)
{
    subject_list drivers = {0};
    row_list rows = {0};
    tacho_status status = archive_log_drivers(web->archive, &drivers, &web->error);
    for (size_t i = 0; i < drivers.subjects.count; i++) {
        add_driver(&rows, &drivers.subjects.items[i]);
    }
    page_begin_headed(web, SECTION_LOGS, tr("US logs"),
                      tr("The output files of electronic logging devices. The rules and deadlines "
                         "of the EU do not apply to them."));
    rows_show_page(web, &rows,
                   COLUMNS(COLUMN(tr("Driver")), COLUMN(tr("Licence")), COLUMN(tr("Last day")),
                           NUMBER_COLUMN(tr("Files")), NUMBER_COLUMN(tr("Not consistent"))));
    if (rows_count(&rows) == 0) {
        html_paragraph(&web->out, tr("There are none yet. They appear here once files are added."));
    }
    page_end(web);
    rows_free(&rows);
    subject_list_free(&drivers);
    return status;
}

typedef struct driver_page {
    web_exchange *web;
    const archive_subject *who;
    view_range range;
    tacho_us_options options;
} driver_page;

static void write_forms(const driver_page *page)
{
    byte_buffer *out = &page->web->out;
    html(out, "<form class=fields>");
    html_period_fields(out, page->range.from, page->range.to);
    html_open_select(out, tr("Carrying"), "load");
    html_option(out, "property", tr("property"), web_parameter(page->web, "load"));
    html_option(out, "passengers", tr("passengers"), web_parameter(page->web, "load"));
    html_close_select(out);
    html(out, "<button>%s</button></form>\n<p>", tr("Show"));
    const char *chosen =
        arena_printf(&page->web->arena, "driver=%s&from=%s&to=%s", page->who->subject,
                     format_day(page->range.from).text, format_day(page->range.to).text);
    html(out, "<a class=button href=\"/export?format=xlsx&amp;%s\">%s</a> ", chosen,
         tr("Workbook"));
    html(out, "<a class=button href=\"/inspection/contents?%s\">%s</a></p>\n", chosen,
         tr("The zip for an inspector"));
}

/* The rules' explanations are in English, as are the rules. */
static void write_violations(const driver_page *page, const tacho_us_hours *hours)
{
    byte_buffer *out = &page->web->out;
    row_list rows = {0};
    for (size_t i = 0; i < hours->violations.count; i++) {
        const tacho_us_violation *found = &hours->violations.items[i];
        tacho_time start = found->span.start;
        if (range_has_day(&page->range, us_date_of(&hours->options, start))) {
            html(rows_add(&rows),
                 "<td class=whole>%s</td><td class=whole>%s</td><td lang=en>%s (%s)%s%s</td>",
                 show_moment(NULL, start + us_utc_offset(&hours->options, start)).text, found->rule,
                 found->explanation, found->article,
                 found->doubt == NULL ? "" : ". In doubt: ", found->doubt);
        }
    }
    html_heading(out, tr("Hours of service"));
    rows_show(&rows, COLUMNS(COLUMN(tr("From")), COLUMN(tr("Rule")), COLUMN(tr("What happened"))),
              0, SIZE_MAX, out);
    html(out, "<p>%s %s</p>\n", rows_count(&rows) == 0 ? tr("No violation was found.") : "",
         tr("Times are the home terminal's. Unknown time counts as off duty, and no exception is "
            "applied."));
    rows_free(&rows);
}

static void write_days(byte_buffer *out, const tacho_timeline *timeline)
{
    static const tacho_activity order[] = {TACHO_DRIVING, TACHO_WORK, TACHO_REST, TACHO_UNKNOWN};
    row_list rows = {.backwards = true};
    for (size_t i = 0; i < timeline->days.count; i++) {
        const tacho_day *day = &timeline->days.items[i];
        byte_buffer *cells = rows_add(&rows);
        html(cells, "<td class=whole>%s</td>", show_day(day->date).text);
        for (size_t j = 0; j < COUNT_OF(order); j++) {
            html(cells, "<td class=number>%s</td>", show_duration(day->minutes[order[j]]).text);
        }
    }
    html_heading(out, tr("Days"));
    rows_show(&rows,
              COLUMNS(COLUMN(tr("Day")), NUMBER_COLUMN(tr("Driving")), NUMBER_COLUMN(tr("On duty")),
                      NUMBER_COLUMN(tr("Off duty or sleeper")), NUMBER_COLUMN(tr("Unknown"))),
              0, SIZE_MAX, out);
    if (rows_count(&rows) == 0) {
        html_paragraph(out, tr("No log has a duty status in these days."));
    }
    rows_free(&rows);
}

static tacho_status write_record(const driver_logs *driver, void *context, tacho_error *error)
{
    const driver_page *page = context;
    tacho_timeline *timeline = NULL;
    tacho_us_hours *hours = NULL;
    tacho_status status = logs_timeline(driver, &page->range, &timeline, error);
    if (status == TACHO_OK && timeline->days.count > 0 &&
        (status = tacho_eld_hours(driver->logs, driver->count, &page->options, &hours, error)) ==
            TACHO_OK) {
        write_violations(page, hours);
    }
    if (status == TACHO_OK) {
        write_days(&page->web->out, timeline);
    }
    tacho_us_hours_free(hours);
    tacho_timeline_free(timeline);
    return status;
}

static tacho_status write_driver(driver_page *page, const file_list *files)
{
    web_exchange *web = page->web;
    tacho_error failure;
    page_begin_headed(web, SECTION_LOGS, page->who->name, page->who->subject);
    write_forms(page);
    if (logs_each_driver(web->archive, files, write_record, page, &failure) != TACHO_OK) {
        html_notice(&web->out, "bad", failure.message, NULL, NULL);
    }
    row_list rows = {.backwards = true};
    for (size_t i = 0; i < files->files.count; i++) {
        add_file_row(&files->files.items[i], &rows);
    }
    html_heading(&web->out, tr("Files"));
    rows_show(&rows, FILE_ROW_COLUMNS, 0, SIZE_MAX, &web->out);
    rows_free(&rows);
    page_end(web);
    return TACHO_OK;
}

static tacho_status read_choices(driver_page *page)
{
    static const char *const loads[] = {"property", "passengers"};
    web_exchange *web = page->web;
    unsigned load = 0;
    page->range.to = page->who->recorded == TACHO_NO_TIME ? web->today : page->who->recorded;
    tacho_status status = web_day(web, "to", &page->range.to);
    page->range.from = page->range.to - USUAL_DAYS + DAY;
    status = status == TACHO_OK ? web_day(web, "from", &page->range.from) : status;
    status = status == TACHO_OK ? web_choice(web, "load", loads, COUNT_OF(loads), &load) : status;
    page->options.passengers = load == 1;
    return status;
}

tacho_status page_log_driver(web_exchange *web)
{
    subject_list drivers = {0};
    file_list files = {0};
    tacho_status status = archive_log_drivers(web->archive, &drivers, &web->error);
    driver_page page = {.web = web, .who = subject_list_find(&drivers, false, web->item)};
    if (status == TACHO_OK && page.who == NULL) {
        status =
            web_refuse(web, HTTP_NOT_FOUND, "%s", tr("the archive has no such driver or vehicle"));
    }
    status = status == TACHO_OK ? read_choices(&page) : status;
    if (status == TACHO_OK) {
        query rows = database_query(&web->archive->index,
                                    "SELECT " FILE_COLUMNS " FROM files WHERE kind = ?1"
                                    " AND subject = ?2 ORDER BY downloaded, sha256",
                                    WITH(NUMBER(KIND_OF_LOGS), TEXT(web->item)));
        status = visit_archived_files(&rows, file_list_keep, &files, &web->error);
        web->out.failed |= files.files.failed || files.arena.failed;
    }
    status = status == TACHO_OK ? write_driver(&page, &files) : status;
    file_list_free(&files);
    subject_list_free(&drivers);
    return status;
}
