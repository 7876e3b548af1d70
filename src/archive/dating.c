/* Which dates of a file can be believed. */
#include "archive/dating.h"

#include <stdlib.h>

#include "base/calendar.h"
#include "base/clock.h"

/* By how much an honest tachograph's clock and the computer's may differ. */
#define CLOCK_SLACK (2 * HOUR)
/* A name is often in local time. */
#define ZONE_SLACK (14 * HOUR)
/* A driver carries an expired card for as long as a roadside check looks back. */
#define CARRIED_AFTER_EXPIRY (56 * DAY)

static tacho_time arrival_or_now(const file_arrival *arrival)
{
    return arrival->arrived != TACHO_NO_TIME ? arrival->arrived : clock_utc();
}

tacho_time latest_possible_time(const file_arrival *arrival)
{
    tacho_time arrived = arrival_or_now(arrival);
    return arrived < EARLIEST_TRUE_CLOCK ? END_OF_TIME : arrived + CLOCK_SLACK;
}

/* TACHO_NO_TIME if the card cannot have been downloaded then. */
static tacho_time plausible(tacho_time time, tacho_time slack, const file_arrival *arrival,
                            const tacho_summary *card)
{
    tacho_time arrived = arrival_or_now(arrival);
    bool is_possible =
        time >= MOST(card->card_issued, YEAR_2000) && time <= arrived + slack &&
        (card->card_expires == TACHO_NO_TIME || time <= card->card_expires + CARRIED_AFTER_EXPIRY);
    return is_possible ? LEAST(time, arrived) : TACHO_NO_TIME;
}

void arrival_date_card(file_arrival *arrival, const tacho_summary *card)
{
    if (arrival->taken == TACHO_NO_TIME) {
        arrival->taken = card_time_in_name(arrival->source, card->card_number);
        arrival->taken_by = TACHO_DATED_BY_NAME;
    }
    arrival->taken = plausible(arrival->taken, ZONE_SLACK, arrival, card);
}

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

/* The summary knows a stray day by the days after it. The last has none, but cannot lie after the
 * file's arrival. */
static time_range believable_days(tacho_file *file, tacho_time latest)
{
    const tacho_summary *summary = tacho_file_summary(file);
    if (summary->last_day <= latest) {
        return (time_range){summary->first_day, summary->last_day};
    }
    time_range range = {TACHO_NO_TIME, TACHO_NO_TIME};
    day_list days = file_days(file);
    for (size_t i = 0; i < days.count && days.items[i] <= latest; i++) {
        if (days.items[i] >= summary->first_day) {
            range = (time_range){summary->first_day, days.items[i]};
        }
    }
    file->arena.failed |= days.failed;
    free(days.items);
    return range;
}

/* It tells of the download before this one, or of this one; so this one was no earlier. Some tools
 * store it both before and after they mark the card. */
static tacho_time noted_download(tacho_file *file, const file_arrival *arrival)
{
    tacho_time latest = TACHO_NO_TIME;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (block->about.id == EF_DRIVER_DOWNLOAD && block->has_signature && !block->failed) {
            tacho_time noted = plausible(bytes_number(block->contents, 0, 4), CLOCK_SLACK, arrival,
                                         tacho_file_summary(file));
            latest = MOST(latest, noted);
        }
    }
    return latest;
}

static void date_if_later(card_dates *dates, tacho_time time, tacho_dating by)
{
    if (time > dates->downloaded) {
        dates->downloaded = time;
        dates->dated_by = by;
    }
}

card_dates date_card(tacho_file *file, const file_arrival *arrival, tacho_time newest)
{
    const tacho_summary *summary = tacho_file_summary(file);
    tacho_time latest = latest_possible_time(arrival);
    card_dates dates = {.days = believable_days(file, latest), .dated_by = TACHO_DATED_BY_RECORDS};
    dates.recorded = dates.days.last != TACHO_NO_TIME
                         ? dates.days.last
                         : MOST(newest <= latest ? newest : TACHO_NO_TIME, summary->card_issued);
    dates.downloaded = dates.recorded;
    date_if_later(&dates, noted_download(file, arrival), TACHO_DATED_BY_CARD);
    dates.proven = arrival->taken_by == TACHO_DATED_BY_TACHO
                       ? MOST(dates.downloaded, arrival->taken)
                       : dates.downloaded;
    date_if_later(&dates, arrival->taken, arrival->taken_by);
    return dates;
}

void card_end_days_at(tacho_file *file, tacho_time last_day)
{
    if (!file->is_unit && last_day != TACHO_NO_TIME &&
        tacho_file_summary(file)->last_day > last_day) {
        file->summary.last_day = last_day;
    }
}
