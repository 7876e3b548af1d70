/* What the parts of a record's reader share: members of JSON objects, and the first fault. */
#ifndef INCIDENT_RECORD_READER_H
#define INCIDENT_RECORD_READER_H

#include "incident/record.h"
#include "text/json_reader.h"

/* Only the first fault is kept, so a run of reads needs one check. */
typedef struct record_reader {
    json_document document;
    event_record *record;
    const char *key; /* of the element being read, or NULL */
    tacho_error fault;
} record_reader;

static inline bool reader_is_sound(const record_reader *reader)
{
    return reader->fault.status == TACHO_OK;
}

/* Names the line on which `object` begins. */
void reader_refuse(record_reader *reader, const json_t *object, const char *format, ...)
    PRINTF_LIKE(3);

/* Refuses what is no object of `parent`, or has other keys than these, which end with NULL. */
void reader_expect_object(record_reader *reader, const json_t *parent, json_t *object,
                          const char *const *keys);
#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A member that is null counts as absent, and yields NULL or NaN. */
json_t *reader_member(const json_t *object, const char *key);
const char *reader_text(record_reader *reader, const json_t *object, const char *key);
double reader_number(record_reader *reader, const json_t *object, const char *key);
json_t *reader_array(record_reader *reader, const json_t *object, const char *key);
/* The position among the names, or -1. */
int reader_choice(record_reader *reader, const json_t *object, const char *key,
                  const char *const *names, size_t count);
/* Refuses a member that is there and is another text. */
void reader_expect_text(record_reader *reader, const json_t *object, const char *key,
                        const char *expected);

/* One item of "elements" or "additions". */
void reader_take_element(record_reader *reader, const json_t *list, json_t *object,
                         const json_t *seen[ELEMENT_COUNT]);

#endif
