/* The station's lines, on their way to whoever listens. */
#include "station/options.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/spoken.h"

void station_tell(const station_options *options, bool for_driver, const char *format, ...)
{
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    spoken_format(line, sizeof line, format, arguments);
    va_end(arguments);
    options->tell(for_driver, line, options->context);
}
