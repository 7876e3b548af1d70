/* Duty statuses from the event list, and the unidentified profile's driving. */
#include <stdlib.h>

#include "base/text.h"
#include "eld/log.h"

typedef struct duty_walk {
    tacho_eld *log;
    tacho_time since; /* TACHO_NO_TIME before the first change */
    tacho_time end;
    char status;     /* 0: unknown */
    char indication; /* CODE_CLEARED for none */
    tacho_time indicated;
    const char *vehicle;
} duty_walk;

typedef LIST_OF(tacho_time) time_list;

void eld_periods_append(eld_periods *periods, tacho_period period)
{
    tacho_period *last = periods->count == 0 ? NULL : &periods->items[periods->count - 1];
    if (period.end <= period.start) {
        return;
    }
    if (last != NULL && last->end == period.start && last->activity == period.activity &&
        last->flags == period.flags && last->vehicle == period.vehicle) {
        last->end = period.end;
    } else {
        LIST_PUSH(periods, period);
    }
}

static bool is_among(char character, const char *characters)
{
    return character != '\0' && strchr(characters, character) != NULL;
}

static bool may_change_status(const eld_row *row)
{
    return row->kind == ELD_EVENT && !is_among(row->status, "234") &&
           row->type != TYPE_INTERMEDIATE;
}

static bool is_understood(const eld_row *row)
{
    return row->status == STATUS_ACTIVE && is_among(row->type, "13") &&
           is_among(row->code, eld_choices(ELD_EVENT, FIELD_CODE, row->type));
}

static void advance(duty_walk *walk, tacho_time until)
{
    tacho_period period = {.start = eld_utc(walk->log, walk->since),
                           .end = eld_utc(walk->log, LEAST(until, walk->end)),
                           .activity = TACHO_REST,
                           .vehicle = walk->vehicle};
    if (walk->indication == CODE_CONVEYANCE) {
        period.flags = TACHO_PERSONAL_CONVEYANCE;
    } else if (walk->indication == CODE_YARD_MOVE) {
        period.activity = TACHO_WORK;
        period.flags = TACHO_YARD_MOVE;
    } else if (walk->status == CODE_SLEEPER) {
        period.flags = TACHO_SLEEPER_BERTH;
    } else if (walk->status != CODE_OFF_DUTY) {
        period.activity = walk->status == CODE_DRIVING   ? TACHO_DRIVING
                          : walk->status == CODE_ON_DUTY ? TACHO_WORK
                                                         : TACHO_UNKNOWN;
    }
    if (walk->since != TACHO_NO_TIME) {
        eld_periods_append(&walk->log->periods, period);
    }
    walk->since = until;
}

static void lose_track(duty_walk *walk, tacho_time time)
{
    advance(walk, time);
    walk->status = 0;
    walk->indication = CODE_CLEARED;
    walk->vehicle = NULL;
}

static const char *unit_of(const tacho_eld *log, const eld_row *row)
{
    const eld_row *vehicle = log->vehicles[row->vehicle];
    return vehicle == NULL ? NULL : eld_text(vehicle, FIELD_POWER_UNIT);
}

/* Makers write the status that goes with an indication before or after it, in the same second. */
static void take_change(duty_walk *walk, const eld_row *row)
{
    advance(walk, row->time);
    walk->vehicle = unit_of(walk->log, row);
    if (row->type == TYPE_INDICATION) {
        walk->indication = row->code;
        walk->indicated = row->time;
        return;
    }
    walk->status = row->code;
    if (row->time > walk->indicated) {
        walk->indication = CODE_CLEARED;
    }
}

static int by_time(const void *a, const void *b)
{
    return ORDER_OF(*(const tacho_time *)a, *(const tacho_time *)b);
}

/* The times of the first and the last event, in the file's order. */
static tacho_span ends_of_event_list(const tacho_eld *log)
{
    tacho_span ends = {TACHO_NO_TIME, TACHO_NO_TIME};
    for (size_t i = 0; i < log->rows.count; i++) {
        const eld_row *row = &log->rows.items[i];
        if (row->kind == ELD_EVENT && row->time != TACHO_NO_TIME) {
            ends = (tacho_span){ends.start == TACHO_NO_TIME ? row->time : ends.start, row->time};
        }
    }
    return ends;
}

/* A row without a time lies after its older neighbour in the list, and that is all that is known.
 */
static void find_lost_changes(const tacho_eld *log, bool is_oldest_first, time_list *lost)
{
    tacho_time older = TACHO_NO_TIME;
    for (size_t i = 0; i < log->rows.count; i++) {
        const eld_row *row = &log->rows.items[is_oldest_first ? i : log->rows.count - 1 - i];
        if (row->kind == ELD_EVENT && row->time != TACHO_NO_TIME) {
            older = row->time;
        } else if (may_change_status(row) && older != TACHO_NO_TIME) {
            LIST_PUSH(lost, older);
        }
    }
    LIST_SORT(lost, by_time);
}

/* The header's time, unless it has none or most events speak against it. */
static tacho_time end_of_record(const tacho_eld *log)
{
    const eld_row *header = log->header[ELD_CREATED];
    tacho_time created = header == NULL ? TACHO_NO_TIME : header->time;
    tacho_time last = TACHO_NO_TIME;
    int64_t balance = 0;
    for (size_t i = 0; i < log->chronicle.count; i++) {
        if (log->chronicle.items[i]->kind == ELD_EVENT) {
            last = log->chronicle.items[i]->time;
            balance += last > created ? -1 : 1;
        }
    }
    return balance < 0 ? last : created;
}

static void find_driver_periods(tacho_eld *log)
{
    time_list lost = {0};
    tacho_span ends = ends_of_event_list(log);
    bool is_oldest_first = ends.start < ends.end;
    duty_walk walk = {.log = log, .end = end_of_record(log), .indication = CODE_CLEARED};
    walk.end = is_oldest_first && log->is_cut_in_events ? LEAST(walk.end, ends.end) : walk.end;
    find_lost_changes(log, is_oldest_first, &lost);
    size_t next_lost = 0;
    for (size_t i = 0; i <= log->chronicle.count; i++) {
        const eld_row *row = i < log->chronicle.count ? log->chronicle.items[i] : NULL;
        while (next_lost < lost.count && (row == NULL || lost.items[next_lost] < row->time)) {
            lose_track(&walk, lost.items[next_lost++]);
        }
        if (row == NULL) {
            advance(&walk, walk.end);
        } else if (may_change_status(row) && is_understood(row)) {
            take_change(&walk, row);
        } else if (may_change_status(row)) {
            lose_track(&walk, row->time);
        }
    }
    log->periods.failed |= lost.failed;
    free(lost.items);
}

/* Driving lasts until the vehicle's next status, or else as far as its hourly logs show. */
static void find_unidentified_driving(tacho_eld *log)
{
    size_t open[ELD_MOST_ORDER + 1] = {0}; /* the number of each vehicle's period, from 1 */
    eld_periods *found = &log->unidentified;
    for (size_t i = 0; i < log->chronicle.count && !found->failed; i++) {
        const eld_row *row = log->chronicle.items[i];
        if (row->kind != ELD_UNIDENTIFIED || row->status != STATUS_ACTIVE ||
            !is_among(row->type, "12")) {
            continue;
        }
        tacho_time time = eld_utc(log, row->time);
        bool is_moving = row->type == TYPE_INTERMEDIATE || row->code == CODE_DRIVING;
        bool begins_anew = row->type == TYPE_DUTY_STATUS && is_moving && open[row->vehicle] != 0 &&
                           time - found->items[open[row->vehicle] - 1].end > HOUR;
        if (open[row->vehicle] != 0 && !begins_anew) {
            found->items[open[row->vehicle] - 1].end = time;
        } else if (is_moving) {
            LIST_PUSH(found, (tacho_period){time, time, TACHO_DRIVING, 0, unit_of(log, row), NULL});
            open[row->vehicle] = found->count;
        }
        open[row->vehicle] = is_moving ? open[row->vehicle] : 0;
    }
}

void eld_find_periods(tacho_eld *log)
{
    find_driver_periods(log);
    find_unidentified_driving(log);
    if (log->periods.count > 0) {
        tacho_eld_summary *summary = &log->summary;
        summary->covered = (tacho_span){log->periods.items[0].start,
                                        log->periods.items[log->periods.count - 1].end};
        summary->first_day = eld_date_of(log, summary->covered.start);
        summary->last_day = eld_date_of(log, summary->covered.end - 1);
    }
}
