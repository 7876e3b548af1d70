/* How a value is written into its columns. */
#ifndef CFEIS_SPELLING_H
#define CFEIS_SPELLING_H

#include "base/buffer.h"
#include "cfeis/table.h"

/* Each appends the text for the field's first column on. Nothing is rounded or cut, so it may be
 * too long; and what is not of the field's type stays as it is, for the check to find. */
void cfeis_spell_number(byte_buffer *text, const cfeis_field *field, double number);
void cfeis_spell_text(byte_buffer *text, const cfeis_field *field, const char *value);

#endif
