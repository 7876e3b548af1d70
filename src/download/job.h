/* What every download has: its options, its roots, its capture, and the files that it stores. */
#ifndef DOWNLOAD_JOB_H
#define DOWNLOAD_JOB_H

#include "card/session.h"
#include "link/radio.h"
#include "trust/verification.h"

enum {
    /* A transfer or file that fails its check is fetched this often in all, then kept. */
    MOST_FETCHES = 3
};

/* How an archive narrows a unit's download to the days that it lacks. */
typedef struct day_filter {
    /* Given the overview, may move the first day earlier. */
    tacho_time (*begin)(void *context, const tacho_summary *overview, tacho_time first);
    bool (*wants)(void *context, tacho_time day);
    /* The unit has no data for a day that is over. */
    void (*has_no_data)(void *context, tacho_time day);
    void *context;
} day_filter;

typedef struct download_job {
    tacho_download_options options;
    const day_filter *filter; /* or NULL */
    tacho_download_result *result;
    tacho_trust *own_trust;
    bool capturing;
    capture_writer writer;
    capture replay;
    const serial_link *replayed_line; /* or NULL */
    card_manner card_manner;
    bool on_built_in_port; /* for want of an adapter */
    bool is_for_card_in_unit;
    bool cancelled;
} download_job;

/* Checks the options and that the output can be written. job_end follows in any case. */
tacho_status job_begin(download_job *job, const tacho_download_options *options,
                       tacho_download_result *result, tacho_error *error);
tacho_status job_begin_capture(download_job *job, bool of_card, const char *device,
                               tacho_error *error);
void job_end(download_job *job);

void job_note(const download_job *job, const char *format, ...) PRINTF_LIKE(2);
/* Works out the rate and the time left, unless `elapsed` is 0. False once the caller has
 * cancelled. */
bool job_progress(download_job *job, const char *step, uint64_t bytes, uint64_t bytes_left,
                  microseconds elapsed);

/* The error of a download that was cancelled. */
tacho_status job_interrupted(tacho_error *error);

/* A download on its way to the disk. Until it is whole its name ends in ".partial". */
typedef struct download_store {
    download_job *job;
    output_file file;
    path_text final_path;
    bool is_extra; /* a card beside a unit's download, which `output` does not name */
    byte_buffer contents;
} download_store;

/* Creates the file, under the name that its first bytes give it. */
tacho_status store_begin(download_store *store, tacho_bytes start, tacho_error *error);
/* The bytes are durable when this returns. */
tacho_status store_append(download_store *store, tacho_bytes bytes, tacho_error *error);
/* Gives a whole file its final name; verifies it and adds it to the result, whole or not. */
tacho_status store_end(download_store *store, bool whole, tacho_error *error);

/* All three steps for a download that is complete in memory. */
tacho_status store_at_once(download_job *job, tacho_bytes contents, bool whole, bool is_extra,
                           tacho_error *error);

/* What a file lacks though it may be whole and authentic, with the cure; or an empty text. */
typedef struct download_warning {
    char text[1536];
} download_warning;

download_warning stored_file_warning(const tacho_stored_file *stored);
/* It is a download, but memory or OpenSSL failed before it had a verdict. */
static inline bool stored_file_is_unjudged(const tacho_stored_file *stored)
{
    return stored->verdict == TACHO_UNREADABLE && stored->kind != TACHO_KIND_UNKNOWN;
}

/* The members of the object that `tacho download --json` gives. */
void stored_file_write_json_members(const tacho_stored_file *stored,
                                    const download_warning *warning, byte_buffer *json);

/* The folder that downloads go to. */
path_text output_folder(const tacho_download_options *options);

/* The downloads themselves, over links that the caller owns. */
tacho_status download_unit_over(download_job *job, serial_link *link, tacho_error *error);
tacho_status download_card_through_unit(download_job *job, serial_link *link, tacho_error *error);
/* TACHO_ERROR_DEVICE with `*is_foreign` set: it is no tachograph card. */
tacho_status download_card_over(download_job *job, card_link *link, bool *is_foreign,
                                tacho_error *error);

typedef tacho_status serial_download(download_job *job, serial_link *link, tacho_error *error);

/* Runs one of the first two, with its capture: on the unit that the options name, or on a radio
 * that the caller owns. */
tacho_status download_over_bluetooth(download_job *job, serial_download *download,
                                     tacho_error *error);
tacho_status download_over_radio(download_job *job, radio_link *radio, serial_download *download,
                                 tacho_error *error);

/* As tacho_download_unit, with a filter. */
tacho_status download_unit_filtered(const tacho_download_options *options, const day_filter *filter,
                                    tacho_download_result *result, tacho_error *error);

#endif
