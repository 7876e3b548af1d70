#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "card/session.h"
#include "support/simulated.h"

static sim_card card;
static download_outcome outcome;

static void download(const tacho_file *file, sim_card_options card_options,
                     tacho_download_options options)
{
    sim_card_init(&card, file, &card_options);
    outcome = (download_outcome){.cancel_at = outcome.cancel_at};
    download_direct(&card, options, &outcome);
}

#define PLAIN_CARD ((sim_card_options){0})
#define DEFAULTS ((tacho_download_options){0})

static tacho_file *small_card(tacho_kind kind, tacho_generation generation)
{
    return parsed(invented_small(kind, generation), 0);
}

static void assert_unmarked(void)
{
    cr_assert_eq(card.markings[0] + card.markings[1], 0);
}

Test(card, every_card_comes_back_however_it_answers)
{
    const sim_card_options manners[] = {
        {.past_end = PAST_END_6700},
        {.past_end = PAST_END_6CXX, .t0 = true},
        {.past_end = PAST_END_6B00, .without_short_ids = true},
        {.past_end = PAST_END_6282},
        {.past_end = PAST_END_6700, .largest_read = 200},
        {.past_end = PAST_END_6CXX, .largest_read = 128},
        {.past_end = PAST_END_6700, .largest_read = 255, .t0 = true},
    };
    for (tacho_kind kind = TACHO_DRIVER_CARD; kind <= TACHO_COMPANY_CARD; kind++) {
        for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
             generation++) {
            const tacho_file *file = small_card(kind, generation);
            for (size_t i = 0; i < COUNT_OF(manners); i++) {
                download(file, manners[i], DEFAULTS);
                cr_assert(bytes_equal(stored_bytes(&outcome), file->bytes),
                          "kind %d, generation %d, manner %zu", kind, generation, i);
                cr_assert_eq(card.forbidden_reads, 0);
                cr_assert_eq(card.markings[0], card_signs(kind));
                cr_assert_eq(card.markings[1], card_signs(kind) && generation > TACHO_GENERATION_1);
                unlink(outcome.result.files[0].path);
            }
        }
    }
}

/* DDP_036. From within an application, ICC and IC cannot be selected. */
Test(card, a_card_that_another_program_has_used_is_reset_first)
{
    const tacho_file *file = small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    sim_card_init(&card, file, &PLAIN_CARD);
    card.application = TACHO_GENERATION_1;
    download_direct(&card, DEFAULTS, &outcome);
    cr_assert(bytes_equal(stored_bytes(&outcome), file->bytes));
}

Test(card, signatures_of_every_curve_are_fetched_at_their_length)
{
    for (size_t i = 0; i < CURVE_COUNT; i++) {
        story told = small_story(TACHO_GENERATION_2_1);
        told.curve = &curves[i];
        told.most_card_records = 2;
        const tacho_file *file = parsed(invented(&told, TACHO_DRIVER_CARD), 0);
        download(file, PLAIN_CARD, DEFAULTS);
        cr_assert(bytes_equal(stored_bytes(&outcome), file->bytes), "%s", curves[i].name);
    }
}

Test(card, a_blank_link_certificate_of_any_length_is_probed_exactly)
{
    story told = small_story(TACHO_GENERATION_2_1);
    told.most_card_records = 1;
    const tacho_file *base = parsed(invented(&told, TACHO_DRIVER_CARD), 0);
    const file_block *link = file_best_block(base, EF_LINK_CERTIFICATE);
    static const uint8_t zeros[341];
    for (size_t size = 204; size <= 341; size++) {
        byte_buffer object = {0};
        card_object_write(&object, EF_LINK_CERTIFICATE, TACHO_GENERATION_2_1, false,
                          (tacho_bytes){zeros, size});
        const tacho_file *file =
            parsed(spliced(base->bytes, link->about.offset, link->about.size, kept(&object)), 0);
        for (read_past_end manner = PAST_END_6700; manner <= PAST_END_6A86; manner++) {
            download(file, (sim_card_options){.past_end = manner}, DEFAULTS);
            cr_assert(bytes_equal(stored_bytes(&outcome), file->bytes), "%zu bytes, manner %d",
                      size, manner);
            unlink(outcome.result.files[0].path);
        }
    }
}

Test(card, marking_sets_the_time_or_resets_the_counter_unless_told_not_to)
{
    tacho_time before = clock_utc();
    download(small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2), PLAIN_CARD, DEFAULTS);
    cr_assert(outcome.result.files[0].marked);
    for (size_t i = 0; i < 2; i++) {
        tacho_time marked = bytes_number(BYTES_OF(card.download_file[i]), 0, 4);
        cr_assert(marked >= before && marked <= clock_utc());
    }
    sim_card_init(&card, small_card(TACHO_WORKSHOP_CARD, TACHO_GENERATION_2_2), &PLAIN_CARD);
    card.download_file[0][1] = card.download_file[1][1] = 9;
    download_direct(&card, DEFAULTS, &outcome);
    cr_assert(card.download_file[0][1] == 0 && card.download_file[1][1] == 0);
    download(small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_1), PLAIN_CARD,
             (tacho_download_options){.no_mark = true});
    cr_assert(outcome.status == TACHO_OK && !outcome.result.files[0].marked);
    assert_unmarked();
}

Test(card, a_file_that_fails_its_check_is_read_again)
{
    const tacho_file *file = small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2);
    const unsigned damaged[] = {EF_ACTIVITY, EF_LOAD_TYPES, EF_SIGN_CERTIFICATE,
                                EF_CARD_CERTIFICATE, EF_CA_CERTIFICATE};
    for (size_t i = 0; i < COUNT_OF(damaged); i++) {
        download(file,
                 (sim_card_options){.damaged_file = damaged[i], .damaged_reads = i < 2 ? 2 : 1},
                 DEFAULTS);
        cr_assert(bytes_equal(stored_bytes(&outcome), file->bytes), "%04X", damaged[i]);
        cr_assert(card.options.damaged_reads == 0 && outcome.result.files[0].marked);
    }
    download(file, (sim_card_options){.damaged_file = EF_PLACES, .damaged_reads = 99}, DEFAULTS);
    cr_assert(outcome.status == TACHO_OK && outcome.result.files[0].verdict == TACHO_INVALID);
    assert_unmarked();
}

Test(card, a_corrupted_file_costs_only_itself_and_the_marking)
{
    download(small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_1),
             (sim_card_options){.corrupted_file = EF_EVENTS}, DEFAULTS);
    assert_contains(outcome.error.message, "refused Events_Data");
    cr_assert(outcome.result.files[0].partial);
    cr_assert_gt(tacho_file_summary(parsed(contents_of(outcome.result.files[0].path), 0))->days,
                 10);
    assert_unmarked();
}

/* TCS_43 and TCS_125 */
Test(card, a_file_that_the_card_will_not_hash_is_kept_without_a_signature)
{
    const tacho_file *file = small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    const unsigned worn[] = {EF_ACTIVITY, EF_APPLICATION};
    for (size_t i = 0; i < COUNT_OF(worn); i++) {
        download(file, (sim_card_options){.worn_file = worn[i]}, DEFAULTS);
        const file_block *block = file_best_block(file, worn[i]);
        assert_contains(outcome.error.message, formatted("refused to sign %s", block->about.name));
        const tacho_stored_file *stored = &outcome.result.files[0];
        cr_assert(stored->partial && stored->verdict == TACHO_INCOMPLETE, "%s", stored->reason);
        tacho_bytes without_signature =
            spliced(file->bytes, block->about.offset + block->about.size, 5 + 128, NO_BYTES);
        cr_assert(
            bytes_equal(contents_of(stored->path), joined(without_signature, hex("05 01 02"))));
        assert_unmarked();
    }
}

Test(card, an_optional_file_that_was_read_but_not_signed_does_not_count_as_absent)
{
    const card_session session = {.kind = TACHO_DRIVER_CARD};
    card_item item = {.file = card_file_find(EF_CURRENT_USAGE, session.kind, TACHO_GENERATION_1),
                      .refusal = SW_FILE_NOT_FOUND};
    cr_assert_not(card_item_is_lost(&session, &item));
    buffer_fill(&item.contents, 0, 19);
    cr_assert(card_item_is_lost(&session, &item));
    buffer_free(&item.contents);
}

/* TCS_131 */
Test(card, a_card_that_cannot_sign_still_gives_all_its_data)
{
    const tacho_file *file = small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2);
    download(file, (sim_card_options){.has_corrupted_key = true}, DEFAULTS);
    assert_contains(outcome.error.message, "refused to sign Application_Identification");
    assert_contains(outcome.notes, "also refused to sign Driver_Activity_Data");
    const tacho_stored_file *stored = &outcome.result.files[0];
    cr_assert(stored->partial && stored->verdict == TACHO_INCOMPLETE, "%s", stored->reason);
    const tacho_file *copy = parsed(contents_of(stored->path), 0);
    cr_assert_eq(copy->blocks.count, file->blocks.count);
    for (size_t i = 0; i < file->blocks.count; i++) {
        cr_assert(bytes_equal(copy->blocks.items[i].contents, file->blocks.items[i].contents));
        cr_assert_not(copy->blocks.items[i].has_signature);
    }
    assert_unmarked();
}

Test(card, a_company_card_may_keep_its_first_identification_to_itself)
{
    download(small_card(TACHO_COMPANY_CARD, TACHO_GENERATION_2_2),
             (sim_card_options){.guards_identification = true}, DEFAULTS);
    cr_assert_str_eq(tacho_file_summary(parsed(stored_bytes(&outcome), 0))->organisation,
                     STORY_COMPANY);
    assert_contains(outcome.notes, "needs authentication");
    cr_assert_null(
        file_card_block(parsed(stored_bytes(&outcome), 0), EF_IDENTIFICATION, TACHO_GENERATION_1),
        "DDP_045");
}

Test(card, a_bank_card_is_named_and_leaves_no_file)
{
    download(small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_1),
             (sim_card_options){.is_bank_card = true}, DEFAULTS);
    assert_contains(outcome.error.message, "not a tachograph card");
    cr_assert_eq(count_files(scratch("out")), 0);
}

Test(card, an_interrupt_or_a_full_disk_never_marks_the_card)
{
    const tacho_file *file = small_card(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    outcome.cancel_at = 20000;
    download(file, PLAIN_CARD, DEFAULTS);
    cr_assert(outcome.status == TACHO_ERROR_CANCELLED && outcome.result.files[0].partial);
    assert_unmarked();
    outcome.cancel_at = 0;
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, RLIM_INFINITY});
    download(file, PLAIN_CARD, DEFAULTS);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY});
    cr_assert_eq(outcome.status, TACHO_ERROR_OUTPUT);
    assert_unmarked();
}

static void pull_at_every_apdu(tacho_kind kind, tacho_generation generation)
{
    const tacho_file *file = small_card(kind, generation);
    download(file, PLAIN_CARD, DEFAULTS);
    unlink(outcome.result.files[0].path);
    for (size_t pulled_at = card.apdus; pulled_at > 0; pulled_at--) {
        download(file, (sim_card_options){.pulled_at = pulled_at}, DEFAULTS);
        bool whole_is_stored = false;
        for (const char **path = files_in(scratch("out")); *path != NULL; path++) {
            byte_buffer bytes = {0};
            assert_ok(file_read(*path, TACHO_FILE_SIZE_LIMIT, &bytes, &error));
            whole_is_stored = !text_ends_with_any_case(*path, ".partial");
            cr_assert(whole_is_stored
                          ? bytes_equal(buffer_bytes(&bytes), file->bytes)
                          : verdict_of(test_trust(), buffer_bytes(&bytes)) < TACHO_AUTHENTIC,
                      "at %zu", pulled_at);
            buffer_free(&bytes);
            unlink(*path);
        }
        cr_assert(whole_is_stored == (outcome.status == TACHO_OK) &&
                  !outcome.result.files[0].marked);
        cr_assert(whole_is_stored || card.markings[0] + card.markings[1] == 0, "at %zu", pulled_at);
    }
}

Test(card, pulling_a_driver_card_at_every_apdu_leaves_nothing_misleading)
{
    pull_at_every_apdu(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2);
    pull_at_every_apdu(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
}

Test(card, pulling_a_workshop_card_at_every_apdu_leaves_nothing_misleading)
{
    pull_at_every_apdu(TACHO_WORKSHOP_CARD, TACHO_GENERATION_2_2);
}

static void download_through_unit(tacho_bytes card_bytes, tacho_generation unit, unsigned slot,
                                  tacho_trust *trust)
{
    sim_unit_options options = {0};
    options.cards[slot == 2] = card_bytes;
    unit_rig *rig = rig_new(parsed(invented_small(TACHO_VEHICLE_UNIT, unit), 0), options);
    cr_assert(bytes_equal(stored_bytes(rig_download_card(
                              rig, (tacho_download_options){.slot = slot, .trust = trust})),
                          card_bytes));
    cr_assert(rig->unit.timing_faults == 0 && rig->unit.requests[TRANSFER_OVERVIEW] == 0 &&
              rig->unit.sessions_closed == 1);
}

Test(card, every_card_of_the_corpus_comes_back_through_the_unit)
{
    unsigned cards = 0;
    for (const char ***row = rows_of(corpus_path("expected.tsv")); *row != NULL; row++) {
        if (text_begins_with((*row)[0], "clean/") && strstr((*row)[1], "card") != NULL) {
            download_through_unit(contents_of(corpus_path((*row)[0])), TACHO_GENERATION_2_2,
                                  cards++ % 3, corpus_trust());
        }
    }
    cr_assert_eq(cards, 13);
}

Test(card, invented_cards_come_back_through_units_of_every_generation)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        for (tacho_kind kind = TACHO_DRIVER_CARD; kind <= TACHO_COMPANY_CARD; kind++) {
            download_through_unit(invented_small(kind, generation), generation, kind % 2, NULL);
        }
    }
    unit_rig *rig = rig_new(
        parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1), 0),
        (sim_unit_options){.cards = {invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1)}});
    assert_contains(rig_download_card(rig, (tacho_download_options){.slot = 2})->error.message,
                    "put the card in slot 1");
}

static unit_rig *unit_with_card(tacho_bytes card_bytes, unit_faults faults)
{
    return rig_new(parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2), 0),
                   (sim_unit_options){.cards = {card_bytes}, .faults = faults});
}

Test(card, a_card_that_came_through_the_unit_is_kept_though_its_second_fetch_fails)
{
    tacho_bytes bytes = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    /* Without its root a card is fetched twice. The unit dies early in the second time. */
    unit_rig *rig = unit_with_card(bytes, (unit_faults){.die_after = bytes.size / 251 + 20});
    const download_outcome *ended =
        rig_download_card(rig, (tacho_download_options){.trust = european_trust()});
    cr_assert(ended->status == TACHO_ERROR_DEVICE && rig->unit.requests[TRANSFER_CARD] == 2);
    cr_assert(ended->result.file_count == 1 && ended->result.files[0].partial);
    cr_assert(bytes_equal(contents_of(ended->result.files[0].path), bytes));
}

/* DDP_051 */
Test(card, marking_a_card_in_a_unit_is_left_to_the_unit)
{
    unit_rig *rig =
        unit_with_card(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2), (unit_faults){0});
    const download_outcome *ended = rig_download_card(rig, DEFAULTS);
    cr_assert(ended->status == TACHO_OK && !ended->result.files[0].marked);
    cr_assert_eq(rig->unit.requests[TRANSFER_CARD], 1, "each fetch would mark it again");
    assert_contains(rig_download_card(rig, (tacho_download_options){.no_mark = true})->notes,
                    "a unit marks the card itself");
}

Test(card, a_units_download_takes_its_cards_each_to_its_own_file)
{
    story told = small_story(TACHO_GENERATION_2_2);
    told.slots = 0x11;
    story co_driver = told;
    co_driver.number = 2;
    sim_unit_options options = {
        .cards = {invented(&told, TACHO_DRIVER_CARD), invented(&co_driver, TACHO_DRIVER_CARD)}};
    unit_rig *rig = rig_new(parsed(invented(&told, TACHO_VEHICLE_UNIT), 0), options);
    const tacho_download_result *result =
        &rig_download(rig, (tacho_download_options){.with_cards = true})->result;
    cr_assert(rig->outcome.status == TACHO_OK && result->file_count == 3 &&
              rig->unit.sessions_closed == 1);
    cr_assert(bytes_equal(contents_of(result->files[0].path), rig->unit.file->bytes));
    cr_assert(bytes_equal(contents_of(result->files[1].path), options.cards[0]));
    cr_assert(bytes_equal(contents_of(result->files[2].path), options.cards[1]));
}
