/* Messages in words. */
#ifndef KWP_EXPLAIN_H
#define KWP_EXPLAIN_H

#include "kwp/frame.h"

/* "data not available" */
const char *kwp_refusal_name(uint8_t code);
/* What the person at the cable can do about it. */
const char *kwp_refusal_advice(uint8_t code);

/* Explains a data field. `in_parts` carries, from one call to the next, whether a message is
 * coming as sub-messages. */
void kwp_explain(tacho_bytes data, bool *in_parts, byte_buffer *text);

#endif
