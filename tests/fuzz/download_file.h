#ifndef FUZZ_DOWNLOAD_FILE_H
#define FUZZ_DOWNLOAD_FILE_H

#include "fuzz/fuzz.h"
#include "sim/anonymize.h"

static inline tacho_verdict exercise(tacho_file *file, bool thoroughly)
{
    tacho_verification *result = NULL;
    if (tacho_verify(fuzz_trust(), file, &result, NULL) != TACHO_OK) {
        abort();
    }
    byte_buffer out = {0};
    verification_write_json_members(result, file, &out);
    file_write_json_members(file, &out);
    tacho_name_download(tacho_file_summary(file), 1, (tacho_naming)(out.size % 3));
    for (size_t i = 0; i < out.size; i++) {
        if (out.data[i] < 0x20) {
            abort();
        }
    }
    size_t dropped = 0;
    if (thoroughly && out.size % 8 == 0 && anonymize(file, 1, &out, &dropped, NULL) != TACHO_OK) {
        abort();
    }
    tacho_verdict verdict = result->verdict;
    buffer_free(&out);
    tacho_verification_free(result);
    return verdict;
}

/* Reads it plainly and with salvage, which must never raise the verdict. */
static inline void fuzz_download(tacho_bytes bytes, bool is_unit)
{
    tacho_verdict verdicts[2] = {TACHO_UNREADABLE, TACHO_UNREADABLE};
    for (unsigned flags = 0; flags <= TACHO_SALVAGE; flags++) {
        tacho_file *file = NULL;
        if (tacho_file_parse(bytes, flags, &file, NULL) == TACHO_OK) {
            bool wanted = file->is_unit == is_unit;
            bool sound = file->damage.count == 0;
            verdicts[flags] = exercise(file, wanted && flags == 0);
            tacho_file_free(file);
            if (sound) {
                return;
            }
        }
    }
    if (verdicts[TACHO_SALVAGE] > verdicts[0]) {
        abort();
    }
}

#endif
