#include "sim/retouch.h"

#include "base/text.h"
#include "sim/signing.h"
#include "trust/certificate.h"

enum {
    /* A generation 1 day: its date and odometer, then the counts of its four lists. */
    DAY_HEAD_G1 = 4 + 3,
    DAY_COUNTS_G1 = 2 + 2 + 1 + 2,
    NAME_LENGTH = 35
};

/* The test keys follow from the equipment's serial number and curve. */
static void open_signer(test_signer *signer, const tacho_file *file, tacho_generation generation,
                        tacho_value serial, tacho_bytes own_certificate)
{
    certificate own;
    bool has_curve = generation > TACHO_GENERATION_1 &&
                     certificate_read(&own, own_certificate, generation) == NULL;
    open_equipment_signer(signer, file->kind, generation, serial, has_curve ? own.curve : NULL);
}

static void write_date(tacho_file *card, tacho_generation generation, tacho_time date,
                       byte_buffer *out)
{
    tacho_value icc = block_record(card, file_card_block(card, EF_ICC, TACHO_GENERATION_1),
                                   "CardIccIdentification");
    const file_block *signing = file_card_block(card, EF_SIGN_CERTIFICATE, generation);
    test_signer signer;
    open_signer(&signer, card, generation, tacho_value_at(icc, "cardExtendedSerialNumber"),
                signing == NULL ? NO_BYTES : signing->contents);
    byte_buffer contents = {0};
    buffer_number(&contents, (uint32_t)date, 4);
    write_card_file(out, &signer, card->kind,
                    card_file_find(EF_DRIVER_DOWNLOAD, card->kind, generation), generation,
                    &contents);
    buffer_free(&contents);
    test_signer_close(&signer);
}

/* With whatever lies between it and the next, such as a card's signature object. */
static tacho_bytes stretch_of(const tacho_file *file, size_t index)
{
    size_t start = file->blocks.items[index].about.offset;
    size_t end = index + 1 < file->blocks.count ? file->blocks.items[index + 1].about.offset
                                                : file->bytes.size;
    return bytes_slice(file->bytes, start, end - start);
}

void retouch_download_date(tacho_file *card, tacho_time date, byte_buffer *retouched)
{
    for (size_t i = 0; i < card->blocks.count; i++) {
        const tacho_block *about = &card->blocks.items[i].about;
        buffer_append(retouched, about->id == EF_DRIVER_DOWNLOAD ? NO_BYTES : stretch_of(card, i));
        if (about->id == EF_IDENTIFICATION && card->kind == TACHO_DRIVER_CARD) {
            write_date(card, about->generation, date, retouched);
        }
    }
}

static void write_bare_day(const file_block *day, byte_buffer *contents)
{
    if (day->about.generation == TACHO_GENERATION_1) {
        buffer_append(contents, bytes_slice(day->signed_bytes, 0, DAY_HEAD_G1));
        buffer_fill(contents, 0, DAY_COUNTS_G1);
        return;
    }
    byte_cursor cursor = cursor_over(day->signed_bytes);
    for (size_t i = 0; cursor_left(&cursor) > 0 && !cursor.overrun; i++) {
        record_array array = record_array_read(&cursor);
        bool is_head = i < 2;
        buffer_byte(contents, array.record_type);
        buffer_number(contents, (uint32_t)array.record_size, 2);
        buffer_number(contents, is_head ? (uint32_t)array.count : 0, 2);
        buffer_append(contents, is_head ? array.records : NO_BYTES);
    }
}

static void write_locked_overview(tacho_file *unit, file_block *overview, byte_buffer *contents)
{
    tacho_text owner = tacho_value_text(
        tacho_value_at(block_record(unit, overview, "VuCompanyLocksRecord"), "companyName"));
    tacho_bytes rest = overview->signed_bytes;
    while (rest.size > 0) {
        bool is_name = owner.text[0] != '\0' && bytes_begin_with(rest, bytes_of_text(owner.text));
        if (is_name) {
            buffer_printf(contents, "%-*s", NAME_LENGTH, RETOUCH_LOCK_HOLDER);
        } else {
            buffer_byte(contents, rest.data[0]);
        }
        rest = bytes_from(rest, is_name ? NAME_LENGTH : 1);
    }
}

void retouch_withheld_days(tacho_file *unit, size_t days, byte_buffer *retouched)
{
    file_block *overview = file_best_block(unit, TRANSFER_OVERVIEW);
    if (overview == NULL) {
        return;
    }
    tacho_value identification =
        block_record(unit, file_best_block(unit, TRANSFER_TECHNICAL), "VuIdentification");
    test_signer signer;
    open_signer(&signer, unit, unit->generation, tacho_value_at(identification, "vuSerialNumber"),
                overview->extent.unit_certificate);
    for (size_t i = 0; i < unit->blocks.count; i++) {
        file_block *block = &unit->blocks.items[i];
        byte_buffer contents = {0};
        if (block == overview) {
            write_locked_overview(unit, block, &contents);
        } else if (block->transfer == TRANSFER_ACTIVITIES && days > 0) {
            write_bare_day(block, &contents);
            days--;
        }
        if (contents.size > 0) {
            write_signed_transfer(retouched, &signer, block->about.id, &contents);
        } else {
            buffer_append(retouched, stretch_of(unit, i));
        }
        buffer_free(&contents);
    }
    test_signer_close(&signer);
}
