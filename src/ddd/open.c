/* Opening a download: which reader its bytes are for. */
#include <stdlib.h>

#include "base/files.h"
#include "ddd/base64.h"
#include "ddd/file.h"
#include "text/translate.h"

static void find_blocks(tacho_file *file, bool salvage, bool anywhere)
{
    if (anywhere || unit_may_begin_with(file->bytes) ||
        bytes_begin_with(file->bytes, BYTES(TRANSFER_MARK, TRANSFER_CARD))) {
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
    return file_adopt(&copy,
                      /* TRANSLATORS: Stands for a file's name. */
                      tr("the data"), flags, file, error);
}

tacho_status tacho_file_card(const tacho_file *file, size_t block, tacho_file **card,
                             tacho_error *error)
{
    *card = NULL;
    if (block >= file->blocks.count || !file->blocks.items[block].holds_card) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "block %zu holds no card", block);
    }
    return tacho_file_parse(file->blocks.items[block].contents, 0, card, error);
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
