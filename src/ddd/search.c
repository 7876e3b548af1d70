/* Telling downloads from the other files in a folder. */
#include "base/calendar.h"
#include "base/files.h"
#include "base/text.h"
#include "ddd/base64.h"
#include "ddd/file.h"

const char *source_file_name(const char *source)
{
    const char *name = source;
    for (const char *next = source; *next != '\0'; next++) {
        if (*next == '/' || *next == '\\') {
            name = next + 1;
        } else if (next[0] == ':' && next[1] == ' ') {
            name = next + 2;
        }
    }
    return name;
}

bool source_has_ending(const char *source, const char *const *endings, size_t count)
{
    bool has = false;
    for (size_t i = 0; i < count; i++) {
        has |= text_ends_with_any_case(source, endings[i]);
    }
    return has && !text_begins_with(source_file_name(source), "._");
}

bool name_suggests_download(const char *path)
{
    static const char *const endings[] = {".ddd", ".tgd", ".c1b", ".v1b", ".esm"};
    return source_has_ending(path, endings, COUNT_OF(endings));
}

bool file_may_begin_with(tacho_bytes start)
{
    if (unit_may_begin_with(start) || card_may_begin_with(start)) {
        return true;
    }
    byte_buffer unwrapped = {0};
    bool may =
        base64_unwrap(start, true, &unwrapped) && (unit_may_begin_with(buffer_bytes(&unwrapped)) ||
                                                   card_may_begin_with(buffer_bytes(&unwrapped)));
    buffer_free(&unwrapped);
    return may;
}

bool path_may_be_download(const char *path)
{
    if (name_suggests_download(path)) {
        return true;
    }
    byte_buffer start = {0};
    /* What cannot be read must be reported, not passed over. */
    bool may = !file_read_start(path, TELLING_START_SIZE, &start) ||
               file_may_begin_with(buffer_bytes(&start));
    buffer_free(&start);
    return may;
}

static size_t count_signed_blocks(const tacho_file *file)
{
    size_t count = 0;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        count += block->has_signature && !bytes_blank(block->signature);
    }
    return count;
}

bool is_worth_reading(const char *name, tacho_bytes start)
{
    if (name_suggests_download(name) || file_may_begin_with(start)) {
        return true;
    }
    /* Every transfer has the one byte in front, and nearly every card's file the other. */
    tacho_file *file = NULL;
    bool is_worth = start.size > 0 &&
                    (memchr(start.data, TRANSFER_MARK, start.size) != NULL ||
                     memchr(start.data, EF_APPLICATION >> 8, start.size) != NULL) &&
                    tacho_file_parse(start, TACHO_SALVAGE, &file, NULL) == TACHO_OK &&
                    count_signed_blocks(file) > 0;
    tacho_file_free(file);
    return is_worth;
}

static bool is_beyond_chance(tacho_file *file)
{
    const tacho_summary *summary = tacho_file_summary(file);
    return count_signed_blocks(file) >= 3 && summary->first_day >= YEAR_2000;
}

tacho_status file_salvage(const char *name, tacho_bytes bytes, tacho_file **file,
                          tacho_error *error)
{
    *file = NULL;
    tacho_status status = bytes.size <= LARGEST_SALVAGED &&
                                  is_worth_reading(name, bytes_slice(bytes, 0, SALVAGE_START_SIZE))
                              ? tacho_file_parse(bytes, TACHO_SALVAGE, file, error)
                              : TACHO_ERROR_INPUT;
    if (status == TACHO_OK && !name_suggests_download(name) && !is_beyond_chance(*file)) {
        tacho_file_free(*file);
        *file = NULL;
        status = TACHO_ERROR_INPUT;
    }
    return status == TACHO_ERROR_INPUT ? error_set(error, status, NO_DOWNLOAD) : status;
}

tacho_status file_read_download(const char *path, bool only_if_likely, byte_buffer *bytes,
                                tacho_error *error)
{
    if (only_if_likely && !name_suggests_download(path) &&
        file_examine(path).size > TELLING_START_SIZE && !path_may_be_download(path)) {
        return TACHO_OK;
    }
    return file_read(path, TACHO_FILE_SIZE_LIMIT, bytes, error);
}
