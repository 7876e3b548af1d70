#include "support/support.h"

static const char *json_for(const char *type, const char *digits, bool on_card)
{
    memory_arena arena = {0};
    byte_buffer json = {0};
    tacho_value value =
        codec_decode_bytes(&arena, type_named(type, TACHO_GENERATION_2_2), hex(digits));
    cr_assert(tacho_value_exists(value), "%s", type);
    value_write_json(value, on_card, &json);
    arena_free(&arena);
    return (const char *)kept(&json).data;
}

Test(values, odd_values_stay_visible_and_unset_ones_are_null)
{
    const char *const cases[][3] = {
        {"TimeReal", "00000000", "null"},
        {"TimeReal", "FFFFFFFF", "null"},
        {"TimeReal", "80000000", "\"2038-01-19T03:14:08Z\""},
        {"OdometerShort", "FFFFFF", "null"},
        {"GeoCoordinates", "00CBA9 FFF2A1", "{\"latitude\":52.228333,\"longitude\":-3.705000}"},
        {"GeoCoordinates", "7FFFFF 7FFFFF", "{\"latitude\":null,\"longitude\":null}"},
        {"GeoCoordinates", "015F91 015F91", "{\"latitude\":null,\"longitude\":90.001667}"},
        {"Datef", "19850723", "\"1985-07-23\""},
        {"Datef", "00000000", "null"},
        {"DailyPresenceCounter", "0123", "123"},
        {"DailyPresenceCounter", "01A3", "\"01A3\""},
        {"VuSoftwareVersion", "41E41B00", "\"Aä␛\""},
        {"VehicleRegistrationNumber", "FF FFFFFFFFFFFFFFFFFFFFFFFFFF",
         "{\"codePage\":255,\"vehicleRegNumber\":null}"},
        {"VehicleRegistrationNumber", "00 41D6202020202020202020 0000",
         "{\"codePage\":0,\"vehicleRegNumber\":\"AÖ\"}"},
        {"NationNumeric", "0D", "{\"code\":13,\"name\":\"Germany\"}"},
        {"NationNumeric", "70", "{\"code\":112,\"name\":null}"},
        {"FullCardNumber", "FFFF FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF", "null"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_str_eq(json_for(cases[i][0], cases[i][1], false), cases[i][2]);
    }
}

Test(values, a_list_of_texts_times_or_nulls_has_one_comma_between_them)
{
    const char *const cases[][3] = {
        {"CurrentDateTimeRecordArray", "03 0004 0002 00000000 00000000", "[null,null]"},
        {"VehicleIdentificationNumberRecordArray",
         "0A 0011 0002 4120202020202020202020202020202020 4220202020202020202020202020202020",
         "[\"A\",\"B\"]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(json_for(cases[i][0], cases[i][1], false), cases[i][2]);
    }
}

Test(values, a_card_that_is_out_without_a_manual_entry_is_unknown_not_rest)
{
    assert_contains(json_for("ActivityChangeInfoList", "21EF", true),
                    "\"time\":\"08:15\",\"slot\":\"driver\",\"drivingStatus\":\"unknown\","
                    "\"cardStatus\":\"out\",\"activity\":\"unknown\"");
    assert_contains(json_for("ActivityChangeInfoList", "61EF", true),
                    "\"manual\",\"cardStatus\":\"out\",\"activity\":\"rest\"");
    assert_contains(
        json_for("ActivityChangeInfoList", "F9EF", false),
        "\"co-driver\",\"drivingStatus\":\"crew\",\"cardStatus\":\"out\",\"activity\":\"driving\"");
}

Test(values, rings_come_oldest_first_without_unused_slots)
{
    memory_arena arena = {0};
    tacho_bytes ring = hex("0001  6A000003 01  6A000004 02  00000000 00  6A000002 03");
    tacho_value records =
        tacho_value_at(codec_decode(&arena, type_named("SpecificConditions", TACHO_GENERATION_2_2),
                                    (decode_input){.bytes = ring}),
                       "specificConditionRecords");
    cr_assert_eq(tacho_value_count(records), 3);
    for (size_t i = 0; i < 3; i++) {
        cr_assert_eq(time_at(tacho_value_item(records, i), "entryTime"),
                     0x6A000002 + (tacho_time)i);
    }
    arena_free(&arena);
}

Test(values, the_corpus_encodes_back_to_its_own_bytes)
{
    for (const char **path = files_in(corpus_path("clean")); *path != NULL; path++) {
        const tacho_file *file =
            text_ends_with_any_case(*path, ".ddd") ? parsed(contents_of(*path), 0) : NULL;
        for (size_t i = 0; file != NULL && i < file->blocks.count; i++) {
            const file_block *block = &file->blocks.items[i];
            memory_arena arena = {0};
            byte_buffer encoded = {0};
            for (const block_part *part = block_decode(file, block, DECODE_AS_STORED, &arena);
                 part != NULL; part = part->next) {
                codec_encode(part->value, &encoded);
            }
            /* Day records are decoded out of their ring. */
            cr_assert(bytes_equal(kept(&encoded), block->contents) ||
                          block->about.id == EF_ACTIVITY,
                      "%s: %s", *path, block_title(file, block).text);
            arena_free(&arena);
        }
    }
}

Test(names, follow_each_convention_and_are_safe_whatever_the_plate_holds)
{
    tacho_summary unit = {
        .kind = TACHO_VEHICLE_UNIT, .nation = "F", .registration = "../ab:1 é*\\", .vin = "VF1/X"};
    tacho_summary card = {.kind = TACHO_DRIVER_CARD,
                          .nation = "E",
                          .card_number = "E12345678Z000012",
                          .surname = "Ejemplo Núñez",
                          .first_names = "Ángel",
                          .organisation = ""};
    tacho_summary greek = card;
    greek.surname = "Παράδειγμα Жуков";
    tacho_time when = at("2026-10-31 17:42");
    assert_contains(formatted("%s", tacho_name_download(&greek, when, TACHO_NAMING_USUAL).text),
                    "_Paradeigma_Zhukov_");
    cr_assert_str_eq(tacho_name_download(&unit, when, TACHO_NAMING_USUAL).text,
                     "M_20261031_1742_ab_1_e_VF1_X.DDD");
    cr_assert_str_eq(tacho_name_download(&unit, when, TACHO_NAMING_FRANCE).text,
                     "F_____AB_1_E____2610311742.V1B");
    cr_assert_str_eq(tacho_name_download(&unit, when, TACHO_NAMING_SPAIN).text,
                     "V_ab_1_e_F_20261031_1742.TGD");
    cr_assert_str_eq(tacho_name_download(&card, when, TACHO_NAMING_USUAL).text,
                     "C_20261031_1742_A_Ejemplo_Nunez_E12345678Z000012.DDD");
    cr_assert_str_eq(tacho_name_download(&card, when, TACHO_NAMING_FRANCE).text,
                     "E__E12345678Z00002610311742.C1B");
    cr_assert_str_eq(tacho_name_download(&card, when, TACHO_NAMING_SPAIN).text,
                     "C_E12345678Z000012_E_20261031_1742.TGD");
}
