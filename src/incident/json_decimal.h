/* A number with a fraction in JSON. */
#ifndef INCIDENT_JSON_DECIMAL_H
#define INCIDENT_JSON_DECIMAL_H

#include "base/json.h"
#include "text/decimal.h"

/* An unknown one is null. */
static inline void json_put_decimal(byte_buffer *json, const char *key, decimal_text number)
{
    json_key(json, key);
    buffer_text(json, number.text[0] == '\0' ? "null" : number.text);
}

#endif
