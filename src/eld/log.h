/* An output file in memory: its rows, and what follows from them. */
#ifndef ELD_LOG_H
#define ELD_LOG_H

#include "eld/values.h"

typedef struct eld_row {
    const char *fields; /* `count` texts, one behind the other */
    tacho_time time;    /* at the home terminal; TACHO_NO_TIME if it has none that can be read */
    uint32_t line;
    int32_t id;       /* negative if unreadable; past FFFF where it has wrapped within one second */
    int32_t odometer; /* negative where unknown */
    uint8_t kind;
    uint8_t count;
    char status, origin, type, code; /* as written; 0 if it is not one character */
    uint8_t vehicle;                 /* its order number, or 0 */
    /* What the power unit and the username must weigh for the event check to be right. */
    uint8_t missing_weight;
    bool is_unread; /* it does not fit its segment, and its one field is the line */
    bool has_event_check;
    bool fails_event_check;
    bool fails_line_check;
} eld_row;

typedef LIST_OF(tacho_period) eld_periods;

struct tacho_eld {
    byte_buffer bytes;
    const char *name;
    memory_arena arena;
    LIST_OF(eld_row) rows; /* as in the file */
    eld_messages messages;
    tacho_eld_check check;
    const char *event_check_cause; /* a maker's mistake that explains them all, or NULL */
    bool is_cut_in_events;

    /* From eld_index_rows: the first of each, or NULL. */
    const eld_row *header[ELD_HEADER_LINES];
    const eld_row *users[ELD_MOST_ORDER + 1];
    const eld_row *vehicles[ELD_MOST_ORDER + 1];

    /* From eld_interpret. */
    LIST_OF(eld_row *)
    chronicle; /* the rows with a time, oldest first; annotations follow theirs */
    tacho_eld_summary summary;
    eld_periods periods;
    eld_periods unidentified; /* driving only; those of two vehicles may overlap */
    LIST_OF(tacho_eld_day) days;
    LIST_OF(tacho_eld_note) notes;
};

/* rows.c */

/* "" if the row is NULL or lacks the field. */
const char *eld_text(const eld_row *row, eld_field field);

static inline tacho_bytes eld_value(const eld_row *row, eld_field field)
{
    return bytes_of_text(eld_text(row, field));
}

/* A row of these values, which are copied, in the order of its layout. */
eld_row eld_row_make(memory_arena *arena, eld_kind kind, const tacho_bytes *values, size_t count);
void eld_index_rows(tacho_eld *log);
/* The row of the user or vehicle list that a field names, or NULL. */
const eld_row *eld_listed(const eld_row *const list[ELD_MOST_ORDER + 1], tacho_bytes order);

static inline bool eld_is_event(const eld_row *row)
{
    return row->kind == ELD_EVENT || row->kind == ELD_UNIDENTIFIED;
}

/* Of a row of ELD_FAULT: a malfunction's start or end, and not a diagnostic's. */
static inline bool eld_is_malfunction(const eld_row *row)
{
    return row->code == '1' || row->code == '2';
}

/* The steps of opening, in their order */

/* Fills the rows, the messages and the check. */
void eld_read(tacho_eld *log);
void eld_check_events(tacho_eld *log);
void eld_order_rows(tacho_eld *log);
void eld_summarise_header(tacho_eld *log);
void eld_find_periods(tacho_eld *log);
void eld_find_days(tacho_eld *log);
void eld_find_notes(tacho_eld *log);

/* log.c */

/* Takes the bytes over, and only checks them, which is all that a verdict needs. */
tacho_status eld_adopt(byte_buffer *bytes, const char *name, tacho_eld **log, tacho_error *error);
tacho_status eld_open_to_check(const char *path, tacho_eld **log, tacho_error *error);
tacho_status eld_interpret(tacho_eld *log, tacho_error *error);
/* Fails for what is no output file at all. */
tacho_status eld_require_segments(const tacho_eld *log, tacho_error *error);

static inline tacho_time eld_utc(const tacho_eld *log, tacho_time local)
{
    return local - log->summary.utc_offset;
}

static inline tacho_time eld_local(const tacho_eld *log, tacho_time utc)
{
    return utc + log->summary.utc_offset;
}

/* The date of the carrier's day in which a moment lies. */
static inline tacho_time eld_date_of(const tacho_eld *log, tacho_time utc)
{
    return day_of(eld_local(log, utc) - log->summary.day_start);
}

/* chronicle.c */

/* Whether two rows have one ID and time, as an annotation and its event do. */
bool eld_rows_match(const eld_row *a, const eld_row *b);

/* summary.c */

typedef struct eld_name {
    char text[32];
} eld_name;

/* The 25 characters of Appendix A 4.8.2.2. `suffix` is up to nine of 0-9 and A-Z. */
eld_name eld_file_name(const tacho_eld *log, const char *suffix);

/* periods.c */

/* Joins it to the last if they are alike. */
void eld_periods_append(eld_periods *periods, tacho_period period);

#endif
