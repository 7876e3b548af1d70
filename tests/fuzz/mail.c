/* Reads the input as a mail, whatever it begins like. */
#include "container/mail.h"

#include "fuzz/fuzz.h"

/* Nothing in a mail grows by being decoded, but for text in another character set. */
static bool take(container_reading *reading, container_entry entry)
{
    if (entry.name[0] == '\0' || entry.bytes.size > 2 * reading->size) {
        abort();
    }
    *(uint64_t *)reading->context += bytes_hash(entry.bytes);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    container_budget budget = {.outer_size = size};
    uint64_t sum = begins_like_mail((tacho_bytes){data, size});
    container_reading reading = {.size = size, .budget = &budget, .take = take, .context = &sum};
    mail_read(&reading, (tacho_bytes){data, size}, NULL);
    return 0;
}
