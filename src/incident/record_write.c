/* A record as JSON and as CSV. */
#include <stdio.h>

#include "incident/json_decimal.h"
#include "incident/record.h"

typedef struct record_writer {
    const event_record *record;
    byte_buffer *json;
    bool on_one_line;
} record_writer;

static const element_sample no_sample = {.state = STATE_NOT_AVAILABLE, .value = NO_NUMBER};

static void begin_line(const record_writer *writer)
{
    json_key(writer->json, NULL);
    buffer_text(writer->json, writer->on_one_line ? "" : "\n");
}

static void write_reading(byte_buffer *json, element_id id, const element_sample *sample)
{
    if (id == J_VIN) {
        json_put_string(json, "value", sample->text);
    } else {
        json_put_decimal(json, "value", format_exact(sample->value));
    }
    if (sample->state == STATE_VALID && elements[id].meanings != NULL) {
        json_put_string(json, "meaning", sample_meaning(id, sample));
    }
    if (elements[id].coding != CODING_NONE) {
        json_put_text(json, "code", sample_code(id, sample).text);
    }
    json_put_string(json, "state", state_names[sample->state]);
}

static void write_sample(byte_buffer *json, element_id id, const element_sample *sample)
{
    json_open_object(json, NULL);
    if (is_series(id)) {
        json_put_decimal(json, "time", format_exact(sample->time));
    } else {
        json_put_number(json, "seat", sample->seat);
    }
    if (elements[id].form == SAMPLED_BY_RESTRAINT) {
        char digit[16];
        snprintf(digit, sizeof digit, "%X", (unsigned)sample->device);
        json_put_string(json, "device", digit);
        json_put_string(json, "deviceName", device_name_of(sample));
    }
    write_reading(json, id, sample);
    json_close_object(json);
}

static void write_samples(const record_writer *writer, element_id id)
{
    const element_data *data = &writer->record->data[id];
    json_put_string(writer->json, "state", state_names[record_state(writer->record, id)]);
    if (is_series(id)) {
        json_put_string(writer->json, "timeUnit", time_unit_of(id));
    }
    json_open_array(writer->json, "samples");
    for (size_t i = 0; i < data->samples.count; i++) {
        begin_line(writer);
        write_sample(writer->json, id, &data->samples.items[i]);
    }
    json_close_array(writer->json);
}

static void write_element(const record_writer *writer, element_id id)
{
    static const char *const codings[] = {"defined", "guessed", "unknown"};
    const element *kind = &elements[id];
    const element_data *data = &writer->record->data[id];
    byte_buffer *json = writer->json;
    begin_line(writer);
    json_open_object(json, NULL);
    json_put_string(json, "key", kind->key);
    if (kind->coding != CODING_NONE) {
        json_put_string(json, "section", kind->section);
        json_put_string(json, "coding", codings[kind->coding]);
    }
    json_put_string(json, "name", kind->name);
    json_put_string(json, "unit", kind->unit);
    json_put_string(json, "origin", data->samples.count == 0 ? NULL : origin_names[data->origin]);
    if (data->note != NULL) {
        json_put_string(json, "note", data->note);
    }
    if (data->samples.count == 0 || kind->form == SAMPLED_ONCE) {
        write_reading(json, id, data->samples.count == 0 ? &no_sample : data->samples.items);
    } else {
        write_samples(writer, id);
    }
    json_close_object(json);
}

static void write_source(const event_record *record, byte_buffer *json)
{
    json_open_object(json, "source");
    json_put_string(json, "kind", source_names[record->source]);
    json_put_text(json, "title", record->title);
    json_put_text(json, "timeZero", record->time_zero);
    for (size_t i = 0; i < KEY_COUNT; i++) {
        if (record->keys[i] >= 0) {
            json_put_number(json, key_names[i], record->keys[i]);
        }
    }
    json_open_array(json, "files");
    for (size_t i = 0; i < record->files.count; i++) {
        json_open_object(json, NULL);
        json_put_string(json, "name", record->files.items[i].name);
        json_put_string(json, "sha256", record->files.items[i].sha256);
        json_put_string(json, "verdict", record->files.items[i].verdict);
        json_close_object(json);
    }
    json_close_array(json);
    json_close_object(json);
}

void record_write_json(const event_record *record, bool on_one_line, byte_buffer *json)
{
    record_writer writer = {record, json, on_one_line};
    json_open_object(json, NULL);
    json_put_string(json, "container", RECORD_CONTAINER);
    json_put_number(json, "version", RECORD_VERSION);
    json_put_string(json, "about", RECORD_CLAIM);
    begin_line(&writer);
    write_source(record, json);
    begin_line(&writer);
    json_open_array(json, "remarks");
    for (size_t i = 0; i < record->remarks.count; i++) {
        begin_line(&writer);
        json_put_string(json, NULL, record->remarks.items[i]);
    }
    for (element_id id = 0; id < ELEMENT_COUNT; id++) {
        if (id == 0 || id == J1698_COUNT) {
            json_close_array(json);
            begin_line(&writer);
            json_open_array(json, id == 0 ? "elements" : "additions");
        }
        if (id < J1698_COUNT || record->data[id].samples.count > 0) {
            write_element(&writer, id);
        }
    }
    json_close_array(json);
    json_close_line(json);
}

/* No cell holds free text: a VIN is there only if it is valid. */
static void write_row(byte_buffer *csv, element_id id, element_origin origin,
                      const element_sample *sample)
{
    const element *kind = &elements[id];
    buffer_printf(csv, "%s,%s,%s,", kind->key, is_series(id) ? format_exact(sample->time).text : "",
                  is_series(id) ? time_unit_of(id) : "");
    if (kind->form == SAMPLED_BY_RESTRAINT) {
        buffer_printf(csv, "%d,%X,", sample->seat, (unsigned)sample->device);
    } else {
        buffer_printf(csv, "%s,,",
                      kind->form == SAMPLED_BY_SEAT ? format_exact(sample->seat).text : "");
    }
    buffer_printf(csv, "%s,%s,%s,%s,%s,%s\n",
                  id == J_VIN && sample->state == STATE_VALID ? sample->text
                                                              : format_exact(sample->value).text,
                  kind->unit == NULL ? "" : kind->unit, sample_code(id, sample).text,
                  kind->coding == CODING_GUESSED ? "yes" : "no", state_names[sample->state],
                  origin_names[origin]);
}

void record_write_csv(const event_record *record, byte_buffer *csv)
{
    buffer_text(csv, "key,time,time_unit,seat,device,value,unit,code,code_guessed,state,origin\n");
    for (element_id id = 0; id < ELEMENT_COUNT; id++) {
        for (size_t i = 0; i < record->data[id].samples.count; i++) {
            write_row(csv, id, record->data[id].origin, &record->data[id].samples.items[i]);
        }
    }
}
