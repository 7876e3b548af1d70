/* Marking who has left, what is sold, and what never was ours. */
#include "archive/entries.h"
#include "archive/sightings.h"
#include "base/text.h"
#include "text/translate.h"

/* A whole number, plate or name is meant alone, even where it is also part of another. */
typedef enum name_fit {
    FITS_NOT,
    FITS_IN_PART,
    FITS_WHOLLY
} name_fit;

typedef struct match {
    byte_buffer key;
    name_fit fit;
    size_t count; /* of those that fit so well */
    tacho_text subject;
    marked_subject who;
} match;

static name_fit fit_of(match *found, const char *text)
{
    byte_buffer own = {0};
    buffer_search_key(&own, text);
    const char *key = buffer_string(&found->key);
    name_fit fit = key[0] == '\0' || strstr(buffer_string(&own), key) == NULL ? FITS_NOT
                   : own.size == found->key.size                              ? FITS_WHOLLY
                                                                              : FITS_IN_PART;
    buffer_free(&own);
    return fit;
}

static void consider(match *found, name_fit fit, const char *subject, const char *name,
                     bool is_foreign_vehicle)
{
    if (fit != FITS_NOT && fit >= found->fit) {
        found->count = fit > found->fit ? 1 : found->count + 1;
        found->fit = fit;
        found->who.is_foreign_vehicle = is_foreign_vehicle;
        TEXT_COPY(found->subject.text, subject);
        TEXT_COPY(found->who.name.text, name);
    }
}

static void find_among_files(database *index, match *found)
{
    query rows =
        database_query(index,
                       "SELECT subject, name, identifier, max(merit)"
                       " FROM chosen CROSS JOIN files USING (kind, subject) GROUP BY subject",
                       WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        name_fit fit = FITS_IN_PART;
        for (int column = 0; column < 3; column++) {
            fit = fit_of(found, query_text(&rows, column)) == FITS_WHOLLY ? FITS_WHOLLY : fit;
        }
        consider(found, fit, query_text(&rows, 0), query_text(&rows, 1), false);
    }
}

/* An agency's driver, or a lorry that a driver had at another firm, will never be downloaded. Those
 * with files go first, unless the name fits one of these better. */
static tacho_status find_among_sightings(tacho_archive *archive, bool of_vehicles,
                                         const char *wanted, match *found, tacho_error *error)
{
    sighting_list list = {0};
    name_fit to_beat = found->fit;
    tacho_status status = archive_sightings(archive, of_vehicles, NULL, &list, error);
    for (size_t i = 0; i < list.seen.count; i++) {
        const sighting *seen = &list.seen.items[i];
        const char *holder = of_vehicles ? NULL : strchr(seen->subject, '-');
        name_fit fit = holder != NULL && is_same_holder(holder + 1, wanted)
                           ? FITS_WHOLLY
                           : MOST(fit_of(found, seen->subject), fit_of(found, seen->name));
        if (!seen->has_files && fit > to_beat) {
            consider(found, fit, seen->subject, seen->name, of_vehicles);
        }
    }
    sighting_list_free(&list);
    return status;
}

void archive_write_departure(tacho_archive *archive, const char *subject, bool is_foreign_vehicle,
                             tacho_time day)
{
    database *index = &archive->index;
    if (day == TACHO_NO_TIME) {
        database_run(index, "DELETE FROM entered.departures WHERE subject = ?1",
                     WITH(TEXT(subject)));
        database_run(index,
                     "DELETE FROM entered.foreign_vehicles WHERE subject = ?1"
                     " OR subject IN (SELECT plate FROM vehicles_seen WHERE vin = ?1)",
                     WITH(TEXT(subject)));
    } else {
        database_run(index,
                     is_foreign_vehicle ? "REPLACE INTO entered.foreign_vehicles VALUES (?1, ?2)"
                                        : "REPLACE INTO entered.departures VALUES (?1, ?2)",
                     WITH(TEXT(subject), NUMBER(day)));
    }
}

tacho_status archive_mark_gone(tacho_archive *archive, const tacho_selection *selection,
                               tacho_time day, marked_subject *who, tacho_error *error)
{
    const char *wanted = selection->driver != NULL ? selection->driver : selection->vehicle;
    /* A name that fits no file may still be that of a sighting. */
    tacho_status status = archive_choose_subjects(archive, selection, error);
    if (status != TACHO_OK && status != TACHO_ERROR_ARGUMENT) {
        return status;
    }
    match found = {.fit = FITS_NOT};
    buffer_search_key(&found.key, wanted);
    find_among_files(&archive->index, &found);
    status = find_among_sightings(archive, selection->driver == NULL, wanted, &found, error);
    buffer_free(&found.key);
    *who = found.who;
    if (status != TACHO_OK) {
        return status;
    }
    if (found.count != 1) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         found.count == 0
                             ? tr("'%s' fits nobody in the archive; give the card number or VIN")
                             : tr("'%s' fits more than one; give the card number or VIN"),
                         wanted);
    }
    archive_write_departure(archive, found.subject.text, found.who.is_foreign_vehicle, day);
    return database_status(&archive->index, error);
}
