#include "support/process.h"

Test(corpus, every_row_of_the_expected_table_holds)
{
    size_t rows = 0;
    for (const char ***row = rows_of(corpus_path("expected.tsv")); *row != NULL; row++, rows++) {
        const char *const *cell = *row;
        int status = text_equal(cell[3], "authentic")    ? 0
                     : text_equal(cell[3], "unreadable") ? 3
                                                         : 1;
        json_t *result = json_of(
            expect_status(status, run_tacho("verify", "--json", "--trust",
                                            corpus_path("certs/roots"), corpus_path(cell[0])))
                .out);
        const json_t *signatures = json_object_get(result, "signatures");
        cr_assert_str_eq(
            formatted("%s %s %s %s %ld %ld", cell[0], string_in(result, "kind"),
                      string_in(result, "generation"), string_in(result, "verdict"),
                      number_in(signatures, "valid"), number_in(signatures, "invalid")),
            formatted("%s %s %s %s %s %s", cell[0], cell[1], cell[2], cell[3], cell[4], cell[5]));
    }
    cr_assert_geq(rows, 60);
}

static size_t count_verdicts(const char *json, const char *verdict)
{
    json_t *lines = json_lines(json);
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(lines); i++) {
        count += text_equal(string_in(json_array_get(lines, i), "verdict"), verdict);
    }
    return count;
}

Test(corpus, nothing_clean_is_authentic_without_its_roots)
{
    const char *out = expect_status(1, run_tacho("verify", "--json", corpus_path("clean"))).out;
    cr_assert_eq(count_verdicts(out, "untrusted"), json_array_size(json_lines(out)));
    cr_assert_geq(count_verdicts(out, "untrusted"), 19);
}

Test(corpus, real_member_state_certificates_hold_under_the_built_in_roots)
{
    cr_assert_eq(count_verdicts(
                     expect_status(0, run_tacho("verify", "--json", corpus_path("certs/msca"))).out,
                     "authentic"),
                 32);
    cr_assert_eq(count_verdicts(
                     expect_status(0, run_tacho("verify", "--json", corpus_path("certs/erca"))).out,
                     "authentic"),
                 2);
}

Test(corpus, no_changed_byte_of_a_real_certificate_holds)
{
    const char *const names[] = {"certs/msca/g1-fin-1246494e28ffff01.bin",
                                 "certs/msca/g2-fin-1246494e2affff01.bin"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        tacho_bytes real = contents_of(corpus_path(names[i]));
        for (size_t offset = 0; offset < real.size; offset++) {
            tacho_verification *result = trust_verify_certificate(
                european_trust(), NULL, spliced(real, offset, 1, BYTES(real.data[offset] ^ 1)));
            cr_assert(result == NULL || result->verdict < TACHO_AUTHENTIC, "%s at %zu", names[i],
                      offset);
            tacho_verification_free(result);
        }
    }
}

Test(corpus, sample_certificates_hold_under_their_own_roots_only)
{
    const char *samples = corpus_path("certs/jrc-sample");
    size_t count = 0;
    for (const char **path = files_in(samples); *path != NULL; path++) {
        count += text_ends_with_any_case(*path, ".cert");
    }
    cr_assert_eq(
        count_verdicts(
            run_tacho("verify", "--json", "--trust", corpus_path("certs/roots"), samples).out,
            "authentic"),
        count);
    cr_assert_eq(count_verdicts(run_tacho("verify", "--json", samples).out, "untrusted"), count);
    assert_contains(run_tacho("verify", corpus_path("certs/msca/g2-fin-1246494e2affff01.bin")).out,
                    "Member State authority 1246494E2AFFFF01 (FIN, key 42)");
}

Test(corpus, a_link_certificate_leads_to_the_root_before)
{
    const char *first_root = corpus_path("certs/roots/jrc-sample-root-1.bin");
    const char *older_root = corpus_path("certs/roots/test-root-g1.bin");
    const char *card = corpus_path("clean/driver-g2v2-link.ddd");
    expect_status(0, run_tacho("verify", "--trust", first_root, "--trust", older_root, card));
    tacho_file *file = parsed(contents_of(card), 0);
    const file_block *link = file_best_block(file, EF_LINK_CERTIFICATE);
    size_t last = link->about.offset + link->about.size - 1;
    const char *broken = write_scratch(
        "broken.ddd", spliced(file->bytes, last, 1, BYTES(file->bytes.data[last] ^ 1)));
    assert_contains(
        expect_status(1, run_tacho("verify", "--trust", first_root, "--trust", older_root, broken))
            .out,
        "invalid");
    /* Two roots on, with the links given beside the first. */
    expect_status(
        0, run_tacho("verify", "--trust", corpus_path("certs/jrc-sample/ERCA_2-to-ERCA_3.cert"),
                     "--trust", corpus_path("certs/jrc-sample/ERCA_1-to-ERCA_2.cert"), "--trust",
                     first_root, "--trust", older_root, corpus_path("clean/workshop-g2v2.ddd")));
}

Test(corpus, views_show_the_genuine_duplicate_even_if_the_forgery_has_a_signature)
{
    tacho_file *clean = parsed(contents_of(corpus_path("clean/driver-g1.ddd")), 0);
    const file_block *genuine = file_best_block(clean, EF_IDENTIFICATION);
    tacho_bytes forgery =
        spliced(whole_block(clean, genuine), 5 + 65 + 1, 6, bytes_of_text("FORGED"));
    const char *const paths[] = {
        write_scratch("forged.ddd", spliced(clean->bytes, genuine->about.offset, 0, forgery)),
        corpus_path("damaged/forged-duplicate.ddd")};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        outcome shown = expect_status(
            0, run_tacho("info", "--json", "--trust", corpus_path("certs/roots"), paths[i]));
        cr_assert_str_eq(string_in(json_of(shown.out), "surname"),
                         tacho_file_summary(clean)->surname);
        assert_contains(shown.err, "not authentic (invalid)");
        cr_assert_null(strstr(
            run_tacho("decode", "--trust", corpus_path("certs/roots"), paths[i]).out, "FORGED"));
    }
}
