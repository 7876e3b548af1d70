#include "cli/inputs.h"

#include <stdlib.h>

#include "base/directory.h"
#include "base/files.h"
#include "base/text.h"
#include "base/threads.h"
#include "cli/eld.h"
#include "container/us_log.h"
#include "ddd/file.h"
#include "text/translate.h"

exit_status open_trust(const arguments *given, tacho_trust **trust)
{
    tacho_error error;
    tacho_status status = tacho_trust_new(trust, &error);
    for (size_t i = 0; status == TACHO_OK && i < given->options.count; i++) {
        if (text_equal(given->options.items[i].spec->name, "trust")) {
            status = tacho_trust_add(*trust, given->options.items[i].value, &error);
        }
    }
    if (status != TACHO_OK) {
        tacho_trust_free(*trust);
        *trust = NULL;
    }
    return conclude(status, &error);
}

exit_status refuse_to_replace_download(const char *path)
{
    tacho_file *file = NULL;
    if (path_is_us_log(path)) {
        say("%s is an ELD output file, and is not overwritten; choose another name", path);
        return EXIT_FILE;
    }
    if (!file_examine(path).is_regular || (!text_ends_with_any_case(path, ".ddd") &&
                                           tacho_file_open(path, 0, &file, NULL) != TACHO_OK)) {
        return EXIT_DONE;
    }
    tacho_file_free(file);
    say("%s is a download, and is not overwritten; choose another name", path);
    return EXIT_FILE;
}

typedef struct file_walk {
    const arguments *given;
    file_handler *handle;
    us_log_handler *handle_log;
    void *context;
    tacho_trust *trust;
    unsigned flags;
    pipeline *line;
    bool in_folder;
    size_t logs_passed_over;
    exit_status worst;
} file_walk;

static void warn(const opened_file *opened)
{
    const tacho_verification *verification = opened->verification;
    if (verification->verdict != TACHO_AUTHENTIC) {
        say(tr("%s is not authentic (%s): %s"), opened->path,
            tr(tacho_verdict_name(verification->verdict)), tr_again(verification->reason).text);
    }
    for (size_t i = 0; i < tacho_file_damage_count(opened->file); i++) {
        const tacho_damage *damage = tacho_file_damage(opened->file, i);
        if (strstr(verification->reason, damage->cause) == NULL) {
            say(tr("%s is damaged at offset %zu: %s"), opened->path, damage->offset,
                tr_again(damage->cause).text);
        }
    }
}

static exit_status refuse(const char *path, unsigned flags, const tacho_error *error)
{
    tacho_file *salvaged = NULL;
    exit_status status = fail(error);
    if (flags == 0 && file_examine(path).is_regular &&
        tacho_file_open(path, TACHO_SALVAGE, &salvaged, NULL) == TACHO_OK) {
        say("part of it can be read with --salvage");
    }
    tacho_file_free(salvaged);
    return status;
}

typedef struct file_item {
    path_text path;
    tacho_file *file;
    tacho_verification *verification;
    tacho_eld *log;
    tacho_error failure;
} file_item;

static exit_status handle_verified(const file_walk *walk, file_item *item)
{
    opened_file opened = {item->path.text, item->file, item->verification};
    if (item->failure.status != TACHO_OK) {
        return fail(&item->failure);
    }
    warn(&opened);
    return walk->handle(walk->given, &opened, walk->context);
}

static exit_status handle_card_within(const file_walk *walk, const file_item *unit, size_t block)
{
    file_item card = {.path = card_within_label(unit->path.text, unit->file, block)};
    if (tacho_file_card(unit->file, block, &card.file, &card.failure) == TACHO_OK) {
        tacho_verify(walk->trust, card.file, &card.verification, &card.failure);
    }
    exit_status status = handle_verified(walk, &card);
    tacho_verification_free(card.verification);
    tacho_file_free(card.file);
    return status;
}

static void open_and_verify(void *argument, void *context)
{
    const file_walk *walk = context;
    file_item *item = argument;
    if (item->failure.status == TACHO_OK && path_is_us_log(item->path.text)) {
        tacho_eld_open(item->path.text, &item->log, &item->failure);
    } else if (item->failure.status == TACHO_OK &&
               tacho_file_open(item->path.text, walk->flags, &item->file, &item->failure) ==
                   TACHO_OK) {
        tacho_verify(walk->trust, item->file, &item->verification, &item->failure);
    }
}

static exit_status take_log(const file_walk *walk, const tacho_eld *log)
{
    if (walk->handle_log == NULL) {
        say("%s is a US log, and this command is for the EU's tachographs; " COMMANDS_FOR_LOGS,
            log->name);
        return EXIT_FILE;
    }
    warn_of_log(log);
    return walk->handle_log(walk->given, log, walk->context);
}

static void handle_item(void *argument, void *context)
{
    file_walk *walk = context;
    file_item *item = argument;
    exit_status status = item->log != NULL    ? take_log(walk, item->log)
                         : item->file == NULL ? refuse(item->path.text, walk->flags, &item->failure)
                                              : handle_verified(walk, item);
    for (size_t i = 0; status == EXIT_DONE && item->file != NULL && i < item->file->blocks.count;
         i++) {
        if (item->file->blocks.items[i].holds_card) {
            status = handle_card_within(walk, item, i);
        }
    }
    walk->worst = MOST(walk->worst, status);
    tacho_verification_free(item->verification);
    tacho_file_free(item->file);
    tacho_eld_free(item->log);
    free(item);
}

static bool visit(const char *path, const tacho_error *failure, void *context)
{
    file_walk *walk = context;
    if (failure == NULL && walk->in_folder && !path_may_be_download(path)) {
        bool is_log = path_is_us_log(path);
        if (!is_log || walk->handle_log == NULL) {
            walk->logs_passed_over += is_log;
            return true;
        }
    }
    file_item *item = calloc(1, sizeof *item);
    if (item == NULL) {
        say("out of memory");
        walk->worst = EXIT_FILE;
        return false;
    }
    item->path = path_printf("%s", path);
    item->failure = failure == NULL ? item->failure : *failure;
    pipeline_submit(walk->line, item);
    return true;
}

static exit_status walk_operands(file_walk walk)
{
    const arguments *given = walk.given;
    walk.line = pipeline_new(0, open_and_verify, handle_item, &walk);
    if (walk.line == NULL) {
        say("out of memory");
        return EXIT_FILE;
    }
    for (size_t i = 0; i < given->operand_count; i++) {
        walk.in_folder = file_examine(given->operands[i]).is_directory;
        directory_walk(given->operands[i], visit, &walk);
    }
    pipeline_close(walk.line);
    if (walk.logs_passed_over > 0) {
        say("%zu US log%s passed over; " COMMANDS_FOR_LOGS, walk.logs_passed_over,
            plural(walk.logs_passed_over));
    }
    return walk.worst;
}

exit_status for_each_input(const arguments *given, tacho_trust *trust, file_handler *handle,
                           us_log_handler *handle_log, void *context)
{
    tacho_trust *own = NULL;
    exit_status status = trust == NULL ? open_trust(given, &own) : EXIT_DONE;
    if (status == EXIT_DONE) {
        status =
            walk_operands((file_walk){.given = given,
                                      .handle = handle,
                                      .handle_log = handle_log,
                                      .context = context,
                                      .trust = trust == NULL ? own : trust,
                                      .flags = option_given(given, "salvage") ? TACHO_SALVAGE : 0});
    }
    tacho_trust_free(own);
    return status;
}

exit_status for_each_file(const arguments *given, file_handler *handle, void *context)
{
    return for_each_input(given, NULL, handle, NULL, context);
}
