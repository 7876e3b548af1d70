/* Units that are not ready, slow, busy, locked, or still in their last session. */
#include "sim/retouch.h"
#include "support/simulated.h"

#define DEFAULTS ((tacho_download_options){0})
#define EACH_GENERATION(name)                                                                      \
    for (tacho_generation name = TACHO_GENERATION_1; (name) <= TACHO_GENERATION_2_2; (name)++)

/* With a day missing, whose refusal a late answer could hand on to the next. */
static const tacho_file *unit_with_gap(tacho_generation generation)
{
    static const tacho_file *files[TACHO_GENERATION_2_2 + 1];
    if (files[generation] == NULL) {
        const tacho_file *whole = parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
        const file_block *day = file_best_block(whole, TRANSFER_ACTIVITIES);
        files[generation] =
            parsed(spliced(whole->bytes, day->about.offset, day->about.size, NO_BYTES), 0);
    }
    return files[generation];
}

static tacho_bytes driver_card(void)
{
    static tacho_bytes card;
    card = card.size > 0 ? card : invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    return card;
}

static unit_rig *rig_with(tacho_generation generation, const char *faults)
{
    sim_unit_options options = {.cards = {driver_card()}};
    assert_ok(unit_faults_parse(faults, &options.faults, &error));
    return rig_new(unit_with_gap(generation), options);
}

static unit_rig *assert_whole(tacho_generation generation, const char *faults)
{
    unit_rig *rig = rig_with(generation, faults);
    const download_outcome *ended = rig_download(rig, DEFAULTS);
    cr_assert(ended->status == TACHO_OK &&
                  bytes_equal(stored_bytes(ended), unit_with_gap(generation)->bytes),
              "generation %d, %s: %s\n%s", generation, faults, ended->error.message, ended->notes);
    cr_assert_eq(ended->result.days_without_data, 1);
    cr_assert_eq(rig->unit.foreign_requests, 0);
    return rig;
}

static unit_rig *assert_card_comes(const char *faults)
{
    unit_rig *rig = rig_with(TACHO_GENERATION_2_2, faults);
    cr_assert(bytes_equal(stored_bytes(rig_download_card(rig, DEFAULTS)), driver_card()));
    return rig;
}

Test(awkward_unit, one_that_is_not_ready_at_first_is_asked_again)
{
    EACH_GENERATION(generation)
    {
        for (unsigned times = 1; times <= 8; times++) {
            assert_whole(generation,
                         formatted("unready=%u%s", times, times % 2 ? "" : ",keep-gen1"));
        }
    }
    assert_card_comes("unready=1");
}

Test(awkward_unit, the_real_reason_for_a_refusal_is_told)
{
    const char *const reasons[][2] = {{"no-company-card", "(50); insert a valid company"},
                                      {"no-company-card,keep-gen1", "(50)"},
                                      {"no-company-card,refuse-version=22", "(50)"},
                                      {"unready=1000", "(22); keep the vehicle still"},
                                      {"refuse=10", "(10)"}};
    EACH_GENERATION(generation)
    {
        for (size_t i = 0; i < COUNT_OF(reasons); i++) {
            unit_rig *rig = rig_with(generation, reasons[i][0]);
            assert_contains(rig_download(rig, DEFAULTS)->error.message, reasons[i][1]);
            cr_assert(rig->unit.foreign_requests == 0 && rig->line.now < SECONDS(10));
        }
    }
    cr_assert_eq(count_files(scratch("out")), 0);
    assert_card_comes("no-company-card");
}

Test(awkward_unit, every_generation_is_found_however_the_version_is_refused)
{
    const char *const codes[] = {"10", "11", "12", "22", "31", "50", "FA"};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        const char *faults = formatted("refuse-version=%s", codes[i]);
        assert_whole(TACHO_GENERATION_1, faults);
        assert_whole(TACHO_GENERATION_2_1, faults);
        unit_rig *rig = rig_with(TACHO_GENERATION_2_2, faults);
        rig->unit.options.faults.keeps_generation_1 = i % 2 == 1;
        cr_assert(bytes_equal(stored_bytes(rig_download(rig, DEFAULTS)),
                              bytes_from(rig->unit.file->bytes, 4)));
    }
}

Test(awkward_unit, a_session_that_a_killed_download_left_open_is_ended)
{
    const unsigned rates[] = {9600, 19200, 38400, 57600, 115200};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        /* After a card it may last for P5. */
        for (unsigned seconds = 5; seconds <= 1200; seconds += 1195) {
            unit_rig *rig = assert_whole(TACHO_GENERATION_2_2,
                                         formatted("left-at=%u,session=%u", rates[i], seconds));
            cr_assert_lt(rig->line.now, SECONDS(20));
        }
    }
    assert_card_comes("left-at=115200,session=1200");
    /* At a rate that this download does not try, only silence ends it. */
    unit_rig *rig = rig_with(TACHO_GENERATION_1, "left-at=115200");
    assert_same_unit(rig->unit.file,
                     stored_bytes(rig_download(rig, (tacho_download_options){.baud = 38400})));
}

Test(awkward_unit, a_line_that_drops_amid_a_card_is_picked_up_though_the_session_outlasts_it)
{
    unit_rig *rig = rig_with(TACHO_GENERATION_2_2, "session=1200");
    rig->line.unplugged_from = SECONDS(4);
    rig->line.unplugged_until = SECONDS(8);
    cr_assert(bytes_equal(stored_bytes(rig_download_card(rig, DEFAULTS)), driver_card()));
    assert_contains(rig->outcome.notes, "reconnecting");
}

Test(awkward_unit, one_that_is_silent_without_saying_pending_is_waited_for)
{
    const char *const manners[] = {"ignore", "queue", "restart"};
    for (size_t i = 0; i < COUNT_OF(manners); i++) {
        for (unsigned slow = 1250; slow <= 15000; slow += slow < 6000 ? 250 : 3000) {
            assert_whole(TACHO_GENERATION_1 + slow / 250 % 3,
                         formatted("slow=%u,when-busy=%s", slow, manners[i]));
        }
        assert_whole(TACHO_GENERATION_2_2,
                     formatted("slow=4000,slow-at-all,when-busy=%s", manners[i]));
    }
}

Test(awkward_unit, a_slow_units_pace_is_learnt_so_that_nothing_is_asked_for_twice)
{
    unit_rig *rig = assert_whole(TACHO_GENERATION_2_2, "slow=4000,when-busy=queue");
    cr_assert_eq(rig->unit.requests[TRANSFER_SPEED], 1);
    assert_contains(rig->outcome.notes, "no answer for the interface version for 2 s");
}

Test(awkward_unit, a_minute_of_silence_after_one_pending_is_borne_and_told)
{
    const char *const manners[] = {"ignore", "queue", "restart"};
    for (size_t i = 0; i < COUNT_OF(manners); i++) {
        unit_rig *rig =
            assert_whole(TACHO_GENERATION_2_2, formatted("busy=60,when-busy=%s", manners[i]));
        assert_contains(rig->outcome.notes, "busy with the overview for 2 s; waiting up to 5 min");
        cr_assert_null(strstr(rig->outcome.notes, "dropped"));
    }
    unit_rig *rig = assert_card_comes("busy=1100");
    assert_contains(rig->outcome.notes, "busy with the card for 2 s; waiting up to 20 minutes");
    cr_assert(rig->unit.requests[TRANSFER_CARD] == 1 && occurrences(rig->outcome.notes, "\n") < 12);
}

Test(awkward_unit, silence_between_a_cards_parts_is_borne)
{
    cr_assert_eq(assert_card_comes("card-pause=60")->unit.requests[TRANSFER_CARD], 1);
    assert_card_comes("card-pause=100");
}

static struct {
    unit_rig *rig;
    microseconds at;
    char step[160];
} interrupt;

static bool interrupt_in_time(const tacho_progress *progress, void *context)
{
    (void)context;
    TEXT_COPY(interrupt.step, progress->step);
    return interrupt.rig->line.now < interrupt.at;
}

static void interrupt_at(const char *faults, microseconds moment, bool of_card)
{
    static unit_rig rig;
    sim_unit_options options = {.cards = {driver_card()}};
    assert_ok(unit_faults_parse(faults, &options.faults, &error));
    rig_init(&rig, unit_with_gap(TACHO_GENERATION_2_2), options);
    interrupt.rig = &rig;
    interrupt.at = moment;
    const download_outcome *ended = (of_card ? rig_download_card : rig_download)(
        &rig, (tacho_download_options){.progress = interrupt_in_time});
    cr_assert(ended->status == TACHO_ERROR_CANCELLED && rig.line.now < moment + MILLISECONDS(1600),
              "%s at %d ms: ended at %d", faults, (int)(moment / 1000), (int)(rig.line.now / 1000));
    rig_free(&rig);
}

Test(awkward_unit, an_interrupt_ends_any_wait_within_two_seconds)
{
    const char *const waits[] = {"busy=1000", "slow=15000", "slow=4000,slow-at-all", "starts=99",
                                 "left-at=19200,busy=99"};
    for (size_t i = 0; i < COUNT_OF(waits); i++) {
        for (microseconds moment = 0; moment < SECONDS(16); moment += MILLISECONDS(730)) {
            interrupt_at(waits[i], moment, moment % 20000 == 0);
        }
    }
    interrupt_at("busy=1000", SECONDS(43), true);
    cr_assert_str_eq(interrupt.step, "the unit has been busy for 42 s: the card");
}

Test(awkward_unit, a_counter_on_a_reply_of_one_frame_is_not_stored)
{
    EACH_GENERATION(generation)
    {
        story told = small_story(generation);
        told.unit_days = 7;
        told.speed_minutes = generation % 2;
        const tacho_file *file = parsed(invented(&told, TACHO_VEHICLE_UNIT), 0);
        cr_assert_lt(file_best_block(file, TRANSFER_SPEED)->about.size, 250);
        /* Without the counter, one minute of generation 1 speed begins with 00 01 too. */
        for (unsigned habits = 0; habits < 4; habits++) {
            unit_faults faults = {.counts_lone_frames = habits % 2,
                                  .extra_closing_part = habits / 2};
            unit_rig *rig = rig_new(file, (sim_unit_options){.faults = faults});
            assert_same_unit(file, stored_bytes(rig_download(rig, DEFAULTS)));
            cr_assert_eq(rig->unit.requests[TRANSFER_SPEED], 1);
        }
    }
}

Test(awkward_unit, days_withheld_under_a_lock_are_told_with_the_lock_and_the_cure)
{
    EACH_GENERATION(generation)
    {
        tacho_file *file = parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
        cr_assert_null(strstr(rig_download(rig_new(file, (sim_unit_options){0}), DEFAULTS)->notes,
                              "withheld"));
        byte_buffer bytes = {0};
        retouch_withheld_days(file, 2, &bytes);
        const download_outcome *ended =
            rig_download(rig_new(parsed(kept(&bytes), 0), (sim_unit_options){0}), DEFAULTS);
        cr_assert(ended->status == TACHO_OK && ended->result.files[0].verdict == TACHO_AUTHENTIC);
        assert_contains(ended->notes, "2 days without any activity (2026-10-28 to 2026-10-29)");
        assert_contains(ended->notes, "the lock of " RETOUCH_LOCK_HOLDER ". Lock the unit in");
        assert_contains(ended->notes, "ask that company for its files.");
    }
}

Test(awkward_unit, silence_on_a_built_in_port_is_not_blamed_on_the_ignition)
{
    download_job job;
    tacho_download_result result;
    tacho_error failure;
    assert_ok(
        job_begin(&job, &(tacho_download_options){.output = scratch("out/")}, &result, &error));
    job.on_built_in_port = true;
    download_unit_over(&job, &rig_with(TACHO_GENERATION_1, "starts=99")->line.link, &failure);
    job_end(&job);
    assert_contains(failure.message, "no adapter was found");
    assert_contains(failure.message, "brltty");
    cr_assert_null(strstr(failure.message, "ignition"));
}
