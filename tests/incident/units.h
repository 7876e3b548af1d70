/* Invented units whose speed blocks a test dictates, and what is made of them. */
#ifndef INCIDENT_UNITS_H
#define INCIDENT_UNITS_H

#include <tacho/incident.h>

#include "sim/signing.h"
#include "support/process.h"

/* 10:00:00 on the day of TEST_NOW, while the driver of small_story is at work. */
#define TEN (TEST_NOW - 9 * HOUR)
#define FF 0xFF

/* A block holds its first speed until second `from`, then the speeds given, then the last. */
static inline tacho_bytes block_of(tacho_time start, size_t from, tacho_bytes speeds)
{
    byte_buffer block = {0};
    buffer_number(&block, (uint32_t)start, 4);
    for (size_t second = 0; second < 60; second++) {
        buffer_byte(&block, speeds.data[second < from ? 0 : LEAST(second - from, speeds.size - 1)]);
    }
    return kept(&block);
}

#define BLOCK(start, from, ...) block_of(start, from, BYTES(__VA_ARGS__))
#define BLOCKS(...) ((const tacho_bytes[]){__VA_ARGS__, NO_BYTES})
/* The worked example of docs/incidents.md, which ends at 10:00:29. */
#define EXAMPLE_STOP BLOCK(TEN, 20, 82, 82, 81, 80, 71, 54, 36, 17, 3, 0)

static inline tacho_bytes speed_transfer_of(tacho_file *unit, const tacho_bytes *blocks)
{
    byte_buffer contents = {0};
    byte_buffer transfer = {0};
    size_t count = 0;
    while (blocks[count].size > 0) {
        count++;
    }
    buffer_append(&contents,
                  unit->generation == TACHO_GENERATION_1 ? NO_BYTES : BYTES(0x12, 0, 64));
    buffer_number(&contents, (uint32_t)count, 2);
    for (size_t i = 0; i < count; i++) {
        buffer_append(&contents, blocks[i]);
    }
    test_signer signer;
    tacho_value identity =
        block_record(unit, file_best_block(unit, TRANSFER_TECHNICAL), "VuIdentification");
    open_equipment_signer(&signer, TACHO_VEHICLE_UNIT, unit->generation,
                          tacho_value_at(identity, "vuSerialNumber"),
                          small_story(unit->generation).curve);
    write_signed_transfer(&transfer, &signer, transfer_trep(TRANSFER_SPEED, unit->generation),
                          &contents);
    test_signer_close(&signer);
    buffer_free(&contents);
    return kept(&transfer);
}

/* The story's unit with these blocks, signed again. */
static inline tacho_bytes unit_of_story(const story *told, const tacho_bytes *blocks)
{
    tacho_bytes whole = invented(told, TACHO_VEHICLE_UNIT);
    tacho_file *unit = parsed(whole, 0);
    const tacho_block *old = &file_best_block(unit, TRANSFER_SPEED)->about;
    return spliced(whole, old->offset, old->size, speed_transfer_of(unit, blocks));
}

static inline tacho_bytes unit_with(const tacho_bytes *blocks)
{
    story told = small_story(TACHO_GENERATION_2_2);
    return unit_of_story(&told, blocks);
}

/* One speed of its first block changed, under the old signature. */
static inline tacho_bytes with_forged_speed(tacho_bytes unit, size_t second, uint8_t kmh)
{
    size_t transfer = file_best_block(parsed(unit, 0), TRANSFER_SPEED)->about.offset;
    return spliced(unit, transfer + 2 + 5 + 4 + second, 1, BYTES(kmh));
}

static inline void release_incident(void *incident)
{
    tacho_incident_free(incident);
}

/* The downloads end with NO_BYTES, and are called "0.ddd", "1.ddd"... */
static inline tacho_incident *incident_of(const tacho_bytes *downloads)
{
    tacho_incident *incident = NULL;
    assert_ok(tacho_incident_new(&incident, &error));
    free_at_exit(release_incident, incident);
    for (size_t i = 0; downloads[i].size > 0; i++) {
        tacho_file *file = parsed(downloads[i], 0);
        assert_ok(tacho_incident_add(incident, file, formatted("%zu.ddd", i),
                                     verified(test_trust(), file), &error));
    }
    return incident;
}

#define INCIDENT_OF(...) incident_of(BLOCKS(__VA_ARGS__))

static inline const char *written(tacho_incident *incident, tacho_time at, int before, int after,
                                  tacho_incident_format format)
{
    const char *text = NULL;
    tacho_incident_options options = {.at = at, .first = at - before, .last = at + after};
    assert_ok(tacho_incident_write(incident, &options, format, &text, &error));
    return formatted("%s", text);
}

#endif
