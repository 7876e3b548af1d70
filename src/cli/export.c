#include <unistd.h>

#include "base/text.h"
#include "cli/eld.h"
#include "cli/view.h"
#include "report/export.h"
#include "review/log_drivers.h"

static const char *const endings[] = {".csv", ".xlsx", ".geojson", ".gpx"};

static export_format format_from(const arguments *given)
{
    const char *output = option_text(given, "output");
    for (size_t i = 0; !option_given(given, "format") && output != NULL && i < COUNT_OF(endings);
         i++) {
        if (text_ends_with_any_case(output, endings[i])) {
            return (export_format)i;
        }
    }
    return (export_format)option_choice(given, "format");
}

static exit_status read_options(const arguments *given, export_options *options)
{
    tacho_error error;
    const char *table_name = option_text(given, "table");
    const char *separator = option_text(given, "separator");
    *options = (export_options){.format = format_from(given),
                                .table = table_name == NULL ? NULL : table_named(table_name),
                                .for_excel = option_given(given, "excel"),
                                .without_speed = option_given(given, "no-speed")};
    if (options->without_speed && table_name != NULL && text_equal(table_name, "speed")) {
        return usage_error(given, "--no-speed leaves nothing of --table speed");
    }
    if (!option_given(given, "format") &&
        refuse_other_ending(given, endings[options->format]) != EXIT_DONE) {
        return EXIT_USAGE;
    }
    if (separator != NULL) {
        separator = text_equal(separator, "tab") ? "\t" : separator;
        if (separator[1] != '\0' || strchr(",;\t|", separator[0]) == NULL) {
            return usage_error(given, "--separator takes ',', ';', '|' or 'tab'");
        }
        options->separator = separator[0];
    }
    if (options->format == FORMAT_XLSX && !option_given(given, "output") && isatty(STDOUT_FILENO)) {
        return usage_error(given, "a workbook needs -o FILE.xlsx");
    }
    return export_check(options, &error) == TACHO_OK ? EXIT_DONE
                                                     : usage_error(given, "%s", error.message);
}

/* A workbook can take minutes, nearly all of them for speed. */
static void announce(const review *opened, const export_options *options)
{
    size_t vehicles = review_count_vehicles(opened);
    size_t drivers = review_count(opened) - vehicles + review_count_log_drivers(opened);
    bool has_speed = vehicles > 0 && options->table == NULL && !options->without_speed;
    say("writing a workbook of %zu driver%s and %zu vehicle%s, with %s%s%s", drivers,
        plural(drivers), vehicles, plural(vehicles),
        options->table == NULL ? "every table" : "the table ",
        options->table == NULL ? "" : options->table->name,
        has_speed
            ? "; speed by the second takes most of the time and room, and --no-speed leaves it out"
        : options->without_speed && options->table == NULL ? " but speed"
                                                           : "");
}

/* Wrong event checks alone are many makers' habit, and change nothing that is exported. */
static tacho_status warn_of_changed_logs(const driver_logs *driver, void *context,
                                         tacho_error *error)
{
    (void)context;
    (void)error;
    for (size_t i = 0; i < driver->count; i++) {
        const tacho_eld_check *check = &driver->logs[i]->check;
        if (!check->file_check_ok || check->bad_line_checks > 0 || check->changes != NULL) {
            warn_of_log(driver->logs[i]);
        }
    }
    return TACHO_OK;
}

static exit_status run(const arguments *given)
{
    tacho_error error;
    export_options options;
    data_view view = {.zone = NULL};
    result_output result = {.path = NULL};
    exit_status status = read_options(given, &options);
    status = status == EXIT_DONE ? view_open_with_logs(given, &view) : status;
    if (status == EXIT_DONE && option_given(given, "archive")) {
        status = conclude(review_each_log_driver(view.review, warn_of_changed_logs, NULL, &error),
                          &error);
    }
    status = status == EXIT_DONE ? result_open(given, &result) : status;
    if (status == EXIT_DONE && options.format == FORMAT_XLSX) {
        announce(view.review, &options);
    }
    if (status == EXIT_DONE) {
        status = conclude(export_review(view.review, &options, &result.stream, &error), &error);
    }
    view_close(&view);
    return result_close(&result, status);
}

const command export_command = {
    .name = "export",
    .summary = "write tables for a spreadsheet, or positions for a map",
    .operands = "[FILE...]",
    .description = "Merges the downloads, so that nothing is counted twice, and writes one table "
                   "as CSV, GeoJSON or GPX, or all of them as a workbook. Without --format, the "
                   "ending of --output decides. Without --table, CSV has the days and a map the "
                   "positions. US logs give days, activities and positions.",
    .options =
        (const option_spec[]){
            OPTION("table", TABLE_NAMES, "what to write"),
            OPTION("format", FORMAT_NAMES, "the kind of file (default: csv)"),
            OPTION("separator", "CHARACTER", "of CSV: ',', ';', '|' or 'tab'"),
            OPTION("excel", NULL, "CSV that Excel opens correctly with a double click"),
            OUTPUT_OPTION("FILE", "where to write (default: standard output)"),
            OPTION("no-speed", NULL, "leave speed by the second out of a workbook"), VIEW_OPTIONS,
            RULE_OPTIONS, END_OF_OPTIONS},
    .example = "tacho export --archive fleet --driver Novak --from 2026-10-01 -o novak.xlsx",
    .run = run,
};
