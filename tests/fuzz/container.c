/* Unpacks the input, as whichever container it is, and salvages what comes out. */
#include "container/container.h"

#include "ddd/file.h"
#include "fuzz/fuzz.h"

static bool take(const char *name, byte_buffer *contents, const tacho_error *failure, void *count)
{
    tacho_file *file = NULL;
    if (name[0] == '\0' || contents->size > TACHO_FILE_SIZE_LIMIT) {
        abort();
    }
    if (failure == NULL) {
        file_salvage(name, bytes_slice(buffer_bytes(contents), 0, 65536), &file, NULL);
    }
    card_time_in_name(name, "SIM1000000001000");
    tacho_file_free(file);
    return ++*(size_t *)count < 1000;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t count = 0;
    container_read_bytes(size % 2 == 0 ? "a.zip" : "a.tar", (tacho_bytes){data, size}, take,
                         &count);
    if (count == 0) {
        abort();
    }
    return 0;
}
