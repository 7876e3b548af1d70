/* Opening a download, and finding its blocks. */
#include "ddd/file.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/calendar.h"
#include "base/files.h"
#include "ddd/base64.h"

const char *tacho_kind_name(tacho_kind kind)
{
    static const char *const names[] = {
        [TACHO_DRIVER_CARD] = "driver-card",   [TACHO_WORKSHOP_CARD] = "workshop-card",
        [TACHO_CONTROL_CARD] = "control-card", [TACHO_COMPANY_CARD] = "company-card",
        [TACHO_VEHICLE_UNIT] = "vehicle-unit",
    };
    return (size_t)kind < COUNT_OF(names) ? names[kind] : NULL;
}

const char *kind_in_words(tacho_kind kind)
{
    return tacho_kind_name(kind) == NULL ? "card" : equipment_names[kind];
}

const char *tacho_generation_name(tacho_generation generation)
{
    static const char *const names[] = {NULL, "1", "2.1", "2.2"};
    return (size_t)generation < COUNT_OF(names) ? names[generation] : NULL;
}

static void find_blocks(tacho_file *file, bool salvage, bool anywhere)
{
    if (anywhere || unit_may_begin_with(file->bytes)) {
        file_read_unit(file, salvage);
    }
    if (file->blocks.count == 0 && (anywhere || card_may_begin_with(file->bytes))) {
        file->damage.count = 0;
        file_read_card(file);
    }
}

static tacho_status refuse(const tacho_file *file, const char *name, tacho_error *error)
{
    if (file->bytes.size == 0) {
        return error_set(error, TACHO_ERROR_INPUT, "%s is empty", name);
    }
    if (bytes_begin_with(file->bytes, BYTES('P', 'K', 3, 4))) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s is not a tachograph download but a zip; unpack it first", name);
    }
    return error_set(error, TACHO_ERROR_INPUT,
                     "%s is not a tachograph download: it begins with neither a card's file nor a "
                     "vehicle unit's transfer",
                     name);
}

static tacho_status read_blocks(tacho_file *file, const char *name, bool salvage,
                                tacho_error *error)
{
    if (file->bytes.size > TACHO_FILE_SIZE_LIMIT) {
        return error_set(error, TACHO_ERROR_INPUT, "%s is larger than the limit of %zu MiB", name,
                         TACHO_FILE_SIZE_LIMIT >> 20);
    }
    find_blocks(file, salvage, false);
    if (file->blocks.count == 0 && base64_unwrap(file->bytes, false, &file->unwrapped)) {
        file->bytes = buffer_bytes(&file->unwrapped);
        file->damage.count = 0;
        find_blocks(file, salvage, false);
    }
    if (file->blocks.count == 0 && salvage) {
        file->start_lost = true;
        file->damage.count = 0;
        find_blocks(file, true, true);
    }
    for (size_t i = 0; salvage && i < file->damage.count; i++) {
        file->salvaged |= file->damage.items[i].structural;
    }
    file->salvaged |= file->start_lost;
    if (file->original.failed || file->unwrapped.failed || file->blocks.failed ||
        file->damage.failed || file->arena.failed) {
        return error_no_memory(error);
    }
    return file->blocks.count == 0 ? refuse(file, name, error) : TACHO_OK;
}

tacho_status file_adopt(byte_buffer *bytes, const char *name, unsigned flags, tacho_file **file,
                        tacho_error *error)
{
    *file = calloc(1, sizeof **file);
    if (*file == NULL) {
        buffer_free(bytes);
        return error_no_memory(error);
    }
    (*file)->original = *bytes;
    (*file)->bytes = buffer_bytes(bytes);
    *bytes = (byte_buffer){0};
    tacho_status status = read_blocks(*file, name, (flags & TACHO_SALVAGE) != 0, error);
    if (status != TACHO_OK) {
        tacho_file_free(*file);
        *file = NULL;
    }
    return status;
}

tacho_status tacho_file_open(const char *path, unsigned flags, tacho_file **file,
                             tacho_error *error)
{
    *file = NULL;
    byte_buffer bytes = {0};
    tacho_status status = file_read(path, TACHO_FILE_SIZE_LIMIT, &bytes, error);
    if (status != TACHO_OK) {
        buffer_free(&bytes);
        return status;
    }
    return file_adopt(&bytes, path, flags, file, error);
}

tacho_status tacho_file_parse(tacho_bytes bytes, unsigned flags, tacho_file **file,
                              tacho_error *error)
{
    byte_buffer copy = {0};
    buffer_append(&copy, bytes_slice(bytes, 0, TACHO_FILE_SIZE_LIMIT + 1));
    return file_adopt(&copy, "the data", flags, file, error);
}

void tacho_file_free(tacho_file *file)
{
    if (file != NULL) {
        buffer_free(&file->original);
        buffer_free(&file->unwrapped);
        free(file->blocks.items);
        free(file->damage.items);
        arena_free(&file->arena);
        free(file);
    }
}

size_t file_padding_start(const tacho_file *file)
{
    tacho_bytes bytes = file->bytes;
    size_t start = bytes.size;
    uint8_t filler = start == 0 ? 0 : bytes.data[start - 1];
    /* 1A is what XMODEM pads with. */
    while ((filler == 0x00 || filler == 0xFF || filler == 0x1A) && start > 0 &&
           bytes.data[start - 1] == filler) {
        start--;
    }
    return start;
}

void file_add_damage(tacho_file *file, size_t offset, bool structural, const char *cause)
{
    if (file->damage.count < MOST_LISTED_DAMAGE) {
        LIST_PUSH(&file->damage,
                  (tacho_damage){offset, arena_text(&file->arena, cause), structural});
    } else {
        file->damage.items[file->damage.count - 1].structural |= structural;
    }
}

size_t tacho_file_damage_count(const tacho_file *file)
{
    return file->damage.count;
}

const tacho_damage *tacho_file_damage(const tacho_file *file, size_t index)
{
    return index < file->damage.count ? &file->damage.items[index] : NULL;
}

size_t tacho_file_block_count(const tacho_file *file)
{
    return file->blocks.count;
}

const tacho_block *tacho_file_block(const tacho_file *file, size_t index)
{
    return index < file->blocks.count ? &file->blocks.items[index].about : NULL;
}

void file_prefer_block(tacho_file *file, size_t index)
{
    size_t original = file->blocks.items[index].original;
    for (size_t i = original; i < file->blocks.count; i++) {
        if (file->blocks.items[i].original == original) {
            file->blocks.items[i].about.superseded = i != index;
        }
    }
    file->summarised = false;
}

static file_block *find_block(const tacho_file *file, unsigned wanted, tacho_generation generation)
{
    for (size_t i = 0; i < file->blocks.count; i++) {
        file_block *block = &file->blocks.items[i];
        if ((file->is_unit ? block->transfer : block->about.id) == wanted &&
            same_application(block->about.generation, generation) && !block->about.superseded) {
            return block;
        }
    }
    return NULL;
}

file_block *file_card_block(const tacho_file *file, unsigned id, tacho_generation generation)
{
    return file->is_unit ? NULL : find_block(file, id, generation);
}

file_block *file_transfer_block(const tacho_file *file, transfer_kind kind,
                                tacho_generation generation)
{
    return file->is_unit ? find_block(file, kind, generation) : NULL;
}

file_block *file_best_block(const tacho_file *file, unsigned id_or_transfer)
{
    file_block *newer = find_block(file, id_or_transfer, TACHO_GENERATION_2_1);
    file_block *older = find_block(file, id_or_transfer, TACHO_GENERATION_1);
    if (newer == NULL || older == NULL) {
        return newer == NULL ? older : newer;
    }
    bool newer_is_poor = newer->failed || newer->about.cut;
    return newer_is_poor && !older->failed && !older->about.cut ? older : newer;
}

tacho_text block_title(const tacho_file *file, const file_block *block)
{
    const tacho_block *about = &block->about;
    tacho_text title;
    if (!file->is_unit) {
        const char *application = about->generation > TACHO_GENERATION_1    ? "Gen2 "
                                  : about->generation == TACHO_GENERATION_1 ? "Gen1 "
                                                                            : "";
        snprintf(title.text, sizeof title.text, "%s%s (EF %04X)", application, about->name,
                 about->id);
    } else if (about->day != TACHO_NO_TIME) {
        snprintf(title.text, sizeof title.text, "%s %s (TREP %02X)", about->name,
                 format_day(about->day).text, about->id);
    } else {
        snprintf(title.text, sizeof title.text, "%s (TREP %02X)", about->name, about->id);
    }
    return title;
}
