/* Looking into J1698 records, and making them from text. */
#ifndef INCIDENT_RECORDS_H
#define INCIDENT_RECORDS_H

#include <tacho/incident.h>

#include "support/process.h"

#define assert_near(value, expected, tolerance) cr_assert_float_eq(value, expected, tolerance)

static inline json_t *element_in(const json_t *record, const char *key)
{
    static const char *const lists[] = {"elements", "additions"};
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        const json_t *all = json_object_get(record, lists[list]);
        for (size_t i = 0; i < json_array_size(all); i++) {
            if (text_equal(string_in(json_array_get(all, i), "key"), key)) {
                return json_array_get(all, i);
            }
        }
    }
    cr_assert_fail("the record has no %s", key);
    return NULL;
}

static inline double real_in(const json_t *object, const char *key)
{
    cr_assert(json_is_number(json_object_get(object, key)), "%s is no number", key);
    return json_number_value(json_object_get(object, key));
}

/* One member of each sample, with a space after each; "-" for null. */
static inline const char *each_of(const json_t *record, const char *element, const char *key)
{
    const json_t *samples = json_object_get(element_in(record, element), "samples");
    byte_buffer all = {0};
    for (size_t i = 0; i < json_array_size(samples); i++) {
        const json_t *member = json_object_get(json_array_get(samples, i), key);
        if (json_is_number(member)) {
            buffer_printf(&all, "%.10g ", json_number_value(member));
        } else {
            buffer_printf(&all, "%s ", json_is_string(member) ? json_string_value(member) : "-");
        }
    }
    return (const char *)kept(&all).data;
}

/* With ' for ". */
static inline const char *double_quoted(const char *text)
{
    char *copy = (char *)formatted("%s", text);
    for (char *mark = copy; (mark = strchr(mark, '\'')) != NULL;) {
        *mark = '"';
    }
    return copy;
}

/* A record's file with these elements, the first of them on line 2. */
static inline const char *typed_record(const char *elements)
{
    const char *text = formatted("{'container': 'tacho-j1698', 'elements': [\n%s]}", elements);
    return write_scratch("typed.json", bytes_of_text(double_quoted(text)));
}

static inline void release_edr(void *edr)
{
    tacho_edr_free(edr);
}

static inline tacho_edr *edr_at(const char *path)
{
    tacho_edr *edr = NULL;
    assert_ok(tacho_edr_open(path, &edr, &error));
    free_at_exit(release_edr, edr);
    return edr;
}

static inline const char *edr_text(tacho_edr *edr, size_t index, tacho_incident_format format)
{
    const char *text = NULL;
    assert_ok(tacho_edr_write(edr, index, format, &text, &error));
    return formatted("%s", text);
}

static inline json_t *edr_record(tacho_edr *edr, size_t index)
{
    return json_of(edr_text(edr, index, TACHO_INCIDENT_JSON));
}

/* The message with which the path is refused. */
static inline const char *refusal_of(const char *path)
{
    tacho_edr *edr = NULL;
    tacho_error error = {0};
    cr_assert_eq(tacho_edr_open(path, &edr, &error), TACHO_ERROR_INPUT, "%s is accepted", path);
    cr_assert_null(edr);
    return formatted("%s", error.message);
}

#endif
