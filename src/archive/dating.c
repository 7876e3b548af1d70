#include "archive/dating.h"

#include "base/calendar.h"
#include "ddd/activity_ring.h"

static tacho_time latest_time_in(tacho_value value)
{
    tacho_time latest = tacho_value_time(value);
    for (size_t i = 0; i < tacho_value_count(value); i++) {
        tacho_time time = latest_time_in(tacho_value_item(value, i));
        latest = MOST(latest, time);
    }
    return latest;
}

/* Not those that also hold dates to come, such as a card's expiry. */
static bool is_log(const tacho_file *file, const file_block *block, bool thorough)
{
    unsigned id = block->about.id;
    if (file->is_unit) {
        return thorough &&
               (block->transfer == TRANSFER_EVENTS || block->transfer == TRANSFER_SPEED);
    }
    if (id == EF_CONTROLLER_ACTIVITY || id == EF_COMPANY_ACTIVITY || id == EF_CONTROL_ACTIVITY ||
        id == EF_DRIVER_DOWNLOAD) {
        return true;
    }
    return thorough && ((id >= EF_EVENTS && id <= EF_CURRENT_USAGE && id != EF_ACTIVITY) ||
                        (id >= EF_CONDITIONS && id <= EF_LOAD_TYPES));
}

tacho_time newest_record(tacho_file *file, bool thorough)
{
    tacho_time newest = TACHO_NO_TIME;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        for (const block_part *part =
                 is_log(file, block, thorough)
                     ? block_decode(file, block, DECODE_IN_TIME_ORDER, &file->arena)
                     : NULL;
             part != NULL; part = part->next) {
            tacho_time time = latest_time_in(part->value);
            newest = MOST(newest, time);
        }
    }
    tacho_value calibrations =
        block_records(file, file->is_unit ? NULL : file_best_block(file, EF_CALIBRATION),
                      "WorkshopCardCalibrationRecord");
    for (size_t i = 0; i < tacho_value_count(calibrations); i++) {
        tacho_time time = time_at(tacho_value_item(calibrations, i), "newTimeValue");
        newest = MOST(newest, time);
    }
    return newest;
}

static tacho_span ends_of_ring(const file_block *block, tacho_span possible)
{
    tacho_span ends = {TACHO_NO_TIME, TACHO_NO_TIME};
    activity_ring ring;
    activity_ring_open(&ring, block->contents, block->full_size);
    for (ring_day day; activity_ring_next(&ring, &day);) {
        if (day.date >= possible.start && day.date <= possible.end) {
            ends.end = day_of(day.date);
            ends.start = ends.start == TACHO_NO_TIME ? ends.end : ends.start;
        }
    }
    return (tacho_span){LEAST(ends.start, ends.end), ends.end};
}

tacho_span believable_card_days(tacho_file *file)
{
    const tacho_summary *summary = tacho_file_summary(file);
    /* Manual entries can reach back before the card was issued. */
    tacho_span possible = {MOST(YEAR_2000, add_months(summary->card_issued, -12)),
                           summary->card_expires == TACHO_NO_TIME ? END_OF_TIME
                                                                  : summary->card_expires + DAY};
    tacho_span days = {END_OF_TIME, TACHO_NO_TIME};
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (block->about.id == EF_ACTIVITY && block->card_file != NULL &&
            !block->about.superseded) {
            tacho_span ends = ends_of_ring(block, possible);
            days.start = ends.end == TACHO_NO_TIME ? days.start : LEAST(days.start, ends.start);
            days.end = MOST(days.end, ends.end);
        }
    }
    return days.end == TACHO_NO_TIME ? (tacho_span){summary->first_day, summary->last_day} : days;
}
