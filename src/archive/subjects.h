/* The drivers and vehicles of an archive, each as its best file shows it. */
#ifndef ARCHIVE_SUBJECTS_H
#define ARCHIVE_SUBJECTS_H

#include "archive/cover.h"
#include "archive/entries.h"
#include "archive/sightings.h"

typedef struct archive_subject {
    bool is_vehicle;
    const char *subject;
    const char *name;
    const char *identifier;
    const char *search;
    int64_t latest_file;
    size_t files;
    size_t doubtful_files;
    /* The day from which the next is counted; none without a file that counts. */
    tacho_time downloaded;
    tacho_dating dated_by;
    bool withheld;       /* the unit kept its latest days from us */
    tacho_time recorded; /* the last day in its best file, whatever the verdict */
    tacho_time expires;  /* the card, or the calibration */
    tacho_time gone;     /* the day of leaving or of the sale; or TACHO_NO_TIME */
} archive_subject;

static inline bool subject_has_gone(const archive_subject *who, tacho_time today)
{
    return who->gone != TACHO_NO_TIME && who->gone <= today;
}

typedef struct subject_list {
    LIST_OF(archive_subject) subjects;
    memory_arena arena;
} subject_list;

/* Drivers and then vehicles, each by `subject`. The list starts as {0}. */
tacho_status archive_subjects(tacho_archive *archive, subject_list *list, tacho_error *error);
const archive_subject *subject_list_find(const subject_list *list, bool is_vehicle,
                                         const char *subject);
void subject_list_free(subject_list *list);

/* The next download, or the first if there is no authentic one. */
tacho_duty subject_download_duty(const archive_subject *who, const archive_settings *settings,
                                 tacho_time today);
/* As tacho_archive_due, from lists that the caller has. Sightings that have files, or are
 * dismissed, are passed over. */
tacho_status due_among(const subject_list *known, const sighting_list *sightings,
                       const archive_settings *settings, tacho_time today,
                       tacho_duty_visitor *visit, void *context, tacho_error *error);

#endif
