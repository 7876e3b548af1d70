/* Paths as text. */
#ifndef BASE_PATH_H
#define BASE_PATH_H

#include "base/error.h"

#define PATH_CAPACITY 4096

/* Returned by value. A path that does not fit is empty, which names no file. */
typedef struct path_text {
    char text[PATH_CAPACITY];
} path_text;

path_text path_printf(const char *format, ...) PRINTF_LIKE(1);
path_text path_join(const char *directory, const char *name);
/* "." for a bare name. */
path_text path_directory(const char *path);
const char *path_name(const char *path);
/* "a.DDD" for 1, "a-2.DDD" for 2. */
path_text path_numbered(const char *path, unsigned number);

#endif
