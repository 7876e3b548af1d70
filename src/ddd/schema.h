/* The types of asn1/, as the generated descriptors give them, with their sizes and meanings. */
#ifndef DDD_SCHEMA_H
#define DDD_SCHEMA_H

#include <tacho/file.h>

#include "ddd/codes.h"

typedef enum type_storage {
    STORED_INTEGER,
    STORED_OCTETS,
    STORED_RECORD,
    STORED_LIST
} type_storage;

/* How a value reads to a person. */
typedef enum type_form {
    FORM_PLAIN, /* a number, hexadecimal octets, a record or a list, by its storage */
    FORM_CODE,
    FORM_FLAG,
    FORM_TIME,
    FORM_ASCII,
    FORM_BCD,
    FORM_BCD_COUNTER,
    FORM_MEASURE, /* a number that is unknown when every bit is set */
    FORM_LATITUDE,
    FORM_LONGITUDE,
    FORM_DATE,
    FORM_CODED_TEXT,
    FORM_CARD_NUMBER,
    FORM_SLOTS,
    FORM_CONTROL_TYPE,
    FORM_SPEEDS,
    FORM_ACTIVITY_CHANGES,
    FORM_ACTIVITY_RING
} type_form;

typedef struct tacho_type tacho_type;

typedef struct type_member {
    const char *name;
    size_t name_length;
    size_t offset; /* in the generated struct */
    const tacho_type *type;
} type_member;

struct tacho_type {
    const char *name; /* without the generation's suffix; "" for a type written in place */
    type_storage storage;
    type_form form;
    const char *const *codes;
    /* An open type ends in a list whose length comes from outside: it takes `size` bytes and
     * `step` more for each record. Any other takes `size`, and `step` is zero. */
    size_t size;
    size_t step;
    size_t struct_size;
    const type_member *members;
    size_t member_count;
    const tacho_type *element;
    size_t fixed_length;    /* of a list that has one */
    const tacho_type *list; /* a list of this type */
    struct asn_TYPE_descriptor_s *descriptor;
    const struct asn_per_constraints_s *constraints;
};

static inline bool type_is_open(const tacho_type *type)
{
    return type->step > 0;
}

/* The form that a type of Appendix 1 has in a generation, or NULL. */
const tacho_type *type_named(const char *name, tacho_generation generation);

/* Gives a type its form and codes, by its name. */
void type_set_meaning(tacho_type *type);

#endif
