/* Output that is too large to hold: a buffer that is handed on whenever it has grown. */
#ifndef BASE_STREAM_H
#define BASE_STREAM_H

#include "base/buffer.h"

typedef tacho_status stream_writer(tacho_bytes bytes, void *context, tacho_error *error);

/* Starts as {write, context}. Without `write`, all stays in `pending`. */
typedef struct output_stream {
    stream_writer *write;
    void *context;
    byte_buffer pending;
    tacho_error failure; /* the first */
} output_stream;

/* Hands on what is pending if that is much. The last byte stays, since JSON's commas go by it. */
void stream_ease(output_stream *stream);
/* The same, and tells whether anything has failed so far. */
tacho_status stream_status(output_stream *stream, tacho_error *error);
/* Hands on all the rest. The caller frees `pending`. */
tacho_status stream_finish(output_stream *stream, tacho_error *error);
/* Sends a file's contents. */
tacho_status stream_file(output_stream *stream, const char *path, tacho_error *error);

#endif
