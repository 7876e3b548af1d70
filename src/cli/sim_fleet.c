#include "base/calendar.h"
#include "base/clock.h"
#include "base/directory.h"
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
                       (uint64_t)option_number(given, "seed", 1)};
    tacho_status status = roots == NULL ? TACHO_OK : test_roots_write(roots, &error);
    if (status == TACHO_OK) {
        status = invent_fleet(&plan, folder, show_progress, &plan, &files, &error);
    }
    progress_clear();
    if (status == TACHO_OK) {
        say("%s holds %zu invented downloads", folder, files);
    }
    return conclude(status, &error);
}

const command sim_fleet_command = {
    .name = "sim fleet",
    .summary = "invent a fleet's downloads",
    .operands = "",
    .description = "Writes the downloads of invented lorries and their drivers, of all "
                   "generations and signed under the test roots. Some are late or missing.",
    .options = (const option_spec[]){OUTPUT_OPTION("DIR", "where to write them"),
                                     OPTION("vehicles", "N", "each with a driver (default: 10)"),
                                     OPTION("months", "N", "of downloads (default: 6)"),
                                     OPTION("seed", "N", "for another fleet"), TODAY_OPTION,
                                     ROOTS_OPTION, END_OF_OPTIONS},
    .example = "tacho sim fleet -o invented --roots trial/roots\n"
               "  tacho archive add --archive trial invented",
    .run = run,
};
