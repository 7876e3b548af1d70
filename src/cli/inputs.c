#include "cli/inputs.h"

#include "base/directory.h"
#include "base/files.h"
#include "base/text.h"
#include "ddd/file.h"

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
    void *context;
    tacho_trust *trust;
    bool in_folder;
    exit_status worst;
} file_walk;

static void warn(const opened_file *opened)
{
    const tacho_verification *verification = opened->verification;
    if (verification->verdict != TACHO_AUTHENTIC) {
        say("%s is not authentic (%s): %s", opened->path, tacho_verdict_name(verification->verdict),
            verification->reason);
    }
    for (size_t i = 0; i < tacho_file_damage_count(opened->file); i++) {
        const tacho_damage *damage = tacho_file_damage(opened->file, i);
        if (strstr(verification->reason, damage->cause) == NULL) {
            say("%s is damaged at offset %zu: %s", opened->path, damage->offset, damage->cause);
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

static exit_status handle_file(const file_walk *walk, const char *path, tacho_file *file)
{
    tacho_error error;
    tacho_verification *verification = NULL;
    exit_status status = conclude(tacho_verify(walk->trust, file, &verification, &error), &error);
    if (status == EXIT_DONE) {
        opened_file opened = {path, file, verification};
        warn(&opened);
        status = walk->handle(walk->given, &opened, walk->context);
    }
    tacho_verification_free(verification);
    return status;
}

static exit_status handle_card_within(const file_walk *walk, const char *path,
                                      const tacho_file *file, size_t block)
{
    tacho_error error;
    tacho_file *card = NULL;
    exit_status status = tacho_file_card(file, block, &card, &error) == TACHO_OK
                             ? handle_file(walk, card_within_label(path, file, block).text, card)
                             : fail(&error);
    tacho_file_free(card);
    return status;
}

static exit_status handle_path(const file_walk *walk, const char *path)
{
    tacho_error error;
    tacho_file *file = NULL;
    unsigned flags = option_given(walk->given, "salvage") ? TACHO_SALVAGE : 0;
    if (tacho_file_open(path, flags, &file, &error) != TACHO_OK) {
        return refuse(path, flags, &error);
    }
    exit_status status = handle_file(walk, path, file);
    for (size_t i = 0; status == EXIT_DONE && i < file->blocks.count; i++) {
        if (file->blocks.items[i].holds_card) {
            status = handle_card_within(walk, path, file, i);
        }
    }
    tacho_file_free(file);
    return status;
}

static bool visit(const char *path, const tacho_error *failure, void *context)
{
    file_walk *walk = context;
    if (failure != NULL || !walk->in_folder || path_may_be_download(path)) {
        exit_status status = failure != NULL ? fail(failure) : handle_path(walk, path);
        walk->worst = MOST(walk->worst, status);
    }
    return true;
}

exit_status for_each_file(const arguments *given, file_handler *handle, void *context)
{
    file_walk walk = {given, handle, context, NULL, false, EXIT_DONE};
    walk.worst = open_trust(given, &walk.trust);
    for (size_t i = 0; walk.trust != NULL && i < given->operand_count; i++) {
        walk.in_folder = file_examine(given->operands[i]).is_directory;
        directory_walk(given->operands[i], visit, &walk);
    }
    tacho_trust_free(walk.trust);
    return walk.worst;
}
