/* Reading one element of a record, and checking its codes against its values. */
#include <strings.h>

#include "base/text.h"
#include "incident/record_reader.h"

enum {
    /* Nine seats, each with every device and some others. */
    MOST_PLACES = 256
};

static bool has_value(element_id id, const element_sample *sample)
{
    return id == J_VIN ? sample->text != NULL : !isnan(sample->value);
}

/* A state may be given by its word. */
static double read_value(record_reader *reader, const json_t *object, element_id id)
{
    const char *word = jansson.json_string_value(reader_member(object, "value"));
    if (word == NULL || elements[id].meanings == NULL) {
        return reader_number(reader, object, "value");
    }
    for (int code = 0; code < MOST_MEANINGS; code++) {
        if (elements[id].meanings[code] != NULL && text_equal(elements[id].meanings[code], word)) {
            return code;
        }
    }
    reader_refuse(reader, object, "'%.60s' is none of its states, such as '%s'", word,
                  elements[id].meanings[1]);
    return NO_NUMBER;
}

/* The sample has its value, if any; this gives it the state, which must suit that. */
static void settle_state(record_reader *reader, const json_t *object, element_id id,
                         element_sample *sample, sample_state by_code)
{
    int stated = reader_choice(reader, object, "state", state_names, COUNT_OF(state_names));
    sample_state by_value = !has_value(id, sample)           ? by_code
                            : sample_is_in_range(id, sample) ? STATE_VALID
                                                             : STATE_INVALID;
    sample->state = stated < 0 ? by_value : (sample_state)stated;
    if (sample->state == STATE_VALID && by_value != STATE_VALID) {
        reader_refuse(reader, object, "it is called valid, but its value is %s",
                      has_value(id, sample) ? "out of range" : "missing");
        sample->state = STATE_INVALID;
    } else if (sample->state == STATE_NOT_AVAILABLE && has_value(id, sample)) {
        reader_refuse(reader, object, "it is called not available, but has a value");
    }
}

static void check_code(record_reader *reader, const json_t *object, element_id id,
                       const element_sample *sample, const char *code, const element_sample *coded)
{
    /* Written anew, since one status has two codes. */
    code_text due = sample_code(id, sample);
    if (!text_equal(sample_code(id, coded).text, due.text)) {
        reader_refuse(reader, object, "the code %s does not match %s%.60s, whose code is %s", code,
                      sample->state == STATE_VALID ? "the value " : "what is ",
                      sample->state != STATE_VALID ? state_names[sample->state]
                      : id == J_VIN                ? sample->text
                                                   : format_exact(sample->value).text,
                      due.text[0] == '\0' ? "not known" : due.text);
    }
}

static void read_reading(record_reader *reader, const json_t *object, element_id id,
                         element_sample *sample)
{
    char vin[VIN_LENGTH + 1] = "";
    const char *code = reader_text(reader, object, "code");
    sample->text = id == J_VIN ? reader_text(reader, object, "value") : sample->text;
    sample->value = id == J_VIN ? NO_NUMBER : read_value(reader, object, id);
    element_sample coded = {.value = NO_NUMBER, .device = sample->device, .text = vin};
    if (code != NULL && !sample_from_code(id, code, &coded, vin)) {
        reader_refuse(reader, object, "'%.60s' is not one of its codes", code);
        return;
    }
    if (coded.state == STATE_VALID && !has_value(id, sample)) {
        sample->value = coded.value;
        sample->text = id == J_VIN ? arena_text(&reader->record->arena, vin) : sample->text;
    }
    settle_state(reader, object, id, sample, coded.state);
    if (code != NULL) {
        check_code(reader, object, id, sample, code, &coded);
    }
    reader_expect_text(reader, object, "meaning", sample_meaning(id, sample));
}

static void read_time(record_reader *reader, const json_t *object, element_id id,
                      element_sample *sample)
{
    const element_data *data = &reader->record->data[id];
    sample->time = reader_number(reader, object, "time");
    if (isnan(sample->time)) {
        reader_refuse(reader, object, "a sample needs its 'time', in %s", time_unit_of(id));
    } else if (data->samples.count > 0 &&
               to_millionths(sample->time) <=
                   to_millionths(data->samples.items[data->samples.count - 1].time)) {
        reader_refuse(reader, object, "the time %s does not come after the one before it",
                      format_exact(sample->time).text);
    }
}

static void read_device(record_reader *reader, const json_t *object, element_sample *sample)
{
    const char *digit = reader_text(reader, object, "device");
    int device = 0;
    while (device < DEVICE_COUNT &&
           (digit == NULL || device_names[device] == NULL ||
            strcasecmp(digit, (const char[]){"0123456789ABCDE"[device], '\0'}) != 0)) {
        device++;
    }
    if (device == DEVICE_COUNT) {
        reader_refuse(reader, object, "a restraint needs its 'device': \"0\" to \"C\", or \"E\"");
    } else if (device == DEVICE_OTHER) {
        sample->text = reader_text(reader, object, "deviceName");
    } else {
        reader_expect_text(reader, object, "deviceName", device_names[device]);
    }
    sample->device = device % DEVICE_COUNT;
}

static void read_place(record_reader *reader, const json_t *object, element_id id,
                       element_sample *sample)
{
    double seat = reader_number(reader, object, "seat");
    sample->seat = isnan(seat) ? 0 : (int)seat;
    if (!is_seat(sample->seat) || seat != sample->seat) {
        reader_refuse(reader, object, "it needs its 'seat': the row, then 1 to 3 from the left");
    }
    if (elements[id].form == SAMPLED_BY_RESTRAINT) {
        read_device(reader, object, sample);
    }
    if (record_sample_for(reader->record, id, sample) != NULL) {
        reader_refuse(reader, object, "this one of seat %d is there twice", sample->seat);
    } else if (reader->record->data[id].samples.count == MOST_PLACES) {
        reader_refuse(reader, object, "no vehicle has so many restraints");
    }
}

#define READING_KEYS "value", "meaning", "code", "state"

static void read_samples(record_reader *reader, const json_t *list, element_id id,
                         element_origin origin)
{
    const char *const *keys = is_series(id) ? KEYS("time", READING_KEYS)
                              : elements[id].form == SAMPLED_BY_SEAT
                                  ? KEYS("seat", READING_KEYS)
                                  : KEYS("seat", "device", "deviceName", READING_KEYS);
    for (size_t i = 0; reader_is_sound(reader) && i < jansson.json_array_size(list); i++) {
        json_t *object = jansson.json_array_get(list, i);
        element_sample sample = {.state = STATE_NOT_AVAILABLE};
        reader_expect_object(reader, list, object, keys);
        (is_series(id) ? read_time : read_place)(reader, object, id, &sample);
        read_reading(reader, object, id, &sample);
        if (id == J_SEAT && sample.state == STATE_VALID && sample.value != sample.seat) {
            reader_refuse(reader, object, "its value is not its seat");
        }
        if (reader_is_sound(reader)) {
            record_add(reader->record, id, origin, sample);
        }
    }
}

static void read_contents(record_reader *reader, const json_t *object, element_id id)
{
    int stated = reader_choice(reader, object, "origin", origin_names, COUNT_OF(origin_names));
    element_origin origin = stated < 0 ? ORIGIN_ENTERED : (element_origin)stated;
    const json_t *samples = reader_array(reader, object, "samples");
    bool is_once = elements[id].form == SAMPLED_ONCE;
    if (jansson.json_array_size(samples) == 0) {
        element_sample sample = {.state = STATE_NOT_AVAILABLE};
        read_reading(reader, object, id, &sample);
        if (sample.state != STATE_NOT_AVAILABLE && !is_once) {
            reader_refuse(reader, object, "its values belong in 'samples'");
        } else if (sample.state != STATE_NOT_AVAILABLE && reader_is_sound(reader)) {
            record_add(reader->record, id, origin, sample);
        }
    } else if (is_once || reader_member(object, "value") != NULL ||
               reader_member(object, "code") != NULL) {
        reader_refuse(reader, object,
                      is_once ? "it has one value, and no 'samples'"
                              : "with 'samples' it has no value or code of its own");
    } else {
        read_samples(reader, samples, id, origin);
        reader_expect_text(reader, object, "state", state_names[record_state(reader->record, id)]);
    }
}

void reader_take_element(record_reader *reader, const json_t *list, json_t *object,
                         const json_t *seen[ELEMENT_COUNT])
{
    reader_expect_object(reader, list, object,
                         KEYS("key", "section", "coding", "name", "unit", "origin", "note",
                              "timeUnit", "samples", READING_KEYS));
    const char *key = reader_text(reader, object, "key");
    element_id id = element_named(key == NULL ? "" : key);
    if (id == ELEMENT_COUNT || seen[id] != NULL) {
        reader_refuse(reader, object, "the element '%.60s' %s", key == NULL ? "" : key,
                      id == ELEMENT_COUNT ? "does not exist; each needs a 'key' such as 'speed'"
                                          : "is there twice");
        return;
    }
    seen[id] = object;
    reader->key = elements[id].key;
    reader_expect_text(reader, object, "section", elements[id].section);
    reader_expect_text(reader, object, "name", elements[id].name);
    reader_expect_text(reader, object, "unit", elements[id].unit);
    reader_expect_text(reader, object, "timeUnit", is_series(id) ? time_unit_of(id) : NULL);
    const char *note = reader_text(reader, object, "note");
    reader->record->data[id].note = note == NULL ? NULL : arena_text(&reader->record->arena, note);
    read_contents(reader, object, id);
    reader->key = NULL;
}
