/* Spools, as mapped files. */
#include "base/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/spoken.h"

struct input_spool {
    FILE *file;
    size_t size;
    uint8_t *mapped;
};

static tacho_status cannot_spool(tacho_error *error)
{
    return error_set(error, TACHO_ERROR_OUTPUT, "cannot keep what is arriving: %s",
                     system_reason(errno));
}

tacho_status spool_open(const char *folder, input_spool **spool, tacho_error *error)
{
    *spool = calloc(1, sizeof **spool);
    if (*spool == NULL) {
        return error_no_memory(error);
    }
    int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    (*spool)->file = descriptor >= 0 ? fdopen(descriptor, "w+b") : tmpfile();
    if ((*spool)->file != NULL) {
        return TACHO_OK;
    }
    tacho_status status = cannot_spool(error);
    if (descriptor >= 0) {
        close(descriptor);
    }
    free(*spool);
    *spool = NULL;
    return status;
}

tacho_status spool_append(input_spool *spool, tacho_bytes bytes, tacho_error *error)
{
    spool->size += bytes.size;
    return bytes.size == 0 || fwrite(bytes.data, 1, bytes.size, spool->file) == bytes.size
               ? TACHO_OK
               : cannot_spool(error);
}

/* It has a terminator, which buffer_string may write again. */
tacho_status spool_view(input_spool *spool, byte_buffer *view, tacho_error *error)
{
    if (fputc('\0', spool->file) == EOF || fflush(spool->file) != 0) {
        return cannot_spool(error);
    }
    void *mapped =
        mmap(NULL, spool->size + 1, PROT_READ | PROT_WRITE, MAP_PRIVATE, fileno(spool->file), 0);
    if (mapped == MAP_FAILED) { /* NOLINT(performance-no-int-to-ptr): the system's constant */
        return cannot_spool(error);
    }
    spool->mapped = mapped;
    *view = (byte_buffer){mapped, spool->size, spool->size + 1, false};
    return TACHO_OK;
}

void spool_close(input_spool *spool)
{
    if (spool->mapped != NULL) {
        munmap(spool->mapped, spool->size + 1);
    }
    fclose(spool->file);
    free(spool);
}

void spool_shed_memory(const input_spool *spool)
{
    if (spool->mapped != NULL) {
        madvise(spool->mapped, spool->size + 1, MADV_DONTNEED);
    }
}
