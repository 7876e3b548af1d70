/* archive backup and restore. */
#include "base/json.h"
#include "base/text.h"
#include "cli/archive.h"
#include "office/backup.h"

enum {
    MOST_SAID_ONLY_IN_COPY = 10
};

typedef struct remark_printer {
    bool as_json;
    size_t only_in_copy;
} remark_printer;

static void print_remark(const backup_remark *remark, void *context)
{
    static const char *const names[] = {[REMARK_ONLY_IN_COPY] = "only-in-copy",
                                        [REMARK_PRUNED] = "pruned",
                                        [REMARK_MENDED] = "mended",
                                        [REMARK_DAMAGED_IN_ARCHIVE] = "damaged",
                                        [REMARK_LOST] = "lost",
                                        [REMARK_VERDICT_DIFFERS] = "verdict"};
    remark_printer *printer = context;
    progress_clear();
    if (printer->as_json) {
        byte_buffer json = {0};
        json_open_object(&json, NULL);
        json_put_string(&json, "remark", names[remark->kind]);
        json_put_string(&json, "path", remark->path);
        json_put_string(&json, "detail", remark->detail);
        json_close_line(&json);
        print_buffer(&json);
    } else if (remark->kind != REMARK_ONLY_IN_COPY ||
               printer->only_in_copy++ < MOST_SAID_ONLY_IN_COPY) {
        print_padded(names[remark->kind], 14);
        print_line("%s: %s", remark->path, remark->detail);
    }
}

static bool show_progress(size_t done, size_t total, void *context)
{
    (void)context;
    progress_show((double)done / (double)MOST(total, (size_t)1), "copying and checking");
    return !interrupted();
}

static backup_options options_from(const arguments *given, remark_printer *printer)
{
    *printer = (remark_printer){.as_json = option_given(given, "json")};
    catch_interrupts();
    return (backup_options){.remark = print_remark, .progress = show_progress, .context = printer};
}

static exit_status sum_up(const backup_result *result, const remark_printer *printer)
{
    if (printer->only_in_copy > MOST_SAID_ONLY_IN_COPY) {
        say("--json lists all %zu files that only the copy had", printer->only_in_copy);
    }
    if (result->problems > 0) {
        say("%zu file%s attention", result->problems, result->problems == 1 ? " needs" : "s need");
    }
    if (printer->as_json) {
        byte_buffer json = {0};
        json_open_object(&json, NULL);
        json_put_string(&json, "remark", "summary");
        json_put_time(&json, "made", result->made);
        json_put_number(&json, "originals", (int64_t)result->originals);
        json_put_number(&json, "copied", (int64_t)result->copied);
        json_put_number(&json, "bytes", (int64_t)result->bytes);
        json_put_number(&json, "onlyInCopy", (int64_t)result->only_in_copy);
        json_put_number(&json, "problems", (int64_t)result->problems);
        json_close_line(&json);
        print_buffer(&json);
    }
    return result->problems > 0 ? EXIT_FINDING : EXIT_DONE;
}

static exit_status backup(const arguments *given)
{
    tacho_error error;
    opened_archive opened;
    remark_printer printer;
    backup_result result;
    const char *copy = given->operands[0];
    exit_status status = open_archive(given, 0, &opened);
    backup_options options = options_from(given, &printer);
    options.verify = option_given(given, "verify");
    options.prune = option_given(given, "prune");
    if (status == EXIT_DONE) {
        status = conclude(backup_make(opened.archive, copy, &options, &result, &error), &error);
        progress_clear();
        if (status == EXIT_DONE) {
            say("%s holds %zu original%s, %zu of them new%s", copy, result.originals,
                plural(result.originals), result.copied,
                result.is_recorded ? ""
                                   : "; the archive cannot be written, so it has no note of this");
            if (result.only_in_copy > 0 && !options.prune) {
                say("only the copy has %zu; --prune deletes those past retention",
                    result.only_in_copy);
            }
            status = sum_up(&result, &printer);
        }
    }
    close_archive(&opened);
    return status;
}

static exit_status restore(const arguments *given)
{
    const char *folder = option_text(given, "archive");
    if (folder == NULL) {
        return usage_error(given, "--archive DIR is missing");
    }
    tacho_error error;
    tacho_trust *trust = NULL;
    remark_printer printer;
    backup_result result;
    exit_status status = open_trust(given, &trust);
    backup_options options = options_from(given, &printer);
    if (status == EXIT_DONE) {
        status = conclude(
            backup_restore(given->operands[0], folder, trust, &options, &result, &error), &error);
        progress_clear();
        if (status == EXIT_DONE) {
            say("restored %zu original%s to %s, as of %s UTC; %s", result.originals,
                plural(result.originals), folder, format_minute(result.made).text,
                result.problems == 0 ? "every hash and verdict is as it was"
                                     : "it is not as it was");
            status = sum_up(&result, &printer);
        }
    }
    tacho_trust_free(trust);
    return status;
}

const command archive_backup_command = {
    .name = "archive backup",
    .summary = "bring a copy of the archive up to date",
    .operands = "COPY",
    .description =
        "Copies the originals that the folder COPY lacks, the roots and what people have "
        "entered, while the archive is in use. What is damaged in the archive is not "
        "copied, and makes the exit status 1. What the archive no longer has stays in "
        "the copy.",
    .options =
        (const option_spec[]){
            ARCHIVE_OPTIONS, OPTION("verify", NULL, "hash all on both sides, and mend the copy"),
            OPTION("prune", NULL, "delete what only the copy has, if past retention"), JSON_OPTION,
            END_OF_OPTIONS},
    .example = "tacho archive backup --archive fleet fleet-copy",
    .run = backup,
};

const command archive_restore_command = {
    .name = "archive restore",
    .summary = "make an archive of a copy, and prove it whole",
    .operands = "COPY",
    .description = "Makes an archive in a new or empty folder. Every file is hashed, and every "
                   "original verified again. If anything is not as it was at the backup, the rest "
                   "is restored and the exit status is 1.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho archive restore --archive restored fleet-copy",
    .run = restore,
};
