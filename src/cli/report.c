#include "report/report.h"
#include "cli/view.h"

static exit_status run(const arguments *given)
{
    tacho_error error;
    data_view view = {.zone = NULL};
    result_output result = {.path = NULL};
    exit_status status = refuse_other_ending(given, ".html");
    status = status == EXIT_DONE ? view_open(given, &view) : status;
    status = status == EXIT_DONE ? result_open(given, &result) : status;
    if (status == EXIT_DONE) {
        report_kind kind = option_given(given, "timesheet") ? REPORT_TIMESHEET : REPORT_FULL;
        status = conclude(report_write(view.review, kind, &result.stream, &error), &error);
    }
    view_close(&view);
    return result_close(&result, status);
}

const command report_command = {
    .name = "report",
    .summary = "write a driver's or a vehicle's report, to read or print",
    .operands = "[FILE...]",
    .description = "Writes one HTML file that needs no network. A driver's report has the days, "
                   "totals, infringements and a letter to sign; a vehicle's has its drivers, "
                   "driving without a card, events, calibrations, speed and positions. Both begin "
                   "with the audit of the records.",
    .options =
        (const option_spec[]){OUTPUT_OPTION("FILE", "where to write (default: standard output)"),
                              OPTION("timesheet", NULL, "a page for each driver and month instead"),
                              VIEW_OPTIONS, RULE_OPTIONS, END_OF_OPTIONS},
    .example = "tacho report --archive fleet --driver Novak --tz Europe/Prague -o novak.html",
    .run = run,
};
