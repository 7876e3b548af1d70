/* Finding where each object ends, for Jansson to read it. */
#include "cfeis/json_stream.h"

#include "text/charset.h"

typedef struct object_stream {
    const char *name;
    byte_cursor text;
    size_t line;
} object_stream;

static uint8_t next_byte(object_stream *stream)
{
    uint8_t byte = cursor_u8(&stream->text);
    stream->line += byte == '\n';
    return byte;
}

/* What follows the white space; 0 at the end. */
static uint8_t peek(object_stream *stream)
{
    for (;; next_byte(stream)) {
        uint8_t byte = (uint8_t)bytes_number(cursor_rest(&stream->text), 0, 1);
        if (byte != ' ' && byte != '\t' && byte != '\n') {
            return byte;
        }
    }
}

static bool skip(object_stream *stream, uint8_t byte)
{
    return peek(stream) == byte && next_byte(stream) == byte;
}

/* To the brace that matches, or else to the end. */
static tacho_bytes take_object(object_stream *stream)
{
    size_t start = stream->text.offset;
    size_t depth = 0;
    bool in_string = false;
    do {
        uint8_t byte = next_byte(stream);
        if (byte == '\\' && cursor_left(&stream->text) > 0) {
            next_byte(stream);
        }
        in_string ^= byte == '"';
        depth += !in_string && byte == '{';
        depth -= !in_string && byte == '}';
    } while (depth > 0 && cursor_left(&stream->text) > 0);
    return cursor_since(&stream->text, start);
}

/* Reads a faulty object again from its own line, so that the error counts lines as the file does.
 */
static tacho_status explain_fault(const char *name, tacho_bytes object, size_t line,
                                  tacho_error *error)
{
    byte_buffer moved = {0};
    json_document document;
    buffer_fill(&moved, '\n', line - 1);
    buffer_append(&moved, object);
    tacho_status status = json_document_open(&document, buffer_bytes(&moved), name, error);
    json_document_close(&document);
    buffer_free(&moved);
    return status == TACHO_OK ? error_no_memory(error) : status;
}

static tacho_status expected(const object_stream *stream, const char *what, tacho_error *error)
{
    return error_set(error, TACHO_ERROR_INPUT, "%s, line %zu: expected %s", stream->name,
                     stream->line, what);
}

static tacho_status read_object(object_stream *stream, cfeis_object_visitor *visit, void *context,
                                tacho_error *error)
{
    if (peek(stream) != '{') {
        return expected(stream, "a transaction as a JSON object, as 'cfeis decode' writes it",
                        error);
    }
    size_t line = stream->line;
    tacho_bytes object = take_object(stream);
    json_document document;
    tacho_status status = json_document_open(&document, object, stream->name, NULL) == TACHO_OK
                              ? visit(&document, line, context, error)
                              : explain_fault(stream->name, object, line, error);
    json_document_close(&document);
    return status;
}

static tacho_status read_all(object_stream *stream, cfeis_object_visitor *visit, void *context,
                             tacho_error *error)
{
    bool in_array = skip(stream, '[');
    tacho_status status = TACHO_OK;
    do {
        status = read_object(stream, visit, context, error);
    } while (status == TACHO_OK && (in_array ? skip(stream, ',') : peek(stream) != 0));
    if (status == TACHO_OK && in_array && !skip(stream, ']')) {
        return expected(stream, "',' or ']'", error);
    }
    return status == TACHO_OK && peek(stream) != 0
               ? expected(stream, "nothing after the array", error)
               : status;
}

tacho_status cfeis_read_objects(tacho_bytes bytes, const char *name, cfeis_object_visitor *visit,
                                void *context, tacho_error *error)
{
    byte_buffer text = {0};
    tacho_status status = TACHO_OK;
    if (charset_decode_text_file(bytes, &text)) {
        object_stream stream = {name, cursor_over(buffer_bytes(&text)), 1};
        status = read_all(&stream, visit, context, error);
    } else {
        status = text.failed ? error_no_memory(error)
                             : error_set(error, TACHO_ERROR_INPUT, "%s is not text", name);
    }
    buffer_free(&text);
    return status;
}
