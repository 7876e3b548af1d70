#include "ddd/asn1_memory.h"
#include "ddd/asn1_runtime.h"
#include "ddd/codec.h"

static int take_encoded(const void *bytes, size_t size, void *out)
{
    buffer_append(out, (tacho_bytes){bytes, size});
    return 0;
}

static void encode_fixed(tacho_value value, byte_buffer *out)
{
    /* uper_encode reads the descriptor's constraints, but a field written in place has its own. */
    asn_TYPE_descriptor_t descriptor = *value.type->descriptor;
    descriptor.per_constraints = (asn_per_constraints_t *)value.type->constraints;
    if (uper_encode(&descriptor, value.data, take_encoded, out).encoded < 0) {
        out->failed = true;
    }
}

static size_t record_count(tacho_value list)
{
    return list.type->storage == STORED_OCTETS ? tacho_value_octets(list).size / list.type->step
                                               : tacho_value_count(list);
}

static void encode_value(tacho_value value, byte_buffer *out)
{
    const tacho_type *type = value.type;
    if (!type_is_open(type)) {
        encode_fixed(value, out);
        return;
    }
    buffer_append(out, tacho_value_octets(value));
    size_t previous_start = out->size;
    for (size_t i = 0; i < tacho_value_count(value); i++) {
        size_t start = out->size;
        /* A card's unused slots are one value many times over. */
        bool repeats = type->storage == STORED_LIST && i > 0 &&
                       value_items(value)[i] == value_items(value)[i - 1];
        if (repeats && buffer_reserve(out, start - previous_start)) {
            buffer_append(out, bytes_from(buffer_bytes(out), previous_start));
            previous_start = start;
            continue;
        }
        previous_start = start;
        if (type->storage == STORED_RECORD && codec_field_is_count(type, i)) {
            value_set_number(value_member(value, i),
                             (int64_t)record_count(value_member(value, i + 1)));
        }
        encode_value(tacho_value_item(value, i), out);
    }
}

void codec_encode(tacho_value value, byte_buffer *out)
{
    if (value.type == NULL) {
        out->failed = true;
        return;
    }
    memory_arena scratch = {0};
    asn1_arena = &scratch;
    encode_value(value, out);
    asn1_arena = NULL;
    arena_free(&scratch);
}
