/* A download on a machine whose OpenSSL fails is kept, and gets an error in place of a verdict. */
#include "support/archives.h"

Test(openssl_failure, a_unit_is_fetched_once_and_kept_without_a_verdict)
{
    tacho_bytes whole = invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1);
    const char *root = formatted("%s/tacho-test-root-g1.bin", test_roots());
    process unit = start_unit("--unpaced", "--once", write_scratch("unit.ddd", whole));
    outcome ended =
        run_without_openssl("download", "vu", "--port", scratch("unit"), "--fast", "--json",
                            "--trust", root, "--capture", "capture", "-o", "copy.ddd");
    finish_process(unit);
    assert_contains(expect_status(3, ended).err, "was not verified: OpenSSL cannot");
    cr_assert(json_is_null(json_object_get(json_of(ended.out), "verdict")));
    cr_assert(bytes_equal(contents_of(scratch("copy.ddd")), whole));
    /* Each of its three days. */
    cr_assert_eq(occurrences(text_of(scratch("capture")), "80 EE F0 06 36 02"), 3);
}

Test(openssl_failure, a_card_is_kept_without_a_verdict)
{
    outcome ended = run_without_openssl(
        "download", "card", "--json", "--replay", source_path("captures/card-g2v2-t0.capture"),
        "--trust", formatted("%s/tacho-test-root-g1.bin", test_roots()), "-o", "copy.ddd");
    assert_contains(expect_status(3, ended).err, "OpenSSL cannot");
    cr_assert(json_is_null(json_object_get(json_of(ended.out), "verdict")));
    cr_assert_not(json_is_true(json_object_get(json_of(ended.out), "marked")));
    const char *path = scratch(string_in(json_of(ended.out), "file"));
    cr_assert_not_null(file_best_block(parsed(contents_of(path), 0), EF_ACTIVITY));
}
