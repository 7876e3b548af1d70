/* The lists of drivers and vehicles, which are the roster, and that of files. */
#include "base/text.h"
#include "web/fields.h"
#include "web/layout.h"
#include "web/lookup.h"
#include "web/routes.h"
#include "web/routes_work.h"

static void begin_list(web_exchange *web, page_section section, const char *title, const char *hint,
                       const office_roster *roster)
{
    page_begin(web, section, title);
    html(&web->out, "<header class=split><h1>%s</h1><form role=search class=fields>", title);
    html_input(&web->out, hint, "q", "type=search", web_parameter(web, "q"));
    if (roster != NULL) {
        html_depot_filter(web, roster);
    }
    html(&web->out, "<button>%s</button></form></header>\n", tr("Search"));
}

static void write_none(web_exchange *web)
{
    html_paragraph(&web->out,
                   web_parameter(web, "q") != NULL
                       ? phrase(tr("Nothing fits “%s”."), web_parameter(web, "q")).text
                   : web_depot(web) != NULL
                       ? tr("None fits these filters.")
                       : tr("There are none yet. They appear here once files are added."));
}

static void write_standing(byte_buffer *out, const archive_subject *who,
                           const archive_settings *settings, tacho_time today)
{
    tacho_duty next = subject_download_duty(who, settings, today);
    if (subject_has_gone(who, today)) {
        html(
            out, "%s",
            phrase(who->is_vehicle ? tr("sold %s") : tr("left %s"), show_day(who->gone).text).text);
    } else if (next.kind == TACHO_FIRST_DOWNLOAD) {
        html_badge(out, "bad",
                   who->withheld ? tr("its days were withheld") : tr("no authentic download"));
    } else {
        html_duty_timing(out, &next, today);
    }
}

static void add_subject(web_exchange *web, row_list *rows, const archive_subject *who,
                        roster_row row, const archive_settings *settings)
{
    byte_buffer *out = rows_add(rows);
    language speaks = ENGLISH;
    html(out, "<td>");
    if (web_may(web, RIGHT_CHANGE)) {
        html_tick(out, "subject", who->subject, who->name[0] == '\0' ? who->subject : who->name,
                  false);
    }
    html_subject_link(out, who->is_vehicle, who->subject, who->name);
    if (language_parse(row.language, &speaks)) {
        html(out, " <small lang=%s>%s</small>", language_code(speaks), language_own_name(speaks));
    }
    html(out, "</td><td class=typed>%s</td><td>%s</td><td class=whole>%s</td><td>", row.depot,
         who->identifier, day_or_dash(who->downloaded).text);
    write_standing(out, who, settings, web->today);
    html(out, "</td><td class=whole>%s</td><td class=number>", day_or_dash(who->expires).text);
    if (who->doubtful_files > 0) {
        html_badge(out, "bad",
                   phrase(tr_count("%zu not authentic", "%zu not authentic", who->doubtful_files),
                          who->doubtful_files)
                       .text);
    }
    html(out, " %zu</td>", who->files);
}

/* The first button is the one that Enter presses. */
static void write_roster_fields(web_exchange *web, const office_roster *roster, bool of_vehicles)
{
    byte_buffer *out = &web->out;
    html(out, "<div class=\"fields actions\" role=group aria-label=\"%s\">",
         tr("For the ticked rows"));
    html_input(out, tr("Depot: a known one, a new one or none"), "new-depot",
               "list=depots maxlength=40 autocomplete=off", NULL);
    html(out, "<button name=change value=depot>%s</button>", tr("Move to this depot"));
    if (!of_vehicles) {
        html_open_select(out, tr("Language of letters"), "new-language");
        html_option(out, "", tr("as on the card"), NULL);
        html_language_options(out, NULL);
        html_close_select(out);
        html(out, "<button name=change value=language>%s</button>", tr("Set this language"));
    }
    html(out, "</div>");
    html_depot_suggestions(out, roster);
}

static void write_roster(web_exchange *web, const row_list *rows, const office_roster *roster,
                         bool of_vehicles)
{
    html_open_post(web, "ticked", "/roster");
    if (web_may(web, RIGHT_CHANGE)) {
        html_tick_all(&web->out, false);
    }
    rows_show_page(web, rows,
                   COLUMNS(COLUMN(of_vehicles ? tr("Vehicle") : tr("Driver")), COLUMN(tr("Depot")),
                           COLUMN(of_vehicles ? tr("VIN") : tr("Card")),
                           COLUMN(tr("Last download")), COLUMN(tr("Next download")),
                           COLUMN(of_vehicles ? tr("Calibration due") : tr("Card expires")),
                           NUMBER_COLUMN(tr("Files"))));
    if (web_may(web, RIGHT_CHANGE)) {
        write_roster_fields(web, roster, of_vehicles);
    }
    html(&web->out, "</form>\n");
}

static tacho_status list_subjects(web_exchange *web, bool of_vehicles)
{
    subject_list list = {0};
    office_roster roster = {0};
    row_list rows = {0};
    archive_settings settings = archive_read_settings(web->archive);
    tacho_status status = lookup_subjects(web, of_vehicles, &list);
    status = status == TACHO_OK ? roster_read(web->archive, &roster, &web->error) : status;
    for (size_t i = 0; i < list.subjects.count; i++) {
        const archive_subject *who = &list.subjects.items[i];
        if (roster_is_at(&roster, who->subject, web_depot(web))) {
            add_subject(web, &rows, who, roster_row_of(&roster, who->subject), &settings);
        }
    }
    begin_list(web, of_vehicles ? SECTION_VEHICLES : SECTION_DRIVERS,
               of_vehicles ? tr("Vehicles") : tr("Drivers"),
               of_vehicles ? tr("Plate or VIN") : tr("Name or card number"), &roster);
    if (rows_count(&rows) > 0) {
        write_roster(web, &rows, &roster, of_vehicles);
    } else {
        write_none(web);
    }
    page_end(web);
    rows_free(&rows);
    roster_free(&roster);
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

static tacho_status check_known(web_exchange *web, const ticked_values *subjects)
{
    subject_list known = {0};
    tacho_status status = archive_subjects(web->archive, &known, &web->error);
    for (size_t i = 0; status == TACHO_OK && i < subjects->count; i++) {
        if (subject_list_find(&known, false, subjects->values[i]) == NULL &&
            subject_list_find(&known, true, subjects->values[i]) == NULL) {
            status = web_refuse(web, HTTP_NOT_FOUND, "%s",
                                tr("the archive has no such driver or vehicle"));
        }
    }
    subject_list_free(&known);
    return status;
}

tacho_status post_roster(web_exchange *web)
{
    const char *change = web_text(web, "change");
    const char *depot =
        text_equal(change, "language") ? NULL : web_next_value(web, "new-depot", NULL);
    const char *speaks =
        text_equal(change, "depot") ? NULL : web_next_value(web, "new-language", NULL);
    ticked_values subjects;
    tacho_status status = web_ticked(web, "subject", &subjects);
    status = status == TACHO_OK ? check_known(web, &subjects) : status;
    status = status == TACHO_OK ? roster_change(web->archive, subjects.values, subjects.count,
                                                depot, speaks, &web->error)
                                : status;
    if (status != TACHO_OK) {
        return status;
    }
    web->deed =
        arena_printf(&web->arena, "changed the roster (depot: %s, language: %s) of %s",
                     depot == NULL ? "as before" : depot, speaks == NULL ? "as before" : speaks,
                     ticked_in_words(&subjects).text);
    return web_go_back(web, "/drivers", DONE_SAVED, subjects.count);
}

tacho_status page_files(web_exchange *web)
{
    row_list rows = {0};
    tacho_status status =
        archive_search_files(web->archive, web_text(web, "q"), add_file_row, &rows, &web->error);
    begin_list(web, SECTION_FILES, tr("Files"), tr("Name, plate or number"), NULL);
    rows_show_page(web, &rows, FILE_ROW_COLUMNS);
    if (rows_count(&rows) == 0) {
        write_none(web);
    }
    page_end(web);
    rows_free(&rows);
    return status;
}
