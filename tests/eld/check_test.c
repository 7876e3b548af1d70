/* The handbook's examples and messages. */
#include <unistd.h>

#include "eld/check_values.h"
#include "eld/logs.h"

Test(check, the_sound_examples_of_the_handbook)
{
    cr_expect_eq(eld_weight(bytes_of_text("012, ABC, xyz!")), 3 + 17 + 18 + 19 + 72 + 73 + 74);
    unsigned weight =
        eld_weight(bytes_of_text("1 1 051217 134410 123 2.4 34.21 -87.07 ZZZZZ12345 Jon_Doe"));
    cr_expect_eq(weight, 587);
    cr_expect_eq(eld_event_check(weight), 0x99);
    cr_expect_eq(eld_file_check(2470), 0xDEA9);
    static const struct {
        const char *line;
        uint8_t check;
    } lines[] = {{"0123,1,1,1,1,051217,134410,123,2.4,34.21,-87.07,1,1,1,0,0,99", 0xD5},
                 {"DOE,JON,Jon_Doe,MA,S1326545", 0xDF},
                 {",,,", 0x96},
                 {"5555555,FMCSA TRUCKING INC,7,000000,04", 0x58},
                 {"ABC12345,0", 0xBC},
                 {"051217,154410,34.21,-87.07,123456,3086.4", 0xDD},
                 {"1,D,DOE,JON", 0x33},
                 {"1,MA12345, ABCDEFG1534567890", 0x41},
                 {"0124,1,FBITH741121,021317,100127,624542,18230.0", 0x08}};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        cr_expect_eq(eld_line_check(eld_weight(bytes_of_text(lines[i].line))), lines[i].check, "%s",
                     lines[i].line);
    }
    cr_expect_eq(vin_check_digit(bytes_of_text("ABCDEFG1534567890")), '5');
    cr_expect_eq(vin_check_digit(bytes_of_text("1FUJGHDV0CLBP8834")), '0');
    cr_expect_eq(vin_check_digit(bytes_of_text("1FUJGHDV0CLBO8834")), 0);
}

/* "Message@line:start-end", with W: or I: before what is no error. */
static const char *messages_of(const tacho_eld *log)
{
    byte_buffer text = {0};
    const tacho_eld_check *check = tacho_eld_checked(log);
    for (const tacho_eld_message *one = check->messages;
         one < check->messages + check->message_count; one++) {
        buffer_printf(&text, "%s%s%s@%u:%u-%u", text.size > 0 ? "|" : "",
                      one->severity == TACHO_ELD_ERROR     ? ""
                      : one->severity == TACHO_ELD_WARNING ? "W:"
                                                           : "I:",
                      one->message, one->line, one->start, one->end);
    }
    return (const char *)kept(&text).data;
}

static const char *const cases[][3] = {
    {"Doe,Jon,Jon_Doe", " Doe , Jon,Jon_Doe", ""},
    {"T7,1FUJGHDV0CLBP8834,TR1,#", "T7,-1FUJGHDV0CLBP8834,,#", ""},
    {"Shut Down", "Shut-Down", ""},
    {"Actions:", "Actions", ""},
    {"$\n", "$", ""},
    {"120000,300,5.5", "120000,,", ""},
    {"0,1.0,34.21,-87.07", ",,34.2,-87.1", ""},
    {"060000,1200,290.0,#", "060000,,,#", ""},
    {"0013,1,1,1,3,101226", "d,1,1,1,3,022924", ""},
    {"300,5.5,35.00,-88.00", "9999,99999.9,E,E", ""},
    {"070000,0,1.0", "070000,,1.0", "W:Missing Required Field@15:28-28"},
    {"Invented Haulage", "  ", "Missing Required Field@5:9-10"},
    {"Doe,Jon,Jon_Doe", "D,Jon,Jon_Doe", "Invalid Field Length@2:1-1"},
    {"0123456789ABCDEFG", "0123456789ABCDE", "Invalid Field Length@8:13-27"},
    {",MA,", ",XX,", "Invalid Value@2:17-18"},
    {"Haulage,8", "Haulage,9", "Invalid Value@5:26-26"},
    {"0013,1,1,1,3", "0013,1,1,2,3", "Invalid Value@15:12-12"},
    {"0013,1,1,1,3", "0013,1,1,4,3", "Invalid Value@15:10-10"},
    {"ZZ01", "zz01", "Invalid Field Format@8:1-4"},
    {"TR1,#", "A B C D,#", "Invalid Field Format@4:22-28"},
    {"300,5.5", "300,5.55", "Invalid Field Format@14:32-35"},
    {"300,5.5", "300,NA", "Invalid Decimal@14:32-33"},
    {"300,5.5", "300.0,5.5", "Invalid Integer@14:28-32"},
    {"300,5.5", "10000,5.5", "Field Value is Outside Valid Range@14:28-32"},
    {"000000,05", "000000,12", "Field Value is Outside Valid Range@5:35-36"},
    {"35.00", "90.01", "Field Value is Outside Valid Range@14:36-40"},
    {"35.00", "35", "Invalid Coordinate Value@14:36-37"},
    {"0014", "00G4", "Invalid Hex Value@14:1-4"},
    {"101226,070000", "022926,070000", "Invalid Date@15:14-19"},
    {"101226,070000", "101226,240000", "Invalid Time@15:21-26"},
    {"1,T7,1FUJGHDV0", "1,T7,1FUJGHDV1", "W:Invalid VIN@12:6-22"},
    {"1,D,Doe,Jon", "1,D,Mu\u00f1oz,Jos\u00e9",
     "W:Invalid Character@10:7-7|W:Invalid Character@10:14-14"},
    {"1,D,Doe,Jon", "1,D,Mu\xf1oz,Jon", "W:Invalid Character@10:7-7"},
    {"101126,1,#", "101126,2,#", "Missing CMV@20:29-29"},
    {"-88.00,0,1,1", "-88.00,0,1,3", "Missing ELD User@14:53-53"},
    {"BOL 1,0,#", "\"BOL 1\",0,#", "Unexpected Quote Delimiters@6:1-7"},
    {"BOL 1,0,#", "BOL, 1,0,#", "Incorrect Number of Line Value(s)@6:1-11"},
    {"User List:\n", "\nUser List:\n", "W:Unexpected Empty Line@9:0-0"},
    {"$\n", "$\nmore\n", "Unexpected Line@29:1-4"},
    {"$\n", "0000\n", "Incorrect File Data Check Value@28:1-4"},
    {"$\n", "", "Missing File Line@0:0-0"},
    {",,,#\n", "", "Missing File Line@0:0-0"},
    {"BOL 1,0,#\n", "", "Missing File Line@0:0-0"},
    {"Unidentified Driver Profile Records:\n", "", "Missing File Section@0:0-0"},
    {"CMV List:", "CMV list:", "Missing File Section@0:0-0|Unexpected Line@11:1-9"},
    {"End of", "CMV List:\nEnd of", "Duplicate File Section@27:1-9"},
    {"Events:\n", "Events:\n0016,1,L,101226,130000,,,1,#\n",
     "I:File Contains Malfunction Events@22:1-29"},
};

Test(check, each_defect_has_its_one_message_with_line_and_columns)
{
    cr_assert_str_empty(messages_of(log_of(SAMPLE)));
    cr_assert(tacho_eld_checked(log_of(SAMPLE))->is_consistent);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *found = messages_of(log_of(replaced(SAMPLE, cases[i][0], cases[i][1])));
        cr_expect_str_eq(found, cases[i][2], "%s: %s", cases[i][1], found);
    }
    cr_expect_str_eq(messages_of(log_of(" \n")), "Empty File@0:0-0");
    cr_expect_str_eq(messages_of(log_of("ELD File Header Segment:Doe,Jon")), "No Lines@0:0-0");
}

Test(check, a_changed_line_gives_one_message_and_a_wrong_event_check_none)
{
    const tacho_eld *log =
        log_of_bytes(bytes_of_text(replaced(sealed(SAMPLE), "070000", "080000")));
    cr_expect_str_eq(messages_of(log), "Incorrect Line Data Check Value@15:60-61");
    cr_expect(log->check.file_check_ok && log->check.bad_line_checks == 1);
    log = log_of(replaced(SAMPLE, "@", "3F"));
    cr_expect_eq(log->check.status, TACHO_ELD_VALID);
    cr_expect(log->check.bad_event_checks == 1 && !log->check.is_consistent);
}

Test(check, unidentified_rows_must_agree_on_one_username)
{
    const char *rows = "Records:\n0003,1,1,1,4,101126,221500,9,0.2,X,X,0,1,0,@,#\n"
                       "0002,1,1,1,3,101126,220000,0,0.0,X,X,0,1,0,@,#\n"
                       "0001,1,1,1,4,101126,210000,0,0.0,X,X,0,1,0,@,#\n";
    cr_expect(log_of(replaced(SAMPLE, "Records:\n", rows))->check.is_consistent);
    const tacho_eld *log = log_of(replaced(SAMPLE, "Records:\n", replaced(rows, "@", "00")));
    cr_expect(log->check.bad_unidentified_checks == 1 && log->check.bad_event_checks == 0);
}

Test(check, the_status_counts_the_messages_that_are_left_out)
{
    byte_buffer text = {0};
    buffer_fill(&text, '\n', 20000);
    buffer_text(&text, replaced(SAMPLE, ",MA,", ",XX,"));
    const tacho_eld_check *check = tacho_eld_checked(log_of((const char *)kept(&text).data));
    cr_expect_eq(check->status, TACHO_ELD_ERROR);
    cr_expect_eq(check->messages_left_out, 10000);
    cr_expect_str_eq(check->messages[check->message_count - 1].message, "Invalid Value");
}

Test(check, the_command_exits_with_1_only_for_an_error)
{
    write_scratch("in/good.csv", bytes_of_text(sealed(SAMPLE)));
    write_scratch("in/warning.csv", bytes_of_text(sealed("\n" SAMPLE)));
    write_scratch("in/other.txt", bytes_of_text("no log"));
    write_scratch("bad.csv", bytes_of_text(sealed(replaced(SAMPLE, ",MA,", ",\033[,"))));
    const char *shown = expect_status(0, run_tacho("eld", "check", "in")).out;
    assert_contains(shown, "good.csv: Valid, consistent, 3 events");
    cr_expect(strstr(shown, "authentic") == NULL && strstr(shown, "other") == NULL);
    cr_expect_null(strchr(expect_status(1, run_tacho("eld", "check", "bad.csv")).out, '\033'));
    json_t *line = json_of(expect_status(1, run_tacho("eld", "check", "--json", "bad.csv")).out);
    json_t *message = json_array_get(json_object_get(line, "messages"), 0);
    cr_expect_str_eq(string_in(line, "status"), "Error");
    cr_expect(number_in(message, "line") == 2 && number_in(message, "end") == 18);
    assert_contains(expect_status(0, run_tacho("eld", "info", "bad.csv")).err, "status Error");
    assert_contains(expect_status(3, run_tacho("eld", "info", "in/other.txt")).err, "no ELD");
    cr_assert_eq(truncate(scratch("bad.csv"), TACHO_ELD_LARGEST_FILE + 1), 0);
    assert_contains(expect_status(3, run_tacho("eld", "check", "bad.csv")).err, "64 MiB");
}
