/* A card file is a run of TLV objects (DDP_041), in any order. */
#include <stdio.h>
#include <stdlib.h>

#include "ddd/file.h"
#include "text/translate.h"

typedef struct card_object {
    size_t offset;
    unsigned id;
    unsigned tag;
    size_t length;
    tacho_bytes value; /* shorter than `length` where the file is cut */
} card_object;

typedef LIST_OF(card_object) object_list;

static bool is_russian(const card_object *object)
{
    return object->tag == TAG_RUSSIAN_SIGNATURE || object->id >> 8 == RUSSIAN_FILES;
}

/* False where no object begins. DDP_044 reserves the length FFFF. */
static bool read_object(tacho_bytes bytes, size_t offset, card_object *object)
{
    byte_cursor cursor = cursor_over(bytes_from(bytes, offset));
    object->offset = offset;
    object->id = cursor_u16(&cursor);
    object->tag = cursor_u8(&cursor);
    object->length = cursor_u16(&cursor);
    object->value = bytes_slice(cursor_rest(&cursor), 0, object->length);
    return !cursor.overrun && object->id != 0 && object->length != 0xFFFF &&
           (object->tag <= (TAG_GENERATION_2 | TAG_SIGNATURE) || is_russian(object));
}

static size_t end_of(const card_object *object)
{
    return object->offset + CARD_OBJECT_HEADER_SIZE + object->length;
}

static bool is_known(const card_object *object)
{
    bool newer = (object->tag & TAG_GENERATION_2) != 0;
    return card_file_find(object->id, TACHO_KIND_UNKNOWN,
                          newer ? TACHO_GENERATION_2_2 : TACHO_GENERATION_1) != NULL;
}

/* A card read through a unit sometimes keeps that transfer's header. */
static size_t first_object_offset(tacho_bytes bytes)
{
    return bytes_begin_with(bytes, BYTES(TRANSFER_MARK, TRANSFER_CARD)) ? TRANSFER_HEADER_SIZE : 0;
}

bool card_may_begin_with(tacho_bytes start)
{
    card_object object;
    return read_object(start, first_object_offset(start), &object) &&
           (is_known(&object) || object.id >> 8 == 0x05 || object.id >> 12 == 0xC ||
            object.id >> 8 == 0x2F || object.id == 0x0006);
}

card_run card_run_at(tacho_bytes bytes)
{
    card_run run = {0, false, 0};
    card_object object;
    for (size_t count = 0; count < MOST_CARD_OBJECTS && read_object(bytes, run.size, &object) &&
                           object.id >> 8 != TRANSFER_MARK && end_of(&object) <= bytes.size;
         count++) {
        if ((object.tag & TAG_SIGNATURE) == 0 && is_known(&object)) {
            run.has_known = true;
            run.last_known = run.size;
        }
        run.size = end_of(&object);
    }
    return run;
}

bool card_surely_begins(tacho_bytes bytes)
{
    card_object first;
    card_object second;
    return read_object(bytes, 0, &first) && first.length > 0 &&
           read_object(bytes, end_of(&first), &second) && is_known(&first) && is_known(&second);
}

/* After damage: the next known file that is followed by another object or by the end. */
static size_t find_object(tacho_bytes bytes, size_t from, size_t end)
{
    for (size_t offset = from; offset < end; offset++) {
        card_object object;
        card_object following;
        if (read_object(bytes, offset, &object) && object.length > 0 &&
            object.tag <= TAG_GENERATION_2 && object.tag != TAG_SIGNATURE &&
            end_of(&object) <= bytes.size &&
            (end_of(&object) >= end ||
             (read_object(bytes, end_of(&object), &following) && is_known(&following))) &&
            is_known(&object)) {
            return offset;
        }
    }
    return end;
}

static size_t pass_stray_bytes(tacho_file *file, size_t offset, size_t end)
{
    char cause[96];
    size_t next = find_object(file->bytes, offset + 1, end);
    size_t stray = (next < end ? next : file->bytes.size) - offset;
    if (offset + CARD_OBJECT_HEADER_SIZE > file->bytes.size) {
        snprintf(cause, sizeof cause, TR_LATER("the file ends inside an object's header"));
    } else {
        snprintf(cause, sizeof cause, TR_LATER("%zu bytes are not an object of a card file"),
                 stray);
    }
    file_add_damage(file, offset, true, cause);
    return next;
}

static object_list read_objects(tacho_file *file)
{
    object_list objects = {0};
    size_t end = file_padding_start(file);
    size_t offset =
        file->start_lost ? pass_stray_bytes(file, 0, end) : first_object_offset(file->bytes);
    while (offset < end) {
        card_object object;
        if (objects.count == MOST_CARD_OBJECTS) {
            file_add_damage(file, offset, true,
                            TR_LATER("more objects than any card has; the rest is not read"));
            break;
        }
        if (read_object(file->bytes, offset, &object)) {
            LIST_PUSH(&objects, object);
            offset = end_of(&object);
        } else {
            offset = pass_stray_bytes(file, offset, end);
        }
    }
    return objects;
}

static const card_object *find_contents(const object_list *objects, unsigned id, unsigned tag)
{
    for (size_t i = 0; i < objects->count; i++) {
        if (objects->items[i].id == id && objects->items[i].tag == tag) {
            return &objects->items[i];
        }
    }
    return NULL;
}

/* Byte 0 of Application_Identification; failing that, a file that only one card has. */
static tacho_kind find_kind(const object_list *objects)
{
    static const struct {
        unsigned id;
        tacho_kind kind;
    } telltales[] = {{EF_CALIBRATION, TACHO_WORKSHOP_CARD},
                     {EF_CONTROLLER_ACTIVITY, TACHO_CONTROL_CARD},
                     {EF_COMPANY_ACTIVITY, TACHO_COMPANY_CARD},
                     {EF_LICENCE, TACHO_DRIVER_CARD},
                     {EF_ACTIVITY, TACHO_DRIVER_CARD}};
    for (unsigned tag = 0; tag <= TAG_GENERATION_2; tag += TAG_GENERATION_2) {
        const card_object *application = find_contents(objects, EF_APPLICATION, tag);
        uint32_t type = application == NULL ? 0 : bytes_number(application->value, 0, 1);
        if (type >= TACHO_DRIVER_CARD && type <= TACHO_COMPANY_CARD) {
            return (tacho_kind)type;
        }
    }
    for (size_t i = 0; i < COUNT_OF(telltales); i++) {
        if (find_contents(objects, telltales[i].id, 0) != NULL ||
            find_contents(objects, telltales[i].id, TAG_GENERATION_2) != NULL) {
            return telltales[i].kind;
        }
    }
    return TACHO_KIND_UNKNOWN;
}

static tacho_generation find_generation(const object_list *objects)
{
    tacho_generation generation = TACHO_GENERATION_1;
    for (size_t i = 0; i < objects->count; i++) {
        const card_object *object = &objects->items[i];
        if (object->tag != TAG_GENERATION_2) {
            continue;
        }
        bool says_version_2 =
            object->id == EF_APPLICATION && bytes_number(object->value, 1, 2) == 0x0101;
        if (says_version_2 || object->id == EF_APPLICATION_V2) {
            return TACHO_GENERATION_2_2;
        }
        generation = TACHO_GENERATION_2_1;
    }
    return generation;
}

static tacho_generation application_of(const tacho_file *file, const card_object *object)
{
    if ((object->tag & TAG_GENERATION_2) != 0) {
        return MOST(file->generation, TACHO_GENERATION_2_1);
    }
    return object->id == EF_ICC || object->id == EF_IC ? TACHO_GENERATION_NONE : TACHO_GENERATION_1;
}

static void add_block(tacho_file *file, const card_object *object)
{
    tacho_generation generation = application_of(file, object);
    const card_file *known =
        card_file_find(object->id, file->kind,
                       generation > TACHO_GENERATION_1 ? TACHO_GENERATION_2_2 : generation);
    const file_block *earlier = file_card_block(file, object->id, generation);
    file_block block = {
        .about = {.name = known == NULL ? "Unknown" : known->name,
                  .id = object->id,
                  .generation = generation,
                  .offset = object->offset,
                  .size = CARD_OBJECT_HEADER_SIZE + object->value.size,
                  .cut = object->value.size < object->length,
                  .recovered = file->start_lost,
                  .superseded = earlier != NULL},
        .contents = object->value,
        .full_size = object->length,
        .signed_bytes = object->value,
        .original = earlier == NULL ? file->blocks.count : earlier->original,
        .card_file = known,
        .is_national = is_russian(object),
    };
    LIST_PUSH(&file->blocks, block);
}

/* DDP_046 puts a signature straight after its file. Failing that, take the nearest without one. */
static void attach_signature(tacho_file *file, const card_object *signature)
{
    file_block *owner = NULL;
    for (size_t i = 0; i < file->blocks.count; i++) {
        file_block *block = &file->blocks.items[i];
        if (block->about.id == signature->id && !block->has_signature &&
            block->about.generation == application_of(file, signature) &&
            (owner == NULL || block->about.offset < signature->offset)) {
            owner = block;
        }
    }
    if (signature->tag == TAG_RUSSIAN_SIGNATURE) {
        if (owner != NULL) {
            owner->is_national = true;
        }
        return;
    }
    if (owner == NULL) {
        file_add_damage(file, signature->offset, true, TR_LATER("a signature without its file"));
    } else if (signature->value.size == signature->length) {
        owner->has_signature = true;
        owner->signature = signature->value;
    }
}

static void note_cut(tacho_file *file, const card_object *last)
{
    if (last->value.size < last->length) {
        char cause[128];
        snprintf(
            cause, sizeof cause,
            (last->tag & TAG_SIGNATURE) != 0
                ? TR_LATER("the file ends inside the signature of EF %04X, after %zu of %zu bytes")
                : TR_LATER("the file ends inside EF %04X, after %zu of %zu bytes"),
            last->id, last->value.size, last->length);
        file_add_damage(file, file->bytes.size, true, cause);
    }
}

static void settle_blocks(tacho_file *file)
{
    bool any_known = false;
    for (size_t i = 0; i < file->blocks.count; i++) {
        file_block *block = &file->blocks.items[i];
        any_known |= block->card_file != NULL;
        if (block->about.superseded && block->has_signature &&
            !file_card_block(file, block->about.id, block->about.generation)->has_signature) {
            file_prefer_block(file, i);
        }
        if (block->about.id == EF_ACTIVITY) {
            block_survey_ring(file, block);
        }
    }
    if (!any_known) {
        file->blocks.count = 0;
    }
}

void file_read_card(tacho_file *file)
{
    object_list objects = read_objects(file);
    file->blocks.failed |= objects.failed;
    file->is_unit = false;
    file->kind = find_kind(&objects);
    file->generation = find_generation(&objects);
    for (size_t i = 0; i < objects.count; i++) {
        file->russian_scheme |= is_russian(&objects.items[i]);
        if ((objects.items[i].tag & TAG_SIGNATURE) == 0) {
            add_block(file, &objects.items[i]);
        }
    }
    for (size_t i = 0; i < objects.count; i++) {
        if ((objects.items[i].tag & TAG_SIGNATURE) != 0) {
            attach_signature(file, &objects.items[i]);
        }
    }
    if (objects.count > 0) {
        note_cut(file, &objects.items[objects.count - 1]);
    }
    settle_blocks(file);
    free(objects.items);
}
