/* Opening a JSON document, and finding the lines of its parts. */
#include "text/json_reader.h"

#include "base/text.h"
#include "text/charset.h"

struct jansson_functions jansson;

static const char *const function_names[] = {JANSSON_FUNCTIONS(LAZY_NAME) NULL};
static lazy_library library = {JANSSON_SONAME, function_names, &jansson, false};

tacho_status json_document_open(json_document *document, tacho_bytes bytes, const char *name,
                                tacho_error *error)
{
    *document = (json_document){.name = name};
    tacho_status status = lazy_library_load(&library, error);
    if (status != TACHO_OK) {
        return status;
    }
    if (!charset_decode_text_file(bytes, &document->text)) {
        return document->text.failed ? error_no_memory(error)
                                     : error_set(error, TACHO_ERROR_INPUT, "%s is not text", name);
    }
    json_error_t fault;
    const char *text = buffer_string(&document->text);
    document->root = jansson.json_loadb(text, strlen(text), JSON_REJECT_DUPLICATES, &fault);
    if (document->root == NULL) {
        return error_set(error, TACHO_ERROR_INPUT, "%s, line %d: this is not JSON: %s", name,
                         MOST(fault.line, 1), fault.text);
    }
    return TACHO_OK;
}

void json_document_close(json_document *document)
{
    if (document->root != NULL) {
        jansson.json_delete(document->root);
    }
    buffer_free(&document->text);
    document->root = NULL;
}

/* Counts the containers that open before the wanted one. Jansson keeps the order of keys. */
static bool count_up_to(json_t *value, const json_t *wanted, size_t *before)
{
    if (value == wanted) {
        return true;
    }
    *before += json_is_object(value) || json_is_array(value);
    for (size_t i = 0; i < jansson.json_array_size(value); i++) {
        if (count_up_to(jansson.json_array_get(value, i), wanted, before)) {
            return true;
        }
    }
    for (void *member = jansson.json_object_iter(value); member != NULL;
         member = jansson.json_object_iter_next(value, member)) {
        if (count_up_to(jansson.json_object_iter_value(member), wanted, before)) {
            return true;
        }
    }
    return false;
}

size_t json_document_line(const json_document *document, const json_t *container)
{
    size_t before = 0;
    size_t line = 1;
    bool in_string = false;
    count_up_to(document->root, container, &before);
    for (byte_cursor text = cursor_over(buffer_bytes(&document->text)); cursor_left(&text) > 0;) {
        uint8_t byte = cursor_u8(&text);
        line += byte == '\n';
        in_string ^= byte == '"';
        if (byte == '\\') {
            cursor_u8(&text);
        } else if (!in_string && (byte == '{' || byte == '[') && before-- == 0) {
            break;
        }
    }
    return line;
}

const char *json_unknown_key(json_t *object, const char *const *known)
{
    for (void *member = jansson.json_object_iter(object); member != NULL;
         member = jansson.json_object_iter_next(object, member)) {
        const char *key = jansson.json_object_iter_key(member);
        const char *const *name = known;
        while (*name != NULL && !text_equal(*name, key)) {
            name++;
        }
        if (*name == NULL) {
            return key;
        }
    }
    return NULL;
}
