#include "archive/station.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

#define LOOK_INTERVAL MILLISECONDS(250)
#define FOLDER_INTERVAL SECONDS(1)

typedef struct station {
    tacho_archive *archive;
    const station_options *options;
    card_service *service;
    /* The insertions that have been dealt with, so that each is downloaded once. */
    reader_list served;
    char last_trouble[sizeof((tacho_error){0}).message];
} station;

void station_tell(const station_options *options, bool for_driver, const char *format, ...)
{
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    options->tell(for_driver, line, options->context);
}

/* The same trouble is told once, not four times a second. */
static void note_state(station *depot, const char *trouble)
{
    if (!text_equal(depot->last_trouble, trouble)) {
        TEXT_COPY(depot->last_trouble, trouble);
        station_tell(depot->options, trouble[0] == '\0', "%s",
                     trouble[0] == '\0' ? "Ready. Insert a card." : trouble);
    }
}

static bool keep_going(const tacho_progress *progress, void *context)
{
    (void)progress;
    const station_options *options = context;
    return options->goes_on(options->context);
}

static void pass_note(const char *text, void *context)
{
    station_tell(context, false, "%s", text);
}

static tacho_text holder_in(const char *path)
{
    tacho_file *file = NULL;
    tacho_text holder = {"This card"};
    if (tacho_file_open(path, 0, &file, NULL) == TACHO_OK) {
        holder = summary_title(tacho_file_summary(file));
    }
    tacho_file_free(file);
    return holder;
}

static void serve_reader(const station *depot, const char *reader)
{
    const station_options *options = depot->options;
    tacho_download_options download = {.reader = reader,
                                       .no_mark = options->no_mark,
                                       .progress = keep_going,
                                       .note = pass_note,
                                       .context = (void *)options};
    tacho_download_result result;
    tacho_error error;
    station_tell(options, true, "Reading the card. Leave it in.");
    tacho_status status = tacho_archive_download_card(depot->archive, &download, &result, &error);
    const tacho_stored_file *stored = &result.files[0];
    if (status != TACHO_OK) {
        station_tell(options, true, "NOT DONE: %s.", error.message);
    } else if (stored->verdict == TACHO_AUTHENTIC ||
               (stored->verdict == TACHO_INCOMPLETE && !card_signs(stored->kind))) {
        station_tell(options, true, "Done: %s. Take your card.", holder_in(stored->path).text);
    } else {
        station_tell(options, true, "Stored, but %s: %s. Take your card, and tell the office.",
                     tacho_verdict_name(stored->verdict), holder_in(stored->path).text);
    }
}

static reader_state *served_state(station *depot, const char *name)
{
    for (size_t i = 0; i < depot->served.count; i++) {
        if (text_equal(depot->served.readers[i].name, name)) {
            return &depot->served.readers[i];
        }
    }
    return NULL;
}

/* A restarted pcscd counts insertions from zero, so a card that is in by then is read again: it
 * may be another, and reading one twice loses nothing. */
static void look_at_readers(station *depot)
{
    tacho_error error;
    reader_list now = {.count = 0};
    if ((depot->service == NULL && card_service_open(&depot->service, &error) != TACHO_OK) ||
        card_service_look(depot->service, LOOK_INTERVAL, &now, &error) != TACHO_OK) {
        card_service_close(depot->service);
        depot->service = NULL;
        depot->served.count = 0;
        note_state(depot, error.message);
        clock_sleep(LOOK_INTERVAL);
        return;
    }
    note_state(depot, now.count == 0 ? "no card reader was found; plug one in" : "");
    for (size_t i = 0; i < now.count && depot->options->goes_on(depot->options->context); i++) {
        const reader_state *reader = &now.readers[i];
        const reader_state *before = served_state(depot, reader->name);
        if (reader->has_card &&
            (before == NULL || !before->has_card || before->events != reader->events)) {
            serve_reader(depot, reader->name);
        }
    }
    depot->served = now;
}

void station_run(tacho_archive *archive, const station_options *options)
{
    station depot = {.archive = archive, .options = options, .last_trouble = "starting"};
    delivery_watch watch = {0};
    microseconds next_folder_look = 0;
    while (options->goes_on(options->context)) {
        look_at_readers(&depot);
        if (options->watched_folder != NULL && clock_monotonic() >= next_folder_look) {
            delivery_watch_look(&watch, archive, options, clock_monotonic());
            next_folder_look = clock_monotonic() + FOLDER_INTERVAL;
        }
    }
    delivery_watch_free(&watch);
    card_service_close(depot.service);
}
