/* Showing the table, with the confidence of each fact. */
#ifndef CFEIS_LAYOUT_H
#define CFEIS_LAYOUT_H

#include "base/buffer.h"
#include "cfeis/table.h"

/* How to read cfeis_layout_text. */
extern const char cfeis_layout_legend[];

void cfeis_layout_text(byte_buffer *text, const cfeis_subsystem *subsystem,
                       const cfeis_layout *layout, bool with_meanings);
/* Appends one line. */
void cfeis_layout_json(byte_buffer *json, const cfeis_subsystem *subsystem,
                       const cfeis_layout *layout);

#endif
