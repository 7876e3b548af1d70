#include <stdio.h>

#include "base/json.h"
#include "ddd/file.h"

static void write_parts(const tacho_file *file, const block_part *parts, byte_buffer *json)
{
    bool any_uninterpreted = false;
    for (const block_part *part = parts; part != NULL; part = part->next) {
        if (tacho_value_exists(part->value)) {
            json_key(json, part->value.type->name);
            value_write_json(part->value, !file->is_unit, json);
        } else {
            any_uninterpreted = true;
        }
    }
    if (!any_uninterpreted) {
        return;
    }
    json_open_array(json, "uninterpreted");
    for (const block_part *part = parts; part != NULL; part = part->next) {
        if (!tacho_value_exists(part->value)) {
            json_open_object(json, NULL);
            json_put_number(json, "offset", part->bytes.data - file->bytes.data);
            json_put_hex(json, "bytes", part->bytes);
            json_close_object(json);
        }
    }
    json_close_array(json);
}

static void write_flag(byte_buffer *json, const char *key, bool set)
{
    if (set) {
        json_put_bool(json, key, true);
    }
}

void block_write_json_members(const tacho_file *file, const tacho_block *about, byte_buffer *json)
{
    json_put_string(json, "name", about->name);
    json_put_hex(json, "id",
                 bytes_from(BYTES((uint8_t)(about->id >> 8), (uint8_t)about->id), file->is_unit));
    json_put_string(json, "generation", tacho_generation_name(about->generation));
    json_put_number(json, "offset", (int64_t)about->offset);
    json_put_number(json, "size", (int64_t)about->size);
    if (about->day != TACHO_NO_TIME) {
        json_put_day(json, "day", about->day);
    }
    write_flag(json, "cut", about->cut);
    write_flag(json, "recovered", about->recovered);
    write_flag(json, "superseded", about->superseded);
}

static void write_block(const tacho_file *file, const file_block *block, byte_buffer *json)
{
    json_open_object(json, NULL);
    block_write_json_members(file, &block->about, json);
    if (!block->about.superseded) {
        /* Decoded values are many times their bytes, so each block's end before the next. */
        memory_arena scratch = {0};
        write_parts(file, block_decode(file, block, DECODE_IN_TIME_ORDER, &scratch), json);
        json->failed |= scratch.failed;
        arena_free(&scratch);
        if (!file->is_unit && block->has_signature) {
            json_put_hex(json, "Signature", block->signature);
        }
    }
    json_close_object(json);
}

void file_write_damage_json(const tacho_file *file, byte_buffer *json)
{
    json_open_array(json, "damage");
    for (size_t i = 0; i < file->damage.count; i++) {
        json_open_object(json, NULL);
        json_put_number(json, "offset", (int64_t)file->damage.items[i].offset);
        json_put_string(json, "cause", file->damage.items[i].cause);
        json_close_object(json);
    }
    json_close_array(json);
}

void file_write_json_members(tacho_file *file, byte_buffer *json)
{
    json_put_string(json, "kind", tacho_kind_name(file->kind));
    json_put_string(json, "generation", tacho_generation_name(file->generation));
    file_write_damage_json(file, json);
    json_open_array(json, "blocks");
    for (size_t i = 0; i < file->blocks.count; i++) {
        write_block(file, &file->blocks.items[i], json);
    }
    json_close_array(json);
}

tacho_status tacho_file_json(tacho_file *file, char **json, tacho_error *error)
{
    byte_buffer text = {0};
    /* About what a full card needs, which spares copying it as it grows. */
    buffer_reserve(&text, 28 * LEAST(file->bytes.size, (size_t)1 << 20));
    json_open_object(&text, NULL);
    file_write_json_members(file, &text);
    json_close_object(&text);
    *json = buffer_release(&text);
    return *json == NULL ? error_no_memory(error) : TACHO_OK;
}

void summary_write_json_members(const tacho_summary *summary, byte_buffer *json)
{
    json_put_string(json, "kind", tacho_kind_name(summary->kind));
    json_put_string(json, "generation", tacho_generation_name(summary->generation));
    json_put_number(json, "days", (int64_t)summary->days);
    json_put_day(json, "firstDay", summary->first_day);
    json_put_day(json, "lastDay", summary->last_day);
    json_put_text(json, "nation", summary->nation);
    json_put_text(json, "organisation", summary->organisation);
    json_put_time(json, "previousDownload", summary->previous_download);
    if (summary->kind == TACHO_VEHICLE_UNIT) {
        json_put_text(json, "vin", summary->vin);
        json_put_text(json, "registration", summary->registration);
        json_put_text(json, "manufacturer", summary->manufacturer);
        json_put_time(json, "downloaded", summary->downloaded);
        json_put_time(json, "downloadableFrom", summary->downloadable_from);
        json_put_time(json, "downloadableTo", summary->downloadable_to);
        json_put_time(json, "nextCalibration", summary->next_calibration);
    } else {
        json_put_text(json, "cardNumber", summary->card_number);
        json_put_text(json, "surname", summary->surname);
        json_put_text(json, "firstNames", summary->first_names);
        json_put_time(json, "cardIssued", summary->card_issued);
        json_put_time(json, "cardExpires", summary->card_expires);
    }
}
