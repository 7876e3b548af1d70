/* The output files that commands are given. */
#include "archive/logs.h"
#include "base/directory.h"
#include "base/files.h"
#include "base/text.h"
#include "cli/archive.h"
#include "cli/eld.h"
#include "container/us_log.h"

typedef struct log_walk {
    const arguments *given;
    bool only_checks;
    log_handler *handle;
    void *context;
    bool in_folder;
    size_t found;
    exit_status worst;
} log_walk;

void warn_of_log(const tacho_eld *log)
{
    const tacho_eld_check *check = &log->check;
    if (check->changes != NULL) {
        say("%s is not as the rule has it written, and was read all the same: %s", log->name,
            check->changes);
    }
    for (size_t i = 0; i < log->notes.count; i++) {
        if (text_equal(log->notes.items[i].type, "unreadable-event")) {
            say("%s: %s, so some time may be unknown", log->name, log->notes.items[i].explanation);
            break;
        }
    }
    for (size_t i = 0; check->status == TACHO_ELD_ERROR && i < check->message_count; i++) {
        if (check->messages[i].severity == TACHO_ELD_ERROR) {
            say("%s has the status Error, first for %s (%s); 'tacho eld check' lists all",
                log->name, check->messages[i].message, check->messages[i].detail);
            return;
        }
    }
    if (!check->is_consistent) {
        say("%s is not consistent: an event check is wrong; see 'tacho eld check'", log->name);
    }
}

static exit_status take_file(const log_walk *walk, const char *path)
{
    tacho_error error;
    tacho_eld *log = NULL;
    tacho_status status = eld_open_to_check(path, &log, &error);
    if (status == TACHO_OK && !walk->only_checks) {
        status = eld_require_segments(log, &error);
        status = status == TACHO_OK ? eld_interpret(log, &error) : status;
    }
    if (status == TACHO_OK && !walk->only_checks) {
        warn_of_log(log);
    }
    exit_status result =
        status == TACHO_OK ? walk->handle(walk->given, &log, walk->context) : fail(&error);
    tacho_eld_free(log);
    return result;
}

static bool visit(const char *path, const tacho_error *failure, void *context)
{
    log_walk *walk = context;
    exit_status status = EXIT_DONE;
    if (failure != NULL) {
        status = fail(failure);
    } else if (!walk->in_folder || path_is_us_log(path)) {
        walk->found++;
        status = take_file(walk, path);
    } else if (text_ends_with_any_case(path, ".csv")) {
        say("%s is no ELD output file, and is passed over", path);
    }
    walk->worst = MOST(walk->worst, status);
    return true;
}

exit_status for_each_log(const arguments *given, bool only_checks, log_handler *handle,
                         void *context)
{
    log_walk walk = {given, only_checks, handle, context, false, 0, EXIT_DONE};
    for (size_t i = 0; i < given->operand_count; i++) {
        walk.in_folder = file_examine(given->operands[i]).is_directory;
        walk.found = 0;
        directory_walk(given->operands[i], visit, &walk);
        if (walk.in_folder && walk.found == 0) {
            say("there is no ELD output file in %s", given->operands[i]);
            walk.worst = EXIT_FILE;
        }
    }
    return walk.worst;
}

static exit_status take_archived(const arguments *given, const tacho_archive *archive,
                                 const file_list *list, log_handler *handle, void *context)
{
    exit_status worst = EXIT_DONE;
    for (size_t i = 0; i < list->files.count; i++) {
        tacho_error error;
        tacho_eld *log = NULL;
        exit_status status =
            conclude(archive_open_log(archive, &list->files.items[i], &log, &error), &error);
        if (status == EXIT_DONE) {
            warn_of_log(log);
            status = handle(given, &log, context);
        }
        tacho_eld_free(log);
        worst = MOST(worst, status);
    }
    if (list->files.count == 0) {
        say("the archive has no US log for this selection");
        return EXIT_FILE;
    }
    return worst;
}

exit_status for_each_chosen_log(const arguments *given, bool by_days, log_handler *handle,
                                void *context)
{
    bool has_archive = option_given(given, "archive");
    if (has_archive == (given->operand_count > 0)) {
        return usage_error(given, "give either output files or --archive");
    }
    if (!has_archive) {
        return option_given(given, "driver")
                   ? usage_error(given, "--driver chooses from an --archive")
                   : for_each_log(given, false, handle, context);
    }
    tacho_error error;
    opened_archive opened;
    tacho_selection selection;
    file_list list = {0};
    exit_status status = open_selection(given, &opened, &selection);
    selection = by_days ? selection : (tacho_selection){.driver = selection.driver};
    if (status == EXIT_DONE) {
        status = conclude(archive_select_logs(opened.archive, &selection, &list, &error), &error);
    }
    status =
        status == EXIT_DONE ? take_archived(given, opened.archive, &list, handle, context) : status;
    file_list_free(&list);
    close_archive(&opened);
    return status;
}

exit_status write_log_result(const arguments *given, byte_buffer *result)
{
    tacho_error error;
    const char *path = option_text(given, "output");
    if (path == NULL || text_equal(path, "-")) {
        return print_buffer(result);
    }
    exit_status status = refuse_to_replace_download(path);
    if (status == EXIT_DONE && (buffer_status(result, &error) != TACHO_OK ||
                                file_replace(path, buffer_bytes(result), &error) != TACHO_OK)) {
        status = fail(&error);
    }
    buffer_free(result);
    return status;
}
