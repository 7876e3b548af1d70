/* The lists of drivers, vehicles and files. */
#include "archive/entries.h"
#include "web/layout.h"
#include "web/lookup.h"
#include "web/routes.h"

static void write_list(web_exchange *web, page_section section, const char *title, const char *hint,
                       row_list *rows)
{
    page_begin(web, section, title);
    html(&web->out, "<header class=split><h1>%s</h1>", title);
    html_search_form(web, hint);
    html(&web->out, "</header>\n");
    rows_show_page(web, rows);
    if (rows->starts.count == 0 && web_parameter(web, "q") != NULL) {
        html(&web->out, "<p>Nothing fits “%s”.</p>\n", web_parameter(web, "q"));
    } else if (rows->starts.count == 0) {
        html(&web->out, "<p>There are none yet. <a href=/add>Download or add files</a>, and they "
                        "appear here.</p>\n");
    }
    page_end(web);
    rows_free(rows);
}

static void write_standing(byte_buffer *out, const archive_subject *who,
                           const archive_settings *settings, tacho_time today)
{
    if (who->gone != TACHO_NO_TIME && who->gone <= today) {
        html(out, "%s %s", who->is_vehicle ? "sold" : "left", format_day(who->gone).text);
        return;
    }
    tacho_duty next = subject_download_duty(who, settings, today);
    if (next.kind == TACHO_FIRST_DOWNLOAD) {
        html(out, "<span class=\"badge bad\">%s</span>",
             who->withheld ? "its days were withheld" : "no authentic download");
    } else {
        html_duty_timing(out, &next, today);
    }
}

static tacho_status list_subjects(web_exchange *web, bool of_vehicles)
{
    subject_list list = {0};
    archive_settings settings = archive_read_settings(web->archive);
    tacho_status status = lookup_subjects(web, of_vehicles, &list);
    row_list rows = {.headings = of_vehicles
                                     ? "Vehicle|VIN|Last download|Next|Calibration due|>Files"
                                     : "Driver|Card|Last download|Next|Card expires|>Files"};
    for (size_t i = 0; i < list.subjects.count; i++) {
        const archive_subject *who = &list.subjects.items[i];
        byte_buffer *out = rows_add(&rows);
        html(out, "<td>");
        html_subject_link(out, of_vehicles, who->subject, who->name);
        html(out, "</td><td>%s</td><td class=whole>%s</td><td>", who->identifier,
             day_or_dash(who->downloaded).text);
        write_standing(out, who, &settings, web->today);
        html(out, "</td><td class=whole>%s</td><td class=number>", day_or_dash(who->expires).text);
        if (who->doubtful_files > 0) {
            html(out, "<span class=\"badge bad\">%zu not authentic</span> ", who->doubtful_files);
        }
        html(out, "%zu</td>", who->files);
    }
    write_list(web, of_vehicles ? SECTION_VEHICLES : SECTION_DRIVERS,
               of_vehicles ? "Vehicles" : "Drivers",
               of_vehicles ? "Plate or VIN" : "Name or card number", &rows);
    subject_list_free(&list);
    return status;
}

tacho_status page_drivers(web_exchange *web)
{
    return list_subjects(web, false);
}

tacho_status page_vehicles(web_exchange *web)
{
    return list_subjects(web, true);
}

tacho_status page_files(web_exchange *web)
{
    const char *asked = web_parameter(web, "q");
    row_list rows = {.headings = FILE_HEADINGS};
    tacho_status status = archive_search_files(web->archive, asked == NULL ? "" : asked,
                                               add_file_row, &rows, &web->error);
    write_list(web, SECTION_FILES, "Files", "Name, plate or number", &rows);
    return status;
}
