/* Choosing a batch's drivers, findings and languages. */
#include "office/letters.h"

#include <stdlib.h>

#include "base/text.h"
#include "office/cases.h"
#include "office/company.h"

typedef struct letter_batch {
    mark_list marks; /* only its own */
    office_roster roster;
    place_list rivals;
} letter_batch;

static language language_of(const char *driver, language on_card, void *context)
{
    const letter_batch *batch = context;
    language_parse(roster_row_of(&batch->roster, driver).language, &on_card);
    return on_card;
}

static bool is_in_batch(const char *driver, void *context)
{
    const letter_batch *batch = context;
    for (size_t i = 0; i < batch->marks.marks.count; i++) {
        if (text_equal(batch->marks.marks.items[i].place.subject, driver)) {
            return true;
        }
    }
    return false;
}

static bool includes(const review_subject *subject, const judged_finding *judged, void *context)
{
    letter_batch *batch = context;
    const person_hours *person = subject->findings->people.items;
    finding_place place = infringement_place(person, judged);
    list_infringement_places(person, &batch->rivals);
    return marks_find(&batch->marks, &place, &batch->rivals, NULL) != NULL;
}

/* Whole weeks, so that a finding stays within them when it moves. */
static view_range keep_marks(mark_list *list, int64_t id, const char *driver,
                             const tacho_zone *zone)
{
    view_range range = {END_OF_TIME, TACHO_NO_TIME, zone};
    size_t kept = 0;
    for (size_t i = 0; i < list->marks.count; i++) {
        finding_mark mark = list->marks.items[i];
        if (mark.made.id == id && mark.made.state == STATE_LETTER_ISSUED &&
            (driver == NULL || text_equal(driver, mark.place.subject))) {
            list->marks.items[kept++] = mark;
            range.from =
                LEAST(range.from, monday_of(zone_local(zone, mark.place.moment - FARTHEST_MOVE)));
            range.to = MOST(
                range.to, monday_of(zone_local(zone, mark.place.moment + FARTHEST_MOVE)) + 6 * DAY);
        }
    }
    list->marks.count = kept;
    return range;
}

static tacho_status write_batch(tacho_archive *archive, letter_batch *batch,
                                const review_options *options, output_stream *stream,
                                tacho_error *error)
{
    const char *first = batch->marks.marks.items[0].place.subject;
    const char *last = batch->marks.marks.items[batch->marks.marks.count - 1].place.subject;
    tacho_selection drivers = {.driver = text_equal(first, last) ? first : NULL};
    office_company company = office_read_company(archive);
    report_options letters = {.company = company.name,
                              .language_of = language_of,
                              .otherwise = company.has_language ? &company.speaks : NULL,
                              .is_in_batch = is_in_batch,
                              .includes = includes,
                              .only_with_findings = true,
                              .context = batch};
    review *opened = NULL;
    tacho_status status = review_of_archive(archive, &drivers, options, &opened, error);
    status = status == TACHO_OK ? report_letters(opened, &letters, stream, error) : status;
    review_close(opened);
    return status == TACHO_OK && batch->rivals.failed ? error_no_memory(error) : status;
}

tacho_status letters_write(tacho_archive *archive, int64_t marking_id, const char *driver,
                           const review_options *options, output_stream *stream, tacho_error *error)
{
    letter_batch batch = {.rivals = {0}};
    review_options of_batch = *options;
    of_batch.as_recorded = false;
    tacho_status status = marks_read(archive, TACHO_NO_TIME, &batch.marks, error);
    status = status == TACHO_OK ? roster_read(archive, &batch.roster, error) : status;
    of_batch.range = keep_marks(&batch.marks, marking_id, driver, options->range.zone);
    if (status == TACHO_OK) {
        status = batch.marks.marks.count == 0
                     ? error_set(error, TACHO_ERROR_ARGUMENT, "%s", tr("there are no such letters"))
                     : write_batch(archive, &batch, &of_batch, stream, error);
    }
    marks_free(&batch.marks);
    roster_free(&batch.roster);
    free(batch.rivals.items);
    return status;
}

tacho_status letters_write_report(tacho_archive *archive, review *opened, report_kind kind,
                                  bool for_person, output_stream *stream, tacho_error *error)
{
    letter_batch batch = {.rivals = {0}};
    office_company company = office_read_company(archive);
    tacho_status status = roster_read(archive, &batch.roster, error);
    /* Until the office has chosen anything, the report is that of the command. */
    bool has_languages = for_person && kind != REPORT_TIMESHEET &&
                         (company.has_language || batch.roster.rows.count > 0);
    report_options options = {.company = company.name,
                              .language_of = has_languages ? language_of : NULL,
                              .otherwise = company.has_language ? &company.speaks : NULL,
                              .context = &batch};
    status = status == TACHO_OK ? report_write_with(opened, kind, &options, stream, error) : status;
    roster_free(&batch.roster);
    return status;
}
