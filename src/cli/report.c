#include "report/report.h"
#include "cli/view.h"

static exit_status run(const arguments *given)
{
    tacho_error error;
    data_view view = {.zone = NULL};
    byte_buffer page = {0};
    exit_status status = refuse_other_ending(given, ".html");
    status = status == EXIT_DONE ? view_open(given, 0, true, &view) : status;
    if (status == EXIT_DONE) {
        tacho_hours_options rules = rules_from(given, &view);
        status = conclude(report_write(&view.shown, &rules, &page, &error), &error);
    }
    status = status == EXIT_DONE ? write_result(given, &page) : status;
    buffer_free(&page);
    view_close(&view);
    return status;
}

const command report_command = {
    .name = "report",
    .summary = "write a driver's or a vehicle's report, to read or print",
    .operands = "[FILE...]",
    .description = "Writes one HTML file that needs no network. A driver's report has the days, "
                   "totals, infringements and a letter to sign; a vehicle's has its drivers, "
                   "driving without a card, events, calibrations, speed and positions.",
    .options =
        (const option_spec[]){OUTPUT_OPTION("FILE", "where to write (default: standard output)"),
                              VIEW_OPTIONS, RULE_OPTIONS, END_OF_OPTIONS},
    .example = "tacho report --archive fleet --driver Novak --tz Europe/Prague -o novak.html",
    .run = run,
};
