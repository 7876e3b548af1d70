/* A file's check, summary and contents as members of a JSON object that is already open. */
#ifndef ELD_JSON_H
#define ELD_JSON_H

#include "base/json.h"
#include "eld/log.h"

void eld_write_json_members(const tacho_eld *log, tacho_eld_view view, byte_buffer *json);
/* Its `type` is under `key`. */
void eld_write_note_members(const tacho_eld_note *note, const char *key, int32_t utc_offset,
                            byte_buffer *json);

#endif
