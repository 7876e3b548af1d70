/* A card that a tool has left within a unit's file, behind 76 06. */
#include "support/archives.h"

static tacho_bytes with_card_at(const tacho_file *unit, size_t place, tacho_bytes card)
{
    size_t offset =
        place < unit->blocks.count ? unit->blocks.items[place].about.offset : unit->bytes.size;
    return spliced(unit->bytes, offset, 0, joined(hex("76 06"), card));
}

static void assert_card_is_block(const tacho_file *file, size_t block, tacho_bytes expected)
{
    tacho_file *card = NULL;
    assert_ok(tacho_file_card(file, block, &card, &error));
    cr_assert(bytes_equal(card->bytes, expected), "block %zu", block);
    tacho_file_free(card);
}

Test(card_within, it_is_found_at_every_place_in_every_generation)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        tacho_file *unit = parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
        tacho_bytes card = invented_small(TACHO_DRIVER_CARD, generation);
        for (size_t place = 0; place <= unit->blocks.count; place++) {
            tacho_file *file = parsed(joined(with_card_at(unit, place, card), hex("FFFFFFFF")), 0);
            const tacho_verification *result = verified(test_trust(), file);
            cr_assert_eq(result->verdict, TACHO_AUTHENTIC, "%zu: %s", place, result->reason);
            cr_assert_eq(result->valid, verified(test_trust(), unit)->valid);
            assert_card_is_block(file, place, card);
        }
    }
}

Test(card_within, two_cards_and_a_makers_block_are_told_apart)
{
    tacho_bytes first = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_bytes second = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2);
    const tacho_file *unit = parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_1), 0);
    const tacho_file *file =
        parsed(joined(joined(unit->bytes, joined(hex("76 14 0102 76 06"), first)),
                      joined(hex("76 06"), second)),
               0);
    assert_card_is_block(file, unit->blocks.count + 1, first);
    assert_card_is_block(file, unit->blocks.count + 2, second);
    tacho_file *none = NULL;
    cr_assert_eq(tacho_file_card(file, unit->blocks.count, &none, NULL), TACHO_ERROR_ARGUMENT);
}

Test(card_within, a_cut_or_forged_card_lowers_the_verdict_but_costs_no_transfer)
{
    tacho_file *unit = parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1), 0);
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    const tacho_bytes spoilt[] = {with_last_byte_changed(card), bytes_slice(card, 0, 1000),
                                  bytes_slice(card, 0, card.size / 2),
                                  bytes_slice(card, 0, card.size - 5)};
    for (size_t i = 0; i < COUNT_OF(spoilt); i++) {
        for (size_t place = 0; place <= unit->blocks.count; place++) {
            tacho_file *file = parsed(with_card_at(unit, place, spoilt[i]), 0);
            const tacho_verification *result = verified(test_trust(), file);
            size_t failed = 0;
            cr_assert_eq(result->verdict, i == 0 ? TACHO_INVALID : TACHO_INCOMPLETE);
            cr_assert_eq(result->valid, unit->blocks.count, "%zu at %zu", i, place);
            cr_assert(verification_vouches_for_rest(result, file, &failed));
            cr_assert_eq(failed, TACHO_NO_BLOCK);
        }
    }
}

Test(card_within, the_commands_see_both)
{
    const tacho_file *unit = parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2), 0);
    write_scratch("both.ddd",
                  with_card_at(unit, 2, invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2)));
    for (const char *const *name = WORDS("verify", "info", "decode"); *name != NULL; name++) {
        json_t *rows = json_lines(
            expect_status(0, run_tacho(*name, "--json", "--trust", test_roots(), "both.ddd")).out);
        cr_assert_eq(count_rows(rows, "verdict", "authentic"), 2);
        cr_assert_str_eq(string_in(row_with(rows, "kind", "vehicle-unit"), "file"), "both.ddd");
        assert_contains(string_in(row_with(rows, "kind", "driver-card"), "file"), "both.ddd: card");
    }
    assert_contains(run_tacho("export", "--table", "days", "both.ddd").out, "D-SIM10000000010");
}

Test(card_within, the_corpus_has_7_and_11_signatures)
{
    json_t *rows = json_lines(
        expect_status(0, run_tacho("verify", "--json", "--trust", corpus_path("certs/roots"),
                                   corpus_path("records/vu-then-card.ddd"),
                                   corpus_path("records/card-no-link.ddd")))
            .out);
    cr_assert_eq(number_in(json_object_get(json_array_get(rows, 0), "signatures"), "valid"), 7);
    cr_assert_eq(number_in(json_object_get(json_array_get(rows, 1), "signatures"), "valid"), 11);
}
