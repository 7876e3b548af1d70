/* Odd and damaged files give all that can be read. */
#include <stdlib.h>
#include <unistd.h>

#include "support/process.h"

static tacho_file *corpus_file(const char *name, unsigned flags)
{
    return parsed(contents_of(corpus_path(name)), flags);
}

static json_t *blocks_of(tacho_file *file)
{
    char *text = NULL;
    assert_ok(tacho_file_json(file, &text, &error));
    json_t *blocks = json_object_get(json_of(text), "blocks");
    free(text);
    return blocks;
}

/* What a block records, apart from where it lies and how it is signed. */
static bool has_twin(json_t *blocks, json_t *wanted)
{
    static const char *const ignored[] = {
        "offset",        "size",      "Signature",      "SignatureRecordArray",
        "uninterpreted", "recovered", "LinkCertificate"};
    for (size_t i = 0; i < json_array_size(blocks); i++) {
        json_t *pair[] = {json_array_get(blocks, i), wanted};
        for (size_t j = 0; j < 2 * COUNT_OF(ignored); j++) {
            json_object_del(pair[j % 2], ignored[j / 2]);
            json_object_del(json_object_get(pair[j % 2], "VuPlaceDailyWorkPeriodRecordArray"),
                            "recordSize");
        }
        if (json_equal(pair[0], wanted)) {
            return true;
        }
    }
    return false;
}

static size_t blocks_missing(tacho_file *file, tacho_file *clean)
{
    json_t *have = blocks_of(file);
    json_t *wanted = blocks_of(clean);
    size_t missing = 0;
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        missing += !has_twin(have, json_array_get(wanted, i));
    }
    return missing;
}

Test(damage, every_odd_file_reads_like_its_clean_twin)
{
    size_t twins = 0;
    for (const char ***row = rows_of(corpus_path("expected.tsv")); *row != NULL; row++) {
        if (!text_equal((*row)[6], "-")) {
            cr_assert_eq(blocks_missing(corpus_file((*row)[0], 0), corpus_file((*row)[6], 0)), 0,
                         "%s", (*row)[0]);
            twins++;
        }
    }
    cr_assert_geq(twins, 20);
}

Test(damage, public_files_decode_whole)
{
    for (const char **path = files_in(corpus_path("public")); *path != NULL; path++) {
        const char *json = expect_status(0, run_tacho("decode", *path)).out;
        cr_assert(strstr(json, "uninterpreted") == NULL && strstr(json, "\"cut\"") == NULL, "%s",
                  *path);
        const json_t *blocks = json_object_get(json_of(json), "blocks");
        cr_assert_geq(json_array_size(blocks), 5);
        cr_assert_gt(tacho_file_summary(parsed(contents_of(*path), 0))->days, 0);
    }
}

Test(damage, a_broken_ring_still_gives_every_day_and_says_where_it_breaks)
{
    const char *const broken[] = {"damaged/ring-pointer.ddd", "damaged/record-length-0000.ddd",
                                  "damaged/record-length-ffff.ddd"};
    size_t days = tacho_file_summary(corpus_file("clean/driver-g1.ddd", 0))->days;
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        tacho_file *file = corpus_file(broken[i], 0);
        cr_assert_eq(tacho_file_summary(file)->days, days, "%s: %zu", broken[i],
                     tacho_file_summary(file)->days);
        cr_assert_eq(tacho_file_damage_count(file), 1);
        assert_contains(tacho_file_damage(file, 0)->cause, i == 0 ? "pointer" : "length");
    }
}

Test(damage, a_day_record_may_wrap_at_any_byte)
{
    tacho_file *card = parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1), 0);
    tacho_value days =
        tacho_value_at(block_record(card, file_best_block(card, EF_ACTIVITY), "CardDriverActivity"),
                       "activityDailyRecords");
    const size_t ring_size = 700;
    for (size_t start = 0; start < ring_size; start++) {
        byte_buffer ring = {0};
        memory_arena arena = {0};
        byte_buffer json[2] = {{0}, {0}};
        activity_ring_encode(days, ring_size, start, &ring);
        tacho_value read = codec_decode_bytes(
            &arena, type_named("CardDriverActivity", TACHO_GENERATION_1), buffer_bytes(&ring));
        value_write_json(days, true, &json[0]);
        value_write_json(tacho_value_at(read, "activityDailyRecords"), true, &json[1]);
        cr_assert(bytes_equal(kept(&json[0]), kept(&json[1])), "from %zu", start);
        buffer_free(&ring);
        arena_free(&arena);
    }
}

Test(damage, a_cut_file_gives_the_records_before_the_cut)
{
    tacho_file *whole = parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1), 0);
    size_t cut = file_best_block(whole, EF_VEHICLES)->about.offset + 5 + 2 + 4 * 31 + 7;
    tacho_file *file = parsed(bytes_slice(whole->bytes, 0, cut), 0);
    cr_assert_eq(tacho_value_count(
                     block_records(file, file_best_block(file, EF_VEHICLES), "CardVehicleRecord")),
                 4);
    cr_assert_eq(tacho_file_summary(file)->days, tacho_file_summary(whole)->days);
    cr_assert_eq(tacho_file_damage(file, 0)->offset, cut);
    assert_contains(tacho_file_damage(file, 0)->cause, "ends inside EF 0505");
}

Test(damage, salvage_reads_the_corpus_past_lost_bytes_and_headers)
{
    tacho_file *card = corpus_file("damaged/first-bytes-lost.ddd", TACHO_SALVAGE);
    cr_assert_eq(blocks_missing(card, corpus_file("clean/driver-g1.ddd", 0)), 1,
                 "only EF ICC is lost");
    cr_assert_eq(verified(corpus_trust(), card)->verdict, TACHO_UNREADABLE);
    tacho_file *unit = corpus_file("damaged/vu-no-headers.ddd", TACHO_SALVAGE);
    cr_assert_eq(blocks_missing(unit, corpus_file("clean/vu-g2v2-small.ddd", 0)), 0);
    cr_assert(tacho_file_block(unit, 1)->recovered && !tacho_file_block(unit, 0)->recovered);
    cr_assert_eq(verified(corpus_trust(), unit)->verdict, TACHO_INCOMPLETE);
}

Test(damage, salvage_finds_transfers_without_headers_in_every_generation)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        tacho_file *whole = parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
        const file_block *overview = file_best_block(whole, TRANSFER_OVERVIEW);
        tacho_bytes bare =
            bytes_slice(whole->bytes, 0, overview->about.offset + overview->about.size);
        for (const file_block *block = overview + 1;
             block < whole->blocks.items + whole->blocks.count; block++) {
            bare = joined(bare, block->contents);
        }
        cr_assert_eq(blocks_missing(parsed(bare, TACHO_SALVAGE), whole), 0, "generation %d",
                     generation);
        tacho_bytes beheaded = bytes_from(whole->bytes, overview->about.offset + 2);
        cr_assert_eq(verdict_of(test_trust(), beheaded), TACHO_UNREADABLE);
        cr_assert_str_eq(tacho_file_summary(parsed(beheaded, TACHO_SALVAGE))->vin,
                         "TESTVEH1CLE000001");
    }
}

Test(damage, a_makers_block_in_the_middle_hides_nothing_after_it)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        tacho_file *whole = parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
        tacho_file *file =
            parsed(spliced(whole->bytes, file_best_block(whole, TRANSFER_EVENTS)->about.offset, 0,
                           hex("76 14 00 76 02 76 32 06 01")),
                   0);
        cr_assert_eq(blocks_missing(file, whole), 0);
        cr_assert_eq(verified(test_trust(), file)->verdict, TACHO_INCOMPLETE);
    }
}

Test(damage, a_russian_card_is_read_and_its_scheme_named)
{
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_file *file = parsed(joined(hex("C200 00 0002 AABB  0501 81 0003 010203"), card), 0);
    cr_assert_str_eq(tacho_file_summary(file)->surname, "Przykładowska");
    cr_assert(has_finding(verified(test_trust(), file), "Russian national scheme"));
    cr_assert_neq(verified(test_trust(), file)->verdict, TACHO_AUTHENTIC);
}

Test(damage, a_file_over_the_limit_is_refused_at_once)
{
    const char *path =
        write_scratch("large.ddd", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    cr_assert_eq(truncate(path, (off_t)TACHO_FILE_SIZE_LIMIT), 0);
    expect_status(0, run_tacho("verify", "--trust", test_roots(), path));
    cr_assert_eq(truncate(path, (off_t)TACHO_FILE_SIZE_LIMIT + 1), 0);
    assert_contains(expect_status(3, run_tacho("info", path)).err, "limit of 64 MiB");
}
