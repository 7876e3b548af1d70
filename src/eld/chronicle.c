/* All rows in the order of time, and the odometer that follows from it. */
#include "base/text.h"
#include "eld/log.h"

enum {
    ID_RANGE = 0x10000
};

static int by_time_and_id(const void *a, const void *b)
{
    const eld_row *first = *(const eld_row *const *)a;
    const eld_row *second = *(const eld_row *const *)b;
    if (first->time != second->time) {
        return ORDER_OF(first->time, second->time);
    }
    if (first->id != second->id) {
        return ORDER_OF(first->id, second->id);
    }
    int order = ORDER_OF(first->kind == ELD_ANNOTATION, second->kind == ELD_ANNOTATION);
    return order != 0 ? order : ORDER_OF(second, first);
}

bool eld_rows_match(const eld_row *a, const eld_row *b)
{
    return a->time == b->time && a->id == b->id;
}

/* Within one second, 0000 comes after FFFF. */
static void unwrap_ids(eld_row **rows, size_t count)
{
    int32_t highest = rows[count - 1]->id;
    bool has_wrapped = false;
    for (size_t i = 0; i < count; i++) {
        if (rows[i]->id >= 0 && highest - rows[i]->id > ID_RANGE / 2) {
            rows[i]->id += ID_RANGE;
            has_wrapped = true;
        }
    }
    if (has_wrapped) {
        list_sort(rows, count, sizeof(eld_row *), by_time_and_id);
    }
}

static bool is_same_vehicle(const eld_row *a, const eld_row *b)
{
    const char *first = eld_text(a, FIELD_VIN);
    const char *second = eld_text(b, FIELD_VIN);
    return text_equal(eld_text(a, FIELD_POWER_UNIT), eld_text(b, FIELD_POWER_UNIT)) &&
           (first[0] == '\0' || second[0] == '\0' ||
            text_equal(first + (first[0] == '-'), second + (second[0] == '-')));
}

static uint8_t vehicle_named(const tacho_eld *log, const eld_row *engine)
{
    for (unsigned order = 1; order <= ELD_MOST_ORDER; order++) {
        if (log->vehicles[order] != NULL && is_same_vehicle(log->vehicles[order], engine)) {
            return (uint8_t)order;
        }
    }
    return 0;
}

/* An event's miles count from its vehicle's last power-up. */
static void find_odometers(tacho_eld *log)
{
    int32_t at_power_up[ELD_MOST_ORDER + 1];
    memset(at_power_up, -1, sizeof at_power_up);
    for (size_t i = 0; i < log->chronicle.count; i++) {
        eld_row *row = log->chronicle.items[i];
        if (eld_is_event(row)) {
            int32_t miles = eld_read_count(eld_value(row, FIELD_MILES));
            bool is_known = row->vehicle != 0 && at_power_up[row->vehicle] >= 0 && miles >= 0 &&
                            miles <= eld_fields[FIELD_MILES].most;
            row->odometer = is_known ? at_power_up[row->vehicle] + miles : -1;
            continue;
        }
        row->odometer = eld_read_count(eld_value(row, FIELD_TOTAL_MILES));
        if (row->kind == ELD_ENGINE) {
            row->vehicle = vehicle_named(log, row);
            if (row->code == '1' || row->code == '2') {
                at_power_up[row->vehicle] = row->odometer;
            }
        }
    }
}

void eld_order_rows(tacho_eld *log)
{
    log->chronicle.count = 0;
    for (size_t i = log->rows.count; i-- > 0;) {
        eld_row *row = &log->rows.items[i];
        if (row->kind >= ELD_EVENT && row->time != TACHO_NO_TIME) {
            LIST_PUSH(&log->chronicle, row); /* NOLINT(bugprone-sizeof-expression) */
        }
    }
    eld_row **rows = log->chronicle.items;
    list_sort(rows, log->chronicle.count, sizeof(eld_row *), by_time_and_id);
    for (size_t first = 0, end = 1; end <= log->chronicle.count; end++) {
        if (end == log->chronicle.count || rows[end]->time != rows[first]->time) {
            unwrap_ids(rows + first, end - first);
            first = end;
        }
    }
    find_odometers(log);
}
