/* Examining and reading files. */
#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/spoken.h"

file_facts file_examine(const char *path)
{
    struct stat facts;
    if (stat(path, &facts) != 0) {
        return (file_facts){0};
    }
    return (file_facts){true,
                        S_ISDIR(facts.st_mode),
                        S_ISREG(facts.st_mode),
                        (uint64_t)facts.st_size,
                        facts.st_mtime,
                        facts.st_ino};
}

bool files_are_the_same(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* Reads until the end or until `most` bytes have come. */
static bool read_up_to(int descriptor, size_t expected, size_t most, byte_buffer *contents)
{
    size_t start = contents->size;
    for (size_t step = expected + 1; contents->size - start < most; step = 65536) {
        step = LEAST(step, most - (contents->size - start));
        if (!buffer_reserve(contents, step)) {
            errno = ENOMEM;
            return false;
        }
        ssize_t count = read(descriptor, contents->data + contents->size, step);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        contents->size += count < 0 ? 0 : (size_t)count;
        if (count == 0 || (expected > 0 && contents->size - start == expected)) {
            break;
        }
    }
    return true;
}

tacho_status file_read(const char *path, size_t limit, byte_buffer *contents, tacho_error *error)
{
    size_t start = contents->size;
    struct stat facts;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    bool readable = descriptor >= 0 && fstat(descriptor, &facts) == 0;
    size_t expected = readable && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    readable =
        readable && (expected > limit || read_up_to(descriptor, expected, limit + 1, contents));
    int cause = errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    if (!readable) {
        return error_set(error, TACHO_ERROR_INPUT, "cannot read %s: %s", path,
                         system_reason(cause));
    }
    if (expected > limit || contents->size - start > limit) {
        bool in_mebibytes = limit >= 1 << 20;
        return error_set(error, TACHO_ERROR_INPUT,
                         in_mebibytes ? spoken("%s is larger than the limit of %zu MiB")
                                      : spoken("%s is larger than the limit of %zu bytes"),
                         path, in_mebibytes ? limit >> 20 : limit);
    }
    return TACHO_OK;
}

bool file_read_start(const char *path, size_t size, byte_buffer *contents)
{
    int descriptor = file_examine(path).is_regular ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    bool readable = descriptor >= 0 && read_up_to(descriptor, size, size, contents);
    if (descriptor >= 0) {
        close(descriptor);
    }
    return readable;
}

/* A read lease is refused while there is a writer. Were one to come during ours, the kernel would
 * send a signal; SIGURG is one that harms nobody. */
bool file_is_being_written(const char *path)
{
    int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    bool written = descriptor >= 0 && fcntl(descriptor, F_SETSIG, SIGURG) == 0 &&
                   fcntl(descriptor, F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN;
    if (descriptor >= 0) {
        close(descriptor);
    }
    return written;
}
