/* Opening a folder of tables, or a record. */
#include "incident/edr.h"

#include <stdlib.h>

#include "base/directory.h"
#include "base/files.h"
#include "incident/crash.h"
#include "trust/crypto.h"

#define LARGEST_TABLE ((size_t)256 << 20)
#define LARGEST_RECORD ((size_t)16 << 20)

typedef struct folder_reading {
    nhtsa_tables *tables;
    tacho_error fault;
} folder_reading;

static bool take_table(const char *path, const tacho_error *failure, void *context)
{
    folder_reading *reading = context;
    nhtsa_table table = nhtsa_table_of(path);
    byte_buffer bytes = {0};
    if (failure != NULL) {
        reading->fault = *failure;
    } else if (table != NHTSA_TABLE_COUNT &&
               file_read(path, LARGEST_TABLE, &bytes, &reading->fault) == TACHO_OK) {
        nhtsa_add(reading->tables, table, buffer_bytes(&bytes), path, &reading->fault);
    }
    buffer_free(&bytes);
    return reading->fault.status == TACHO_OK;
}

static tacho_status read_folder(tacho_edr *edr, const char *path, tacho_error *error)
{
    folder_reading reading = {.tables = &edr->tables};
    directory_list(path, take_table, &reading);
    if (reading.fault.status != TACHO_OK) {
        return error_copy(error, &reading.fault);
    }
    if ((edr->tables.present & ~(1U << NHTSA_SUMMARY)) == 0) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "%s has none of NHTSA's tables EDREVENT, EDRPRECRASH, EDRPOSTCRASH and "
                         "EDRREST; save each sheet as CSV under its name",
                         path);
    }
    return nhtsa_settle(&edr->tables, error);
}

static tacho_status read_record(tacho_edr *edr, const char *path, tacho_error *error)
{
    byte_buffer bytes = {0};
    sha256_text hash = {""};
    edr->is_one_record = true;
    tacho_status status = file_read(path, LARGEST_RECORD, &bytes, error);
    if (nhtsa_table_of(path) != NHTSA_TABLE_COUNT ||
        bytes_begin_with(buffer_bytes(&bytes), BYTES('P', 'K', 3, 4))) {
        status = error_set(error, TACHO_ERROR_INPUT,
                           "%s is no record; for NHTSA's tables, give the folder that holds them "
                           "as CSV files",
                           path);
    }
    status = status == TACHO_OK ? sha256_compute(buffer_bytes(&bytes), &hash, error) : status;
    status = status == TACHO_OK ? record_read_json(&edr->record, buffer_bytes(&bytes), path, error)
                                : status;
    edr->record.read_from = (record_file){arena_text(&edr->arena, path_name(path)),
                                          arena_text(&edr->arena, hash.text), NULL};
    buffer_free(&bytes);
    return status == TACHO_OK ? crash_complete(&edr->record, error) : status;
}

tacho_status edr_choose(tacho_edr *edr, size_t index, tacho_error *error)
{
    if (edr->is_one_record) {
        return TACHO_OK;
    }
    record_free(&edr->record);
    return nhtsa_record(&edr->tables, index, &edr->record, error);
}

static tacho_status summarise_events(tacho_edr *edr, tacho_error *error)
{
    size_t count = edr->is_one_record ? 1 : edr->tables.events.count;
    for (size_t i = 0; i < count; i++) {
        tacho_edr_event event;
        tacho_status status = edr_choose(edr, i, error);
        status = status == TACHO_OK ? crash_summarise(&edr->record, &event, error) : status;
        if (status != TACHO_OK) {
            return status;
        }
        event.title = arena_text(&edr->arena, event.title);
        LIST_PUSH(&edr->events, event);
    }
    return edr->events.failed || edr->arena.failed ? error_no_memory(error) : TACHO_OK;
}

tacho_status tacho_edr_open(const char *path, tacho_edr **edr, tacho_error *error)
{
    *edr = calloc(1, sizeof **edr);
    if (*edr == NULL) {
        return error_no_memory(error);
    }
    tacho_status status = file_examine(path).is_directory ? read_folder(*edr, path, error)
                                                          : read_record(*edr, path, error);
    status = status == TACHO_OK ? summarise_events(*edr, error) : status;
    if (status != TACHO_OK) {
        tacho_edr_free(*edr);
        *edr = NULL;
    }
    return status;
}

void tacho_edr_free(tacho_edr *edr)
{
    if (edr != NULL) {
        nhtsa_free(&edr->tables);
        record_free(&edr->record);
        free(edr->events.items);
        arena_free(&edr->arena);
        buffer_free(&edr->lent);
        free(edr);
    }
}

size_t tacho_edr_count(const tacho_edr *edr)
{
    return edr->events.count;
}

const tacho_edr_event *tacho_edr_event_at(const tacho_edr *edr, size_t index)
{
    return index < edr->events.count ? &edr->events.items[index] : NULL;
}
