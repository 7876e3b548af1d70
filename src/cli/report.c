/* tacho report. */
#include "report/report.h"
#include "base/text.h"
#include "cli/view.h"
#include "office/company.h"

static language card_language(const char *driver_subject, language on_card, void *context)
{
    (void)driver_subject;
    (void)context;
    return on_card;
}

static report_kind kind_from(const arguments *given)
{
    return option_given(given, "timesheet") ? REPORT_TIMESHEET
           : option_given(given, "letters") ? REPORT_LETTERS
                                            : REPORT_FULL;
}

static exit_status take_language(const arguments *given, report_options *options)
{
    const char *code = option_text(given, "lang");

    if (code != NULL && text_equal(code, "driver")) {
        options->language_of = card_language;
        return kind_from(given) == REPORT_TIMESHEET
                   ? usage_error(given, "--lang driver is for letters, and a timesheet has none")
                   : EXIT_DONE;
    }

    return EXIT_DONE;
}

static exit_status run(const arguments *given)
{
    tacho_error error;
    data_view view = {.zone = NULL};
    result_output result = {.path = NULL};
    report_options options = {.company = option_text(given, "company")};
    exit_status status = option_given(given, "timesheet") && option_given(given, "letters")
                             ? usage_error(given, "give either --timesheet or --letters")
                             : refuse_other_ending(given, ".html");
    status = status == EXIT_DONE ? take_language(given, &options) : status;
    status = status == EXIT_DONE ? view_open(given, &view) : status;
    office_company company;
    if (status == EXIT_DONE && options.company == NULL && view.source.archive != NULL) {
        company = office_read_company(view.source.archive);
        options.company = company.name;
        status = conclude(database_status(&view.source.archive->index, &error), &error);
    }
    status = status == EXIT_DONE ? result_open(given, &result) : status;
    if (status == EXIT_DONE) {
        status = conclude(
            report_write_with(view.review, kind_from(given), &options, &result.stream, &error),
            &error);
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
        (const option_spec[]){
            OUTPUT_OPTION("FILE", "where to write (default: standard output)"),
            OPTION("timesheet", NULL, "a page for each driver and month instead"),
            OPTION("letters", NULL, "only the drivers' letters"),
            OPTION("lang", LANGUAGE_CODES "|driver",
                   "the language; 'driver' has each letter in its card's"),
            OPTION("company", "NAME", "to head each report and letter (default: the archive's)"),
            VIEW_OPTIONS, RULE_OPTIONS, END_OF_OPTIONS},
    .example = "tacho report --archive fleet --driver Novak --tz Europe/Prague -o novak.html",
    .run = run,
};
