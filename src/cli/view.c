/* Opening the data and the rules that a command is asked for, and writing its result. */
#include "cli/view.h"

#include <errno.h>

#include "base/text.h"
#include "review/log_drivers.h"
#include "text/translate.h"

exit_status rules_from(const arguments *given, const char *zone_option, rule_settings *settings)
{
    tacho_error error;
    for (rule_setting which = 0; which < RULE_SETTING_COUNT; which++) {
        const char *value =
            option_text(given, which == RULE_ZONE ? zone_option : rule_setting_specs[which].name);
        bool is_switch = which == RULE_INTERNATIONAL || which == RULE_OCCASIONAL_PASSENGER;
        value = is_switch && value != NULL && value[0] == '\0' ? "yes" : value;
        if (value != NULL && rule_settings_set(settings, which, value, &error) != TACHO_OK) {
            return usage_error(given, "%s", error.message);
        }
    }
    return EXIT_DONE;
}

exit_status view_begin(const arguments *given, data_view *view)
{
    tacho_error error;
    const char *zone = option_text(given, "tz");
    *view = (data_view){.zone = NULL};
    if (zone != NULL && tacho_zone_open(zone, &view->zone, &error) != TACHO_OK) {
        return usage_error(given, "%s", error.message);
    }
    view->options.range = (view_range){option_day(given, "from", TACHO_NO_TIME),
                                       option_day(given, "to", TACHO_NO_TIME), view->zone};
    view->options.as_recorded = option_given(given, "as-recorded");
    return rules_from(given, "night-zone", &view->options.given);
}

static bool show_progress(size_t done, size_t total, void *context)
{
    (void)context;
    if (total > 1 && done < total) {
        progress_show((double)done / (double)total, "%zu of %zu drivers and vehicles", done, total);
    } else {
        progress_clear();
    }
    return true;
}

static exit_status add_file(const arguments *given, const opened_file *opened, void *files)
{
    (void)given;
    tacho_error error;
    progress_show(-1, "verifying %s", path_name(opened->path));
    return conclude(
        review_add_file(files, opened->path, opened->file, opened->verification, &error), &error);
}

static exit_status add_log(const arguments *given, const tacho_eld *log, void *files)
{
    (void)given;
    tacho_error error;
    return conclude(review_add_log(files, log, &error), &error);
}

static exit_status open_files(const arguments *given, bool takes_logs, data_view *view)
{
    tacho_error error;
    exit_status status = open_trust(given, &view->source.trust);
    if (status == EXIT_DONE) {
        status = conclude(
            review_of_files(view->source.trust, &view->options, &view->review, &error), &error);
    }
    return status == EXIT_DONE ? for_each_input(given, view->source.trust, add_file,
                                                takes_logs ? add_log : NULL, view->review)
                               : status;
}

static void warn_of(const tacho_archived_file *file, void *context)
{
    (void)context;

    /* TRANSLATORS: A file, its verdict, a clause such as "it is left out", and the reason. */
    say(tr("%s is not authentic (%s), and %s: %s"), file->path,
        tr(tacho_verdict_name(file->verdict)), doubt_in_words(file), tr_again(file->reason).text);
}

static exit_status open_archived(const arguments *given, data_view *view)
{
    tacho_error error;
    tacho_selection selection;
    exit_status status = open_selection(given, &view->source, &selection);
    selection.verdicts = TACHO_WITH_LOGS;
    if (status == EXIT_DONE) {
        status = conclude(review_of_archive(view->source.archive, &selection, &view->options,
                                            &view->review, &error),
                          &error);
    }
    return status == EXIT_DONE
               ? conclude(review_doubtful_files(view->review, warn_of, NULL, &error), &error)
               : status;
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

static exit_status open_view(const arguments *given, bool takes_logs, data_view *view)
{
    exit_status status = view_begin(given, view);
    status = status == EXIT_DONE ? check_sources(given) : status;
    view->options.progress = show_progress;
    if (status == EXIT_DONE) {
        status = option_given(given, "archive") ? open_archived(given, view)
                                                : open_files(given, takes_logs, view);
    }
    size_t log_drivers = status == EXIT_DONE ? review_count_log_drivers(view->review) : 0;
    if (log_drivers > 0 && !takes_logs) {
        say("the US logs of %zu driver%s are left out; " COMMANDS_FOR_LOGS, log_drivers,
            plural(log_drivers));
    }
    if (status == EXIT_DONE && review_count(view->review) == 0 &&
        (log_drivers == 0 || !takes_logs)) {
        say("%s", tr("there is no download with activities for this selection"));
        return EXIT_FILE;
    }
    return status;
}

exit_status view_open(const arguments *given, data_view *view)
{
    return open_view(given, false, view);
}

exit_status view_open_with_logs(const arguments *given, data_view *view)
{
    return open_view(given, true, view);
}

void view_close(data_view *view)
{
    progress_clear();
    review_close(view->review);
    close_archive(&view->source);
    tacho_zone_free(view->zone);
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

static tacho_status write_on(tacho_bytes bytes, void *context, tacho_error *error)
{
    result_output *result = context;
    if (result->path != NULL) {
        return replacement_append(&result->file, bytes, error);
    }
    progress_clear();
    return fwrite(bytes.data, 1, bytes.size, stdout) == bytes.size
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_OUTPUT, "cannot write the output: %s",
                           strerror(errno));
}

exit_status result_open(const arguments *given, result_output *result)
{
    tacho_error error;
    const char *path = option_text(given, "output");
    *result = (result_output){.stream = {.write = write_on, .context = result},
                              .path = path == NULL || text_equal(path, "-") ? NULL : path};
    if (result->path == NULL) {
        return EXIT_DONE;
    }
    exit_status status = refuse_to_replace_download(path);
    return status == EXIT_DONE ? conclude(replacement_begin(&result->file, path, &error), &error)
                               : status;
}

exit_status result_close(result_output *result, exit_status status)
{
    tacho_error error;
    status =
        status == EXIT_DONE ? conclude(stream_finish(&result->stream, &error), &error) : status;
    if (status == EXIT_DONE && result->path != NULL) {
        status = conclude(replacement_finish(&result->file, &error), &error);
    }
    replacement_abandon(&result->file);
    buffer_free(&result->stream.pending);
    return status;
}
