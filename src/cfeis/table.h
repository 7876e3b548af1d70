/* The one table of EPA's 1996 record layouts, which drives every command. Its rows are in table/.
 */
#ifndef CFEIS_TABLE_H
#define CFEIS_TABLE_H

#include "base/bytes.h"

enum {
    CFEIS_SUBSYSTEM_COUNT = 9,
    CFEIS_MOST_LAYOUTS = 12, /* of a subsystem */
    CFEIS_MOST_FIELDS = 24
};

/* How a fact was had from the scan, from the surest down. */
typedef enum cfeis_confidence {
    CFEIS_READ,
    CFEIS_INFERRED,
    CFEIS_LOST
} cfeis_confidence;

typedef enum cfeis_type {
    CFEIS_TEXT,
    CFEIS_INTEGER,
    CFEIS_REAL,
    CFEIS_DATE
} cfeis_type;

/* What a process asks of a field. */
typedef enum cfeis_mark {
    CFEIS_REQUIRED,
    CFEIS_OPTIONAL,
    CFEIS_UNAVAILABLE,
    CFEIS_MARK_UNKNOWN
} cfeis_mark;

/* Columns count from 1, and both ends belong to the span. {0, 0} is none. */
typedef struct cfeis_span {
    size_t first;
    size_t last;
} cfeis_span;

/* One allowed value, or a range of them. A list ends with {0}. */
typedef struct cfeis_code {
    const char *first;   /* NULL where the scan has only the meaning */
    const char *last;    /* NULL unless it is a range */
    const char *meaning; /* NULL where none is given or legible */
    cfeis_confidence confidence;
} cfeis_code;

typedef struct cfeis_field {
    const char *name;
    cfeis_span columns;
    /* One for each of the subsystem's processes: R required, O optional, - unavailable, ? unknown.
     * Small letters were placed by inference, since the scan drops empty cells. */
    const char *marks;
    cfeis_type type;
    int decimals;
    const cfeis_code *lists[2]; /* with none, any value of the type will do */
    bool erasable;              /* an asterisk erases what EPA holds */
    bool is_process;
    bool is_reference;        /* to something that EPA holds, or that is defined elsewhere */
    const char *blank_is;     /* the default */
    const char *may_be_blank; /* when, though it is required */
    cfeis_span window;        /* where it is looked for, if its columns are a guess */
    cfeis_confidence place_confidence;
    cfeis_confidence values_confidence;
    const char *note;
} cfeis_field;

typedef enum cfeis_role {
    CFEIS_FOLLOWS,
    CFEIS_OPENS,
    CFEIS_OPENS_OR_FOLLOWS,
    CFEIS_ENDS
} cfeis_role;

typedef struct cfeis_layout {
    const char *name;
    const char *title;
    const cfeis_field *fields; /* the first is the record's type */
    size_t field_count;
    cfeis_role role;
    size_t most;        /* in a transaction; 0 is any number */
    cfeis_span doubted; /* columns in which a field may stand after all */
} cfeis_layout;

typedef struct cfeis_subsystem {
    const char *key;
    const char *title;
    const char *processes;
    const cfeis_layout *layouts; /* the first opens a transaction, and the last is ZZ */
    size_t layout_count;
} cfeis_subsystem;

extern const cfeis_subsystem *const cfeis_subsystems[CFEIS_SUBSYSTEM_COUNT];

/* Both results are NULL if there is no such record. ZZ is that of `*subsystem`, if that is set. */
const cfeis_layout *cfeis_layout_named(const char *name, const cfeis_subsystem **subsystem);
const cfeis_field *cfeis_field_named(const cfeis_layout *layout, const char *name);
/* Goes through a field's codes and ranges, from lists[0] on. NULL after the last. */
const cfeis_code *cfeis_next_code(const cfeis_field *field, const cfeis_code *code);

/* Unknown for a process that the subsystem lacks, and for '\0'. */
cfeis_mark cfeis_mark_of(const cfeis_subsystem *subsystem, const cfeis_field *field, char process);
cfeis_confidence cfeis_marks_confidence(const cfeis_field *field);
const char *cfeis_confidence_name(cfeis_confidence confidence);

static inline size_t cfeis_width(cfeis_span span)
{
    return span.last - span.first + 1;
}

#endif
