/* Loading libarchive. */
#include "container/libarchive.h"

#include "text/translate.h"

struct libarchive_functions libarchive;

tacho_status libarchive_load(tacho_error *error)
{
    static const char *const names[] = {LIBARCHIVE_FUNCTIONS(LAZY_NAME) NULL};
    static lazy_library library = {LIBARCHIVE_SONAME, names, &libarchive, false};
    return lazy_library_load(&library, error);
}

const char *libarchive_trouble(struct archive *handle)
{
    const char *text = libarchive.archive_error_string(handle);
    return text == NULL ? tr("it is damaged") : text;
}
