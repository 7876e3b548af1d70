/* Stored downloads against the tables of Appendix 7. The simulators and the parser share one
 * description of the format, so here the bytes are walked without it. */
#include "support/simulated.h"

static const char *tags_of_downloaded(tacho_bytes served)
{
    sim_card card;
    download_outcome outcome = {0};
    sim_card_init(&card, parsed(served, 0), &(sim_card_options){0});
    download_direct(&card, (tacho_download_options){0}, &outcome);
    byte_buffer tags = {0};
    byte_cursor cursor = cursor_over(stored_bytes(&outcome));
    while (cursor_left(&cursor) > 0 && !cursor.overrun) {
        buffer_printf(&tags, "%06X ", (unsigned)cursor_number(&cursor, 3));
        cursor_take(&cursor, cursor_u16(&cursor));
    }
    cr_assert_not(cursor.overrun);
    return (const char *)kept(&tags).data;
}

/* DDP_035 and DDP_041 to DDP_046 */
Test(layout, a_driver_card_is_its_files_in_tlv_objects_each_followed_by_its_signature)
{
    cr_assert_str_eq(tags_of_downloaded(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2)),
                     "000200 000500 "
                     "050100 050101 C10000 C10800 052000 052001 052100 052101 050200 050201 "
                     "050300 050301 050400 050401 050500 050501 050600 050601 050700 050701 "
                     "050800 050801 052200 052201 "
                     "050102 050103 C10102 C10802 C10902 052002 052003 052102 052103 "
                     "050202 050203 050302 050303 050402 050403 050502 050503 050602 050603 "
                     "050702 050703 050802 050803 052202 052203 052302 052303 052402 052403 "
                     "052502 052503 052602 052603 052702 052703 052802 052803 052902 052903 "
                     "053002 053003 ");
}

/* DDP_044 */
Test(layout, no_object_has_the_reserved_length_ff_ff)
{
    static const uint8_t zeros[0xFFFF];
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    size_t objects = parsed(card, 0)->blocks.count;
    tacho_bytes longest = joined(hex("05 F0 00 FF FE"), (tacho_bytes){zeros, 0xFFFE});
    tacho_bytes reserved = joined(hex("05 F0 00 FF FF"), BYTES_OF(zeros));
    cr_assert_eq(parsed(joined(card, longest), 0)->blocks.count, objects + 1);
    cr_assert_eq(parsed(joined(card, reserved), 0)->blocks.count, objects);
    cr_assert_lt(verdict_of(test_trust(), joined(card, reserved)), TACHO_AUTHENTIC);
}

static byte_cursor downloaded_unit(tacho_generation generation)
{
    story told = small_story(generation);
    told.unit_days = 1;
    unit_rig *rig = rig_new(parsed(invented(&told, TACHO_VEHICLE_UNIT), 0), (sim_unit_options){0});
    return cursor_over(stored_bytes(rig_download(rig, (tacho_download_options){0})));
}

/* A line for each transfer: its SID and TREP, then each array's RecordType (Appendix 1, 2.120). */
static const char *arrays_of(byte_cursor cursor)
{
    const unsigned signature = 0x08;
    byte_buffer text = {0};
    while (cursor_left(&cursor) > 0 && !cursor.overrun) {
        buffer_printf(&text, "%04X:", (unsigned)cursor_u16(&cursor));
        for (unsigned type = 0; type != signature && !cursor.overrun;) {
            type = cursor_u8(&cursor);
            size_t size = cursor_u16(&cursor);
            cursor_take(&cursor, size * cursor_u16(&cursor));
            buffer_printf(&text, " %02X", type);
        }
        buffer_byte(&text, '\n');
    }
    cr_assert_not(cursor.overrun);
    return (const char *)kept(&text).data;
}

/* DDP_028a to DDP_034 */
Test(layout, a_second_generation_unit_is_its_transfers_with_their_arrays_in_order)
{
    cr_assert_str_eq(arrays_of(downloaded_unit(TACHO_GENERATION_2_1)),
                     "7621: 04 0F 0A 0B 03 13 02 14 10 11 08\n"
                     "7622: 06 05 0D 01 1C 16 09 08\n"
                     "7623: 18 15 1A 1B 1E 08\n"
                     "7624: 12 08\n"
                     "7625: 19 20 21 0C 0E 17 1F 08\n");
    byte_cursor newest = downloaded_unit(TACHO_GENERATION_2_2);
    cr_assert(bytes_equal(cursor_take(&newest, 4), hex("76 00 01 01")));
    cr_assert_str_eq(arrays_of(newest), "7631: 04 0F 0A 24 03 13 02 14 10 11 08\n"
                                        "7632: 06 05 0D 01 1C 16 09 22 23 08\n"
                                        "7633: 18 15 1A 1B 1E 08\n"
                                        "7624: 12 08\n"
                                        "7635: 19 20 21 0C 0E 17 1F 08\n");
}

/* DDP_029 to DDP_034, with the sizes of Annex IB */
Test(layout, a_first_generation_unit_is_its_transfers_with_their_fields_in_order)
{
    /* Fixed bytes, then a count of so many bytes and its records. */
    static const struct {
        size_t fixed;
        size_t count_size;
        size_t record_size;
    } transfers[5][4] = {
        {{194 + 194 + 17 + 15 + 4 + 8 + 1 + 58, 1, 98}, {0, 1, 31}},
        {{4 + 3, 2, 129}, {0, 2, 2}, {0, 1, 28}, {0, 2, 5}},
        {{0, 1, 82}, {0, 1, 83}, {9, 1, 31}, {0, 1, 98}},
        {{0, 2, 64}},
        {{116 + 20, 1, 167}},
    };
    byte_cursor cursor = downloaded_unit(TACHO_GENERATION_1);
    for (size_t i = 0; i < COUNT_OF(transfers); i++) {
        cr_assert_eq(cursor_u16(&cursor), 0x7601 + i);
        for (size_t j = 0; j < COUNT_OF(transfers[i]) && transfers[i][j].count_size > 0; j++) {
            cursor_take(&cursor, transfers[i][j].fixed);
            size_t count = cursor_number(&cursor, transfers[i][j].count_size);
            cursor_take(&cursor, count * transfers[i][j].record_size);
        }
        cursor_take(&cursor, 128);
    }
    cr_assert(!cursor.overrun && cursor_left(&cursor) == 0);
}
