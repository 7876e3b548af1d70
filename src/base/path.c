#include "base/path.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

path_text path_printf(const char *format, ...)
{
    path_text path;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    if (length < 0 || (size_t)length >= sizeof path.text) {
        path.text[0] = '\0';
    }
    return path;
}

path_text path_join(const char *directory, const char *name)
{
    size_t length = strlen(directory);
    bool has_slash = length > 0 && directory[length - 1] == '/';
    return path_printf("%s%s%s", directory, has_slash ? "" : "/", name);
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

path_text path_directory(const char *path)
{
    int length = (int)(path_name(path) - path);
    return length == 0 ? path_printf(".") : path_printf("%.*s", length - (length > 1), path);
}

path_text path_numbered(const char *path, unsigned number)
{
    if (number <= 1) {
        return path_printf("%s", path);
    }
    const char *extension = strchr(path_name(path), '.');
    if (extension == NULL) {
        return path_printf("%s-%u", path, number);
    }
    return path_printf("%.*s-%u%s", (int)(extension - path), path, number, extension);
}
