#include "report/table.h"

#include <stdlib.h>

#include "base/text.h"

#define COLUMN(name, type, field)                                                                  \
    {                                                                                              \
        name, CELL_##type, offsetof(table_row, field)                                              \
    }
#define KIND(kind) (1U << ENTRY_##kind)
#define PERIOD COLUMN("start", TIME, entry.start), COLUMN("end", TIME, entry.end)
#define ODOMETERS                                                                                  \
    COLUMN("odometer_start_km", NUMBER, entry.odometer),                                           \
        COLUMN("odometer_end_km", NUMBER, entry.odometer_after)
#define POSITION                                                                                   \
    COLUMN("odometer_km", NUMBER, entry.odometer), COLUMN("latitude", DEGREES, entry.latitude),    \
        COLUMN("longitude", DEGREES, entry.longitude),                                             \
        COLUMN("authenticated", FLAG, entry.authenticated), COLUMN("card", TEXT, entry.card)
#define PLACE                                                                                      \
    COLUMN("time", TIME, entry.start), COLUMN("type", TEXT, type),                                 \
        COLUMN("description", TEXT, entry.description), COLUMN("country", TEXT, entry.country),    \
        COLUMN("region", TEXT, entry.region), POSITION

const table tables[] = {
    {"days",
     0,
     {COLUMN("date", DAY, entry.start), COLUMN("distance_km", NUMBER, distance),
      COLUMN("driving_min", MINUTES, minutes[TACHO_DRIVING]),
      COLUMN("work_min", MINUTES, minutes[TACHO_WORK]),
      COLUMN("availability_min", MINUTES, minutes[TACHO_AVAILABILITY]),
      COLUMN("rest_min", MINUTES, minutes[TACHO_REST]),
      COLUMN("unknown_min", MINUTES, minutes[TACHO_UNKNOWN])}},
    {"activities",
     0,
     {PERIOD, COLUMN("activity", TEXT, type), COLUMN("duration_min", MINUTES, duration),
      COLUMN("slot", NUMBER, entry.slot), COLUMN("crew", FLAG, crew),
      COLUMN("manual", FLAG, manual), COLUMN("card_inserted", FLAG, card_inserted),
      COLUMN("out_of_scope", FLAG, out_of_scope), COLUMN("ferry", FLAG, ferry),
      COLUMN("presumed", FLAG, presumed), COLUMN("vehicle", TEXT, entry.vehicle),
      COLUMN("card", TEXT, entry.card)}},
    {"vehicles",
     KIND(VEHICLE_USE),
     {PERIOD, COLUMN("vehicle", TEXT, entry.vehicle), COLUMN("vin", TEXT, entry.vin), ODOMETERS,
      COLUMN("distance_km", NUMBER, distance)}},
    {"insertions",
     KIND(INSERTION),
     {PERIOD, COLUMN("slot", NUMBER, entry.slot), COLUMN("card", TEXT, entry.card),
      COLUMN("holder", TEXT, entry.holder), ODOMETERS, COLUMN("distance_km", NUMBER, distance)}},
    {"events",
     KIND(EVENT) | KIND(FAULT),
     {PERIOD, COLUMN("type", TEXT, type), COLUMN("code", NUMBER, entry.code),
      COLUMN("description", TEXT, entry.description), COLUMN("duration_min", MINUTES, duration),
      COLUMN("similar_events", NUMBER, entry.similar_events),
      COLUMN("vehicle", TEXT, entry.vehicle), COLUMN("card", TEXT, entry.card)}},
    {"overspeed",
     KIND(OVERSPEED),
     {PERIOD, COLUMN("highest_kmh", NUMBER, entry.highest_speed),
      COLUMN("average_kmh", NUMBER, entry.average_speed),
      COLUMN("similar_events", NUMBER, entry.similar_events), COLUMN("card", TEXT, entry.card)}},
    {"places", KIND(PLACE) | KIND(POSITION), {PLACE}},
    {"positions", KIND(PLACE) | KIND(POSITION) | KIND(BORDER_CROSSING) | KIND(LOAD), {PLACE}},
    {"borders",
     KIND(BORDER_CROSSING),
     {COLUMN("time", TIME, entry.start), COLUMN("country_left", TEXT, entry.country),
      COLUMN("country_entered", TEXT, entry.country_entered), POSITION}},
    {"loads",
     KIND(LOAD),
     {COLUMN("time", TIME, entry.start), COLUMN("operation", TEXT, entry.description), POSITION}},
    {"conditions",
     KIND(CONDITION),
     {COLUMN("time", TIME, entry.start), COLUMN("description", TEXT, entry.description)}},
    {"calibrations",
     KIND(CALIBRATION),
     {COLUMN("time", TIME, entry.start), COLUMN("purpose", TEXT, entry.description),
      COLUMN("workshop", TEXT, entry.holder), COLUMN("vehicle", TEXT, entry.vehicle),
      COLUMN("vin", TEXT, entry.vin), COLUMN("w", NUMBER, entry.w_constant),
      COLUMN("k", NUMBER, entry.k_constant),
      COLUMN("tyre_circumference_mm", NUMBER, entry.tyre_circumference),
      COLUMN("tyre_size", TEXT, entry.tyre_size),
      COLUMN("authorised_kmh", NUMBER, entry.highest_speed),
      COLUMN("old_odometer_km", NUMBER, entry.odometer),
      COLUMN("new_odometer_km", NUMBER, entry.odometer_after),
      COLUMN("next_calibration", DAY, entry.next_calibration)}},
    {"speed",
     KIND(SPEEDS),
     {COLUMN("time", TIME, entry.start), COLUMN("speed_kmh", NUMBER, entry.highest_speed)}},
};

const size_t table_count = COUNT_OF(tables);

const table *table_named(const char *name)
{
    for (size_t i = 0; i < table_count; i++) {
        if (text_equal(tables[i].name, name)) {
            return &tables[i];
        }
    }
    return NULL;
}

bool table_has_positions(const table *which)
{
    return (which->entry_kinds & (KIND(PLACE) | KIND(BORDER_CROSSING) | KIND(LOAD))) != 0;
}

size_t table_columns(const table *which, const table_view *view, table_column columns[MOST_COLUMNS])
{
    size_t count = 0;
    for (; which->columns[count].name != NULL; count++) {
        columns[count] = which->columns[count];
    }
    if (view->set->timelines.count > 1) {
        columns[count++] = (table_column)COLUMN("subject", TEXT, subject);
    }
    return count;
}

table_cell table_cell_of(const table_row *row, const table_column *column)
{
    const void *field = (const char *)row + column->offset;
    switch (column->type) {
    case CELL_TEXT:
        return (table_cell){.is_empty = *(const char *const *)field == NULL,
                            .text = *(const char *const *)field};
    case CELL_TIME:
    case CELL_DAY:
        return (table_cell){.is_empty = *(const tacho_time *)field == TACHO_NO_TIME,
                            .number = *(const tacho_time *)field};
    case CELL_DEGREES:
        return (table_cell){.is_empty = !row->entry.has_position,
                            .degrees = *(const double *)field};
    default:
        return (table_cell){.is_empty = *(const int32_t *)field < 0,
                            .number = *(const int32_t *)field};
    }
}

typedef struct table_walk {
    const table *which;
    const view_range *range;
    row_visitor *visit;
    void *context;
    table_row row;
} table_walk;

static bool visit_days(table_walk *walk, const tacho_timeline *timeline)
{
    day_totals days = timeline_local_days(timeline, walk->range->zone);
    for (size_t i = 0; i < days.count; i++) {
        walk->row.entry.start = days.items[i].date;
        walk->row.distance = days.items[i].distance_km;
        for (size_t activity = 0; activity <= TACHO_UNKNOWN; activity++) {
            walk->row.minutes[activity] = days.items[i].minutes[activity];
        }
        if (range_has_day(walk->range, days.items[i].date)) {
            walk->visit(&walk->row, walk->context);
        }
    }
    free(days.items);
    return !days.failed;
}

static void visit_periods(table_walk *walk, const period_list *periods)
{
    table_row *row = &walk->row;
    tacho_time start = range_start(walk->range);
    tacho_time end = range_end(walk->range);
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
        row->entry.slot = !known || row->manual                         ? UNKNOWN_NUMBER
                          : (period->flags & TACHO_CO_DRIVER_SLOT) != 0 ? 2
                                                                        : 1;
        row->card_inserted = known && (period->flags & TACHO_CARD_OUT) == 0;
        row->out_of_scope = (period->flags & TACHO_OUT_OF_SCOPE) != 0;
        row->ferry = (period->flags & TACHO_FERRY) != 0;
        row->presumed = (period->flags & TACHO_PRESUMED) != 0;
        walk->visit(row, walk->context);
    }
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
    row->distance = entry->odometer < 0 ? UNKNOWN_NUMBER : entry->odometer_after - entry->odometer;
    if (!range_touches(walk->range, entry->start, entry->end) ||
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
static void visit_entries(table_walk *walk, const tacho_timeline *timeline)
{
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
            return;
        }
        next[earliest->kind]++;
        visit_entry(walk, earliest);
    }
}

bool table_visit_one(const table *which, const tacho_timeline *timeline, const view_range *range,
                     row_visitor *visit, void *context)
{
    table_walk walk = {which, range, visit, context, {.subject = timeline->subject}};
    if (which->entry_kinds != 0) {
        visit_entries(&walk, timeline);
    } else if (text_equal(which->name, "days")) {
        return visit_days(&walk, timeline);
    } else {
        visit_periods(&walk, &timeline->periods[0]);
        visit_periods(&walk, &timeline->periods[1]);
    }
    return true;
}

bool table_visit(const table *which, const table_view *view, row_visitor *visit, void *context)
{
    bool complete = true;
    for (size_t i = 0; i < view->set->timelines.count; i++) {
        complete &=
            table_visit_one(which, view->set->timelines.items[i], &view->range, visit, context);
    }
    return complete;
}
