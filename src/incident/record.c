/* Filling a record, and looking into it. */
#include "incident/record.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "text/translate.h"

const char *const origin_names[] = {TR_LATER("entered"), TR_LATER("recorded"), TR_LATER("derived")};
const char *const source_names[] = {TR_LATER("entered"), "tachograph", "nhtsa"};
const char *const key_names[] = {"case", "vehicle", "module", "event"};

void record_init(event_record *record, record_source source)
{
    *record =
        (event_record){.source = source, .title = "", .time_zero = "", .keys = {-1, -1, -1, -1}};
}

void record_free(event_record *record)
{
    for (element_id id = 0; id < ELEMENT_COUNT; id++) {
        free(record->data[id].samples.items);
    }
    free(record->files.items);
    free(record->remarks.items);
    arena_free(&record->arena);
    record_init(record, SOURCE_ENTERED);
}

tacho_status record_status(const event_record *record, tacho_error *error)
{
    bool failed = record->files.failed || record->remarks.failed || record->arena.failed;
    for (element_id id = 0; id < ELEMENT_COUNT; id++) {
        failed |= record->data[id].samples.failed;
    }
    return failed ? error_no_memory(error) : TACHO_OK;
}

/* As the JSON holds it, so that a record read back gives the same codes. */
static double as_written(double number)
{
    return isnan(number) ? number : (double)to_millionths(number) / 1e6;
}

void record_add(event_record *record, element_id id, element_origin origin, element_sample sample)
{
    sample.time = as_written(sample.time);
    sample.value = magnitude(sample.value) > LARGEST_DECIMAL ? NO_NUMBER : as_written(sample.value);
    sample.text = sample.text == NULL ? NULL : arena_text(&record->arena, sample.text);
    if (sample.state == STATE_VALID && !sample_is_in_range(id, &sample)) {
        sample.state = STATE_INVALID;
    }
    record->data[id].origin = origin;
    LIST_PUSH(&record->data[id].samples, sample);
}

void record_set(event_record *record, element_id id, element_origin origin, double value)
{
    record_add(record, id, origin, (element_sample){.state = STATE_VALID, .value = value});
}

void record_remark(event_record *record, const char *format, ...)
{
    char remark[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(remark, sizeof remark, format, values);
    va_end(values);
    if (text_index(record->remarks.items, record->remarks.count, remark) < 0) {
        LIST_PUSH(&record->remarks, arena_text(&record->arena, remark));
    }
}

sample_state record_state(const event_record *record, element_id id)
{
    sample_state best = STATE_NOT_AVAILABLE;
    for (size_t i = 0; i < record->data[id].samples.count; i++) {
        best = MOST(best, record->data[id].samples.items[i].state);
    }
    return best;
}

double sample_number(element_id id, const element_sample *sample)
{
    bool is_only_too_large = sample->state == STATE_INVALID && elements[id].step > 0 &&
                             !sample_is_in_range(id, sample) && !is_filler(id, sample->value) &&
                             !(id == J_SPEED && sample->value < 0);
    return sample->state == STATE_VALID || is_only_too_large ? sample->value : NO_NUMBER;
}

double record_number(const event_record *record, element_id id)
{
    const element_data *data = &record->data[id];
    return data->samples.count == 0 ? NO_NUMBER : sample_number(id, data->samples.items);
}

const element_sample *record_sample_for(const event_record *record, element_id id,
                                        const element_sample *place)
{
    for (size_t i = 0; i < record->data[id].samples.count; i++) {
        const element_sample *sample = &record->data[id].samples.items[i];
        if (sample->seat == place->seat &&
            (elements[id].form != SAMPLED_BY_RESTRAINT ||
             (sample->device == place->device &&
              text_equal(device_name_of(sample), device_name_of(place))))) {
            return sample;
        }
    }
    return NULL;
}
