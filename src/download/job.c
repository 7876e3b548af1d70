#include "download/job.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/directory.h"
#include "base/spoken.h"
#include "kwp/frame.h"
#include "text/translate.h"

static tacho_status check_options(const tacho_download_options *options, tacho_error *error)
{
    bool known_rate = options->baud == 0;
    for (size_t i = 0; i < KWP_RATE_COUNT; i++) {
        known_rate |= options->baud == kwp_rates[i];
    }
    const char *fault = NULL;
    if (!known_rate) {
        fault = tr("the baud rate must be 9600, 19200, 38400, 57600 or 115200");
    } else if (options->slot > 2) {
        fault = tr("the slot must be 1 or 2");
    } else if (options->to != TACHO_NO_TIME && options->from > options->to) {
        fault = tr("the first day is later than the last");
    } else if (options->all_days && options->from != TACHO_NO_TIME) {
        fault = tr("ask for all days or for a first day, not both");
    } else if ((options->port != NULL || options->slot != 0) && options->reader != NULL) {
        fault = tr("a card is read by a reader, or through a port and slot; give only one");
    } else if (options->replay != NULL && (options->port != NULL || options->reader != NULL)) {
        fault = tr("a replay takes the place of the port or reader; give only one");
    } else if (options->bluetooth != NULL && (options->port != NULL || options->reader != NULL)) {
        fault = tr("Bluetooth takes the place of the port or reader; give only one");
    } else if (options->bluetooth != NULL && options->baud != 0) {
        fault = tr("Bluetooth has no baud rate; leave it out");
    }
    return fault == NULL ? TACHO_OK : error_set(error, TACHO_ERROR_ARGUMENT, "%s", fault);
}

/* Better to learn it now than after ten minutes in the cab. */
static tacho_status check_output(const tacho_download_options *options, tacho_error *error)
{
    path_text folder = output_folder(options);
    tacho_status status = directory_create(folder.text, error);
    output_file probe = {0};
    if (status == TACHO_OK &&
        output_create(&probe, path_join(folder.text, ".tacho-probe").text, NULL) != TACHO_OK) {
        status = error_set(error, TACHO_ERROR_OUTPUT,
                           "cannot write in the folder %s; choose another", folder.text);
    }
    output_discard(&probe);
    return status;
}

tacho_status job_begin(download_job *job, const tacho_download_options *options,
                       tacho_download_result *result, tacho_error *error)
{
    *job = (download_job){.options = *options, .result = result};
    *result = (tacho_download_result){.file_count = 0};
    tacho_status status = check_options(options, error);
    if (status == TACHO_OK && options->replay != NULL) {
        status = capture_read(options->replay, &job->replay, error);
    }
    if (status == TACHO_OK && options->replay != NULL && options->bluetooth != NULL &&
        !job->replay.of_bluetooth) {
        status = error_set(error, TACHO_ERROR_ARGUMENT,
                           "%s is no capture of Bluetooth; replay it without --bluetooth",
                           options->replay);
    }
    if (status == TACHO_OK) {
        status = check_output(options, error);
    }
    if (status == TACHO_OK && options->trust == NULL) {
        status = tacho_trust_new(&job->own_trust, error);
        job->options.trust = job->own_trust;
    }
    return status;
}

static void end_capture(download_job *job)
{
    tacho_error error;
    if (job->capturing && capture_finish(&job->writer, &error) != TACHO_OK) {
        job_note(job, "the capture is cut short: %s", error.message);
    }
    job->capturing = false;
}

tacho_status job_begin_capture(download_job *job, bool of_card, const char *device,
                               tacho_error *error)
{
    const char *path = job->options.capture;
    if (path == NULL) {
        return TACHO_OK;
    }
    end_capture(job);
    bool has_packets = job->options.bluetooth != NULL && job->options.replay == NULL;
    const char *medium = of_card ? "card" : has_packets ? "bluetooth" : "serial";
    tacho_status status = capture_create(&job->writer, path, medium, device, error);
    job->capturing = status == TACHO_OK;
    if (job->capturing && strcmp(job->writer.file.path.text, path) != 0) {
        job_note(job, "%s exists, so the capture goes to %s", path, job->writer.file.path.text);
    }
    return status;
}

void job_end(download_job *job)
{
    end_capture(job);
    capture_free(&job->replay);
    tacho_trust_free(job->own_trust);
}

void job_note(const download_job *job, const char *format, ...)
{
    if (job->options.note == NULL) {
        return;
    }
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    spoken_format(text, sizeof text, format, arguments);
    va_end(arguments);
    job->options.note(text, job->options.context);
}

bool job_progress(download_job *job, const char *step, uint64_t bytes, uint64_t bytes_left,
                  microseconds elapsed)
{
    if (job->options.progress == NULL || job->cancelled) {
        return !job->cancelled;
    }
    tacho_progress progress = {.step = step, .bytes = bytes, .seconds_left = -1};
    progress.fraction = bytes == 0 ? 0 : (double)bytes / (double)(bytes + bytes_left);
    if (bytes > 0 && elapsed > 0) {
        progress.bytes_per_second = (double)bytes * 1e6 / (double)elapsed;
        progress.seconds_left = (double)bytes_left / progress.bytes_per_second;
    }
    job->cancelled = !job->options.progress(&progress, job->options.context);
    return !job->cancelled;
}

tacho_status job_interrupted(tacho_error *error)
{
    return error_set(error, TACHO_ERROR_CANCELLED, "the download was interrupted");
}
