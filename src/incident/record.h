/* One event as J1698 elements. The text defines no file, so the container is our own. */
#ifndef INCIDENT_RECORD_H
#define INCIDENT_RECORD_H

#include "base/arena.h"
#include "base/buffer.h"
#include "incident/elements.h"
#include "text/decimal.h"

#define RECORD_CONTAINER "tacho-j1698"
#define RECORD_VERSION 1
#define RECORD_CLAIM                                                                               \
    "Elements named, scaled and coded after SAE J1698 (December 2003), in tacho's own container. " \
    "That text defines no file format."

typedef enum element_origin {
    ORIGIN_ENTERED,
    ORIGIN_RECORDED,
    ORIGIN_DERIVED
} element_origin;

extern const char *const origin_names[ORIGIN_DERIVED + 1];

/* Without samples, it is not available. A series is in order of time. */
typedef struct element_data {
    LIST_OF(element_sample) samples;
    element_origin origin;
    const char *note; /* or NULL */
} element_data;

typedef enum record_source {
    SOURCE_ENTERED,
    SOURCE_TACHOGRAPH,
    SOURCE_NHTSA
} record_source;

extern const char *const source_names[SOURCE_NHTSA + 1];

enum {
    KEY_CASE,
    KEY_VEHICLE,
    KEY_MODULE,
    KEY_EVENT,
    KEY_COUNT
};

extern const char *const key_names[KEY_COUNT];

typedef struct record_file {
    const char *name;
    const char *sha256;
    const char *verdict; /* NULL for what is never signed */
} record_file;

typedef struct event_record {
    record_source source;
    const char *title;
    const char *time_zero;   /* what it is, in words */
    int64_t keys[KEY_COUNT]; /* NHTSA's, or -1 */
    LIST_OF(record_file) files;
    LIST_OF(const char *) remarks;
    element_data data[ELEMENT_COUNT];
    /* The file that it was read back from; no name if it was made from its sources. */
    record_file read_from;
    memory_arena arena;
} event_record;

void record_init(event_record *record, record_source source);
void record_free(event_record *record);
tacho_status record_status(const event_record *record, tacho_error *error);

/* Appends a sample, to the millionth. A valid one that is out of range becomes invalid. */
void record_add(event_record *record, element_id id, element_origin origin, element_sample sample);
/* The same for a known value of an element that occurs once. */
void record_set(event_record *record, element_id id, element_origin origin, double value);
/* Unless the record has that remark already. */
void record_remark(event_record *record, const char *format, ...) PRINTF_LIKE(2);

/* The best state among an element's samples. */
sample_state record_state(const event_record *record, element_id id);
/* What can be computed with: a valid value, or a true one that only the code has no room for. */
double sample_number(element_id id, const element_sample *sample);
/* That of an element that occurs once, or NaN. */
double record_number(const event_record *record, element_id id);
/* The sample of the same seat and device as `place`, or NULL. */
const element_sample *record_sample_for(const event_record *record, element_id id,
                                        const element_sample *place);

static inline const char *device_name_of(const element_sample *sample)
{
    return sample->text != NULL ? sample->text : device_names[sample->device];
}

/* With `on_one_line` false, each element and sample has a line, for people to edit. */
void record_write_json(const event_record *record, bool on_one_line, byte_buffer *json);
/* A row for each sample. */
void record_write_csv(const event_record *record, byte_buffer *csv);

/* Checks every code against its value. record_free follows in any case. */
tacho_status record_read_json(event_record *record, tacho_bytes bytes, const char *name,
                              tacho_error *error);

#endif
