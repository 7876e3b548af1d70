/* The states that people give findings. A finding is derived, and a later download may move its
 * start or end, so a mark says where it lay and belongs to whatever lies there now. Marks are only
 * ever added: the latest counts, and the others are the history. */
#ifndef OFFICE_MARKS_H
#define OFFICE_MARKS_H

#include "archive/archive.h"

/* The numbers are stored. */
typedef enum finding_state {
    STATE_OPEN,
    STATE_EXPLAINED,
    STATE_LETTER_ISSUED,
    STATE_SIGNED,
    FINDING_STATE_COUNT
} finding_state;

extern const char *const finding_state_names[FINDING_STATE_COUNT];

enum {
    LONGEST_NOTE = 500
};

/* By which a week's bounds move between UTC and any zone of Europe. */
#define FARTHEST_MOVE (3 * HOUR)

/* Of an infringement, or of one occurrence of a warning. */
typedef struct finding_place {
    const char *subject;
    const char *topic; /* the rule, or the audit's type */
    tacho_span span;
    tacho_time moment; /* when it is charged; for a warning, its start */
    tacho_severity severity;
} finding_place;

typedef LIST_OF(finding_place) place_list;

/* One deed, for any number of findings. */
typedef struct marking {
    int64_t id; /* from 1 */
    finding_state state;
    const char *note;
    const char *author;
    tacho_time entered;
} marking;

typedef struct finding_mark {
    finding_place place;
    marking made;
} finding_mark;

/* Starts as {0}. */
typedef struct mark_list {
    LIST_OF(finding_mark) marks; /* by subject, and then the latest first */
    memory_arena arena;
} mark_list;

/* Those of the findings that end after `since`. */
tacho_status marks_read(tacho_archive *archive, tacho_time since, mark_list *list,
                        tacho_error *error);
void marks_free(mark_list *list);

/* Stores all or none, and gives the marking its number. The note is kept as one line. */
tacho_status marks_add(tacho_archive *archive, marking *made, const place_list *places,
                       tacho_error *error);

/* The mark of that place which comes before `later` in time, or with NULL its latest. NULL if there
 * is none. `rivals` are all the places of its subject, since a mark belongs to the nearest. */
const finding_mark *marks_find(const mark_list *list, const finding_place *place,
                               const place_list *rivals, const finding_mark *later);

#endif
