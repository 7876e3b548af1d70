/* The JSON of check, info and decode. */
#include "eld/json.h"

#include <stdlib.h>

#include "base/text.h"
#include "eld/wording.h"

static void write_verdict(const tacho_eld *log, byte_buffer *json)
{
    json_put_string(json, "file", log->name);
    json_put_string(json, "kind", log->check.has_segments ? "eld" : NULL);
    json_put_string(json, "status", tacho_eld_status_name(log->check.status));
    json_put_bool(json, "consistent", log->check.is_consistent);
    json_put_string(json, "changes", log->check.changes);
}

static void write_check(const tacho_eld *log, byte_buffer *json)
{
    const tacho_eld_check *check = &log->check;
    json_put_number(json, "events", (int64_t)check->events);
    json_put_number(json, "badEventChecks", (int64_t)check->bad_event_checks);
    json_put_string(json, "badEventChecksCause", log->event_check_cause);
    json_put_number(json, "badUnidentifiedChecks", (int64_t)check->bad_unidentified_checks);
    json_put_number(json, "badLineChecks", (int64_t)check->bad_line_checks);
    json_put_bool(json, "fileCheckOk", check->file_check_ok);
    eld_messages_write_json(check->messages, check->message_count, json);
    json_put_number(json, "messagesLeftOut", (int64_t)check->messages_left_out);
}

static void put_count(byte_buffer *json, const char *key, int32_t count)
{
    if (count < 0) {
        json_put_null(json, key);
    } else {
        json_put_number(json, key, count);
    }
}

static void write_days(const tacho_eld *log, byte_buffer *json)
{
    json_open_array(json, "days");
    for (size_t i = 0; i < log->days.count; i++) {
        const tacho_eld_day *day = &log->days.items[i];
        json_open_object(json, NULL);
        json_put_day(json, "date", day->date);
        json_put_number(json, "offDutyMinutes", day->off_duty);
        json_put_number(json, "sleeperMinutes", day->sleeper);
        json_put_number(json, "drivingMinutes", day->driving);
        json_put_number(json, "onDutyMinutes", day->on_duty);
        json_put_number(json, "unknownMinutes", day->unknown);
        json_put_number(json, "conveyanceMinutes", day->conveyance);
        json_put_number(json, "yardMinutes", day->yard);
        put_count(json, "miles", day->miles);
        json_put_bool(json, "certified", day->is_certified);
        json_close_object(json);
    }
    json_close_array(json);
}

void eld_write_note_members(const tacho_eld_note *note, const char *key, int32_t utc_offset,
                            byte_buffer *json)
{
    json_put_string(json, key, note->type);
    eld_put_time(json, "start", note->span.start, utc_offset);
    eld_put_time(json, "end", note->span.end, utc_offset);
    json_put_string(json, "explanation", note->explanation);
}

static void write_summary(const tacho_eld *log, byte_buffer *json)
{
    const tacho_eld_summary *summary = &log->summary;
    json_put_text(json, "subject", summary->subject);
    json_put_text(json, "name", summary->name);
    json_put_text(json, "username", summary->username);
    json_put_text(json, "licenceState", summary->licence_state);
    json_put_text(json, "licenceNumber", summary->licence_number);
    json_put_text(json, "coDriver", summary->co_driver);
    json_put_text(json, "carrier", summary->carrier);
    json_put_text(json, "usdotNumber", summary->usdot_number);
    json_put_text(json, "registrationId", summary->registration_id);
    json_put_text(json, "identifier", summary->identifier);
    json_put_text(json, "comment", summary->comment);
    eld_put_time(json, "created", summary->created, summary->utc_offset);
    json_put_day(json, "firstDay", summary->first_day);
    json_put_day(json, "lastDay", summary->last_day);
    json_put_string(json, "dayStart", eld_format_clock(summary->day_start).text);
    put_count(json, "cycleDays", summary->cycle_days == 0 ? -1 : summary->cycle_days);
    json_put_bool(json, "exempt", summary->is_exempt);
    json_put_number(json, "events", (int64_t)log->check.events);
    json_open_array(json, "vehicles");
    for (size_t i = 0; i < summary->vehicle_count; i++) {
        json_open_object(json, NULL);
        json_put_text(json, "subject", summary->vehicles[i].subject);
        json_put_text(json, "powerUnit", summary->vehicles[i].power_unit);
        json_put_text(json, "vin", summary->vehicles[i].vin);
        json_close_object(json);
    }
    json_close_array(json);
    json_open_array(json, "notes");
    for (size_t i = 0; i < log->notes.count; i++) {
        json_open_object(json, NULL);
        eld_write_note_members(&log->notes.items[i], "type", summary->utc_offset, json);
        json_close_object(json);
    }
    json_close_array(json);
}

/* One that JSON can hold as it is written. */
static bool is_plain_number(tacho_bytes value)
{
    enum {
        LONGEST = 12
    };
    return value.size <= LONGEST && eld_read_number(value).is_number && value.data[0] >= '0' &&
           (value.data[0] != '0' || value.size == 1 || value.data[1] == '.');
}

/* Coordinates stay text, since 39.5 and 39.50 differ; so does whatever cannot be read. */
static void write_value(const eld_row *row, eld_field field, const char *text, byte_buffer *json)
{
    const field_spec *spec = &eld_fields[field];
    tacho_bytes value = bytes_of_text(text + (spec->form == SHAPE_OFFSET && text[0] == '0'));
    bool is_code = spec->form == SHAPE_CHOICE && field != FIELD_FAULT_CODE && field != FIELD_EXEMPT;
    bool is_number = is_code || (spec->form >= SHAPE_INTEGER && spec->form != SHAPE_COORDINATE);
    if (spec->form == SHAPE_DATE && eld_read_date(value) != TACHO_NO_TIME) {
        json_put_day(json, spec->key, eld_read_date(value));
    } else if (spec->form == SHAPE_TIME && eld_read_time(value) >= 0 &&
               (value.size == ELD_STAMP_DIGITS || field != FIELD_TIME ||
                row->time != TACHO_NO_TIME)) {
        time_text iso = eld_format_iso(eld_read_time(value), 0);
        json_put_string(json, spec->key, strchr(iso.text, 'T') + 1);
    } else if (field == FIELD_EXEMPT && (text_equal(text, "E") || text_equal(text, "0"))) {
        json_put_bool(json, spec->key, text[0] == 'E');
    } else if (is_number && is_plain_number(value)) {
        json_key(json, spec->key);
        buffer_append(json, value);
    } else {
        json_put_text(json, spec->key, text);
    }
}

static void write_row(const eld_row *row, const char *key, byte_buffer *json)
{
    const line_layout *layout = &eld_layouts[row->kind];
    json_open_object(json, key);
    json_put_number(json, "line", row->line);
    for (size_t i = 0; i < layout->count; i++) {
        write_value(row, layout->fields[i], eld_text(row, layout->fields[i]), json);
    }
    if (eld_position(row->kind, FIELD_CODE) >= 0) {
        json_put_string(json, "meaning", eld_meaning(row));
    }
    if (eld_is_event(row)) {
        put_count(json, "odometer", row->odometer);
        json_put_bool(json, "eventCheckWrong", row->fails_event_check);
    }
}

/* For each row, the line of the event that it annotates, or 0. */
static uint32_t *annotated_lines(const tacho_eld *log)
{
    uint32_t *lines = calloc(log->rows.count + 1, sizeof *lines);
    const eld_row *event = NULL;
    for (size_t i = 0; lines != NULL && i < log->chronicle.count; i++) {
        const eld_row *row = log->chronicle.items[i];
        if (row->kind != ELD_ANNOTATION) {
            event = row;
        } else if (event != NULL && eld_rows_match(event, row)) {
            lines[row - log->rows.items] = event->line;
        }
    }
    return lines;
}

static void write_rows(const tacho_eld *log, byte_buffer *json)
{
    uint32_t *annotated = annotated_lines(log);
    json->failed |= annotated == NULL;
    for (eld_kind kind = ELD_DRIVER; kind <= ELD_DEVICE; kind++) {
        if (log->header[kind] == NULL) {
            json_put_null(json, eld_layouts[kind].key);
        } else {
            write_row(log->header[kind], eld_layouts[kind].key, json);
            json_close_object(json);
        }
    }
    for (eld_kind kind = ELD_USER; annotated != NULL && kind < ELD_END; kind++) {
        json_open_array(json, eld_layouts[kind].key);
        for (size_t i = 0; i < log->rows.count; i++) {
            if (log->rows.items[i].kind == kind && !log->rows.items[i].is_unread) {
                write_row(&log->rows.items[i], NULL, json);
                if (kind == ELD_ANNOTATION) {
                    put_count(json, "eventLine", annotated[i] == 0 ? -1 : (int32_t)annotated[i]);
                }
                json_close_object(json);
            }
        }
        json_close_array(json);
    }
    free(annotated);
}

static void write_unread_lines(const tacho_eld *log, byte_buffer *json)
{
    json_open_array(json, "unread");
    for (size_t i = 0; i < log->rows.count; i++) {
        if (log->rows.items[i].is_unread) {
            json_open_object(json, NULL);
            json_put_number(json, "line", log->rows.items[i].line);
            json_put_string(json, "text", log->rows.items[i].fields);
            json_close_object(json);
        }
    }
    json_close_array(json);
}

static void write_periods(const tacho_eld *log, byte_buffer *json)
{
    json_open_array(json, "periods");
    for (size_t i = 0; i < log->periods.count; i++) {
        const tacho_period *period = &log->periods.items[i];
        json_open_object(json, NULL);
        eld_put_time(json, "start", period->start, log->summary.utc_offset);
        eld_put_time(json, "end", period->end, log->summary.utc_offset);
        json_put_string(json, "status", eld_duty_name(period));
        json_put_bool(json, "conveyance", (period->flags & TACHO_PERSONAL_CONVEYANCE) != 0);
        json_put_bool(json, "yard", (period->flags & TACHO_YARD_MOVE) != 0);
        json_put_text(json, "powerUnit", period->vehicle);
        json_close_object(json);
    }
    json_close_array(json);
}

void eld_write_json_members(const tacho_eld *log, tacho_eld_view view, byte_buffer *json)
{
    write_verdict(log, json);
    if (view == TACHO_ELD_CHECK) {
        write_check(log, json);
        return;
    }
    if (view == TACHO_ELD_INFO) {
        write_summary(log, json);
    } else {
        write_rows(log, json);
        write_unread_lines(log, json);
        write_periods(log, json);
    }
    write_days(log, json);
}

tacho_status tacho_eld_json(const tacho_eld *log, tacho_eld_view view, char **json,
                            tacho_error *error)
{
    byte_buffer text = {0};
    json_open_object(&text, NULL);
    eld_write_json_members(log, view, &text);
    json_close_line(&text);
    *json = buffer_release(&text);
    return *json == NULL ? error_no_memory(error) : TACHO_OK;
}
