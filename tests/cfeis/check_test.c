/* Lines, transactions and the forms of values. */
#include "cfeis/submissions.h"
#include "cfeis/transaction.h"

#define CAR_LINE "C1A7702 2001 03 415 01 INVENTED COUPE"

Test(check, a_transaction_needs_its_opening_and_its_end)
{
    assert_errors("C2\nZZ", "1 misplaced -\n2 misplaced -\n");
    assert_errors("C1\nC2", "2 no-end -\n");
    assert_errors("C1\nC2\nC1\nZZ", "2 no-end -\n");
    assert_errors("C1\nT1\nZZ", "1 no-end -\n");
    assert_errors("C1\nTC\nC2\nZZ\nZZ", "2 misplaced -\n5 misplaced -\n");
    assert_findings(CAR_LINE "\n\n", "1 error no-end -\n2 warning unknown-record -\n");
    assert_findings(CAR_LINE "\nc2\n C2\nZZ",
                    "2 error unknown-record -\n3 error unknown-record -\n");
}

Test(check, three_records_may_open_or_follow)
{
    assert_errors("FS\nZZ\nE2\nZZ\nP2\nZZ", "");
    assert_errors("F1\nFS\nZZ\nE1\nE2\nE2\nZZ\nP1\nP2\nZZ", "");
    assert_errors("E1\nP2\nZZ", "1 no-end -\n");
    assert_errors("E2\nE1\nZZ", "1 no-end -\n");
}

Test(check, a_record_is_judged_by_its_own_process_or_the_opening_one)
{
    assert_errors("T1A\nT2|Test Lab Site Code=\nZZ", "2 missing Test Lab Site Code\n");
    assert_errors("T1M\nT2|Test Lab Site Code=\nZZ", "");
    assert_errors("V1M\nVFA|Fuel System MFR/Model=\nZZ", "2 missing Fuel System MFR/Model\n");
    assert_errors("V1A\nVFM|Fuel System MFR/Model=\nZZ", "");
    assert_findings(sketch("E1D\nE2M\nET\nZZ"), "");
    assert_findings(sketch("E1M\nE2D\nET\nZZ"), "3 warning not-available Input Record Type\n");
    assert_errors("C1Q\nC2\nZZ", "1 unknown-code Process Code\n");
}

static const char *with_value(const char *before, const char *field, const char *value)
{
    const char *found = findings_in(sketch(formatted("%s|%s=%s\nZZ", before, field, value)));
    return found[0] == '\0'
               ? ""
               : formatted("%.*s", (int)strlen(found + 2) - (int)strlen(field) - 2, found + 2);
}

Test(check, numbers)
{
    static const char *const cases[][2] = {{"012.5", ""},
                                           {" 12.5", ""},
                                           {"100.0", ""},
                                           {"+.5", ""},
                                           {"1.125", ""},
                                           {"100.1", "error out-of-range"},
                                           {"-00.1", "error out-of-range"},
                                           {"00012", "warning no-point"},
                                           {"1 2.5", "error not-a-number"},
                                           {"1.2.5", "error not-a-number"},
                                           {"1e1", "error not-a-number"},
                                           {".", "error not-a-number"},
                                           {"-", "error not-a-number"},
                                           {"*", "error not-a-number"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_str_eq(with_value("C1", "Import Content", cases[i][0]), cases[i][1], "%s",
                         cases[i][0]);
    }
    cr_assert_str_eq(with_value("C1", "Car Line Code", "1.0"), "error not-a-number");
    cr_assert_str_eq(with_value("C1", "Car Line Code", "-12"), "warning out-of-range");
    cr_assert_str_eq(with_value("S1\nS3", "Non-Cruise Declutch Speed", "*"), "");
}

Test(check, dates)
{
    static const char *const good[] = {"19700101", "21001231", "20000229", "02292000",
                                       "12311970", "02/29/00", "12/31/69"};
    static const char *const bad[] = {"19691231", "21010101", "21000229", "19971301", "31121997",
                                      "31/12/97", "02/29/97", "97-01-31", "1/31/97",  "970131"};
    for (size_t i = 0; i < COUNT_OF(good); i++) {
        cr_assert_str_eq(with_value("T1", "Test Date", good[i]), "", "%s", good[i]);
    }
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        cr_assert_str_eq(with_value("T1", "Test Date", bad[i]), "error bad-date", "%s", bad[i]);
    }
}

Test(check, codes_match_as_numbers_or_without_blanks)
{
    cr_assert_str_eq(with_value("C1", "Class Code", "3"), "");
    cr_assert_str_eq(with_value("C1", "Class Code", "20"), "warning unknown-code");
    cr_assert_str_eq(with_value("T1\nTR", "Unrounded Emission Result Name", "MFR FE"), "");
    cr_assert_str_eq(with_value("E1M\nES", "Exhaust Emission Standard Code", "QB"), "");
    cr_assert_str_eq(with_value("E1M\nES", "Exhaust Emission Standard Code", "7"), "");
    cr_assert_str_eq(with_value("E1M\nES", "Exhaust Emission Standard Code", "Q1"),
                     "error unknown-code");
    cr_assert_str_eq(with_value("E1M\nES", "Exhaust Emission Standard Code", "33"),
                     "error unknown-code");
}

Test(check, a_field_of_doubtful_place_is_found_in_its_window)
{
    assert_findings("S1      M A7702SCH1\nS7         021\nSP 160 012.0\nSP007 0012.0\nZZ", "");
    assert_findings("S1M  X    A7702SCH1\nS7 021 X\nZZ",
                    "1 warning outside-fields -\n2 warning outside-fields -\n");
    assert_findings("S1M       A7702SCH1\nSP 161 012.0\nZZ",
                    "2 error out-of-range Shift Point Number\n");
    assert_findings("S1M       A7702SCH1\nS2 OLD\nS2\t\nS3X\nZZ",
                    "2 warning outside-fields -\n3 error outside-fields -\n"
                    "4 error outside-fields -\n");
}

static tacho_bytes widened(const char *text, size_t unit, bool big_endian, bool marked)
{
    byte_buffer wide = {0};
    for (size_t i = marked ? 0 : 1; i <= strlen(text); i++) {
        uint32_t character = i == 0 ? 0xFEFF : (uint8_t)text[i - 1];
        buffer_number(
            &wide, big_endian ? character : __builtin_bswap32(character) >> (32 - 8 * unit), unit);
    }
    return kept(&wide);
}

Test(check, files_from_editors_are_read_with_a_warning)
{
    const char *warned = "1 warning not-ascii -\n";
    assert_findings(CAR_LINE "   \r\nZZ\r\n\x1A", "");
    assert_findings("\xEF\xBB\xBF" CAR_LINE "\nZZ\n", warned);
    assert_findings(CAR_LINE "\rZZ\r", warned);
    for (unsigned i = 0; i < 8; i++) {
        tacho_bytes wide = widened(CAR_LINE "\r\nZZ\r\n", i & 1 ? 4 : 2, i & 2, i & 4);
        cr_assert_str_eq(findings_in_bytes(wide), warned, "%u", i);
    }
}

Test(check, a_foreign_letter_is_one_error_and_shifts_nothing)
{
    const char *rest = "                             D 012.5\nZZ";
    const char *expected = "1 error not-ascii Full Carline Name\n";
    assert_findings(formatted("C1A7702 2001 03 415 01 INVENTED COUP\xC3\x89        %s", rest),
                    expected);
    assert_findings(formatted("C1A7702 2001 03 415 01 INVENTED COUP\xC9        %s", rest),
                    expected);
}

Test(check, what_is_no_text_is_refused)
{
    cr_assert_str_eq(findings_in_bytes(BYTES('Z', 'Y', 'X', 'W', '\n', 'a', 0)),
                     "1 error unknown-record -\n"
                     "input, line 2: it has a zero byte, so the file is not text");
    assert_contains(findings_in("  \n"), "input is empty");
}

Test(check, a_line_may_be_of_any_length)
{
    assert_findings(formatted("%s%100000s\nZZ", CAR_LINE, ""), "");
    assert_findings(formatted("%s%100000s\nZZ", CAR_LINE, "X"), "1 error outside-fields -\n");
}

Test(check, a_transaction_longer_than_memory_holds_is_checked_whole)
{
    byte_buffer text = {0};
    const char *model = sketch("GM|Transmission Class=5");
    for (int round = 0; round < 2; round++) {
        buffer_text(&text, sketch("G1"));
        for (size_t i = 0; i < 3 * CFEIS_LINES_HELD; i++) {
            buffer_text(&text, model);
        }
        buffer_text(&text, sketch("GM|Transmission Class=6\nG2|Transmission Class=5\nZZ"));
    }
    const char *submission = (const char *)kept(&text).data;
    assert_findings(submission, formatted("%d error broken-link Transmission Class\n"
                                          "%d error broken-link Transmission Class\n",
                                          3 * CFEIS_LINES_HELD + 2, 6 * CFEIS_LINES_HELD + 6));
    cr_assert_eq(occurrences(decoded(submission), "\"GM\""), 6 * CFEIS_LINES_HELD + 2);
}
