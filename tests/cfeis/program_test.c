/* The built program, as a user meets it. */
#include "cfeis/submissions.h"

static void write_text(const char *name, const char *text)
{
    write_scratch(name, bytes_of_text(text));
}

Test(program, a_finding_says_where_and_what_is_allowed)
{
    write_text("bad.txt", sketch("G1\nG2|Drive System=A\nZZ"));
    cr_assert_str_eq(expect_status(1, run_cfeis("check", "bad.txt")).out,
                     "bad.txt:2: error: G2 Drive System, column 10: 'A' is not a known code; "
                     "allowed: 4, F or R [unknown-code; inferred from the scan]\n"
                     "bad.txt: 1 error; 0 warnings; 3 records in 1 transaction\n");
    cr_assert_str_eq(expect_status(1, run_cfeis("check", "bad.txt", "--json")).out,
                     "{\"file\":\"bad.txt\",\"line\":2,\"firstColumn\":10,\"lastColumn\":10,"
                     "\"record\":\"G2\",\"field\":\"Drive System\",\"problem\":\"unknown-code\","
                     "\"severity\":\"error\",\"confidence\":\"inferred\","
                     "\"message\":\"'A' is not a known code; allowed: 4, F or R\"}\n");
}

Test(program, the_worst_file_decides_the_status)
{
    write_text("warned.txt", sketch("P1\nZZ"));
    write_text("bad.txt", sketch("C1"));
    write_text("empty.txt", "");
    write_text("letter.txt", "Dear reader,\n");
    assert_contains(expect_status(0, run_cfeis("check", "warned.txt")).out,
                    "conforms to the 1996 layouts as recovered; 1 warning");
    expect_status(1, run_cfeis("check", "bad.txt", "warned.txt"));
    outcome ended = expect_status(3, run_cfeis("check", "absent.txt", "bad.txt", "empty.txt", "."));
    assert_contains(ended.out, "bad.txt: 1 error");
    assert_contains(ended.err, "cannot read absent.txt");
    assert_contains(ended.err, "empty.txt is empty");
    assert_contains(ended.err, "cannot read .: Is a directory");
    assert_contains(expect_status(3, run_cfeis("decode", "letter.txt")).err, "is no submission");
}

Test(program, wrong_usage_is_named)
{
    assert_contains(expect_status(0, run_cfeis("check", "--help")).out, "cfeis encode");
    assert_contains(expect_status(0, run_cfeis("--version")).out, "cfeis " TACHO_VERSION);
    assert_contains(expect_status(2, run_program(CFEIS_PROGRAM)).err, "usage");
    assert_contains(expect_status(2, run_cfeis("verify", "a")).err, "no command 'verify'");
    assert_contains(expect_status(2, run_cfeis("check")).err, "a file must follow");
    assert_contains(expect_status(2, run_cfeis("check", "--fast", "a")).err, "no option '--fast'");
    assert_contains(expect_status(2, run_cfeis("check", "-xy", "a")).err, "no option '-x'");
    assert_contains(expect_status(2, run_cfeis("check", "-o", "b", "a")).err, "-o is no option");
    assert_contains(expect_status(2, run_cfeis("decode", "a", "--csv")).err, "a value must follow");
    assert_contains(expect_status(2, run_cfeis("decode", "--csv", "C12", "a")).err, "no 'C12'");
}

Test(program, encoding_writes_all_or_nothing)
{
    const char *good = "C1D7702 2001 03 415\nZZ\n";
    write_text("good.json", decoded(good));
    write_text("bad.json", decoded("C1D7702 1901 03 415\nZZ\n"));
    expect_status(0, run_cfeis("encode", "good.json", "-o", "out.txt"));
    cr_assert_str_eq(text_of(scratch("out.txt")), good);
    outcome ended = expect_status(1, run_cfeis("encode", "bad.json", "good.json", "-o", "out.txt"));
    assert_contains(ended.err, "bad.json:1: error: C1 Model Year");
    cr_assert_str_eq(text_of(scratch("out.txt")), good);
    cr_assert_str_eq(expect_status(1, run_cfeis("encode", "good.json", "bad.json")).out, "");
    expect_status(2, run_cfeis("encode", "good.json", "-o", "./good.json"));
    expect_status(3, run_cfeis("encode", "good.json", "-o", "out.txt/below"));
    expect_status(3, run_cfeis("encode", "out.txt"));
}

Test(program, it_works_in_a_pipe)
{
    write_text("a.txt", "C1D7702 2001  3 415\r\nZZ\r\n");
    const char *pipe = "\"$0\" decode - <a.txt | \"$0\" encode -";
    cr_assert_str_eq(expect_status(0, run_program("sh", "-c", pipe, CFEIS_PROGRAM)).out,
                     "C1D7702 2001 03 415\nZZ\n");
    expect_status(3, run_program("sh", "-c", "\"$0\" decode a.txt >/dev/full", CFEIS_PROGRAM));
}

Test(program, no_control_character_reaches_the_terminal)
{
    const char *name = "\033[2J.txt";
    write_text(name, "\033[\nC1D7702 \033[2J 03 415 \033\nZZ\n");
    const outcome ends[] = {run_cfeis("check", name), run_cfeis("check", "--json", name),
                            run_cfeis("decode", name), run_cfeis("decode", "--csv", "C1", name)};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        assert_contains(ends[i].out, "[2J");
        cr_assert(strchr(ends[i].out, '\033') == NULL && strchr(ends[i].err, '\033') == NULL);
    }
}

Test(program, it_needs_none_of_the_librarys_dependencies)
{
    const char *headers = expect_status(0, run_program("objdump", "-p", CFEIS_PROGRAM)).out;
    assert_contains(headers, "libc.so");
    cr_assert(!strstr(headers, "pcsc") && !strstr(headers, "serialport") &&
              !strstr(headers, "crypto"));
}

static const char *errors_reported(const char *path, int status)
{
    json_t *findings = json_lines(expect_status(status, run_cfeis("check", "--json", path)).out);
    const char *errors = "";
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        if (text_equal(string_in(finding, "severity"), "error")) {
            errors = formatted("%s%ld %s %s\n", errors, number_in(finding, "line"),
                               string_in(finding, "field"), string_in(finding, "problem"));
        }
    }
    return errors;
}

Test(corpus, each_file_gives_exactly_its_errors)
{
    size_t count = 0;
    for (const char ***row = rows_of(corpus_path("cfeis/expected.tsv")); *row != NULL; row++) {
        const char **cells = *row;
        const char *path = corpus_path(formatted("cfeis/%s", cells[0]));
        bool valid = text_equal(cells[3], "none");
        cr_assert_str_eq(errors_reported(path, valid ? 0 : 1),
                         valid ? "" : formatted("%s %s %s\n", cells[1], cells[2], cells[3]), "%s",
                         path);
        if (valid) {
            cr_assert_str_eq(encoded(decoded(text_of(path))), text_of(path), "%s", path);
        }
        count++;
    }
    cr_assert_geq(count, 12);
}

Test(program, the_example_has_no_finding)
{
    const char *example = text_of(source_path("tests/cfeis/example.txt"));
    assert_findings(example, "");
    cr_assert_eq(json_array_size(json_lines(decoded(example))), CFEIS_SUBSYSTEM_COUNT);
}
