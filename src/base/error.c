#include "base/error.h"

#include <stdarg.h>

#include "base/spoken.h"
#include "base/text.h"

void error_describe(tacho_error *error, tacho_status status, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    char message[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    spoken_format(message, sizeof message, format, arguments);
    va_end(arguments);
    text_copy_printable(error->message, sizeof error->message, message);
    error->status = status;
}
