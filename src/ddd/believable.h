/* What a file says that cannot be taken at its word: stray days, withheld days and unset fields. */
#ifndef DDD_BELIEVABLE_H
#define DDD_BELIEVABLE_H

#include "base/calendar.h"
#include "ddd/file.h"

/* Narrows the summary's first and last day to those that no wrong clock made. */
void summary_leave_out_stray_days(const tacho_file *file, tacho_summary *summary);

static inline bool is_stray_day(const tacho_summary *summary, tacho_time day)
{
    return day < summary->first_day || day > summary->last_day;
}

/* A unit's day always has both slots' state at 00:00, so one without any activity word is not idle:
 * the unit kept it from this company's card. */
bool unit_day_is_withheld(tacho_file *file, file_block *block);

typedef struct withheld_days {
    size_t count;
    tacho_time first_day;
    tacho_time last_day;
    tacho_text company; /* whose lock covers the last of them; empty if none does */
} withheld_days;

withheld_days file_withheld_days(tacho_file *file);

/* The company whose lock holds at the end of a day, or failing that within it; or an empty text. */
tacho_text file_lock_on_day(tacho_file *file, tacho_time day);

#define WITHHELD_CURE                                                                              \
    "Lock the unit in with your own company card, so that the days to come are yours. For these "  \
    "days, download it again with the card of the company that held the lock, or ask that "        \
    "company for its files."

/* A field's text without leading spaces. It is empty also where a workshop has filled it with
 * question marks, for "not known". */
tacho_text known_text(tacho_value value);

/* TACHO_NO_TIME also for 1985-01-01, which is what Appendix 8's date of all zeros becomes. */
static inline tacho_time next_calibration_of(tacho_value record)
{
    tacho_time next = time_at(record, "nextCalibrationDate");
    return next < YEAR_2000 ? TACHO_NO_TIME : next;
}

/* The holder of a lock, for a sentence in the thread's language. */
const char *lock_in_words(const char *company);

#endif
