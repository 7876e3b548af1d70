/* The output files that commands are given. */
#include "base/directory.h"
#include "base/files.h"
#include "base/text.h"
#include "cli/eld.h"

typedef struct log_walk {
    const arguments *given;
    bool only_checks;
    log_handler *handle;
    void *context;
    bool in_folder;
    size_t found;
    exit_status worst;
} log_walk;

static bool is_log(const char *path)
{
    byte_buffer start = {0};
    bool is_one = file_read_start(path, TACHO_ELD_TELLING_SIZE, &start) &&
                  tacho_eld_recognise(start.data, start.size);
    buffer_free(&start);
    return is_one;
}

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
    } else if (!walk->in_folder || is_log(path)) {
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

exit_status write_log_result(const arguments *given, byte_buffer *result)
{
    tacho_error error;
    const char *path = option_text(given, "output");
    if (path == NULL || text_equal(path, "-")) {
        return print_buffer(result);
    }
    exit_status status = refuse_to_replace_download(path);
    if (status == EXIT_DONE && is_log(path)) {
        say("%s is an ELD output file, and is not overwritten; choose another name", path);
        status = EXIT_FILE;
    }
    if (status == EXIT_DONE && (buffer_status(result, &error) != TACHO_OK ||
                                file_replace(path, buffer_bytes(result), &error) != TACHO_OK)) {
        status = fail(&error);
    }
    buffer_free(result);
    return status;
}
