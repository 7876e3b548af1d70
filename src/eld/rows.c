/* Making a row, and finding its fields and the rows that it names. */
#include "eld/check_values.h"
#include "eld/log.h"

const char *eld_text(const eld_row *row, eld_field field)
{
    int position = row == NULL || row->is_unread ? -1 : eld_position(row->kind, field);
    if (position < 0 || position >= row->count) {
        return "";
    }
    const char *text = row->fields;
    for (; position > 0; text++) {
        position -= *text == '\0';
    }
    return text;
}

static char only_character(tacho_bytes value)
{
    return (char)(eld_without_point_zero(value).size == 1 ? value.data[0] : 0);
}

static uint8_t order_number(tacho_bytes value)
{
    int32_t order = eld_read_count(value);
    return (uint8_t)(order >= 1 && order <= ELD_MOST_ORDER ? order : 0);
}

static void read_value(eld_row *row, eld_field field, tacho_bytes value)
{
    int32_t number = 0;
    switch (field) {
    case FIELD_ID:
        number = eld_read_hex(value);
        row->id = number > UINT16_MAX ? -1 : number;
        break;
    case FIELD_STATUS:
        row->status = only_character(value);
        break;
    case FIELD_ORIGIN:
        row->origin = only_character(value);
        break;
    case FIELD_TYPE:
        row->type = only_character(value);
        break;
    case FIELD_CODE:
        row->code = only_character(value);
        break;
    case FIELD_VEHICLE:
        row->vehicle = order_number(value);
        break;
    case FIELD_EVENT_CHECK:
        number = eld_read_hex(value);
        row->has_event_check = number >= 0 && number <= UINT8_MAX;
        row->missing_weight = eld_event_weight((uint8_t)number);
        break;
    default:
        break;
    }
}

static tacho_time time_in(eld_kind kind, const tacho_bytes *values, size_t count)
{
    int position = eld_position(kind, FIELD_DATE);
    if (position < 0 || (size_t)position + 1 >= count) {
        return TACHO_NO_TIME;
    }
    tacho_time date = eld_read_date(values[position]);
    int32_t time = eld_read_time(values[position + 1]);
    return date == TACHO_NO_TIME || time < 0 ? TACHO_NO_TIME : date + time;
}

eld_row eld_row_make(memory_arena *arena, eld_kind kind, const tacho_bytes *values, size_t count)
{
    size_t size = count;
    for (size_t i = 0; i < count; i++) {
        size += values[i].size;
    }
    uint8_t *fields = arena_allocate(arena, size);
    eld_row row = {.fields = (const char *)fields,
                   .time = time_in(kind, values, count),
                   .id = -1,
                   .odometer = -1,
                   .kind = (uint8_t)kind,
                   .count = (uint8_t)(fields == NULL ? 0 : count)};
    for (size_t i = 0; i < row.count; i++) {
        fields += bytes_copy(fields, values[i]) + 1;
        read_value(&row, eld_layouts[kind].fields[i], values[i]);
    }
    for (size_t i = 0; row.has_event_check && i < count; i++) {
        if (eld_counts_in_event_check(eld_layouts[kind].fields[i])) {
            row.missing_weight = (uint8_t)(row.missing_weight - eld_weight(values[i]));
        }
    }
    return row;
}

void eld_index_rows(tacho_eld *log)
{
    memset(log->header, 0, sizeof log->header);
    memset(log->users, 0, sizeof log->users);
    memset(log->vehicles, 0, sizeof log->vehicles);
    for (size_t i = log->rows.count; i-- > 0;) {
        const eld_row *row = &log->rows.items[i];
        if (row->is_unread || row->kind > ELD_VEHICLE) {
            continue;
        }
        uint8_t order = order_number(eld_value(row, FIELD_ORDER));
        if (row->kind < ELD_HEADER_LINES) {
            log->header[row->kind] = row;
        } else if (order != 0) {
            (row->kind == ELD_USER ? log->users : log->vehicles)[order] = row;
        }
    }
}

const eld_row *eld_listed(const eld_row *const list[ELD_MOST_ORDER + 1], tacho_bytes order)
{
    return list[order_number(order)];
}
