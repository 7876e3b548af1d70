/* What must hold of every J1698 record. */
#ifndef FUZZ_RECORDER_H
#define FUZZ_RECORDER_H

#include "fuzz/fuzz.h"
#include "incident/crash.h"
#include "report/incident_report.h"

static inline void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static inline void write_and_read_back(const event_record *record)
{
    byte_buffer other = {0};
    byte_buffer first = {0};
    byte_buffer second = {0};
    event_record again;
    require(recorder_write(record, TACHO_INCIDENT_HTML, &other, NULL) == TACHO_OK);
    require(recorder_write(record, TACHO_INCIDENT_CSV, &other, NULL) == TACHO_OK);
    record_write_json(record, false, &first);
    require(record_read_json(&again, buffer_bytes(&first), "output", NULL) == TACHO_OK);
    record_write_json(&again, false, &second);
    require(bytes_equal(buffer_bytes(&first), buffer_bytes(&second)));
    record_free(&again);
    buffer_free(&other);
    buffer_free(&first);
    buffer_free(&second);
}

#endif
