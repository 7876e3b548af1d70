/* Bytes added to an authentic file, in forms that carry no signature. */
#include "support/support.h"

Test(smuggling, an_object_of_the_russian_scheme_is_not_authentic)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    cr_assert_eq(verdict_of(test_trust(), joined(card, hex("0504 81 0004 41424344"))),
                 TACHO_INCOMPLETE);
}

Test(smuggling, two_different_interface_versions_contradict_each_other)
{
    tacho_bytes unit = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2);
    cr_assert_eq(verdict_of(test_trust(), joined(unit, bytes_slice(unit, 0, 4))), TACHO_AUTHENTIC);
    cr_assert_eq(verdict_of(test_trust(), joined(unit, hex("7600 4142"))), TACHO_INVALID);
}

Test(smuggling, a_russian_card_is_explained_by_its_scheme)
{
    const tacho_file *card = parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1), 0);
    tacho_bytes russian = hex("C208 00 0002 AABB");
    for (size_t i = 0; i < card->blocks.count; i++) {
        const file_block *block = &card->blocks.items[i];
        if (block->has_signature) {
            russian =
                joined(russian, bytes_slice(card->bytes, block->about.offset, block->about.size));
            russian = joined(russian, hex(formatted("%04X 81 0002 0102", block->about.id)));
        }
    }
    const tacho_verification *result = verified(test_trust(), parsed(russian, 0));
    cr_assert_eq(result->verdict, TACHO_UNTRUSTED);
    cr_assert(text_begins_with(result->reason, "the card uses the Russian national scheme"));
    cr_assert(has_finding(result, "(EF 0504): its national signature is not checked"));
    cr_assert_not(has_finding(result, "no signature"));
}

Test(smuggling, the_russian_scheme_does_not_hide_a_forgery)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_bytes forged = spliced(card, card.size - 1, 1, BYTES((uint8_t)~card.data[card.size - 1]));
    assert_contains(
        verified(test_trust(), parsed(joined(forged, hex("0504 81 0001 41")), 0))->reason,
        "does not match");
}
