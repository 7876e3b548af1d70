/* A download over Bluetooth: reaching the unit, with the operator kept informed. */
#include "link/bluetooth.h"
#include "download/job.h"

enum {
    USUAL_SEARCH_SECONDS = 12
};

typedef struct bluetooth_wait {
    download_job *job;
    bool has_told_digits;
    bool is_over; /* the download, whose last progress must stand */
} bluetooth_wait;

static bool goes_on(const char *step, void *context)
{
    const bluetooth_wait *wait = context;
    return wait->is_over ? !wait->job->cancelled : job_progress(wait->job, step, 0, 0, 0);
}

static tacho_pairing_answer confirm(const char *unit, const char *digits, void *context)
{
    bluetooth_wait *wait = context;
    const tacho_download_options *options = &wait->job->options;
    if (!wait->has_told_digits) {
        job_note(wait->job, "pairing with %s: check that it shows %s, and confirm there and here",
                 unit, digits);
    }
    wait->has_told_digits = true;
    return options->confirm_pairing(unit, digits, options->context);
}

tacho_status download_over_radio(download_job *job, radio_link *radio, serial_download *download,
                                 tacho_error *error)
{
    tacho_status status = job_begin_capture(job, false, radio->name, error);
    if (status == TACHO_OK) {
        packet_line line;
        status = download(job, packet_line_open(&line, radio, job->capturing ? &job->writer : NULL),
                          error);
        serial_close(&line.link);
    }
    return status;
}

tacho_status download_over_bluetooth(download_job *job, serial_download *download,
                                     tacho_error *error)
{
    const tacho_download_options *options = &job->options;
    bluetooth_wait wait = {.job = job};
    bluetooth_watcher watcher = {goes_on, options->confirm_pairing == NULL ? NULL : confirm, &wait};
    radio_link *radio = NULL;
    tacho_status status = bluetooth_open(
        options->bluetooth,
        SECONDS(options->wait_seconds == 0 ? USUAL_SEARCH_SECONDS : options->wait_seconds),
        &watcher, &radio, error);
    if (status != TACHO_OK) {
        return job->cancelled ? job_interrupted(error) : status;
    }
    status = download_over_radio(job, radio, download, error);
    wait.is_over = true;
    radio->calls->close(radio);
    return status;
}
