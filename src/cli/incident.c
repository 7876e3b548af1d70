/* tacho incident */
#include "cli/incident.h"

#include "incident/scene.h"
#include "text/translate.h"
#include "text/typed_instant.h"

static exit_status refuse_options(const arguments *given, const char *const *names, const char *why)
{
    for (; *names != NULL; names++) {
        if (option_given(given, *names)) {
            return usage_error(given, "--%s %s", *names, why);
        }
    }
    return EXIT_DONE;
}

static exit_status read_list_request(incident_request *request)
{
    const arguments *given = request->given;
    const char *text = option_text(given, "threshold");
    written_number written = spreadsheet_number_read(text == NULL ? "" : text);
    view_range days = {option_day(given, "from", TACHO_NO_TIME),
                       option_day(given, "to", TACHO_NO_TIME), request->zone};
    request->span = (tacho_span){range_start(&days), range_end(&days)};
    request->threshold = text == NULL                ? USUAL_THRESHOLD
                         : isnan(written.with_point) ? written.with_comma
                                                     : written.with_point;
    if (!(request->threshold > 0 && request->threshold <= HIGHEST_THRESHOLD)) {
        return usage_error(given, "--threshold takes m/s², above 0 and up to %d, not '%s'",
                           HIGHEST_THRESHOLD, text);
    }
    return refuse_options(given, (const char *const[]){"output", "format", "before", "after", NULL},
                          "is for the report on an instant, so it needs --at");
}

static exit_status read_report_request(incident_request *request)
{
    tacho_error error;
    const arguments *given = request->given;
    int64_t before = option_number(given, "before", USUAL_SECONDS_BEFORE);
    int64_t after = option_number(given, "after", USUAL_SECONDS_AFTER);
    if (instant_parse(option_text(given, "at"), request->zone, &request->at, &error) != TACHO_OK) {
        return usage_error(given, "--at: %s", error.message);
    }
    if (before > DAY || after > DAY) {
        return usage_error(given, "--before and --after take at most %d seconds", (int)DAY);
    }
    request->span = (tacho_span){request->at - before, request->at + after + 1};
    exit_status status = refuse_options(given, (const char *const[]){"from", "to", "periods", NULL},
                                        "is for the list, so not with --at");
    return status == EXIT_DONE ? choose_incident_format(given, &request->format) : status;
}

static exit_status report_instant(incident_request *request, tacho_incident *incident)
{
    tacho_error error;
    const char *text = NULL;
    tacho_incident_options options = {.at = request->at,
                                      .first = request->span.start,
                                      .last = request->span.end - 1,
                                      .zone = request->zone};
    request->has_speed = true;
    tacho_status status = tacho_incident_write(incident, &options, request->format, &text, &error);
    if (status != TACHO_OK && status != TACHO_ERROR_INPUT) {
        return fail(&error);
    }
    second_state instant = track_second(&incident->track, request->at).state;
    if (instant <= SECOND_UNSET) {
        incident_refuse_uncovered(incident, request->at, request->zone, &error);
        say("%s", error.message);
        tell_periods(request, incident, say);
    } else if (instant == SECOND_DISPUTED) {
        say("%s",
            tr("the records disagree on the speed at that instant, so no distance to it is given"));
    }
    return status == TACHO_OK ? deliver_text(request->given, text) : EXIT_FILE;
}

static exit_status run(const arguments *given)
{
    tacho_error error;
    incident_request request = {.given = given};
    const char *zone = option_text(given, "tz");
    if (zone != NULL && tacho_zone_open(zone, &request.zone, &error) != TACHO_OK) {
        return usage_error(given, "%s", error.message);
    }
    bool is_report = option_given(given, "at");
    exit_status status = is_report ? read_report_request(&request) : read_list_request(&request);
    if (status == EXIT_DONE) {
        status = for_each_vehicle(&request, is_report ? report_instant : list_brakings);
    }
    if (status == EXIT_DONE && !request.has_speed) {
        say("there are no speed data to work on; only a vehicle unit has them. " DOWNLOAD_AT_ONCE);
        status = EXIT_FILE;
    }
    tacho_zone_free(request.zone);
    return status;
}

const command incident_command = {
    .name = "incident",
    .summary = "find hard braking, or report on the speed around an instant",
    .operands = "[FILE...]",
    .description =
        "Lists the hard braking in a unit's speed for each second, and the periods that have such "
        "data. A unit need keep only 24 hours of movement: after a collision, download it at "
        "once.\n"
        "With --at it writes a report for an investigator: the verdict on the bytes used, the "
        "drivers and their hours, the calibration, charts of speed and distance, and the limits of "
        "it all. Give the drivers' cards too, for their hours in other vehicles. The instant is "
        "your choice: tacho never says when or how fast anything was hit.",
    .options =
        (const option_spec[]){
            OPTION("at", "TIME", "the instant, such as '2026-10-30 14:05:09'"),
            OPTION("before", "N", "seconds shown before it (default: 60)"),
            OPTION("after", "N", "seconds shown after it (default: 30)"), INCIDENT_OUTPUT_OPTIONS,
            OPTION("threshold", "RATE", "the least deceleration listed, in m/s2 (default: 3)"),
            OPTION("periods", NULL, "list each period that has speed data instead"),
            OPTION("archive", "DIR", "take the files from this archive"),
            OPTION("vehicle", "WHICH", "a VIN, or part of a plate"),
            OPTION("from", "DAY", "the first day listed"),
            OPTION("to", "DAY", "the last day listed"),
            OPTION("tz", "ZONE", "of --at and of the times shown (default: UTC)"), TRUST_OPTION,
            SALVAGE_OPTION, JSON_OPTION, LANGUAGE_OPTION, END_OF_OPTIONS},
    .example = "tacho sim vu --hard-stop --today 2026-10-30 --roots roots -o stop.ddd\n"
               "  tacho incident --trust roots stop.ddd\n"
               "  tacho incident --trust roots stop.ddd --at '2026-10-30 14:37:25' -o stop.html",
    .run = run,
};
