/* Leave, sickness, other work, switch errors and departures: their forms and their list. */
#include "web/page_entries.h"

#include "archive/explanations.h"
#include "base/text.h"
#include "web/fields.h"
#include "web/layout.h"
#include "web/routes_work.h"

static const char *const kind_titles[EXPLANATION_KIND_COUNT] = {
    [EXPLAINED_LEAVE] = TR_LATER("Leave"),
    [EXPLAINED_SICKNESS] = TR_LATER("Sickness"),
    [EXPLAINED_WORK] = TR_LATER("Other work"),
    [EXPLAINED_SWITCH_ERROR] = TR_LATER("Switch error: it was rest"),
    [EXPLAINED_DEPARTURE] = TR_LATER("Departure under Article 12"),
};

const char *const sheet_code_pages[3] = {"windows-1252", "windows-1250", "windows-1251"};

const char *entry_address(web_exchange *web, const char *driver, tacho_span span)
{
    return arena_printf(&web->arena, "/entries?driver=%s&since=%lld&until=%lld",
                        web_encoded(web, driver), (long long)span.start, (long long)span.end);
}

void html_entry_link(web_exchange *web, byte_buffer *out, const char *driver, tacho_span span)
{
    if (web_may(web, RIGHT_CHANGE)) {
        html(out, " <a class=\"button small\" href=\"%s\">%s</a>", entry_address(web, driver, span),
             tr("Explain"));
    }
}

/* A midnight is given as a whole day: the one that it begins, or as an end the one before. */
static void write_bound(web_exchange *web, tacho_time utc, bool is_end)
{
    tacho_time local = utc == TACHO_NO_TIME ? utc : zone_local(web->zone, utc);
    bool is_midnight = local % DAY == 0;
    time_text day =
        day_field(is_end && is_midnight && local != TACHO_NO_TIME ? local - DAY : local);
    time_text minute = format_minute(local);
    const char *day_name = is_end ? "end-day" : "start-day";
    const char *time_name = is_end ? "end-time" : "start-time";
    html_input(&web->out, is_end ? tr("Last day") : tr("First day"), day_name,
               is_end ? "type=date" : "type=date required", web_typed_or(web, day_name, day.text));
    html_input(
        &web->out, is_end ? tr("Until (optional)") : tr("From (optional)"), time_name, "type=time",
        web_typed_or(web, time_name, is_midnight ? "" : minute.text + strlen("2026-10-31 ")));
}

void html_entry_form(web_exchange *web, const char *driver, explanation_kind kind, tacho_span span)
{
    byte_buffer *out = &web->out;
    html(out, "<form class=\"fields panel\" method=post action=/entries>");
    if (driver == NULL) {
        html_input(out, tr("Driver"), "whose", "list=drivers required autocomplete=off",
                   web_typed_or(web, "whose", ""));
    }
    html_hidden(out, "driver", driver);
    html_open_select(out, tr("What"), "kind");
    for (explanation_kind each = 0; each < EXPLANATION_KIND_COUNT; each++) {
        html_option(out, explanation_kind_names[each], tr(kind_titles[each]),
                    web_typed_or(web, "kind", explanation_kind_names[kind]));
    }
    html_close_select(out);
    html(out, "<div class=fields>");
    write_bound(web, span.start, false);
    write_bound(web, span.end, true);
    html(out, "</div><div class=fields>");
    html_input(out, tr("Reason, or where the proof is"), "reason",
               "class=wide required maxlength=250", web_typed_or(web, "reason", ""));
    html_author_field(web);
    html(out, "<button class=main id=enter>%s</button></div></form>\n", tr("Make the entry"));
}

static void write_sheet_form(byte_buffer *out)
{
    html(out,
         "<h2>%s</h2><p>%s <code>driver, kind, start, end, reason</code>. %s <code>leave, "
         "sickness, other-work, switch-error, article-12</code>. %s</p>"
         "<form class=fields id=sheet-form><label>%s<input type=file id=sheet "
         "accept=\".csv,.tsv,.txt\" required></label>",
         tr("From a spreadsheet"), tr("Save it as CSV, with these columns:"), tr("The kinds are:"),
         tr("If one row is wrong, none is entered."), tr("Spreadsheet"));
    html_open_select(out, tr("03/04 means"), "dates");
    html_option(out, "", tr("what the other rows show"), NULL);
    html_option(out, "day-first", tr("3 April"), NULL);
    html_option(out, "month-first", tr("March 4"), NULL);
    html_close_select(out);
    language speaks = language_now();
    const char *usual = sheet_code_pages[speaks == POLISH || speaks == ROMANIAN ? 1
                                         : speaks == UKRAINIAN                  ? 2
                                                                                : 0];
    html_open_select(out, tr("Its letters, unless it is Unicode"), "encoding");
    html_option(out, sheet_code_pages[0], tr("Western European"), usual);
    html_option(out, sheet_code_pages[1], tr("Central European"), usual);
    html_option(out, sheet_code_pages[2], tr("Cyrillic"), usual);
    html_close_select(out);
}

typedef struct entry_rows {
    web_exchange *web;
    subject_list known;
    row_list rows;
} entry_rows;

static void add_entry(const explanation *entry, void *context)
{
    entry_rows *list = context;
    web_exchange *web = list->web;
    byte_buffer *out = rows_offer(&list->rows, entry->id);
    if (out == NULL) {
        return;
    }
    const archive_subject *who = subject_list_find(&list->known, false, entry->subject);
    html(out, "<td>");
    html_subject_link(out, false, entry->subject, who == NULL ? "" : who->name);
    html(out, "</td><td>%s</td><td>%s</td><td>%s</td><td class=typed>%s</td><td>%s, %s ",
         tr(kind_titles[entry->kind]), show_moment(web->zone, entry->span.start).text,
         show_moment(web->zone, entry->span.end).text, entry->reason, entry->author,
         show_day(zone_local(web->zone, entry->entered)).text);
    if (entry->undone != TACHO_NO_TIME) {
        html(out, "<br><b>%s</b>",
             phrase(tr("Undone by %s on %s"), entry->undone_by,
                    show_day(zone_local(web->zone, entry->undone)).text)
                 .text);
    } else if (web_may(web, RIGHT_CHANGE)) {
        html(out, "<button class=small name=entry value=%zu data-ask=\"%s\">%s</button>",
             (size_t)entry->id, tr("Undo this entry?"), tr("Undo"));
    }
    html(out, "</td>");
}

static tacho_time moment_in(const web_exchange *web, const char *name)
{
    int64_t moment = TACHO_NO_TIME;
    return parse_integer(web_text(web, name), YEAR_2000, UINT32_MAX, &moment) ? moment
                                                                              : TACHO_NO_TIME;
}

static void write_page(entry_rows *list, const archive_subject *who)
{
    web_exchange *web = list->web;
    byte_buffer *out = &web->out;
    page_begin_headed(web, SECTION_ENTRIES,
                      who == NULL ? tr("Entries") : phrase(tr("Entries for %s"), who->name).text,
                      tr("Leave, sickness and other work explain time that no card recorded. They "
                         "never change a file, or recorded driving."));
    html_refusal(web);
    if (web_may(web, RIGHT_CHANGE)) {
        html_entry_form(web, who == NULL ? NULL : who->subject, EXPLAINED_LEAVE,
                        (tacho_span){moment_in(web, "since"), moment_in(web, "until")});
    }
    if (web_may(web, RIGHT_CHANGE) && who == NULL) {
        html_subject_suggestions(out, &list->known, false);
        write_sheet_form(out);
        html_author_field(web);
        html(out, "<button id=enter-sheet>%s</button></form>\n", tr("Enter its rows"));
    }
    html_heading(out, tr("Entered so far"));
    if (rows_count(&list->rows) == 0) {
        html_paragraph(out, tr("There are none yet."));
    }
    html_open_post(web, "", "/entries/undo");
    rows_show_page(web, &list->rows,
                   COLUMNS(COLUMN(tr("Driver")), COLUMN(tr("What")), COLUMN(tr("From")),
                           COLUMN(tr("To")), COLUMN(tr("Reason")), COLUMN(tr("Entered by"))));
    html(out, "</form>\n");
    page_end(web);
}

tacho_status page_entries(web_exchange *web)
{
    entry_rows list = {.web = web, .rows = {.most = rows_needed_for_page(web)}};
    tacho_selection selection;
    tacho_status status = web_selection(web, &selection);
    status = status == TACHO_OK ? archive_subjects(web->archive, &list.known, &web->error) : status;
    status = status == TACHO_OK ? archive_explanations(web->archive, &selection, true, add_entry,
                                                       &list, &web->error)
                                : status;
    if (status == TACHO_OK) {
        rows_put_highest_first(&list.rows);
        write_page(&list, subject_list_find(&list.known, false, web_text(web, "driver")));
    }
    rows_free(&list.rows);
    subject_list_free(&list.known);
    return status;
}
