#include "sim/retouch.h"
#include "support/process.h"
#include "support/simulated.h"

/* SHA256SUMS has the hashes of the files that the simulators served. */
Test(capture, each_stored_capture_replays_to_the_file_that_was_served)
{
    const char *sums = text_of(source_path("captures/SHA256SUMS"));
    size_t replayed = 0;
    for (const char **path = files_in(source_path("captures")); *path != NULL; path++) {
        if (text_ends_with_any_case(*path, ".capture")) {
            const char *name =
                formatted("%.*s.ddd", (int)strcspn(path_name(*path), "."), path_name(*path));
            outcome ended =
                expect_status(0, run_tacho("download", strstr(name, "card") != NULL ? "card" : "vu",
                                           "--replay", *path, "--trust", test_roots(), "-o", name));
            assert_contains(ended.out, "authentic");
            assert_contains(
                sums, formatted("%s  %s\n", sha256_of(contents_of(scratch(name))).text, name));
            assert_contains(text_of(*path), "imulated");
            replayed++;
        }
    }
    cr_assert_eq(replayed, occurrences(sums, "\n"));
}

/* Captures that users have made must replay for good, so these may never be recorded anew. */
Test(capture, the_stored_captures_of_format_1_are_as_they_were_released)
{
    const char *const released[][2] = {
        {"card-g1-through-unit", "e62ae4600dc68132"},
        {"card-g2v2-t0", "74c9d3e700893b1b"},
        {"unit-g1-unplugged", "96cc58078ffe08e6"},
        {"unit-g1", "f05f55b9cfdba917"},
        {"unit-g2v1", "016d6cd689c980d3"},
        {"unit-g2v2-noisy", "6ab401ca2aa5d302"},
    };
    for (size_t i = 0; i < COUNT_OF(released); i++) {
        const char *path = source_path(formatted("captures/%s.capture", released[i][0]));
        cr_assert(text_begins_with(text_of(path), "tacho capture 1 "), "%s", path);
        cr_assert(text_begins_with(sha256_of(contents_of(path)).text, released[i][1]), "%s", path);
    }
}

Test(capture, a_replay_needs_none_of_the_options_and_any_roots)
{
    unit_rig *rig = rig_new(
        parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_1), 0),
        (sim_unit_options){.faults = {.lose = 60, .damage = 60, .disguise = 40, .seed = 3}});
    tacho_bytes first =
        stored_bytes(rig_download(rig, (tacho_download_options){.capture = scratch("trace"),
                                                                .from = day_of(TEST_NOW),
                                                                .no_speed = true,
                                                                .baud = 38400}));
    assert_contains(
        expect_status(0, run_tacho("download", "vu", "--replay", "trace", "-o", "again.ddd")).out,
        "untrusted");
    cr_assert(bytes_equal(first, contents_of(scratch("again.ddd"))));
    cr_assert(text_begins_with(text_of(scratch("trace")), "tacho capture 1 serial\n"));
}

Test(capture, trace_explains_frames_and_apdus)
{
    const char *unit =
        expect_status(0, run_tacho("trace", source_path("captures/unit-g2v2-noisy.capture"))).out;
    const char *const frames[] = {"> Start Communication\n",
                                  "verify 115200 Bd",
                                  "Overview (TREP 31), part 1: 251 bytes",
                                  "Acknowledge: send part 2",
                                  "(TRTP 32) of 2026-10-30",
                                  "wrong checksum",
                                  "Stop Communication accepted"};
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        assert_contains(unit, frames[i]);
    }
    const char *card = expect_status(0, run_tacho("trace", "--bytes",
                                                  source_path("captures/card-g2v2-t0.capture")))
                           .out;
    assert_contains(card, "Select EF 0520 Identification\n             00 A4 02 0C 02 05 20");
    assert_contains(card, "Compute the signature");
}

Test(capture, a_cut_or_malformed_capture_is_explained)
{
    const char *whole = text_of(source_path("captures/unit-g1.capture"));
    write_scratch("cut", bytes_slice(bytes_of_text(whole), 0,
                                     (size_t)(strstr(whole, "36 04 9A") - whole) - 1));
    outcome cut = expect_status(4, run_tacho("download", "vu", "--replay", "cut", "-o", "cut.ddd"));
    assert_contains(cut.err, "holds no answer");
    assert_contains(cut.err, "cut.ddd.partial");
    const char *const malformed[][2] = {{"tacho capture 1 serial\n0 0 > 8G", "line 2: its bytes"},
                                        {"tacho capture 1 card\n0 0 reset 3B 00", "T=0 or T=1"},
                                        {"tacho capture 1 can\n", "neither 'serial' nor 'card'"},
                                        {"tacho capture serial\n", "and a version"},
                                        {"hello", "not a capture"}};
    for (size_t i = 0; i < COUNT_OF(malformed); i++) {
        assert_contains(
            expect_status(3,
                          run_tacho("trace", write_scratch("bad", bytes_of_text(malformed[i][0]))))
                .err,
            malformed[i][1]);
    }
}

Test(capture, a_newer_format_is_refused_before_anything_is_written)
{
    write_scratch("newer", bytes_of_text("tacho capture 2 can\n0 0 frame 18DAEEFB 02 10 81\n"));
    const outcome endings[] = {run_tacho("trace", "newer"),
                               run_tacho("download", "vu", "--replay", "newer", "-o", "out/"),
                               run_tacho("download", "card", "--replay", "newer", "-o", "out/")};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        assert_contains(expect_status(3, endings[i]).err, "newer format 2; update tacho");
    }
    cr_assert_not(file_examine(scratch("out")).exists);
}

/* Release 1.0 read 256 bytes at a time, and no Card_Download. */
Test(capture, a_card_replays_in_the_manner_in_which_it_was_captured)
{
    const sim_card_options cards[] = {{.largest_read = 256},
                                      {.largest_read = 255, .past_end = PAST_END_6CXX},
                                      {.largest_read = 200, .t0 = true},
                                      {.past_end = PAST_END_6A86, .second_refusal = 0x6D00}};
    for (size_t i = 0; i < 2 * COUNT_OF(cards); i++) {
        bool is_old = i % 2 == 0;
        story told = small_story(cards[i / 2].second_refusal != 0 ? TACHO_GENERATION_1
                                                                  : TACHO_GENERATION_2_1);
        told.most_card_records = 12;
        byte_buffer served = {0};
        retouch_download_date(parsed(invented(&told, TACHO_DRIVER_CARD), 0), TEST_NOW, &served);
        sim_card card;
        sim_card_init(&card, parsed(kept(&served), 0), &cards[i / 2]);
        download_outcome first = {.card_manner = {is_old, is_old}};
        const char *trace = scratch(formatted("trace-%zu", i));
        download_direct(&card, (tacho_download_options){.capture = trace}, &first);
        cr_assert_eq(card.longest_asked, is_old ? 256 : 252);
        json_t *again = json_of(
            expect_status(0, run_tacho("download", "card", "--replay", trace, "--json")).out);
        cr_assert(
            bytes_equal(stored_bytes(&first), contents_of(scratch(string_in(again, "file")))));
        cr_assert(json_is_true(json_object_get(again, "marked")));
    }
}

/* It gave a file up at 6F00, and went on to the next. */
Test(capture, a_card_that_release_1_0_failed_on_replays_to_the_same_end)
{
    const char *whole = text_of(source_path("captures/card-g2v2-t0.capture"));
    const char *read = strchr(strstr(whole, "> 00 B0 00 00 00\n"), '\n') + 1;
    const char *next = strstr(read, "> 00 A4");
    write_scratch("refused", bytes_of_text(formatted("%.*s0 0 < 6F 00\n0 0 %s", (int)(read - whole),
                                                     whole, next)));
    outcome ended = expect_status(4, run_tacho("download", "card", "--replay", "refused"));
    assert_contains(ended.err, "the card refused Events_Data (EF 0502)");
    assert_contains(ended.err, "(6F00)");
}

Test(capture, a_slow_unit_that_was_left_in_a_session_replays)
{
    unit_rig *rig = rig_new(
        parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2), 0),
        (sim_unit_options){
            .faults = {.left_at = 57600, .slow = 6000, .when_busy = BUSY_QUEUES, .unready = 1}});
    tacho_bytes first =
        stored_bytes(rig_download(rig, (tacho_download_options){.capture = scratch("trace")}));
    expect_status(0, run_tacho("download", "vu", "--replay", "trace", "-o", "again.ddd"));
    cr_assert(bytes_equal(first, contents_of(scratch("again.ddd"))));
}

/* Such a download closes the session now and then, to be rid of answers that are still to come. */
Test(capture, a_slow_unit_on_a_bad_line_replays_to_the_same_file)
{
    const tacho_file *served = parsed(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1), 0);
    size_t replayed = 0;
    for (unsigned seed = 0; seed < 40; seed++) {
        unit_faults faults = {
            .lose = 100, .slow = 4600, .busy = seed % 2 * 40, .when_busy = seed % 3, .seed = seed};
        tacho_download_options options = {.capture = scratch(formatted("trace-%u", seed))};
        const download_outcome *first =
            rig_download(rig_new(served, (sim_unit_options){.faults = faults}), options);
        if (first->status == TACHO_OK) {
            tacho_download_result again;
            options = (tacho_download_options){
                .replay = options.capture, .output = scratch("again/"), .trust = test_trust()};
            assert_ok(tacho_download_unit(&options, &again, &error));
            cr_assert(bytes_equal(contents_of(again.files[0].path), served->bytes), "seed %u",
                      seed);
            replayed++;
        }
    }
    cr_assert_gt(replayed, 30);
}
