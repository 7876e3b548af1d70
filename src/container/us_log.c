/* A log is known by a line of text, which a card's name or a mail may hold too. */
#include "container/us_log.h"

#include <tacho/eld.h>

#include "base/files.h"
#include "container/container.h"
#include "ddd/file.h"

bool is_us_log(const char *name, tacho_bytes start)
{
    start = bytes_slice(start, 0, SALVAGE_START_SIZE);
    return start.size > 0 && !file_may_begin_with(start) &&
           tacho_eld_recognise(start.data, start.size) && !is_container(name, start);
}

bool path_is_us_log(const char *path)
{
    byte_buffer start = {0};
    bool is =
        file_read_start(path, SALVAGE_START_SIZE, &start) && is_us_log(path, buffer_bytes(&start));
    buffer_free(&start);
    return is;
}
