#include "web/layout.h"

#include <stdlib.h>

#include "base/text.h"
#include "report/table.h"
#include "web/account_menu.h"

enum {
    ROWS_ON_A_PAGE = 50
};

void page_begin(web_exchange *web, page_section section, const char *title)
{
    static const char *const links[SECTION_NONE][2] = {{"/", "Today"},
                                                       {"/drivers", "Drivers"},
                                                       {"/vehicles", "Vehicles"},
                                                       {"/files", "Files"},
                                                       {"/add", "Download and add"},
                                                       {"/inspection", "Inspection and export"}};
    byte_buffer *out = &web->out;
    html(out,
         "<!doctype html>\n<html lang=en><head><meta charset=utf-8>"
         "<meta name=viewport content=\"width=device-width\"><title>%s · tacho</title>"
         "<link rel=stylesheet href=/office.css><link rel=icon href=/icon.svg>"
         "<script src=/office.js defer></script></head><body>\n"
         "<a class=skip href=#main>Skip to the content</a><div class=bar><nav><b>tacho</b>",
         title);
    for (page_section i = 0; i < SECTION_NONE; i++) {
        html(out, "<a href=\"%s\"%s>%s</a>", links[i][0], i == section ? " aria-current=page" : "",
             links[i][1]);
    }
    html_account_menu(web);
    html(out, "</nav></div>\n<main id=main>"
              "<noscript><p class=\"notice warn\">Downloading, adding files and marking need "
              "JavaScript.</p></noscript>"
              "<section id=work tabindex=-1 hidden><div><b id=work-title role=status></b>"
              "<progress id=work-bar max=100 aria-label=Progress></progress>"
              "<button id=cancel>Cancel</button><button id=close>Close</button></div>"
              "<p id=work-step class=sentence></p><ul id=work-lines></ul></section>\n");
}

void page_end(web_exchange *web)
{
    html(
        &web->out,
        "<footer>tacho %s · times in %s · this is not legal advice</footer></main></body></html>\n",
        tacho_version(), zone_name(web->zone));
}

void html_subject_link(byte_buffer *out, bool is_vehicle, const char *subject, const char *name)
{
    html(out, "<a href=\"/%ss/%s\">%s</a>", subject_word(is_vehicle), subject,
         name[0] == '\0' ? subject : name);
}

void html_owner(byte_buffer *out, const tacho_archived_file *file)
{
    if (file->subject[0] != '\0' &&
        (file->kind == TACHO_VEHICLE_UNIT || file->kind == TACHO_DRIVER_CARD)) {
        html_subject_link(out, file->kind == TACHO_VEHICLE_UNIT, file->subject, file->name);
    } else {
        html(out, "%s", file->name[0] == '\0' ? "unknown" : file->name);
    }
}

void html_duty_timing(byte_buffer *out, const tacho_duty *duty, tacho_time today)
{
    static const char *const tones[] = {
        [TACHO_NOT_YET_DUE] = "good", [TACHO_DUE] = "warn", [TACHO_OVERDUE] = "bad"};
    html(out, "<span class=\"badge %s\">%s</span>", tones[duty->urgency],
         duty_timing(duty, today).text);
}

time_text day_or_dash(tacho_time time)
{
    return time == TACHO_NO_TIME ? (time_text){"–"} : format_day(time);
}

void html_choices(byte_buffer *out, const char *choices)
{
    while (*choices != '\0') {
        size_t length = strcspn(choices, "|");
        buffer_printf(out, "<option>%.*s</option>", (int)length, choices);
        choices += length + (choices[length] == '|');
    }
}

void html_period_fields(byte_buffer *out, tacho_time from, tacho_time to)
{
    html(out,
         "<label>From<input type=date name=from value=\"%s\"></label>"
         "<label>To<input type=date name=to value=\"%s\"></label>",
         format_day(from).text, format_day(to).text);
}

void html_export_fields(byte_buffer *out)
{
    html(out,
         "<div class=fields><label>Table<select name=table><option value=\"\">default</option>");
    html_choices(out, TABLE_NAMES);
    html(out,
         "</select></label><label>Format<select name=format>"
         "<option value=xlsx>Excel workbook</option><option value=csv>CSV</option>"
         "<option value=geojson>GeoJSON</option><option value=gpx>GPX</option></select></label>"
         "<label>CSV for<select name=excel><option value=semicolon>Excel, with ;</option>"
         "<option value=comma>Excel, with ,</option><option "
         "value=no>programs</option></select></label>"
         "<input type=hidden name=no-speed value=1><button "
         "formaction=/export>Export</button></div>");
}

void html_search_form(web_exchange *web, const char *hint)
{
    html(&web->out,
         "<form role=search class=fields><label>%s<input type=search name=q value=\"%s\"></label>"
         "<button>Search</button></form>\n",
         hint, web_parameter(web, "q"));
}

static void end_row(row_list *rows)
{
    if (rows->starts.count > 0 && rows->starts.items[rows->starts.count - 1].end == 0) {
        rows->starts.items[rows->starts.count - 1].end = rows->cells.size;
    }
}

byte_buffer *rows_add_at(row_list *rows, tacho_time time)
{
    end_row(rows);
    LIST_PUSH(&rows->starts, (row_place){rows->cells.size, 0, time});
    return &rows->cells;
}

byte_buffer *rows_add(row_list *rows)
{
    return rows_add_at(rows, TACHO_NO_TIME);
}

static int latest_first(const void *a, const void *b)
{
    const row_place *first = a;
    const row_place *second = b;
    return first->time != second->time ? ORDER_OF(second->time, first->time)
                                       : ORDER_OF(first->start, second->start);
}

void rows_put_latest_first(row_list *rows)
{
    end_row(rows);
    LIST_SORT(&rows->starts, latest_first);
}

tacho_bytes rows_item(const row_list *rows, size_t index)
{
    row_place place = rows->starts.items[index];
    return bytes_slice(buffer_bytes(&rows->cells), place.start,
                       (place.end == 0 ? rows->cells.size : place.end) - place.start);
}

void rows_show(const row_list *rows, size_t first, size_t most, byte_buffer *out)
{
    size_t count = rows->starts.count;
    out->failed |= rows->cells.failed || rows->starts.failed;
    if (out->failed || first >= count) {
        return;
    }
    html_open_table(out, rows->headings);
    for (size_t i = first; i < count && i - first < most; i++) {
        buffer_text(out, "<tr>");
        buffer_append(out, rows_item(rows, rows->backwards ? count - 1 - i : i));
        buffer_text(out, "</tr>\n");
    }
    html_close_table(out);
}

static void link_to_page(web_exchange *web, size_t page, const char *label)
{
    static const char *const kept[] = {"q", "from", "to", "driver", "vehicle", "as-recorded"};
    html(&web->out, "<a class=button href=\"?page=%zu", page);
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        const char *value = web_parameter(web, kept[i]);
        if (value != NULL) {
            html(&web->out, "&amp;%s=%s", kept[i], web_encoded(web, value));
        }
    }
    html(&web->out, "\">%s</a>", label);
}

void rows_show_page(web_exchange *web, const row_list *rows)
{
    size_t count = rows->starts.count;
    size_t pages = MOST((count + ROWS_ON_A_PAGE - 1) / ROWS_ON_A_PAGE, 1);
    const char *asked = web_parameter(web, "page");
    int64_t number = 1;
    size_t page = asked != NULL && parse_integer(asked, 1, INT32_MAX, &number)
                      ? LEAST((size_t)number, pages)
                      : 1;
    rows_show(rows, (page - 1) * ROWS_ON_A_PAGE, ROWS_ON_A_PAGE, &web->out);
    if (pages == 1) {
        return;
    }
    html(&web->out, "<nav class=pager aria-label=Pages><span>%zu to %zu of %zu</span>",
         (page - 1) * ROWS_ON_A_PAGE + 1, LEAST(page * ROWS_ON_A_PAGE, count), count);
    if (page > 1) {
        link_to_page(web, page - 1, "Previous");
    }
    if (page < pages) {
        link_to_page(web, page + 1, "Next");
    }
    html(&web->out, "</nav>\n");
}

void rows_free(row_list *rows)
{
    buffer_free(&rows->cells);
    free(rows->starts.items);
}

void add_file_row(const tacho_archived_file *file, void *rows)
{
    byte_buffer *out = rows_add(rows);
    html(out, "<td class=whole><a href=\"/files/%s\">%s, %s</a></td><td>", file->sha256,
         day_or_dash(file->downloaded).text, kind_in_words(file->kind));
    html_owner(out, file);
    html(out, "</td><td class=whole>%s to %s</td><td>", day_or_dash(file->first_day).text,
         day_or_dash(file->last_day).text);
    html_verdict(out, file->verdict);
    html(out, " <small>%s%s</small></td>", file->reason,
         file->counts && file->verdict != TACHO_AUTHENTIC ? ". The rest verifies, and counts."
                                                          : "");
}
