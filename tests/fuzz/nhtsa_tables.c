/* Reads the input as each of NHTSA's tables, and reports the first events of what is accepted. */
#include "fuzz/recorder.h"
#include "incident/nhtsa.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    nhtsa_tables tables = {.present = 0};
    for (nhtsa_table table = 0; table < NHTSA_TABLE_COUNT; table++) {
        size_t before = tables.facts.count;
        if (nhtsa_add(&tables, table, (tacho_bytes){data, size}, "input", NULL) != TACHO_OK) {
            tables.facts.count = before;
        }
    }
    require(nhtsa_settle(&tables, NULL) == TACHO_OK);
    for (size_t i = 0; i < LEAST(tables.events.count, 3); i++) {
        event_record record;
        require(nhtsa_record(&tables, i, &record, NULL) == TACHO_OK);
        write_and_read_back(&record);
        record_free(&record);
    }
    nhtsa_free(&tables);
    return 0;
}
