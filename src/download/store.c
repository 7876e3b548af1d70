#include <stdio.h>

#include "base/directory.h"
#include "base/json.h"
#include "base/spoken.h"
#include "base/text.h"
#include "ddd/believable.h"
#include "download/job.h"
#include "text/local_forms.h"

static bool output_is_folder(const char *output)
{
    return output == NULL || text_ends_with_any_case(output, "/") ||
           file_examine(output).is_directory;
}

path_text output_folder(const tacho_download_options *options)
{
    if (output_is_folder(options->output)) {
        return path_printf("%s", options->output == NULL ? "." : options->output);
    }
    return path_directory(options->output);
}

/* A unit's download is named by the unit's clock, a card's by ours. */
static path_text conventional_path(const tacho_download_options *options, tacho_bytes start)
{
    tacho_file *file = NULL;
    tacho_file_name name = {"download.DDD"};
    if (tacho_file_parse(start, 0, &file, NULL) == TACHO_OK) {
        const tacho_summary *summary = tacho_file_summary(file);
        name = tacho_name_download(
            summary, summary->downloaded == TACHO_NO_TIME ? clock_utc() : summary->downloaded,
            options->naming);
    }
    tacho_file_free(file);
    return options->output == NULL ? path_printf("%s", name.text)
                                   : path_join(output_folder(options).text, name.text);
}

tacho_status store_begin(download_store *store, tacho_bytes start, tacho_error *error)
{
    const tacho_download_options *options = &store->job->options;
    store->final_path = store->is_extra || output_is_folder(options->output)
                            ? conventional_path(options, start)
                            : path_printf("%s", options->output);
    tacho_status status =
        output_create(&store->file, path_printf("%s.partial", store->final_path.text).text, error);
    if (status == TACHO_OK) {
        status = store_append(store, start, error);
    }
    return status == TACHO_OK ? directory_sync(output_folder(options).text, error) : status;
}

tacho_status store_append(download_store *store, tacho_bytes bytes, tacho_error *error)
{
    tacho_status status = output_append(&store->file, bytes, error);
    if (status == TACHO_OK) {
        buffer_append(&store->contents, bytes);
        status = output_sync(&store->file, error);
    }
    return status;
}

static download_warning warning_of(tacho_file *file)
{
    download_warning warning = {""};
    withheld_days days = file_withheld_days(file);
    if (days.count == 0) {
        return warning;
    }
    phrase_text when = days.count > 1 ? phrase(tr("%s to %s"), show_day(days.first_day).text,
                                               show_day(days.last_day).text)
                                      : phrase("%s", show_day(days.first_day).text);
    SPOKEN_PRINT(
        warning.text, "%s %s",
        phrase(
            tr_count(
                "the unit gave %zu day without any activity (%s), withheld under the lock of %s.",
                "the unit gave %zu days without any activity (%s), withheld under the lock of %s.",
                days.count),
            days.count, when.text,
            days.company.text[0] == '\0' ? tr("a company that it does not name")
                                         : lock_in_words(days.company.text))
            .text,
        tr(WITHHELD_CURE));
    return warning;
}

download_warning stored_file_warning(const tacho_stored_file *stored)
{
    download_warning warning = {""};
    tacho_file *file = NULL;
    if (stored->kind == TACHO_VEHICLE_UNIT &&
        tacho_file_open(stored->path, 0, &file, NULL) == TACHO_OK) {
        warning = warning_of(file);
    }
    tacho_file_free(file);
    return warning;
}

/* Fails only where the system does, which leaves the file without a verdict. */
static tacho_status judge(download_store *store, tacho_stored_file *stored, tacho_error *failure)
{
    tacho_file *file = NULL;
    tacho_verification *verification = NULL;
    tacho_error error = {TACHO_OK, ""};
    if (file_adopt(&store->contents,
                   /* TRANSLATORS: Stands for a file's name. */
                   tr("the download"), 0, &file, &error) == TACHO_OK &&
        tacho_verify(store->job->options.trust, file, &verification, &error) == TACHO_OK) {
        stored->kind = file->kind;
        stored->verdict = verification->verdict;
        TEXT_COPY(stored->reason, tr_again(verification->reason).text);
    } else {
        stored->kind = file == NULL ? TACHO_KIND_UNKNOWN : file->kind;
        TEXT_COPY(stored->reason, error.message);
    }
    download_warning warning = file == NULL ? (download_warning){""} : warning_of(file);
    if (warning.text[0] != '\0') {
        job_note(store->job, "%s", warning.text);
    }
    if (stored->partial && stored->verdict == TACHO_AUTHENTIC) {
        stored->verdict = TACHO_INCOMPLETE;
        TEXT_COPY(stored->reason, tr("the download did not finish; what it holds is authentic"));
    }
    tacho_verification_free(verification);
    tacho_file_free(file);
    return error.status == TACHO_ERROR_SYSTEM
               ? error_set(failure, error.status, "%s is kept, but was not verified: %s",
                           stored->path, error.message)
               : TACHO_OK;
}

tacho_status store_end(download_store *store, bool whole, tacho_error *error)
{
    tacho_download_result *result = store->job->result;
    if (!store->file.open || store->file.size == 0) {
        output_discard(&store->file);
        buffer_free(&store->contents);
        return TACHO_OK;
    }
    tacho_status status =
        whole ? output_rename(&store->file, store->final_path.text, error) : TACHO_OK;
    output_close(&store->file);
    tacho_stored_file *stored =
        &result->files[LEAST(result->file_count, COUNT_OF(result->files) - 1)];
    result->file_count = (size_t)(stored - result->files) + 1;
    *stored = (tacho_stored_file){.partial = !whole || status != TACHO_OK};
    memcpy(stored->path, store->file.path.text, sizeof stored->path);
    if (!stored->partial && !text_equal(stored->path, store->final_path.text)) {
        job_note(store->job, "%s exists, and is left as it is", store->final_path.text);
    }
    tacho_status judged = judge(store, stored, status == TACHO_OK ? error : NULL);
    return status == TACHO_OK ? judged : status;
}

tacho_status store_at_once(download_job *job, tacho_bytes contents, bool whole, bool is_extra,
                           tacho_error *error)
{
    download_store store = {.job = job, .is_extra = is_extra};
    tacho_status status = store_begin(&store, contents, error);
    tacho_status ended =
        store_end(&store, whole && status == TACHO_OK, status == TACHO_OK ? error : NULL);
    return status == TACHO_OK ? ended : status;
}

void stored_file_write_json_members(const tacho_stored_file *stored,
                                    const download_warning *warning, byte_buffer *json)
{
    json_put_string(json, "file", stored->path);
    json_put_string(json, "kind", tacho_kind_name(stored->kind));
    json_put_string(json, "verdict",
                    stored_file_is_unjudged(stored) ? NULL : tacho_verdict_name(stored->verdict));
    json_put_text(json, "reason", stored->reason);
    json_put_bool(json, "partial", stored->partial);
    json_put_bool(json, "marked", stored->marked);
    json_put_text(json, "warning", warning->text);
}
