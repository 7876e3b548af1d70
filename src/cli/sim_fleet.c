#include "base/calendar.h"
#include "base/clock.h"
#include "base/directory.h"
#include "base/json.h"
#include "cli/sim.h"
#include "sim/fleet.h"
#include "sim/pki.h"

enum {
    USUAL_VEHICLES = 10,
    USUAL_MONTHS = 6
};

static void show_progress(unsigned vehicles, void *context)
{
    const fleet_plan *plan = context;
    progress_show((double)vehicles / plan->vehicles, "%u of %u vehicles", vehicles, plan->vehicles);
}

static void print_planted(const planted_anomaly *planted, bool as_json)
{
    const char *weight = planted->is_warning ? "warning" : "note";
    if (!as_json) {
        print_line("%s  %-18s %s (%s): %s", format_day(planted->day).text, planted->subject.text,
                   planted->type, weight, planted->what);
        return;
    }
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    json_put_string(&json, "type", planted->type);
    json_put_string(&json, "weight", weight);
    json_put_day(&json, "day", planted->day);
    json_put_string(&json, "of", planted->of_vehicle ? "vehicle" : "driver");
    json_put_string(&json, "subject", planted->subject.text);
    json_put_string(&json, "what", planted->what);
    json_close_line(&json);
    print_buffer(&json);
}

static exit_status run(const arguments *given)
{
    const char *folder = option_text(given, "output");
    const char *roots = option_text(given, "roots");
    if (folder == NULL) {
        return usage_error(given, "-o DIR is missing");
    }
    tacho_error error;
    size_t files = 0;
    fleet_plan plan = {(unsigned)option_number(given, "vehicles", USUAL_VEHICLES),
                       (unsigned)option_number(given, "months", USUAL_MONTHS),
                       option_day(given, "today", day_of(clock_utc())),
                       (uint64_t)option_number(given, "seed", 1),
                       (unsigned)option_number(given, "plant", 0)};
    if (plan.planted > plan.vehicles) {
        return usage_error(given,
                           "a vehicle takes one anomaly, so --plant %u needs as many --vehicles",
                           plan.planted);
    }
    tacho_status status = roots == NULL ? TACHO_OK : test_roots_write(roots, &error);
    if (status == TACHO_OK) {
        status = invent_fleet(&plan, folder, show_progress, &plan, &files, &error);
    }
    progress_clear();
    if (status == TACHO_OK) {
        say("%s holds %zu invented downloads", folder, files);
    }
    for (unsigned number = 1; status == TACHO_OK && number <= plan.planted; number++) {
        planted_anomaly planted = fleet_planted(&plan, number);
        print_planted(&planted, option_given(given, "json"));
    }
    return conclude(status, &error);
}

const command sim_fleet_command = {
    .name = "sim fleet",
    .summary = "invent a fleet's downloads",
    .operands = "",
    .description =
        "Writes the downloads of invented lorries and their drivers, of all "
        "generations and signed under the test roots. Some are late or missing, and all are "
        "untidy in harmless ways: changes of vehicle, clocks minutes apart, shunting. What --plant "
        "adds for 'tacho audit' to find is listed.",
    .options = (const option_spec[]){OUTPUT_OPTION("DIR", "where to write them"),
                                     OPTION("vehicles", "N", "each with a driver (default: 10)"),
                                     OPTION("months", "N", "of downloads (default: 6)"),
                                     OPTION("seed", "N", "for another fleet"),
                                     OPTION("plant", "N",
                                            "anomalies, one in a vehicle; 21 give every kind"),
                                     JSON_OPTION, TODAY_OPTION, ROOTS_OPTION, END_OF_OPTIONS},
    .example = "tacho sim fleet -o invented --roots trial/roots\n"
               "  tacho archive add --archive trial invented",
    .run = run,
};
