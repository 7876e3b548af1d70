/* A file's blocks and damage. */
#include "ddd/file.h"

#include <stdio.h>

#include "base/calendar.h"
#include "text/translate.h"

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
    return tacho_kind_name(kind) == NULL ? TR_LATER("card") : equipment_names[kind];
}

const char *tacho_generation_name(tacho_generation generation)
{
    static const char *const names[] = {NULL, "1", "2.1", "2.2"};
    return (size_t)generation < COUNT_OF(names) ? names[generation] : NULL;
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

void file_mark_failed(tacho_file *file, size_t index)
{
    if (index < file->blocks.count) {
        file->blocks.items[index].failed = true;
        file->summarised = false;
    }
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

path_text card_within_label(const char *name, const tacho_file *file, size_t block)
{
    return path_printf("%.4000s: card at offset %zu", name, file->blocks.items[block].about.offset);
}
