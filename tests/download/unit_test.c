#include <signal.h>
#include <sys/resource.h>

#include "support/simulated.h"

#define DEFAULTS ((tacho_download_options){0})

static tacho_file *small_unit(tacho_generation generation)
{
    return parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
}

static unit_rig *faulty_rig(tacho_generation generation, unit_faults faults)
{
    return rig_new(small_unit(generation), (sim_unit_options){.faults = faults});
}

static void assert_whole(unit_rig *rig, tacho_download_options options)
{
    assert_same_unit(rig->unit.file, stored_bytes(rig_download(rig, options)));
    cr_assert_eq(rig->unit.timing_faults, 0, "%s", rig->unit.last_timing_fault);
}

/* What is kept is whole transfers from the start, under a name that says so. */
static void assert_partial(const unit_rig *rig, size_t least_transfers)
{
    cr_assert_eq(count_files(scratch("out")), 1);
    const tacho_stored_file *stored = &rig->outcome.result.files[0];
    cr_assert(stored->partial && text_ends_with_any_case(stored->path, ".DDD.partial"), "%s",
              stored->path);
    cr_assert_neq(stored->verdict, TACHO_AUTHENTIC);
    tacho_file *file = parsed(contents_of(stored->path), 0);
    cr_assert(bytes_begin_with(rig->unit.file->bytes, file->bytes));
    cr_assert(file->damage.count == 0 && file->blocks.count >= least_transfers);
}

Test(unit, every_unit_of_the_corpus_comes_back_byte_for_byte_with_no_timing_rule_broken)
{
    size_t units = 0;
    for (const char ***row = rows_of(corpus_path("expected.tsv")); *row != NULL; row++) {
        if (text_begins_with((*row)[0], "clean/vu-")) {
            unit_rig *rig =
                rig_new(parsed(contents_of(corpus_path((*row)[0])), 0), (sim_unit_options){0});
            assert_whole(rig, (tacho_download_options){.trust = corpus_trust()});
            cr_assert_str_eq(tacho_verdict_name(rig->outcome.result.files[0].verdict), (*row)[3]);
            cr_assert_eq(rig->unit.sessions_closed, 1);
            units++;
        }
    }
    cr_assert_eq(units, 6);
}

Test(unit, units_with_every_known_quirk_come_back_whole)
{
    const unit_faults quirks[] = {{.seed = 0},
                                  {.highest_baud = 9600},
                                  {.highest_baud = 38400},
                                  {.carried_baud = 19200},
                                  {.ignored_starts = 4},
                                  {.pend = 1000},
                                  {.ignores_unknown = true},
                                  {.extra_closing_part = true}};
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        for (size_t i = 0; i < COUNT_OF(quirks); i++) {
            unit_rig *rig = faulty_rig(generation, quirks[i]);
            assert_same_unit(rig->unit.file, stored_bytes(rig_download(rig, DEFAULTS)));
        }
    }
}

Test(unit, transfers_of_every_length_around_a_frame_come_back)
{
    /* A lone frame holds 252 bytes and a sub-message 251. Only a card may have any length. */
    const size_t lengths[] = {250, 251, 252, 253, 254, 501, 502, 503, 753};
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        tacho_bytes sent = bytes_slice(card, 0, lengths[i]);
        unit_rig *rig =
            rig_new(small_unit(TACHO_GENERATION_1), (sim_unit_options){.cards = {sent}});
        cr_assert(bytes_equal(stored_bytes(rig_download_card(rig, DEFAULTS)), sent), "%zu",
                  lengths[i]);
    }
}

static const tacho_summary *download_days(tacho_time previous_download,
                                          tacho_download_options options)
{
    story told = small_story(TACHO_GENERATION_1);
    told.begins = TEST_NOW - 300 * DAY;
    told.unit_days = 200;
    told.previous_download = previous_download;
    unit_rig *rig = rig_new(parsed(invented(&told, TACHO_VEHICLE_UNIT), 0), (sim_unit_options){0});
    const tacho_summary *summary =
        tacho_file_summary(parsed(stored_bytes(rig_download(rig, options)), 0));
    cr_assert_eq(rig->unit.requests[TRANSFER_ACTIVITIES], summary->days);
    cr_assert_eq(rig->unit.requests[TRANSFER_SPEED], !options.no_speed);
    return summary;
}

Test(unit, days_run_from_the_previous_download_or_92_days_ago_by_the_units_clock)
{
    tacho_time today = day_of(TEST_NOW);
    cr_assert_eq(download_days(TEST_NOW - 10 * DAY, DEFAULTS)->first_day, today - 92 * DAY);
    cr_assert_eq(download_days(TACHO_NO_TIME, DEFAULTS)->first_day, today - 92 * DAY);
    cr_assert_eq(download_days(TEST_NOW - 120 * DAY, DEFAULTS)->first_day, today - 120 * DAY);
    cr_assert_eq(download_days(TEST_NOW - 250 * DAY, DEFAULTS)->days, 200);
    cr_assert_eq(download_days(0, DEFAULTS)->last_day, today);
    cr_assert_eq(download_days(0, (tacho_download_options){.all_days = true})->days, 200);
    cr_assert_eq(download_days(0, (tacho_download_options){.from = today - 5 * DAY,
                                                           .to = today - 3 * DAY,
                                                           .no_speed = true})
                     ->days,
                 3);
    cr_assert_eq(
        download_days(0, (tacho_download_options){.from = today - DAY, .to = today + 9 * DAY})
            ->days,
        2);
}

Test(unit, a_day_without_data_is_reported_however_the_unit_says_so)
{
    const tacho_file *whole = small_unit(TACHO_GENERATION_2_1);
    const file_block *day = file_best_block(whole, TRANSFER_ACTIVITIES) + 1;
    const tacho_file *file =
        parsed(spliced(whole->bytes, day->about.offset, day->about.size, NO_BYTES), 0);
    const uint8_t codes[] = {0xFA, 0x10, 0x31};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        unit_rig *rig = rig_new(file, (sim_unit_options){.faults = {.no_data = codes[i]}});
        assert_whole(rig, DEFAULTS);
        assert_contains(rig->outcome.notes, "no data for 2026-10-29");
        cr_assert_eq(rig->outcome.result.days_without_data, 1);
    }
    /* Any other refusal may hide a day, so the download is not called whole. */
    unit_rig *rig = rig_new(file, (sim_unit_options){.faults = {.no_data = 0x22}});
    cr_assert_eq(rig_download(rig, DEFAULTS)->status, TACHO_ERROR_DEVICE);
    cr_assert(rig->outcome.result.files[0].partial && rig->unit.sessions_closed == 2);
    cr_assert(bytes_equal(contents_of(rig->outcome.result.files[0].path), file->bytes));
}

Test(unit, a_transfer_that_keeps_failing_is_fetched_three_times_then_kept)
{
    const tacho_file *whole = small_unit(TACHO_GENERATION_2_2);
    size_t place = file_best_block(whole, TRANSFER_SPEED)->about.offset + 30;
    unit_rig *rig =
        rig_new(parsed(spliced(whole->bytes, place, 1, BYTES(0xEE)), 0), (sim_unit_options){0});
    assert_whole(rig, DEFAULTS);
    cr_assert(rig->unit.requests[TRANSFER_SPEED] == 3 && rig->unit.requests[TRANSFER_EVENTS] == 1);
    cr_assert_eq(rig->outcome.result.files[0].verdict, TACHO_INVALID);
    assert_contains(rig->outcome.notes, "storing the detailed speed as it came");
}

Test(unit, invented_data_is_untrusted_without_the_test_roots)
{
    unit_rig *rig = faulty_rig(TACHO_GENERATION_2_2, (unit_faults){0});
    assert_whole(rig, (tacho_download_options){.trust = european_trust()});
    cr_assert_eq(rig->outcome.result.files[0].verdict, TACHO_UNTRUSTED);
}

Test(unit, after_an_unplugged_adapter_it_goes_on_from_the_transfer_that_failed)
{
    unit_rig *rig = faulty_rig(TACHO_GENERATION_2_2, (unit_faults){0});
    rig->line.unplugged_from = MILLISECONDS(1500);
    rig->line.unplugged_until = SECONDS(12);
    assert_same_unit(rig->unit.file, stored_bytes(rig_download(rig, DEFAULTS)));
    assert_contains(rig->outcome.notes, "the line dropped during the activities");
    cr_assert(rig->unit.requests[TRANSFER_OVERVIEW] == 2 &&
              rig->unit.requests[TRANSFER_ACTIVITIES] <= 4);
}

static unit_rig *swapping_rig;
static const tacho_file *other_unit;

static tacho_status reopen_on_another_unit(serial_link *link, tacho_error *error)
{
    (void)link;
    (void)error;
    swapping_rig->line.now = swapping_rig->line.unplugged_until;
    swapping_rig->unit.file = other_unit;
    return TACHO_OK;
}

Test(unit, another_unit_after_a_drop_is_never_added_to_the_file)
{
    story told = small_story(TACHO_GENERATION_2_2);
    told.number = 2;
    other_unit = parsed(invented(&told, TACHO_VEHICLE_UNIT), 0);
    swapping_rig = faulty_rig(TACHO_GENERATION_2_2, (unit_faults){0});
    const tacho_file *first_unit = swapping_rig->unit.file;
    static serial_calls calls;
    calls = *swapping_rig->line.link.calls;
    calls.reopen = reopen_on_another_unit;
    swapping_rig->line.link.calls = &calls;
    swapping_rig->line.unplugged_from = MILLISECONDS(1500);
    swapping_rig->line.unplugged_until = SECONDS(8);
    assert_contains(rig_download(swapping_rig, DEFAULTS)->error.message, "another unit");
    swapping_rig->unit.file = first_unit;
    assert_partial(swapping_rig, 2);
}

Test(unit, a_dead_unit_leaves_a_partial_file)
{
    unit_rig *rig = faulty_rig(TACHO_GENERATION_1, (unit_faults){.die_after = 14});
    assert_contains(rig_download(rig, DEFAULTS)->error.message, "stopped answering");
    assert_partial(rig, 2);
    cr_assert_lt(rig->line.now, SECONDS(40));
}

Test(unit, an_interrupt_leaves_a_partial_file_and_stops_the_unit)
{
    story told = small_story(TACHO_GENERATION_2_2);
    told.speed_minutes = 200;
    unit_rig *rig = rig_new(parsed(invented(&told, TACHO_VEHICLE_UNIT), 0), (sim_unit_options){0});
    rig->outcome.cancel_at = 8000;
    cr_assert_eq(rig_download(rig, DEFAULTS)->status, TACHO_ERROR_CANCELLED);
    assert_partial(rig, 6);
    cr_assert(rig->unit.aborts == 1 && rig->unit.sessions_closed == 1 &&
              rig->unit.timing_faults == 0);
    /* 12,800 bytes of speed were under way, at about 2.6 kB/s. */
    const tacho_progress *progress = &rig->outcome.last_progress;
    cr_assert(progress->bytes_per_second > 2000 && progress->bytes_per_second < 2700);
    cr_assert(progress->seconds_left > 3 && progress->seconds_left < 6, "%f",
              progress->seconds_left);
}

Test(unit, a_full_disk_leaves_a_partial_file_and_stops_the_unit)
{
    unit_rig *rig = faulty_rig(TACHO_GENERATION_1, (unit_faults){0});
    test_trust();
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1500, RLIM_INFINITY});
    rig_download(rig, DEFAULTS);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY});
    cr_assert_eq(rig->outcome.status, TACHO_ERROR_OUTPUT);
    assert_partial(rig, 2);
    cr_assert_eq(rig->unit.sessions_closed, 1);
}

Test(unit, a_silent_or_refusing_unit_is_explained_and_leaves_no_file)
{
    assert_contains(
        rig_download(faulty_rig(TACHO_GENERATION_1, (unit_faults){.ignored_starts = 99}), DEFAULTS)
            ->error.message,
        "does not answer; switch the ignition on");
    unit_rig *rig = faulty_rig(TACHO_GENERATION_2_2, (unit_faults){.refusal = 0x50});
    assert_contains(rig_download(rig, DEFAULTS)->error.message, "insert a valid company");
    cr_assert(rig->unit.sessions_closed == 1 && count_files(scratch("out")) == 0);
}

Test(unit, nothing_is_ever_overwritten)
{
    const char *taken = write_scratch("out/lorry.ddd", bytes_of_text("evidence"));
    unit_rig *rig = faulty_rig(TACHO_GENERATION_1, (unit_faults){0});
    assert_whole(rig, (tacho_download_options){.output = taken});
    cr_assert_str_eq(text_of(taken), "evidence");
    cr_assert_str_eq(rig->outcome.result.files[0].path, scratch("out/lorry-2.ddd"));
    cr_assert_str_eq(path_name(rig_download(rig, DEFAULTS)->result.files[0].path),
                     "M_20261030_1900_SIM_101_TESTVEH1CLE000001.DDD");
    cr_assert_str_eq(path_name(rig_download(rig, DEFAULTS)->result.files[0].path),
                     "M_20261030_1900_SIM_101_TESTVEH1CLE000001-2.DDD");
}

Test(unit, fast_falls_back_by_itself_before_a_strict_unit)
{
    unit_rig *rig = faulty_rig(TACHO_GENERATION_2_1, (unit_faults){0});
    assert_same_unit(rig->unit.file,
                     stored_bytes(rig_download(rig, (tacho_download_options){.fast = true})));
    cr_assert_eq(rig->unit.timing_faults, 1);
    assert_contains(rig->outcome.notes, "regular pace");
}

Test(unit, a_refusal_amid_a_day_never_means_that_it_has_no_data)
{
    unit_rig *once = faulty_rig(TACHO_GENERATION_2_2, (unit_faults){.rejected_day_parts = 1});
    assert_whole(once, DEFAULTS);
    cr_assert_eq(once->unit.options.faults.rejected_day_parts, 0);
    const download_outcome *always = rig_download(
        faulty_rig(TACHO_GENERATION_2_2, (unit_faults){.rejected_day_parts = 99}), DEFAULTS);
    assert_contains(always->error.message, "refused the activities of");
    cr_assert(always->result.files[0].partial);
}

Test(unit, a_download_whose_events_are_rejected_is_not_whole)
{
    unit_rig *rig = faulty_rig(TACHO_GENERATION_1, (unit_faults){.rejects_events = true});
    assert_contains(rig_download(rig, DEFAULTS)->error.message, "refused the events and faults");
    cr_assert(rig->outcome.result.files[0].partial);
    cr_assert_eq(rig->unit.requests[TRANSFER_EVENTS], 2);
}
