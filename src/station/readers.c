/* Downloading each card that is put into a reader. */
#include "station/readers.h"

#include "base/text.h"
#include "ddd/card_language.h"
#include "ddd/file.h"
#include "text/translate.h"

#define LOOK_INTERVAL MILLISECONDS(250)

/* The same trouble is told once, not four times a second. */
static void note_state(reader_watch *depot, const char *trouble)
{
    if (!text_equal(depot->last_trouble, trouble)) {
        TEXT_COPY(depot->last_trouble, trouble);
        station_tell(depot->options, trouble[0] == '\0', "%s",
                     trouble[0] == '\0' ? tr("Ready. Insert a card.") : trouble);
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

static void tell_holder(const station_options *options, const tacho_stored_file *stored)
{
    tacho_file *file = NULL;
    tacho_text holder;
    language preferred = language_now();
    TEXT_COPY(holder.text, tr("This card"));
    if (tacho_file_open(stored->path, 0, &file, NULL) == TACHO_OK) {
        holder = summary_title(tacho_file_summary(file));
        preferred = options->speaks_to_holder ? card_language(file, preferred) : preferred;
    }
    tacho_file_free(file);
    language before = language_use(preferred);
    if (stored->verdict == TACHO_AUTHENTIC ||
        (stored->verdict == TACHO_INCOMPLETE && !card_signs(stored->kind))) {
        station_tell(options, true, "Done: %s. Take your card.", holder.text);
    } else {
        /* TRANSLATORS: A verdict, and the holder's name. */
        station_tell(options, true, "Stored, but %s: %s. Take your card, and tell the office.",
                     tr(tacho_verdict_name(stored->verdict)), holder.text);
    }
    language_use(before);
}

static void serve_reader(const reader_watch *depot, const char *reader)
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

    if (status != TACHO_OK) {
        station_tell(options, true, "NOT DONE: %s.", error.message);
    } else {
        tell_holder(options, &result.files[0]);
    }
}

static reader_state *served_state(reader_watch *depot, const char *name)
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
void reader_watch_look(reader_watch *depot)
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
    note_state(depot, now.count == 0 ? tr("no card reader was found; plug one in") : "");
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
