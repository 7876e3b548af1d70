/* Cards that answer otherwise than Appendix 2 leads one to expect. */
#include "sim/retouch.h"
#include "support/simulated.h"

#define LAST_DOWNLOAD (TEST_NOW - 20 * DAY)

static sim_card card;
static download_outcome outcome;

static void download(const tacho_file *file, sim_card_options options)
{
    sim_card_init(&card, file, &options);
    outcome = (download_outcome){.status = TACHO_OK};
    download_direct(&card, (tacho_download_options){0}, &outcome);
}

static const elliptic_curve *curve = &curves[0];

static tacho_file *tiny_card(tacho_kind kind, tacho_generation generation)
{
    story told = small_story(generation);
    told.curve = curve;
    told.most_card_records = kind == TACHO_WORKSHOP_CARD ? 0 : 8;
    return parsed(invented(&told, kind), 0);
}

static tacho_file *dated_card(tacho_generation generation)
{
    byte_buffer bytes = {0};
    retouch_download_date(tiny_card(TACHO_DRIVER_CARD, generation), LAST_DOWNLOAD, &bytes);
    return parsed(kept(&bytes), 0);
}

static void assert_whole_and_marked(tacho_bytes expected)
{
    cr_assert(bytes_equal(stored_bytes(&outcome), expected));
    cr_assert(outcome.result.files[0].marked && card.markings[0] == 1, "%s", outcome.notes);
}

/* TCS_306 of Annex IB. A workshop card's Calibration needs the odd READ BINARY too. */
Test(awkward_card, no_command_asks_for_256_bytes)
{
    for (tacho_kind kind = TACHO_DRIVER_CARD; kind <= TACHO_WORKSHOP_CARD; kind++) {
        const tacho_file *file = tiny_card(kind, TACHO_GENERATION_2_2);
        for (size_t i = 0; i < 4; i++) {
            download(file, (sim_card_options){
                               .t0 = i % 2, .too_long = 0x6F00, .largest_read = 255 + i / 2});
            assert_whole_and_marked(file->bytes);
            cr_assert_leq(card.longest_asked, 255);
        }
    }
}

Test(awkward_card, a_response_of_256_bytes_that_comes_only_at_once_is_taken_so)
{
    const tacho_file *file = tiny_card(TACHO_WORKSHOP_CARD, TACHO_GENERATION_2_1);
    download(file, (sim_card_options){.t0 = true, .gives_responses_whole = true});
    assert_whole_and_marked(file->bytes);
}

Test(awkward_card, a_smaller_buffer_is_found_whatever_status_tells_of_it)
{
    const uint16_t statuses[] = {0x6F00, 0x6A86, 0x6A80, 0x6C00};
    const tacho_file *file = tiny_card(TACHO_DRIVER_CARD, TACHO_GENERATION_2_1);
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        download(file, (sim_card_options){.too_long = statuses[i], .largest_read = 240 - 60 * i});
        assert_whole_and_marked(file->bytes);
    }
}

Test(awkward_card, any_status_past_the_end_of_a_certificate_keeps_what_was_read)
{
    for (size_t i = 0; i < CURVE_COUNT; i++) {
        curve = &curves[i];
        const tacho_file *file = tiny_card(TACHO_DRIVER_CARD, TACHO_GENERATION_2_1);
        download(file, (sim_card_options){.past_end = i % 2 ? PAST_END_6A86 : PAST_END_6F00});
        assert_whole_and_marked(file->bytes);
    }
}

Test(awkward_card, generation_1_may_refuse_the_second_application_with_any_status)
{
    const uint16_t statuses[] = {0x6A82, 0x6A86, 0x6999, 0x6700, 0x6D00, 0x6E00,
                                 0x6F00, 0x6400, 0x6581, 0x6283, 0x6101, 0x9404};
    const tacho_file *file = tiny_card(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        download(file, (sim_card_options){.second_refusal = statuses[i]});
        assert_whole_and_marked(file->bytes);
        cr_assert_eq(occurrences(outcome.notes, "for generation 1"), i > 0);
    }
}

/* TCS_145 */
Test(awkward_card, a_later_card_that_refuses_its_application_does_not_pass_for_generation_1)
{
    const uint16_t statuses[] = {0x6400, 0x6985, 0x6F00};
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        download(tiny_card(TACHO_DRIVER_CARD, TACHO_GENERATION_2_1),
                 (sim_card_options){.second_refusal = statuses[i]});
        assert_contains(outcome.error.message, "generation 2 application cannot be read");
        cr_assert(outcome.result.files[0].partial && card.markings[0] == 0);
    }
}

Test(awkward_card, the_previous_download_date_is_stored_with_its_signature_before_marking)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        const tacho_file *file = dated_card(generation);
        download(file, (sim_card_options){0});
        assert_whole_and_marked(file->bytes);
        tacho_file *copy = parsed(stored_bytes(&outcome), 0);
        cr_assert_eq(outcome.result.files[0].verdict, TACHO_AUTHENTIC);
        cr_assert_eq(tacho_file_summary(copy)->previous_download, LAST_DOWNLOAD);
        cr_assert(file_card_block(copy, EF_DRIVER_DOWNLOAD, TACHO_GENERATION_1)->has_signature &&
                  file_card_block(copy, EF_DRIVER_DOWNLOAD, generation)->has_signature);
    }
}

Test(awkward_card, a_date_that_is_not_given_or_not_well_signed_costs_nothing_else)
{
    const sim_card_options manners[] = {{.worn_file = EF_DRIVER_DOWNLOAD},
                                        {.damaged_file = EF_DRIVER_DOWNLOAD, .damaged_reads = 99},
                                        {.corrupted_file = EF_DRIVER_DOWNLOAD}};
    const tacho_file *file = dated_card(TACHO_GENERATION_2_1);
    for (size_t i = 0; i < COUNT_OF(manners); i++) {
        download(file, manners[i]);
        const tacho_stored_file *stored = &outcome.result.files[0];
        cr_assert_null(file_best_block(parsed(stored_bytes(&outcome), 0), EF_DRIVER_DOWNLOAD));
        cr_assert(stored->verdict == TACHO_AUTHENTIC && stored->marked, "%s", stored->reason);
        cr_assert_eq(occurrences(outcome.notes, "last downloaded on 2026-10-10"), i < 2);
    }
}

Test(awkward_card, a_card_without_a_link_certificate_is_whole_however_it_says_so)
{
    const uint16_t statuses[] = {0x6A82, 0x6A86, 0x6985, 0x6F00};
    const tacho_file *file = tiny_card(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2);
    const tacho_block *link = &file_best_block(file, EF_LINK_CERTIFICATE)->about;
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        download(file,
                 (sim_card_options){.absent_file = EF_LINK_CERTIFICATE, .absence = statuses[i]});
        assert_whole_and_marked(spliced(file->bytes, link->offset, link->size, NO_BYTES));
    }
    download(file, (sim_card_options){.absent_file = EF_LINK_CERTIFICATE, .absence = 0x6400});
    cr_assert(outcome.result.files[0].partial, "it is there, but damaged");
}

static sim_card_options manner_for(seeded_random *random, tacho_generation generation)
{
    const uint16_t statuses[] = {0, 0x6700, 0x6A86, 0x6D00, 0x6F00};
    sim_card_options options = {.t0 = random_chance(random, 500)};
    options.past_end = (read_past_end)random_below(random, PAST_END_6F00 + 1);
    options.largest_read = random_chance(random, 500) ? 0 : 140 + random_below(random, 117);
    options.too_long = statuses[random_below(random, COUNT_OF(statuses))];
    options.without_short_ids = random_chance(random, 300);
    options.second_refusal =
        generation == TACHO_GENERATION_1 ? statuses[random_below(random, COUNT_OF(statuses))] : 0;
    options.damaged_file = random_chance(random, 500) ? EF_DRIVER_DOWNLOAD : EF_PLACES;
    options.damaged_reads = random_below(random, 2);
    return options;
}

Test(awkward_card, seeded_mixtures_of_these_come_back_byte_for_byte)
{
    const tacho_file *files[] = {dated_card(TACHO_GENERATION_1), dated_card(TACHO_GENERATION_2_1)};
    for (uint64_t seed = 0; seed < 60; seed++) {
        const tacho_file *file = files[seed % 2];
        download(file, manner_for(&(seeded_random){seed}, file->generation));
        cr_assert(bytes_equal(stored_bytes(&outcome), file->bytes), "seed %d", (int)seed);
        cr_assert(outcome.result.files[0].marked && card.longest_asked <= 255);
    }
}
