/* Looks for a time of download in the input, as a file's name. */
#include "base/calendar.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *name = strndup((const char *)data, size);
    tacho_time time = name == NULL ? TACHO_NO_TIME : card_time_in_name(name, "SIM1000000001000");
    if (time % MINUTE != 0) {
        abort();
    }
    free(name);
    return 0;
}
