/* Reads a J1698 record. What is accepted must be reported, and read back to the same record. */
#include "fuzz/recorder.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    event_record record;
    if (record_read_json(&record, (tacho_bytes){data, size}, "input", NULL) == TACHO_OK) {
        require(crash_complete(&record, NULL) == TACHO_OK);
        write_and_read_back(&record);
    }
    record_free(&record);
    return 0;
}
