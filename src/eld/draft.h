/* The rows of a file that is yet to be written. */
#ifndef ELD_DRAFT_H
#define ELD_DRAFT_H

#include "eld/log.h"

typedef struct eld_draft {
    tacho_eld *log; /* a row's `line` is its place in its list, from 0 */
    const char *unidentified_username;
    /* For lists that came without order numbers. */
    bool ranks_users;
    bool ranks_vehicles;
} eld_draft;

/* draft.c */

tacho_status eld_draft_begin(eld_draft *draft, tacho_error *error);
/* A text for each field of its layout. A blank event check is made when the file is. */
void eld_draft_add(eld_draft *draft, eld_kind kind, uint32_t place, const char *const *values);
/* Appends ASCII, with ';' for a comma or a line end. Returns the first character that has no such
 * spelling, or 0. */
uint32_t eld_spell(const char *text, byte_buffer *value);

/* write.c */

/* Makes the file and checks it. If its status is Error, `*culprit` is the draft's row, or NULL. */
tacho_status eld_draft_write(eld_draft *draft, const tacho_eld_writing *options, tacho_eld **log,
                             const eld_row **culprit, tacho_error *error);

/* Six digits. */
time_text eld_spell_date(tacho_time local);
time_text eld_spell_time(tacho_time local);
/* Of so many tenths or hundredths. */
time_text eld_spell_decimal(int64_t units, int places);

#endif
