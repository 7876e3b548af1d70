/* JSON objects that follow one another, a line each or not, or stand in one array. */
#ifndef CFEIS_JSON_STREAM_H
#define CFEIS_JSON_STREAM_H

#include "text/json_reader.h"

/* The document begins on that line of the file. */
typedef tacho_status cfeis_object_visitor(const json_document *document, size_t line, void *context,
                                          tacho_error *error);

/* Takes any encoding that an editor saves. Only one object is a tree at any time. */
tacho_status cfeis_read_objects(tacho_bytes bytes, const char *name, cfeis_object_visitor *visit,
                                void *context, tacho_error *error);

#endif
