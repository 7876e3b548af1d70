/* Telling downloads from the other files in a folder. */
#include "base/files.h"
#include "base/text.h"
#include "ddd/base64.h"
#include "ddd/file.h"

bool name_suggests_download(const char *path)
{
    static const char *const endings[] = {".ddd", ".tgd", ".c1b", ".v1b", ".esm"};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        if (text_ends_with_any_case(path, endings[i])) {
            /* macOS leaves such a twin of every file on a download key. */
            return !text_begins_with(path_name(path), "._");
        }
    }
    return false;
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

tacho_status file_read_download(const char *path, bool only_if_likely, byte_buffer *bytes,
                                tacho_error *error)
{
    if (only_if_likely && !name_suggests_download(path) &&
        file_examine(path).size > TELLING_START_SIZE && !path_may_be_download(path)) {
        return TACHO_OK;
    }
    return file_read(path, TACHO_FILE_SIZE_LIMIT, bytes, error);
}
