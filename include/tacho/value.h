/* Decoded fields, reached by their names in Appendix 1 whatever the generation. */
#ifndef TACHO_VALUE_H
#define TACHO_VALUE_H

#include <tacho/base.h>

TACHO_BEGIN_DECLARATIONS

/* A record, list or field. It is borrowed from its file and passed by value. A value that is not
 * there is "absent": every function accepts it and yields zero, nothing or another absent value. */
typedef struct tacho_value {
    const struct tacho_type *type;
    void *data;
} tacho_value;

bool tacho_value_exists(tacho_value value);

/* The type's name in Appendix 1, or "". */
const char *tacho_value_type(tacho_value value);

/* A field of a record, by a path such as "cardHolderName.holderSurname". */
tacho_value tacho_value_at(tacho_value value, const char *path);

/* The items of a list, or the fields of a record in their order. */
size_t tacho_value_count(tacho_value value);
tacho_value tacho_value_item(tacho_value value, size_t index);
/* The name of a record's field, or "". */
const char *tacho_value_item_name(tacho_value value, size_t index);

/* A number or a code. */
uint32_t tacho_value_number(tacho_value value);

/* A code's meaning in English, or NULL where it has none. */
const char *tacho_value_code_name(tacho_value value);

/* A TimeReal, or TACHO_NO_TIME where it is unset. */
tacho_time tacho_value_time(tacho_value value);

/* A latitude or longitude. False where the position is unknown. */
bool tacho_value_degrees(tacho_value value, double *degrees);

/* The bytes of a field that is not a number, as stored. */
tacho_bytes tacho_value_octets(tacho_value value);

typedef struct tacho_text {
    char text[128];
} tacho_text;

/* A name, address, registration number, card number, date or other text, as UTF-8 without its
 * padding. Control characters become their visible symbols (U+2400 on). Empty where unset. */
tacho_text tacho_value_text(tacho_value value);

TACHO_END_DECLARATIONS

#endif
