/* Making and spoiling US logs. */
#include "support/logs.h"

#include "eld/invent.h"

tacho_bytes invented_log_bytes(const char *day, unsigned days, uint64_t seed)
{
    tacho_eld *log = NULL;
    assert_ok(eld_invent(&(invented_log){at(day), days, seed, NULL}, &log, &error));
    byte_buffer copy = {0};
    buffer_append(&copy, tacho_eld_bytes(log));
    tacho_eld_free(log);
    return kept(&copy);
}

tacho_bytes with_text_replaced(tacho_bytes log, const char *part, const char *other)
{
    const char *text = formatted("%.*s", (int)log.size, (const char *)log.data);
    const char *found = strstr(text, part);
    cr_assert_not_null(found, "'%s' is not in the log", part);
    return spliced(log, (size_t)(found - text), strlen(part), bytes_of_text(other));
}
