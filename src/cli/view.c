/* Opening the data and the rules that a command is asked for, and writing its result. */
#include "cli/view.h"

#include "base/text.h"

static tacho_status open_zone(const arguments *given, const char *option, tacho_zone **zone,
                              tacho_error *error)
{
    const char *name = option_text(given, option);
    return name == NULL ? TACHO_OK : tacho_zone_open(name, zone, error);
}

exit_status view_begin(const arguments *given, data_view *view)
{
    tacho_error error;
    const char *sets = option_text(given, "rules");
    int64_t weeks = option_number(given, "reference-weeks", USUAL_REFERENCE_WEEKS);
    *view = (data_view){.zone = NULL};
    if (open_zone(given, "tz", &view->zone, &error) != TACHO_OK ||
        open_zone(given, "night-zone", &view->night_zone, &error) != TACHO_OK ||
        (sets != NULL && rule_sets_parse(sets, &view->rule_sets, &error) != TACHO_OK)) {
        return usage_error(given, "%s", error.message);
    }
    if (weeks < 1 || weeks > MOST_REFERENCE_WEEKS) {
        return usage_error(given,
                           "--reference-weeks takes 1 to %d, which is the six months that "
                           "Directive 2002/15 allows",
                           MOST_REFERENCE_WEEKS);
    }
    view->shown = (table_view){&view->set,
                               {option_day(given, "from", TACHO_NO_TIME),
                                option_day(given, "to", TACHO_NO_TIME), view->zone}};
    return EXIT_DONE;
}

static exit_status add_file(const arguments *given, const opened_file *opened, void *set)
{
    (void)given;
    tacho_error error;
    return conclude(timeline_set_add(set, opened->file, opened->path, opened->verification->verdict,
                                     opened->verification->reason, &error),
                    &error);
}

static void warn_of(const tacho_archived_file *file, void *context)
{
    (void)context;
    say("%s is not authentic (%s)%s: %s", file->path, tacho_verdict_name(file->verdict),
        file->verdict > TACHO_INVALID ? "" : " and is left out", file->reason);
}

static exit_status add_archived(const arguments *given, bool for_rules, data_view *view)
{
    timeline_set *set = &view->set;
    tacho_hours_options rules = rules_from(given, view);
    tacho_error error;
    opened_archive opened;
    tacho_selection selection;
    exit_status status = open_selection(given, &opened, &selection);
    tacho_time earliest = MOST(selection.from - hours_look_back(&rules), TACHO_NO_TIME);
    selection = selection_with_context(selection, for_rules);
    selection.from = for_rules ? LEAST(selection.from, earliest) : selection.from;
    set->since = selection.from;
    if (status == EXIT_DONE) {
        status = conclude(
            archive_load_timelines(opened.archive, &selection, set, warn_of, NULL, &error), &error);
    }
    close_archive(&opened);
    return status;
}

static exit_status check_sources(const arguments *given)
{
    bool has_archive = option_given(given, "archive");
    bool names_subject = option_given(given, "driver") || option_given(given, "vehicle");
    if (has_archive == (given->operand_count > 0)) {
        return usage_error(given, "give either files or --archive");
    }
    if (names_subject && !has_archive) {
        return usage_error(given, "--driver and --vehicle choose from an --archive");
    }
    return EXIT_DONE;
}

exit_status view_open(const arguments *given, unsigned left_out, bool for_rules, data_view *view)
{
    tacho_error error;
    exit_status status = view_begin(given, view);
    status = status == EXIT_DONE ? check_sources(given) : status;
    view->set.left_out =
        left_out & ((view->rule_sets & TACHO_RULES_RECORDS) != 0 ? ~RECORDS_ENTRY_KINDS : ~0U);
    if (status == EXIT_DONE) {
        status = option_given(given, "archive") ? add_archived(given, for_rules, view)
                                                : for_each_file(given, add_file, &view->set);
    }
    if (status == EXIT_DONE && view->set.timelines.count == 0) {
        say("there is no download with activities for this selection");
        return EXIT_FILE;
    }
    return status == EXIT_DONE ? conclude(timeline_set_settle(&view->set, &error), &error) : status;
}

void view_close(data_view *view)
{
    timeline_set_free(&view->set);
    tacho_zone_free(view->zone);
    tacho_zone_free(view->night_zone);
}

tacho_hours_options rules_from(const arguments *given, const data_view *view)
{
    return (tacho_hours_options){
        .zone = view->zone,
        .international = option_given(given, "international"),
        .occasional_passenger = option_given(given, "occasional-passenger"),
        .night_begins = option_choice(given, "night"),
        .night_zone = view->night_zone,
        .rule_sets = view->rule_sets,
        .night_period = (uint8_t)option_choice(given, "night-period"),
        .reference_weeks = (uint8_t)option_number(given, "reference-weeks", 0),
    };
}

exit_status refuse_other_ending(const arguments *given, const char *own_ending)
{
    static const char *const endings[] = {".csv", ".xlsx", ".geojson", ".gpx", ".html",
                                          ".xls", ".ods",  ".json",    ".kml", ".xml",
                                          ".pdf", ".docx", ".zip"};
    const char *output = option_text(given, "output");
    for (size_t i = 0; output != NULL && i < COUNT_OF(endings); i++) {
        if (text_ends_with_any_case(output, endings[i]) && !text_equal(endings[i], own_ending)) {
            return usage_error(given,
                               "%s would be a %s file under another name; 'tacho export' writes "
                               ".csv, .xlsx, .geojson and .gpx, and 'tacho report' .html",
                               output, own_ending);
        }
    }
    return EXIT_DONE;
}

exit_status write_result(const arguments *given, byte_buffer *result)
{
    tacho_error error;
    const char *path = option_text(given, "output");
    if (path == NULL || text_equal(path, "-")) {
        return print_buffer(result);
    }
    exit_status status = refuse_to_replace_download(path);
    status = status == EXIT_DONE ? conclude(buffer_status(result, &error), &error) : status;
    if (status == EXIT_DONE) {
        status = conclude(file_replace(path, buffer_bytes(result), &error), &error);
    }
    buffer_free(result);
    return status;
}
