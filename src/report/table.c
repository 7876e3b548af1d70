/* The tables, and their columns. */
#include "base/text.h"
#include "report/table_rows.h"
#include "timeline/country_time.h"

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
#define TIME_SUMS                                                                                  \
    COLUMN("driving_min", MINUTES, time.sums.driving),                                             \
        COLUMN("work_min", MINUTES, time.sums.work),                                               \
        COLUMN("availability_min", MINUTES, time.sums.availability),                               \
        COLUMN("night_min", MINUTES, time.sums.night),                                             \
        COLUMN("weekend_min", MINUTES, time.sums.weekend),                                         \
        COLUMN("working_min", MINUTES, duration),                                                  \
        COLUMN("entered_min", MINUTES, time.sums.entered),                                         \
        COLUMN("unknown_min", MINUTES, time.sums.unknown),                                         \
        COLUMN("average_week_min", MINUTES, time.average_week)

const table tables[] = {
    {.name = "days",
     .rows = rows_of_days,
     .whose = OF_EACH_KIND_APART,
     .columns = {COLUMN("date", DAY, entry.start), COLUMN("distance_km", NUMBER, distance),
                 COLUMN("driving_min", MINUTES, minutes[TACHO_DRIVING]),
                 COLUMN("work_min", MINUTES, minutes[TACHO_WORK]),
                 COLUMN("availability_min", MINUTES, minutes[TACHO_AVAILABILITY]),
                 COLUMN("rest_min", MINUTES, minutes[TACHO_REST]),
                 COLUMN("unknown_min", MINUTES, minutes[TACHO_UNKNOWN])}},
    {.name = "activities",
     .rows = rows_of_activities,
     .whose = OF_EACH_KIND_APART,
     .columns = {PERIOD, COLUMN("activity", TEXT, type), COLUMN("duration_min", MINUTES, duration),
                 COLUMN("slot", NUMBER, entry.slot), COLUMN("crew", FLAG, crew),
                 COLUMN("manual", FLAG, manual), COLUMN("card_inserted", FLAG, card_inserted),
                 COLUMN("out_of_scope", FLAG, out_of_scope), COLUMN("ferry", FLAG, ferry),
                 COLUMN("presumed", FLAG, presumed), COLUMN("vehicle", TEXT, entry.vehicle),
                 COLUMN("card", TEXT, entry.card), COLUMN("disproved", FLAG, disproved),
                 COLUMN("withheld", FLAG, withheld), COLUMN("entered", TEXT, entered)}},
    {.name = "vehicles",
     .rows = rows_of_entries,
     .entry_kinds = KIND(VEHICLE_USE),
     .columns = {PERIOD, COLUMN("vehicle", TEXT, entry.vehicle), COLUMN("vin", TEXT, entry.vin),
                 ODOMETERS, COLUMN("distance_km", NUMBER, distance)}},
    {.name = "insertions",
     .rows = rows_of_entries,
     .entry_kinds = KIND(INSERTION),
     .columns = {PERIOD, COLUMN("slot", NUMBER, entry.slot), COLUMN("card", TEXT, entry.card),
                 COLUMN("holder", TEXT, entry.holder), ODOMETERS,
                 COLUMN("distance_km", NUMBER, distance)}},
    {.name = "events",
     .rows = rows_of_entries,
     .entry_kinds = KIND(EVENT) | KIND(FAULT),
     .columns = {PERIOD, COLUMN("type", TEXT, type), COLUMN("code", NUMBER, entry.code),
                 COLUMN("description", TEXT, entry.description),
                 COLUMN("duration_min", MINUTES, duration),
                 COLUMN("similar_events", NUMBER, entry.similar_events),
                 COLUMN("vehicle", TEXT, entry.vehicle), COLUMN("card", TEXT, entry.card),
                 COLUMN("code_hex", TEXT, code_hex)}},
    {.name = "overspeed",
     .rows = rows_of_entries,
     .entry_kinds = KIND(OVERSPEED),
     .columns = {PERIOD, COLUMN("highest_kmh", NUMBER, entry.highest_speed),
                 COLUMN("average_kmh", NUMBER, entry.average_speed),
                 COLUMN("similar_events", NUMBER, entry.similar_events),
                 COLUMN("card", TEXT, entry.card)}},
    {.name = "places",
     .rows = rows_of_entries,
     .entry_kinds = KIND(PLACE) | KIND(POSITION),
     .columns = {PLACE}},
    {.name = "positions",
     .rows = rows_of_entries,
     .entry_kinds = KIND(PLACE) | KIND(POSITION) | KIND(BORDER_CROSSING) | KIND(LOAD),
     .columns = {PLACE}},
    {.name = "borders",
     .rows = rows_of_entries,
     .entry_kinds = KIND(BORDER_CROSSING),
     .columns = {COLUMN("time", TIME, entry.start), COLUMN("country_left", TEXT, entry.country),
                 COLUMN("country_entered", TEXT, entry.country_entered), POSITION}},
    {.name = "loads",
     .rows = rows_of_entries,
     .entry_kinds = KIND(LOAD),
     .columns = {COLUMN("time", TIME, entry.start), COLUMN("operation", TEXT, entry.description),
                 POSITION}},
    {.name = "conditions",
     .rows = rows_of_entries,
     .entry_kinds = KIND(CONDITION),
     .columns = {COLUMN("time", TIME, entry.start),
                 COLUMN("description", TEXT, entry.description)}},
    {.name = "calibrations",
     .rows = rows_of_entries,
     .entry_kinds = KIND(CALIBRATION),
     .columns = {COLUMN("time", TIME, entry.start), COLUMN("purpose", TEXT, entry.description),
                 COLUMN("workshop", TEXT, entry.holder), COLUMN("vehicle", TEXT, entry.vehicle),
                 COLUMN("vin", TEXT, entry.vin), COLUMN("w", NUMBER, entry.w_constant),
                 COLUMN("k", NUMBER, entry.k_constant),
                 COLUMN("tyre_circumference_mm", NUMBER, entry.tyre_circumference),
                 COLUMN("tyre_size", TEXT, entry.tyre_size),
                 COLUMN("authorised_kmh", NUMBER, entry.highest_speed),
                 COLUMN("old_odometer_km", NUMBER, entry.odometer),
                 COLUMN("new_odometer_km", NUMBER, entry.odometer_after),
                 COLUMN("next_calibration", DAY, entry.next_calibration)}},
    {.name = "speed",
     .rows = rows_of_entries,
     .entry_kinds = KIND(SPEEDS),
     .columns = {COLUMN("time", TIME, entry.start),
                 COLUMN("speed_kmh", NUMBER, entry.highest_speed)}},
    {.name = "infringements",
     .rows = rows_of_infringements,
     .source = FROM_FINDINGS,
     .names_subject = true,
     .columns = {COLUMN("date", DAY, date), COLUMN("rule", TEXT, type),
                 COLUMN("rule_name", TEXT, title), COLUMN("severity", TEXT, grade), PERIOD,
                 COLUMN("measured_min", MINUTES, duration), COLUMN("limit_min", MINUTES, limit),
                 COLUMN("article", TEXT, article), COLUMN("explanation", TEXT, entry.description),
                 COLUMN("doubt", TEXT, doubt), COLUMN("entered", TEXT, entered)}},
    {.name = "audit",
     .rows = rows_of_audit,
     .source = FROM_FINDINGS,
     .names_subject = true,
     .columns = {PERIOD, COLUMN("type", TEXT, type), COLUMN("type_name", TEXT, title),
                 COLUMN("weight", TEXT, grade), COLUMN("occurrences", NUMBER, count),
                 COLUMN("seen", TEXT, entry.description), COLUMN("innocent", TEXT, innocent),
                 COLUMN("advice", TEXT, advice)}},
    {.name = "entries",
     .rows = rows_of_explanations,
     .names_subject = true,
     .columns = {COLUMN("id", NUMBER, count), COLUMN("kind", TEXT, type), PERIOD,
                 COLUMN("duration_min", MINUTES, duration),
                 COLUMN("reason", TEXT, entry.description), COLUMN("author", TEXT, entry.holder),
                 COLUMN("entered_at", TIME, date)}},
    {.name = "timesheet",
     .rows = rows_of_timesheet,
     .source = FROM_BOTH,
     .whose = OF_DRIVERS,
     .names_subject = true,
     .columns = {COLUMN("date", DAY, date), PERIOD, TIME_SUMS,
                 COLUMN("month_working_min", MINUTES, limit), COLUMN("entered", TEXT, entered),
                 COLUMN("doubt", TEXT, doubt)}},
    {.name = "months",
     .rows = rows_of_months,
     .source = FROM_BOTH,
     .whose = OF_DRIVERS,
     .names_subject = true,
     .columns = {COLUMN("month", DAY, date), TIME_SUMS,
                 COLUMN("days_worked", NUMBER, time.days_worked),
                 COLUMN("days_of_leave", NUMBER, time.days_of_leave),
                 COLUMN("days_of_sickness", NUMBER, time.days_of_sickness),
                 COLUMN("doubt", TEXT, doubt)}},
    {.name = "countries",
     .rows = rows_of_countries,
     .entry_kinds = COUNTRY_ENTRY_KINDS,
     .whose = OF_DRIVERS_IF_ANY,
     .names_subject = true,
     .columns = {COLUMN("date", DAY, date), COLUMN("country", TEXT, entry.country),
                 COLUMN("country_name", TEXT, title),
                 COLUMN("driving_min", MINUTES, minutes[TACHO_DRIVING]),
                 COLUMN("work_min", MINUTES, minutes[TACHO_WORK]),
                 COLUMN("availability_min", MINUTES, minutes[TACHO_AVAILABILITY]),
                 COLUMN("distance_km", NUMBER, distance)}},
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
    return which->rows == rows_of_entries &&
           (which->entry_kinds & (KIND(PLACE) | KIND(BORDER_CROSSING) | KIND(LOAD))) != 0;
}

bool table_takes_logs(const table *which)
{
    return which->rows == rows_of_days || which->rows == rows_of_activities ||
           (which->rows == rows_of_entries && (which->entry_kinds & KIND(POSITION)) != 0);
}

size_t table_columns(const table *which, bool of_several, bool with_logs,
                     table_column columns[MOST_COLUMNS])
{
    size_t count = 0;
    for (; which->columns[count].name != NULL; count++) {
        columns[count] = which->columns[count];
    }
    if (of_several || which->names_subject) {
        columns[count++] = (table_column)COLUMN("of", TEXT, of);
        columns[count++] = (table_column)COLUMN("name", TEXT, name);
        columns[count++] = (table_column)COLUMN("subject", TEXT, subject);
    }
    if (with_logs && which->rows == rows_of_activities) {
        columns[count++] = (table_column)COLUMN("duty_status", TEXT, duty_status);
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

bool table_visit(const table *which, const review_subject *subject, row_visitor *visit,
                 void *context)
{
    audit_label whose =
        subject->timeline != NULL ? audit_label_of(subject->timeline) : subject->findings->label;
    table_walk walk = {which,
                       subject,
                       visit,
                       context,
                       {.of = whose.of_vehicle ? "vehicle" : "driver",
                        .name = whose.name,
                        .subject = whose.subject},
                       ""};
    return which->rows(&walk);
}
