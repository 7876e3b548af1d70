/* Reading JSON that people hand in, by Jansson, which is loaded at first use. */
#ifndef TEXT_JSON_READER_H
#define TEXT_JSON_READER_H

#include <jansson.h>

#include "base/buffer.h"
#include "base/lazy_library.h"

/* clang-format off */
#define JANSSON_FUNCTIONS(F)                                                                       \
    F(json_loadb) F(json_delete) F(json_object_get) F(json_object_iter) F(json_object_iter_next)   \
    F(json_object_iter_key) F(json_object_iter_value) F(json_array_size) F(json_array_get)         \
    F(json_string_value) F(json_integer_value) F(json_number_value)
/* clang-format on */

/* For use once a document is open: jansson.json_object_get(...). The json_is_ macros need none. */
extern struct jansson_functions {
    JANSSON_FUNCTIONS(LAZY_POINTER)
} jansson;

typedef struct json_document {
    const char *name; /* for messages */
    byte_buffer text;
    json_t *root; /* an object or an array */
} json_document;

/* Takes any encoding that an editor saves, and refuses a repeated key. The error names the line.
 * json_document_close follows in any case. */
tacho_status json_document_open(json_document *document, tacho_bytes bytes, const char *name,
                                tacho_error *error);
void json_document_close(json_document *document);

/* The line on which one of the document's objects or arrays begins. */
size_t json_document_line(const json_document *document, const json_t *container);

/* The first of an object's keys that is not among `known`, which ends with NULL; or NULL. */
const char *json_unknown_key(json_t *object, const char *const *known);

#endif
