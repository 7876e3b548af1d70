#include "ddd/schema.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/text.h"
#include "base/threads.h"
#include "ddd/asn1_runtime.h"

extern asn_TYPE_descriptor_t *asn_pdu_collection[];

enum {
    MOST_NAMED = 512,
    MOST_TYPES = 1024,
    MOST_MEMBERS = 1024,
    NAME_BYTES = 4096,
    BUCKETS = 1024
};

/* A type of asn1/, by its name without the generation's suffix. */
typedef struct named_type {
    asn_TYPE_descriptor_t *descriptor;
    const tacho_type *_Atomic described;
    uint8_t name_length;
    uint8_t generations;
} named_type;

/* Without the heap, so that looking a type up cannot fail. A type is described at first use: a
 * file needs few, and each page of memory that is touched shows in the time of a short run. */
static struct {
    thread_lock lock;
    size_t type_count, member_count, names_size;
    uint16_t buckets[BUCKETS]; /* places in `named`, from 1, by the name's hash */
    named_type named[MOST_NAMED];
    char names[NAME_BYTES];
    tacho_type types[MOST_TYPES];
    type_member members[MOST_MEMBERS];
} schema;

#define IN(generation) (1U << (generation))

static const struct suffix {
    const char *text;
    unsigned generations;
} suffixes[] = {
    {"G1", IN(TACHO_GENERATION_1)},
    {"G2", IN(TACHO_GENERATION_2_1) | IN(TACHO_GENERATION_2_2)},
    {"G2v1", IN(TACHO_GENERATION_2_1)},
    {"G2v2", IN(TACHO_GENERATION_2_2)},
    {"", ~0U},
};

static const struct suffix *suffix_of(const char *name)
{
    const char *tail = strrchr(name, 'G');
    const struct suffix *suffix = suffixes;
    while (suffix->text[0] != '\0' && (tail == NULL || !text_equal(tail, suffix->text))) {
        suffix++;
    }
    return suffix;
}

static size_t bucket_of(const char *name, size_t length)
{
    return (size_t)(bytes_hash((tacho_bytes){(const uint8_t *)name, length}) % BUCKETS);
}

/* The schema is fixed at build time, so running out of room fails a test, not a user. */
static size_t take(size_t *used, size_t count, size_t capacity)
{
    if (*used + count > capacity) {
        abort();
    }
    *used += count;
    return *used - count;
}

static tacho_type *new_type(void)
{
    tacho_type *type = &schema.types[take(&schema.type_count, 1, MOST_TYPES)];
    type->name = "";
    return type;
}

static named_type *named_in(size_t bucket)
{
    return schema.buckets[bucket] == 0 ? NULL : &schema.named[schema.buckets[bucket] - 1];
}

/* The descriptor's own bucket, or the free one where it belongs. */
static size_t find_bucket(const asn_TYPE_descriptor_t *descriptor)
{
    const char *name = descriptor->name;
    size_t bucket = bucket_of(name, strlen(name) - strlen(suffix_of(name)->text));
    while (named_in(bucket) != NULL && named_in(bucket)->descriptor != descriptor) {
        bucket = (bucket + 1) % BUCKETS;
    }
    return bucket;
}

static const tacho_type *describe_named(named_type *named);
static void describe(tacho_type *type, asn_TYPE_descriptor_t *descriptor,
                     const asn_per_constraints_t *constraints);

static const tacho_type *describe_member(const asn_TYPE_member_t *member)
{
    bool written_in_place = member->type == &asn_DEF_NativeInteger ||
                            member->type == &asn_DEF_OCTET_STRING ||
                            member->per_constraints != NULL || member->type->name[0] >= 'a';
    if (!written_in_place) {
        return describe_named(named_in(find_bucket(member->type)));
    }
    tacho_type *type = new_type();
    describe(type, member->type, member->per_constraints);
    return type;
}

static void describe_record(tacho_type *type, const asn_TYPE_descriptor_t *descriptor)
{
    type->storage = STORED_RECORD;
    type->struct_size = (size_t)((asn_SEQUENCE_specifics_t *)descriptor->specifics)->struct_size;
    type->member_count = (size_t)descriptor->elements_count;
    type_member *members =
        &schema.members[take(&schema.member_count, type->member_count, MOST_MEMBERS)];
    type->members = members;
    for (size_t i = 0; i < type->member_count; i++) {
        const asn_TYPE_member_t *member = &descriptor->elements[i];
        members[i] = (type_member){member->name, strlen(member->name), (size_t)member->memb_offset,
                                   describe_member(member)};
        type->size += members[i].type->size;
        type->step += members[i].type->step;
    }
}

static void describe_list(tacho_type *type, const asn_TYPE_descriptor_t *descriptor, size_t length)
{
    type->storage = STORED_LIST;
    type->struct_size = (size_t)((asn_SET_OF_specifics_t *)descriptor->specifics)->struct_size;
    type->element = describe_member(&descriptor->elements[0]);
    type->fixed_length = length;
    type->size = length * type->element->size;
    type->step = length > 0 ? length * type->element->step : MOST(type->element->size, 1);
    if (type->form == FORM_ACTIVITY_RING) {
        type->step = 1;
    }
}

static void describe(tacho_type *type, asn_TYPE_descriptor_t *descriptor,
                     const asn_per_constraints_t *constraints)
{
    /* An alias patches its descriptor at first use. Use it now, before other threads can. */
    descriptor->free_struct(descriptor, NULL, 0);
    type->descriptor = descriptor;
    type->constraints = constraints != NULL ? constraints : descriptor->per_constraints;
    bool sized = type->constraints != NULL && type->constraints->size.effective_bits == 0;
    size_t length = sized ? (size_t)type->constraints->size.upper_bound : 0;
    if (descriptor->uper_decoder == SEQUENCE_decode_uper) {
        describe_record(type, descriptor);
    } else if (descriptor->uper_decoder == SEQUENCE_OF_decode_uper) {
        describe_list(type, descriptor, length);
    } else if (descriptor->uper_decoder == NativeInteger_decode_uper && type->constraints != NULL) {
        type->storage = STORED_INTEGER;
        type->struct_size = sizeof(long);
        type->size = (size_t)type->constraints->value.range_bits / 8;
    } else {
        type->storage = STORED_OCTETS;
        type->struct_size = sizeof(OCTET_STRING_t);
        type->size = length;
        type->step = sized ? 0 : type->form == FORM_ACTIVITY_CHANGES ? 2 : 1;
    }
}

static const char *without_suffix(const char *name, size_t length)
{
    if (name[length] == '\0') {
        return name;
    }
    return memcpy(&schema.names[take(&schema.names_size, length + 1, NAME_BYTES)], name, length);
}

/* With the lock held. */
static const tacho_type *describe_named(named_type *named)
{
    if (named->described != NULL) {
        return named->described;
    }
    tacho_type *type = new_type();
    type->name = without_suffix(named->descriptor->name, named->name_length);
    type_set_meaning(type);
    describe(type, named->descriptor, NULL);
    tacho_type *list = new_type();
    list->storage = STORED_LIST;
    list->struct_size = sizeof(asn_anonymous_sequence_);
    list->element = type;
    list->step = MOST(type->size, 1);
    type->list = list;
    named->described = type;
    return type;
}

static void index_names(void)
{
    lock_init(&schema.lock);
    for (size_t count = 0; asn_pdu_collection[count] != NULL;) {
        asn_TYPE_descriptor_t *descriptor = asn_pdu_collection[count];
        const struct suffix *suffix = suffix_of(descriptor->name);
        named_type *named = &schema.named[take(&count, 1, MOST_NAMED)];
        named->descriptor = descriptor;
        named->name_length = (uint8_t)(strlen(descriptor->name) - strlen(suffix->text));
        named->generations = (uint8_t)suffix->generations;
        schema.buckets[find_bucket(descriptor)] = (uint16_t)count;
    }
}

static const tacho_type *described(named_type *named)
{
    const tacho_type *type = named->described;
    if (type == NULL) {
        lock_acquire(&schema.lock);
        type = describe_named(named);
        lock_release(&schema.lock);
    }
    return type;
}

const tacho_type *type_named(const char *name, tacho_generation generation)
{
    static thread_once once = THREAD_ONCE_INIT;
    thread_run_once(&once, index_names);
    size_t length = strlen(name);
    for (size_t bucket = bucket_of(name, length); named_in(bucket) != NULL;
         bucket = (bucket + 1) % BUCKETS) {
        named_type *named = named_in(bucket);
        if ((named->generations & IN(generation)) != 0 && named->name_length == length &&
            memcmp(named->descriptor->name, name, length) == 0) {
            return described(named);
        }
    }
    return NULL;
}
