/* What people in the office have entered about a driver's time. It never changes an original, and
 * never changes recorded driving. */
#ifndef TIMELINE_EXPLANATION_H
#define TIMELINE_EXPLANATION_H

#include "base/buffer.h"

/* The numbers are stored. */
typedef enum explanation_kind {
    EXPLAINED_LEAVE,        /* unknown time was rest */
    EXPLAINED_SICKNESS,     /* the same */
    EXPLAINED_WORK,         /* unknown time was other work */
    EXPLAINED_SWITCH_ERROR, /* work or availability was rest */
    EXPLAINED_DEPARTURE,    /* Article 12 of Regulation 561/2006; it changes no time */
    EXPLANATION_KIND_COUNT
} explanation_kind;

#define EXPLANATION_KINDS "leave|sickness|other-work|switch-error|article-12"
extern const char *const explanation_kind_names[EXPLANATION_KIND_COUNT];

typedef struct explanation {
    int64_t id; /* from 1 */
    explanation_kind kind;
    tacho_span span;
    const char *subject;
    const char *author;
    tacho_time entered;
    const char *reason;
    tacho_time undone; /* or TACHO_NO_TIME */
    const char *undone_by;
} explanation;

typedef LIST_OF(explanation) explanation_list;

struct memory_arena;
explanation explanation_copy(const explanation *entry, struct memory_arena *arena);
void explanation_write_json_members(const explanation *entry, byte_buffer *json);

typedef struct explanation_words {
    char text[768];
} explanation_words;

/* "leave, entered by Anna on 2026-10-30: agreed in May" */
explanation_words explanation_in_words(const explanation *entry);

#endif
