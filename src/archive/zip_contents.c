/* Each driver's and vehicle's days within the period of a zip. */
#include "archive/zip_contents.h"

#include <stdlib.h>

#include "archive/cover.h"
#include "archive/logs.h"
#include "archive/sightings.h"
#include "base/clock.h"
#include "base/text.h"
#include "text/local_forms.h"

typedef enum day_state {
    DAY_HELD,
    DAY_EMPTY,
    DAY_WITHHELD,
    DAY_LACKING
} day_state;

static void add_line(byte_buffer *lines, path_text line)
{
    buffer_printable(lines, line.text);
    buffer_byte(lines, '\n');
}

void contents_note_loss(zip_contents *contents, tacho_archive *archive,
                        const tacho_archived_file *file, bool exists)
{
    contents->lost++;
    add_line(&contents->warnings,
             path_printf(
                 exists
                     ? tr("%s (%s): the original %s has changed or cannot be read, and is left out")
                     : tr("%s (%s): the original %s is missing from the archive, and is left out"),
                 file->name, file->subject, path_name(file->path)));
    database_run(&archive->index,
                 "INSERT OR IGNORE INTO left_out SELECT id FROM files WHERE sha256 = ?1",
                 WITH(TEXT(file->sha256)));
}

static void add_heading(zip_contents *contents, bool is_vehicle, const char *name,
                        const char *subject)
{
    buffer_byte(&contents->subjects, '\n');
    add_line(&contents->subjects,
             path_printf("%s %s (%s)", is_vehicle ? tr("Vehicle") : tr("Driver"), name, subject));
}

static void add_statement(zip_contents *contents, const char *name, const char *subject,
                          bool is_hole, path_text words)
{
    add_line(&contents->subjects, path_printf("  %s", words.text));
    if (is_hole) {
        add_line(&contents->warnings, path_printf("%s (%s): %s", name, subject, words.text));
    }
}

static void add_run(zip_contents *contents, const archive_subject *who, day_state state,
                    tacho_span run)
{
    size_t days = (size_t)((run.end - run.start) / DAY);
    add_statement(contents, who->name, who->subject, state >= DAY_WITHHELD,
                  path_printf(state == DAY_HELD ? tr("covers %s to %s (%s)")
                              : state == DAY_EMPTY
                                  ? tr("passes over %s to %s (%s), for which the unit had no data")
                              : state == DAY_WITHHELD
                                  ? tr("lacks %s to %s (%s), withheld by the unit")
                                  : tr("lacks %s to %s (%s)"),
                              show_day(run.start).text, show_day(run.end - DAY).text,
                              phrase(tr_count("%zu day", "%zu days", days), days).text));
}

static day_state state_of(const span_list known[DAY_LACKING], tacho_time day)
{
    day_state state = DAY_HELD;
    while (state < DAY_LACKING && !spans_hold(&known[state], day)) {
        state++;
    }
    return state;
}

/* An open end is that of what is known. Today is still running, and after a departure nothing is
 * due. */
static tacho_span period_for(const archive_subject *who, const tacho_selection *selection,
                             const span_list known[DAY_LACKING])
{
    tacho_span all = {END_OF_TIME, TACHO_NO_TIME};
    for (size_t i = 0; i < DAY_LACKING; i++) {
        if (known[i].count > 0) {
            all.start = LEAST(all.start, known[i].items[0].start);
            all.end = MOST(all.end, known[i].items[known[i].count - 1].end);
        }
    }
    tacho_time owed = who->gone == TACHO_NO_TIME ? day_of(clock_utc())
                                                 : LEAST(day_of(clock_utc()), who->gone + DAY);
    return (tacho_span){selection->from != TACHO_NO_TIME ? day_of(selection->from) : all.start,
                        selection->to != TACHO_NO_TIME
                            ? LEAST(day_of(selection->to) + DAY, MOST(owed, all.end))
                            : all.end};
}

static void add_subject(zip_contents *contents, tacho_archive *archive, const archive_subject *who,
                        const tacho_selection *selection)
{
    span_list known[DAY_LACKING] = {archive_held_days(archive, who->is_vehicle, who->subject),
                                    archive_empty_days(archive, who->subject),
                                    archive_withheld_days(archive, who->subject)};
    tacho_span period = period_for(who, selection, known);
    add_heading(contents, who->is_vehicle, who->name, who->subject);
    if (period.start >= period.end) {
        bool had_gone = who->gone != TACHO_NO_TIME && who->gone < selection->from;
        add_statement(contents, who->name, who->subject, !had_gone,
                      had_gone
                          ? path_printf(who->is_vehicle ? tr("was sold on %s") : tr("left on %s"),
                                        show_day(who->gone).text)
                          : path_printf("%s", tr("lacks every day of the period")));
    }
    for (tacho_time start = period.start, end = start + DAY; start < period.end; end += DAY) {
        if (end == period.end || state_of(known, end) != state_of(known, start)) {
            add_run(contents, who, state_of(known, start), (tacho_span){start, end});
            start = end;
        }
    }
    for (size_t i = 0; i < DAY_LACKING; i++) {
        contents->subjects.failed |= known[i].failed;
        free(known[i].items);
    }
}

/* Whoever asks for the whole fleet asks for these too. */
static tacho_status add_never_downloaded(zip_contents *contents, tacho_archive *archive,
                                         const tacho_selection *selection, tacho_error *error)
{
    sighting_list list = {0};
    tacho_status status = archive_never_downloaded(archive, &list, error);
    for (size_t i = 0; i < list.seen.count; i++) {
        const sighting *seen = &list.seen.items[i];
        if (seen->last >= selection->from &&
            (selection->to == TACHO_NO_TIME || seen->first <= selection->to)) {
            add_heading(contents, seen->is_vehicle, seen->name, seen->subject);
            add_statement(contents, seen->name, seen->subject, true,
                          path_printf(seen->is_vehicle
                                          ? tr("lacks every day: it is on the drivers' cards from "
                                               "%s to %s, but was never downloaded")
                                          : tr("lacks every day: the card is in the units' records "
                                               "from %s to %s, but was never downloaded"),
                                      show_day(seen->first).text, show_day(seen->last).text));
        }
    }
    sighting_list_free(&list);
    return status;
}

static void note_log(zip_contents *contents, const tacho_archived_file *file)
{
    if (contents->logs++ == 0) {
        buffer_printf(&contents->subjects, "\n%s\n",
                      tr("US logs. Their days are the carrier's. Their check values have no key, "
                         "so one that is consistent does not show who wrote it."));
    }
    path_text words =
        path_printf(tr("the log with the SHA-256 %.12s... is %s%s%s"), file->sha256,
                    tr(consistency_in_words(file->is_consistent)), file->is_consistent ? "" : ": ",
                    file->is_consistent ? "" : file->reason);
    add_line(&contents->subjects,
             path_printf("  %s (%s): %s", file->name, file->subject, words.text));
    if (!file->is_consistent) {
        add_line(&contents->warnings,
                 path_printf("%s (%s): %s", file->name, file->subject, words.text));
    }
}

static void note_doubts(zip_contents *contents, const file_list *files)
{
    for (size_t i = 0; i < files->files.count; i++) {
        const tacho_archived_file *file = &files->files.items[i];
        if (file->is_log) {
            note_log(contents, file);
        } else if (file->verdict != TACHO_AUTHENTIC) {
            add_line(&contents->warnings,
                     path_printf(file->counts ? tr("%s (%s): the file with the SHA-256 %.12s... is "
                                                   "%s, and only what verifies in it is cover: %s")
                                              : tr("%s (%s): the file with the SHA-256 %.12s... is "
                                                   "%s, and is no cover: %s"),
                                 file->name, file->subject, file->sha256,
                                 tr(tacho_verdict_name(file->verdict)),
                                 tr_again(file->reason).text));
        }
    }
}

static tacho_status add_chosen(zip_contents *contents, tacho_archive *archive,
                               const tacho_selection *selection, bool of_logs, tacho_error *error)
{
    database *index = &archive->index;
    subject_list known = {0};
    tacho_status status =
        (of_logs ? archive_log_drivers : archive_subjects)(archive, &known, error);
    for (size_t i = 0; status == TACHO_OK && i < known.subjects.count; i++) {
        const archive_subject *who = &known.subjects.items[i];
        if (database_number(index, "SELECT 1 FROM chosen WHERE kind = ?1 AND subject = ?2",
                            WITH(NUMBER(of_logs ? KIND_OF_LOGS : subject_kind(who->is_vehicle)),
                                 TEXT(who->subject)),
                            0) != 0) {
            add_subject(contents, archive, who, selection);
        }
    }
    subject_list_free(&known);
    return status;
}

tacho_status contents_gather(zip_contents *contents, tacho_archive *archive,
                             const tacho_selection *selection, const file_list *files,
                             tacho_error *error)
{
    tacho_status status = add_chosen(contents, archive, selection, false, error);
    if (status == TACHO_OK && selection->driver == NULL && selection->vehicle == NULL) {
        status = add_never_downloaded(contents, archive, selection, error);
    }
    note_doubts(contents, files);
    status = status == TACHO_OK ? add_chosen(contents, archive, selection, true, error) : status;
    status = status == TACHO_OK ? database_status(&archive->index, error) : status;
    return status == TACHO_OK && (contents->warnings.failed || contents->subjects.failed)
               ? error_no_memory(error)
               : status;
}

void contents_write(const zip_contents *contents, const tacho_selection *selection,
                    byte_buffer *text)
{
    buffer_printf(text, "%s\n",
                  contents->warnings.size == 0 ? tr("Nothing is lacking.") : tr("WARNINGS"));
    buffer_append(text, buffer_bytes(&contents->warnings));
    buffer_printf(text, "\n%s\n",
                  phrase(tr("What the files cover from %s to %s, in UTC days. Made on %s."),
                         selection->from == TACHO_NO_TIME ? tr("the first download")
                                                          : show_day(selection->from).text,
                         selection->to == TACHO_NO_TIME ? tr("the last download")
                                                        : show_day(selection->to).text,
                         show_day(clock_utc()).text)
                      .text);
    buffer_append(text, buffer_bytes(&contents->subjects));
}

void contents_free(zip_contents *contents)
{
    buffer_free(&contents->warnings);
    buffer_free(&contents->subjects);
}
