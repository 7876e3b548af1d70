/* One download at a time, on a thread of its own, so that it outlasts the page that began it. */
#ifndef WEB_DOWNLOADER_H
#define WEB_DOWNLOADER_H

#include "base/buffer.h"
#include "base/path.h"
#include "base/threads.h"
#include "download/job.h"
#include "text/translate.h"
#include "web/office.h"

typedef struct download_order {
    bool of_card;
    bool over_bluetooth;
    path_text device; /* a port, reader or unit; empty for the only one */
    language speaks;  /* of its steps and messages */
} download_order;

typedef struct download_state {
    download_order order;
    bool is_running;
    bool is_cancelled;
    char step[128];
    tacho_progress progress; /* without its step */
    char digits[8];          /* while a pairing waits for their confirmation */
    bool has_confirmed;
    char notes[8][1024]; /* the latest */
    size_t note_count;
    tacho_download_result result;
    download_warning warning; /* of the first file */
    tacho_error error;
} download_state;

typedef struct downloader {
    const office_options *options;
    thread_lock lock; /* over what follows */
    bool has_thread;
    thread_handle thread;
    download_state state;
} downloader;

void downloader_init(downloader *downloads, const office_options *options);
/* TACHO_ERROR_ARGUMENT: one is running. */
tacho_status downloader_start(downloader *downloads, const download_order *order,
                              tacho_error *error);
/* False unless a pairing waits for these digits to be confirmed. */
bool downloader_confirm(downloader *downloads, const char *digits);
void downloader_cancel(downloader *downloads);
void downloader_write_json(downloader *downloads, byte_buffer *json);
/* Cancels and waits. */
void downloader_end(downloader *downloads);

/* The serial ports or card readers that a request may name. */
tacho_status downloader_devices(const downloader *downloads, bool readers,
                                tacho_device_visitor *visit, void *context, tacho_error *error);

#endif
