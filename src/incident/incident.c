/* Gathering a vehicle's downloads, and its drivers' cards. */
#include "incident/incident.h"

#include <stdlib.h>

#include "base/text.h"
#include "ddd/believable.h"
#include "text/translate.h"
#include "trust/crypto.h"

tacho_status tacho_incident_new(tacho_incident **incident, tacho_error *error)
{
    *incident = calloc(1, sizeof **incident);
    return *incident == NULL ? error_no_memory(error) : TACHO_OK;
}

void tacho_incident_free(tacho_incident *incident)
{
    if (incident != NULL) {
        timeline_set_free(&incident->vehicles);
        timeline_set_free(&incident->cards);
        free(incident->files.items);
        free(incident->transfers.items);
        track_free(&incident->track);
        arena_free(&incident->arena);
        buffer_free(&incident->lent);
        free(incident);
    }
}

bool incident_accepts(const tacho_incident *incident, tacho_file *file)
{
    const tacho_timeline *vehicle = incident_vehicle(incident);
    return !file->is_unit || vehicle == NULL || timeline_accepts(vehicle, tacho_file_summary(file));
}

static const char *describe_unit(memory_arena *arena, tacho_file *file)
{
    tacho_value unit =
        block_record(file, file_best_block(file, TRANSFER_TECHNICAL), "VuIdentification");
    if (!tacho_value_exists(unit)) {
        return "";
    }
    return arena_printf(arena,
                        /* TRANSLATORS: Begins with the maker of a unit. */
                        tr("%s, part %s, serial number %u, software %s, approval %s"),
                        text_at(unit, "vuManufacturerName").text,
                        text_at(unit, "vuPartNumber").text,
                        (unsigned)number_at(unit, "vuSerialNumber.serialNumber"),
                        text_at(unit, "vuSoftwareIdentification.vuSoftwareVersion").text,
                        text_at(unit, "vuApprovalNumber").text);
}

static bool is_proven(const tacho_file *file, const file_block *block,
                      const tacho_verification *verification)
{
    return block != NULL && !block->failed &&
           verification->checks[block - file->blocks.items] == TACHO_SIGNATURE_VALID;
}

/* Only the overview says whose the speeds are, so its signature must hold too. */
static speed_standing standing_of(const tacho_file *file, size_t index,
                                  const tacho_verification *verification)
{
    if (verification->checks[index] == TACHO_SIGNATURE_INVALID) {
        return SPEED_ALTERED;
    }
    return is_proven(file, &file->blocks.items[index], verification) &&
                   is_proven(file, file_best_block(file, TRANSFER_OVERVIEW), verification)
               ? SPEED_PROVEN
               : SPEED_UNPROVEN;
}

static void take_speeds(tacho_incident *incident, tacho_file *file, size_t index,
                        const tacho_verification *verification)
{
    const tacho_block *about = &file->blocks.items[index].about;
    speed_transfer transfer = {.file = incident->files.count,
                               .offset = about->offset,
                               .size = about->size,
                               .check = verification->checks[index],
                               .standing = standing_of(file, index, verification),
                               .oldest = END_OF_TIME};
    tacho_value blocks = tacho_file_records(file, index, "VuDetailedSpeedBlock");
    for (size_t i = 0; i < tacho_value_count(blocks); i++) {
        tacho_value block = tacho_value_item(blocks, i);
        tacho_time start = time_at(block, "speedBlockBeginDate");
        tacho_bytes speeds = tacho_value_octets(tacho_value_at(block, "speedsPerSecond"));
        if (start == TACHO_NO_TIME) {
            transfer.undated += !bytes_blank(speeds);
        } else if (!bytes_all(speeds, NO_SPEED)) {
            track_add(&incident->track, start, speeds, incident->transfers.count,
                      transfer.standing);
            transfer.oldest = LEAST(transfer.oldest, start);
        }
    }
    LIST_PUSH(&incident->transfers, transfer);
}

static bool has_file(const tacho_incident *incident, const char *sha256, tacho_verdict verdict)
{
    for (size_t i = 0; i < incident->files.count; i++) {
        const incident_file *known = &incident->files.items[i];
        if (text_equal(known->sha256, sha256) && known->verdict == verdict) {
            return true;
        }
    }
    return false;
}

static void take_file(tacho_incident *incident, tacho_file *file, const char *name,
                      const char *sha256, const tacho_verification *verification)
{
    memory_arena *arena = &incident->arena;
    const tacho_summary *summary = tacho_file_summary(file);
    for (size_t i = 0; file->is_unit && i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (block->transfer == TRANSFER_SPEED && !block->about.superseded) {
            take_speeds(incident, file, i, verification);
        } else if (block->transfer == TRANSFER_EVENTS) {
            incident->events_until = MOST(incident->events_until, summary->downloaded);
        }
    }
    LIST_PUSH(&incident->files,
              (incident_file){.name = arena_text(arena, name),
                              .sha256 = arena_text(arena, sha256),
                              .size = file->original.size,
                              .verdict = verification->verdict,
                              .reason = arena_text(arena, verification->reason),
                              .subject = arena_text(arena, summary_subject(summary).text),
                              .is_unit = file->is_unit,
                              .generation = summary->generation,
                              .downloaded = summary->downloaded,
                              .vin = arena_text(arena, summary->vin),
                              .plate = arena_printf(arena, "%s%s%s", summary->nation,
                                                    summary->nation[0] == '\0' ? "" : " ",
                                                    summary->registration),
                              .unit = file->is_unit ? describe_unit(arena, file) : ""});
}

tacho_status tacho_incident_add(tacho_incident *incident, tacho_file *file, const char *name,
                                const tacho_verification *verification, tacho_error *error)
{
    sha256_text hash;
    tacho_status status = sha256_compute(buffer_bytes(&file->original), &hash, error);
    if (status != TACHO_OK || has_file(incident, hash.text, verification->verdict)) {
        return status;
    }
    if (!incident_accepts(incident, file)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s is not a download of %s", name,
                         incident_vehicle(incident)->title);
    }
    take_file(incident, file, name, hash.text, verification);
    return timeline_set_add(file->is_unit ? &incident->vehicles : &incident->cards, file, name,
                            verification->verdict, verification->reason, error);
}

tacho_status incident_settle(tacho_incident *incident, tacho_error *error)
{
    if (!track_settle(&incident->track) || incident->files.failed || incident->transfers.failed ||
        incident->arena.failed) {
        return error_no_memory(error);
    }
    tacho_status status = timeline_set_settle(&incident->vehicles, error);
    return status == TACHO_OK ? timeline_set_settle(&incident->cards, error) : status;
}

tacho_status tacho_incident_periods(tacho_incident *incident, const tacho_span **periods,
                                    size_t *count, tacho_error *error)
{
    tacho_status status = incident_settle(incident, error);
    *periods = incident->track.periods.items;
    *count = status == TACHO_OK ? incident->track.periods.count : 0;
    return status;
}

/* What has no end was still going on at the download. */
static tacho_time end_of(const timeline_entry *entry)
{
    return MOST(entry->end == TACHO_NO_TIME ? rank_recency(entry->rank) : entry->end, entry->start);
}

static int by_start(const void *a, const void *b)
{
    const timeline_entry *first = *(const timeline_entry *const *)a;
    const timeline_entry *second = *(const timeline_entry *const *)b;
    int order = ORDER_OF(first->start, second->start);
    return order != 0 ? order : ORDER_OF(first->code, second->code);
}

entry_choice events_touching(const tacho_timeline *vehicle, tacho_span span)
{
    entry_choice found = {0};
    for (entry_kind kind = ENTRY_EVENT; kind <= ENTRY_OVERSPEED; kind++) {
        const entry_list *events = &vehicle->entries[kind];
        for (size_t i = 0; i < events->count && events->items[i].start < span.end; i++) {
            if (end_of(&events->items[i]) >= span.start) {
                LIST_PUSH(&found, &events->items[i]);
            }
        }
    }
    LIST_SORT(&found, by_start);
    return found;
}

const timeline_entry *insertion_at(const tacho_timeline *vehicle, int32_t slot, tacho_time time)
{
    const entry_list *insertions = &vehicle->entries[ENTRY_INSERTION];
    const timeline_entry *latest = NULL;
    for (size_t i = 0; i < insertions->count && insertions->items[i].start <= time; i++) {
        latest = insertions->items[i].slot == slot ? &insertions->items[i] : latest;
    }
    return latest != NULL && latest->card != NULL && end_of(latest) >= time ? latest : NULL;
}
