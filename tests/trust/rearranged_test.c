/* What can be done to a file without touching a signed byte. */
#include "support/support.h"

static tacho_bytes retagged(const tacho_file *file, const file_block *block, unsigned id)
{
    byte_buffer objects = {0};
    card_object_write(&objects, id, block->about.generation, false, block->contents);
    card_object_write(&objects, id, block->about.generation, true, block->signature);
    cr_assert_eq(objects.size, whole_block(file, block).size);
    return kept(&objects);
}

static tacho_bytes swapped(const tacho_file *file, const file_block *a, const file_block *b)
{
    tacho_bytes bytes = spliced(file->bytes, a->about.offset, whole_block(file, a).size,
                                retagged(file, a, b->about.id));
    return spliced(bytes, b->about.offset, whole_block(file, b).size,
                   retagged(file, b, a->about.id));
}

static void assert_every_swap_is_caught(tacho_trust *trust, const tacho_file *file)
{
    for (const file_block *a = file->blocks.items; a < file->blocks.items + file->blocks.count;
         a++) {
        for (const file_block *b = file->blocks.items; a->has_signature && b < a; b++) {
            if (b->has_signature && a->about.generation == b->about.generation &&
                !bytes_equal(a->contents, b->contents)) {
                cr_assert_eq(verdict_of(trust, swapped(file, a, b)), TACHO_INVALID, "%s and %s",
                             block_title(file, a).text, block_title(file, b).text);
            }
        }
    }
}

Test(rearranged, any_two_files_of_an_invented_card_changing_tags_are_caught)
{
    assert_every_swap_is_caught(test_trust(),
                                parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2), 0));
}

Test(rearranged, any_two_files_of_a_corpus_card_changing_tags_are_caught)
{
    assert_every_swap_is_caught(corpus_trust(),
                                parsed(contents_of(corpus_path("clean/driver-g2v2.ddd")), 0));
}

Test(rearranged, events_and_faults_of_the_same_size_are_told_by_their_codes)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    byte_buffer events = {0};
    buffer_append(&events, hex("08 6A000000 6A000010"));
    buffer_fill(&events, 0, 1152 - events.size);
    card =
        with_card_file(card, EF_APPLICATION, TACHO_GENERATION_1, hex("01 0000 08 18 35D0 00C8 70"));
    const tacho_file *file =
        parsed(with_card_file(card, EF_EVENTS, TACHO_GENERATION_1, kept(&events)), 0);
    cr_assert_eq(verdict_of(test_trust(), file->bytes), TACHO_AUTHENTIC);
    cr_assert_eq(verdict_of(test_trust(), swapped(file, file_best_block(file, EF_EVENTS),
                                                  file_best_block(file, EF_FAULTS))),
                 TACHO_INVALID);
}

Test(rearranged, a_file_copied_over_another_of_its_size_is_caught)
{
    const tacho_file *file = parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2), 0);
    const file_block *target = file_best_block(file, EF_GNSS_AUTHENTICATION);
    tacho_bytes copy = retagged(file, file_best_block(file, EF_LOAD_TYPES), EF_GNSS_AUTHENTICATION);
    cr_assert(has_finding(
        verified(test_trust(),
                 parsed(spliced(file->bytes, target->about.offset, copy.size, copy), 0)),
        "is a copy of"));
}

Test(rearranged, a_file_moved_to_the_other_application_is_caught)
{
    const tacho_file *file = parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_1), 0);
    const file_block *newer = file_card_block(file, EF_ACTIVITY, TACHO_GENERATION_2_1);
    file_block older = *file_card_block(file, EF_ACTIVITY, TACHO_GENERATION_1);
    byte_buffer moved = {0};
    card_object_write(&moved, EF_ACTIVITY, TACHO_GENERATION_2_1, false, older.contents);
    card_object_write(&moved, EF_ACTIVITY, TACHO_GENERATION_2_1, true, older.signature);
    cr_assert_eq(verdict_of(test_trust(), spliced(file->bytes, newer->about.offset,
                                                  whole_block(file, newer).size, kept(&moved))),
                 TACHO_INVALID);
}

Test(rearranged, only_optional_files_may_be_missing)
{
    const tacho_file *file = parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2), 0);
    for (const file_block *block = file->blocks.items;
         block < file->blocks.items + file->blocks.count; block++) {
        unsigned id = block->about.id;
        bool optional =
            id == 0x0002 || id == 0x0005 || id == 0x0507 || id == 0x0521 || id == 0xC109;
        tacho_verdict verdict =
            verdict_of(test_trust(), spliced(file->bytes, block->about.offset,
                                             whole_block(file, block).size, NO_BYTES));
        cr_assert_eq(verdict == TACHO_AUTHENTIC, optional, "%s", block_title(file, block).text);
    }
}

Test(rearranged, objects_may_come_in_any_order)
{
    const tacho_file *file = parsed(invented_small(TACHO_WORKSHOP_CARD, TACHO_GENERATION_2_2), 0);
    tacho_bytes reversed = NO_BYTES;
    for (size_t i = 0; i < file->blocks.count; i++) {
        reversed = joined(whole_block(file, &file->blocks.items[i]), reversed);
    }
    cr_assert_eq(verdict_of(test_trust(), reversed), TACHO_AUTHENTIC);
}

Test(rearranged, applications_of_two_cards_are_caught)
{
    story other = small_story(TACHO_GENERATION_1);
    other.number = 2;
    const tacho_file *card = parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2), 0);
    tacho_bytes mixed = joined(
        invented(&other, TACHO_DRIVER_CARD),
        bytes_from(card->bytes,
                   file_card_block(card, EF_APPLICATION, TACHO_GENERATION_2_2)->about.offset));
    assert_contains(verified(test_trust(), parsed(mixed, 0))->reason, "different cards");
}

Test(rearranged, a_serial_number_that_is_not_the_certified_one_is_noted)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    const tacho_verification *result =
        verified(test_trust(), parsed(spliced(card, 6, 1, BYTES(0x55)), 0));
    cr_assert(result->verdict == TACHO_AUTHENTIC &&
              has_finding(result, "serial number is not that"));
}

Test(rearranged, transfers_missing_repeated_or_from_elsewhere)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        const tacho_file *file = parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
        const file_block *middle = file_best_block(file, TRANSFER_ACTIVITIES) + 1;
        const tacho_verification *gap = verified(
            test_trust(),
            parsed(spliced(file->bytes, middle->about.offset, middle->about.size, NO_BYTES), 0));
        cr_assert(gap->verdict == TACHO_AUTHENTIC && has_finding(gap, "2026-10-29 is missing"));
        cr_assert_eq(verdict_of(test_trust(), joined(file->bytes, whole_block(file, middle))),
                     TACHO_AUTHENTIC);

        story told = small_story(generation);
        told.now -= 36 * HOUR;
        const tacho_file *earlier = parsed(invented(&told, TACHO_VEHICLE_UNIT), 0);
        tacho_bytes same_day = whole_block(earlier, file_best_block(earlier, TRANSFER_EVENTS) - 1);
        assert_contains(verified(test_trust(), parsed(joined(file->bytes, same_day), 0))->reason,
                        "occurs twice");

        told = small_story(generation);
        told.number = 2;
        const tacho_file *other = parsed(invented(&told, TACHO_VEHICLE_UNIT), 0);
        tacho_bytes foreign = whole_block(other, file_best_block(other, TRANSFER_ACTIVITIES) + 1);
        cr_assert_eq(verdict_of(test_trust(), spliced(file->bytes, middle->about.offset,
                                                      middle->about.size, foreign)),
                     TACHO_INVALID);
    }
}

Test(rearranged, nothing_can_hide_among_the_unsigned_certificates_of_an_overview)
{
    const tacho_file *file = parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2), 0);
    const file_block *overview = file_best_block(file, TRANSFER_OVERVIEW);
    tacho_bytes plate = hex("24 000F 0001 0D 01 464F5247454420202020202020");
    const size_t places[] = {overview->about.offset + 2,
                             (size_t)(overview->signed_bytes.data - file->bytes.data)};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        cr_assert_leq(verdict_of(test_trust(), spliced(file->bytes, places[i], 0, plate)),
                      TACHO_UNTRUSTED);
    }
}

Test(rearranged, a_card_without_a_link_certificate_is_authentic_with_a_note)
{
    for (tacho_generation generation = TACHO_GENERATION_2_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        tacho_file *file = parsed(invented_small(TACHO_DRIVER_CARD, generation), 0);
        const file_block *link = file_best_block(file, EF_LINK_CERTIFICATE);
        const tacho_verification *result = verified(
            test_trust(),
            parsed(spliced(file->bytes, link->about.offset, link->about.size, NO_BYTES), 0));
        cr_assert(result->verdict == TACHO_AUTHENTIC && has_finding(result, "Link_Certificate"));
        cr_assert_not(has_finding(verified(test_trust(), file), "Link_Certificate"));
    }
}
