/* The rows of the tables that a timeline holds. */
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "eld/wording.h"
#include "report/table_rows.h"

bool rows_of_days(table_walk *walk)
{
    const tacho_timeline *timeline = walk->subject->timeline;
    day_totals days = timeline->is_of_logs
                          ? timeline->days
                          : timeline_local_days(timeline, walk->subject->range->zone);
    for (size_t i = 0; i < days.count; i++) {
        walk->row.entry.start = days.items[i].date;
        walk->row.distance = days.items[i].distance_km;
        for (size_t activity = 0; activity <= TACHO_UNKNOWN; activity++) {
            walk->row.minutes[activity] = days.items[i].minutes[activity];
        }
        if (range_has_day(walk->subject->range, days.items[i].date)) {
            walk->visit(&walk->row, walk->context);
        }
    }
    free(timeline->is_of_logs ? NULL : days.items);
    return !days.failed;
}

/* A card tells its slot only while it is in one. */
static int32_t slot_of(const tacho_timeline *timeline, size_t slot, const tacho_period *period)
{
    if (timeline->kind == TACHO_VEHICLE_UNIT) {
        return (int32_t)slot + 1;
    }
    return period->activity == TACHO_UNKNOWN ||
                   (period->flags & (TACHO_CARD_OUT | TACHO_ENTERED)) != 0
               ? UNKNOWN_NUMBER
           : (period->flags & TACHO_CO_DRIVER_SLOT) != 0 ? 2
                                                         : 1;
}

/* A log knows nothing of cards and slots. Rounding the ends keeps a day at 1,440 minutes. */
static void describe_duty(table_row *row, const tacho_period *period)
{
    row->duration = (int32_t)(row->entry.end / MINUTE - row->entry.start / MINUTE);
    row->duty_status = (period->flags & TACHO_PERSONAL_CONVEYANCE) != 0 ? "personal-conveyance"
                       : (period->flags & TACHO_YARD_MOVE) != 0         ? "yard-move"
                                                                        : eld_duty_name(period);
    row->entry.slot = row->crew = row->manual = row->card_inserted = UNKNOWN_NUMBER;
    row->out_of_scope = row->ferry = row->presumed = row->disproved = row->withheld =
        UNKNOWN_NUMBER;
}

static void visit_periods(table_walk *walk, size_t slot)
{
    const tacho_timeline *timeline = walk->subject->timeline;
    const period_list *periods = &timeline->periods[slot];
    table_row *row = &walk->row;
    tacho_time start = range_start(walk->subject->range);
    tacho_time end = range_end(walk->subject->range);
    for (size_t i = periods_find(periods, start);
         i < periods->count && periods->items[i].start < end; i++) {
        const tacho_period *period = &periods->items[i];
        bool known = period->activity != TACHO_UNKNOWN;
        row->entry = (timeline_entry){.start = MOST(period->start, start),
                                      .end = LEAST(period->end, end),
                                      .vehicle = period->vehicle,
                                      .card = period->card};
        row->type = tacho_activity_name(period->activity);
        row->duration = (int32_t)((row->entry.end - row->entry.start) / MINUTE);
        row->crew = (period->flags & TACHO_CREW) != 0;
        row->manual = (period->flags & TACHO_MANUAL_ENTRY) != 0;
        row->entry.slot = slot_of(timeline, slot, period);
        row->card_inserted = known && (period->flags & TACHO_CARD_OUT) == 0 && !is_entered(period);
        row->disproved = (period->flags & TACHO_DISPROVED) != 0;
        row->withheld = (period->flags & TACHO_WITHHELD) != 0;
        const explanation *entry =
            is_entered(period)
                ? timeline_explanation_of(timeline, (tacho_span){period->start, period->end})
                : NULL;
        row->entered = entry == NULL ? NULL : explanation_kind_names[entry->kind];
        row->out_of_scope = (period->flags & TACHO_OUT_OF_SCOPE) != 0;
        row->ferry = (period->flags & TACHO_FERRY) != 0;
        row->presumed = (period->flags & TACHO_PRESUMED) != 0;
        if (timeline->is_of_logs) {
            describe_duty(row, period);
        }
        walk->visit(row, walk->context);
    }
}

bool rows_of_activities(table_walk *walk)
{
    visit_periods(walk, 0);
    visit_periods(walk, 1);
    return true;
}

static void visit_entry(table_walk *walk, const timeline_entry *entry)
{
    static const char *const types[ENTRY_KIND_COUNT] = {[ENTRY_EVENT] = "event",
                                                        [ENTRY_FAULT] = "fault",
                                                        [ENTRY_PLACE] = "place",
                                                        [ENTRY_POSITION] = "position",
                                                        [ENTRY_BORDER_CROSSING] = "border",
                                                        [ENTRY_LOAD] = "load"};
    table_row *row = &walk->row;
    row->entry = *entry;
    row->type = types[entry->kind];
    row->duration = entry->end < entry->start
                        ? UNKNOWN_NUMBER
                        : (int32_t)((entry->end - entry->start + MINUTE / 2) / MINUTE);
    row->distance =
        entry->end < entry->start || entry->kind > ENTRY_INSERTION
            ? UNKNOWN_NUMBER
            : timeline_distance(walk->subject->timeline, (tacho_span){entry->start, entry->end},
                                entry->odometer, entry->odometer_after);
    snprintf(walk->code_hex, sizeof walk->code_hex, "%02X", (unsigned)(uint8_t)entry->code);
    row->code_hex = walk->code_hex;
    if (!range_touches(walk->subject->range, entry->start, entry->end) ||
        (text_equal(walk->which->name, "positions") && !entry->has_position)) {
        return;
    }
    if (entry->kind != ENTRY_SPEEDS) {
        walk->visit(row, walk->context);
    }
    for (size_t second = 0; second < entry->speeds.size; second++) {
        row->entry.start = entry->start + (tacho_time)second;
        row->entry.highest_speed = entry->speeds.data[second] == UNKNOWN_SPEED
                                       ? UNKNOWN_NUMBER
                                       : entry->speeds.data[second];
        walk->visit(row, walk->context);
    }
}

/* Each kind is in order of time already. */
bool rows_of_entries(table_walk *walk)
{
    const tacho_timeline *timeline = walk->subject->timeline;
    size_t next[ENTRY_KIND_COUNT] = {0};
    for (;;) {
        const timeline_entry *earliest = NULL;
        for (size_t kind = 0; kind < ENTRY_KIND_COUNT; kind++) {
            const entry_list *entries = &timeline->entries[kind];
            if ((walk->which->entry_kinds & 1U << kind) != 0 && next[kind] < entries->count &&
                (earliest == NULL || entries->items[next[kind]].start < earliest->start)) {
                earliest = &entries->items[next[kind]];
            }
        }
        if (earliest == NULL) {
            return true;
        }
        next[earliest->kind]++;
        visit_entry(walk, earliest);
    }
}

void entries_visit(unsigned kinds, const tacho_timeline *timeline, const view_range *range,
                   row_visitor *visit, void *context)
{
    const table which = {.name = "", .rows = rows_of_entries, .entry_kinds = kinds};
    table_visit(&which, &(review_subject){.range = range, .timeline = timeline}, visit, context);
}
