/* Writing, naming, signing, and the USB drive. */
#include <sys/stat.h>

#include "eld/key.h"
#include "eld/logs.h"

#define OUTLINE                                                                                    \
    "{\"driver\":{\"lastName\":\"O'Ne\u00efl\",\"firstName\":\"Al\",\"username\":\"Jon_Doe\","     \
    "\"licenceState\":\"WA\",\"licenceNumber\":\"X7\"},\"vehicle\":{\"powerUnit\":\"T7\"},\n"      \
    "\"carrier\":{\"usdotNumber\":12,\"name\":\"Haul, Inc\",\"basis\":8,\"dayStart\":\"00:00\","   \
    "\"hoursWest\":8},\"shipping\":{\"exempt\":false},\"created\":{\"date\":\"2026-10-12\","       \
    "\"time\":\"18:00\",\"latitude\":\"X\",\"longitude\":\"X\",\"totalMiles\":1,"                  \
    "\"totalHours\":2},\"device\":{\"registrationId\":\"ZZ01\",\"identifier\":\"INVENT\","         \
    "\"authenticationValue\":\"0123456789ABCDEFG\"},\"vehicles\":[{\"powerUnit\":\"OLD\"},"        \
    "{\"powerUnit\":\"T7\"}],\"events\":[\n"
#define JSON_EVENT(id, type, code, time)                                                           \
    "{\"id\":" id ",\"status\":1,\"origin\":1,\"type\":" type ",\"code\":" code                    \
    ",\"date\":\"2026-10-12\",\"time\":\"" time "\",\"miles\":5,\"hours\":1,\"latitude\":34.26,"   \
    "\"longitude\":-87,\"distance\":0,\"vehicle\":2,\"user\":1,\"malfunction\":false,"             \
    "\"diagnostic\":0}"
#define DRAFT                                                                                      \
    OUTLINE JSON_EVENT("10", "1", "3", "06:00") ",\n" JSON_EVENT(                                  \
        "11", "3", "1", "07:00") ",\n" JSON_EVENT("12", "2", "1", "08:00") "]}"

static tacho_eld *written(const char *json, tacho_eld_writing options)
{
    tacho_eld *log = NULL;
    assert_ok(
        tacho_eld_write((const uint8_t *)json, strlen(json), "a.json", &options, &log, &error));
    free_at_exit(free_log, log);
    return log;
}

static const char *text_in(const tacho_eld *log)
{
    return (const char *)joined(tacho_eld_bytes(log), BYTES(0)).data;
}

static void expect_refusal(const char *json, const char *cause)
{
    tacho_eld *log = NULL;
    tacho_error error;
    cr_assert_neq(
        tacho_eld_write((const uint8_t *)json, strlen(json), "a.json", NULL, &log, &error),
        TACHO_OK);
    assert_contains(error.message, cause);
}

Test(write, decoding_and_writing_gives_the_same_bytes)
{
    const tacho_eld *logs[] = {log_of(SAMPLE), log_of(replaced(SAMPLE, "@", "3F")),
                               log_of(replaced(SAMPLE, "300,5.5", "0300,05.5")),
                               invented_week(NULL)};
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        const tacho_eld *again =
            written(view_of(logs[i], TACHO_ELD_DECODE), (tacho_eld_writing){0});
        cr_expect_str_eq(text_in(again), text_in(logs[i]), "%zu", i);
    }
}

Test(write, a_makers_json_is_put_in_order_checked_and_kept_private)
{
    const tacho_eld *log = written(DRAFT, (tacho_eld_writing){.comment = "a,b"});
    const char *wanted = sealed(
        "ELD File Header Segment:\nO'Neil,Al,Jon_Doe,WA,X7,#\n,,,#\nT7,,,#\n12,Haul; "
        "Inc,8,000000,08,#\n"
        ",0,#\n101226,180000,X,X,1,2.0,#\nZZ01,INVENT,0123456789ABCDEFG,a;b,#\n"
        "User List:\n1,D,O'Neil,Al,#\n2,D,Unidentified,Driver,#\nCMV List:\n1,T7,,#\n2,OLD,,#\n"
        "ELD Event List:\n000C,1,1,2,2,101226,080000,,,34.3,-87.0,0,1,1,0,0,@,#\n"
        "000B,1,1,3,1,101226,070000,,,34.3,-87.0,0,1,1,0,0,@,#\n"
        "000A,1,1,1,3,101226,060000,5,1.0,34.26,-87.00,0,1,1,0,0,@,#\n"
        "ELD Event Annotations or Comments:\nDriver's Certification/Recertification Actions:\n"
        "Malfunctions and Data Diagnostic Events:\nELD Login/Logout Report:\n"
        "CMV Engine Power-Up and Shut Down Activity:\nUnidentified Driver Profile Records:\n"
        "End of File:\n$\n");
    cr_expect_str_eq(text_in(log), wanted);
    cr_expect_str_eq(eld_file_name(log, "A1").text, "ONeil0707101226-A10000000");
}

Test(write, what_would_be_invalid_or_lost_is_refused_with_its_place)
{
    expect_refusal(replaced(DRAFT, "\"code\":3", "\"code\":7"),
                   "line 3, events[0]: the event code '7'");
    expect_refusal(replaced(DRAFT, "08:00", "8 o'clock"), "line 5, events[2]: the time");
    expect_refusal(replaced(DRAFT, "\"miles\":5", "\"miles\":5.5"),
                   "'miles' must be a whole number");
    expect_refusal(replaced(DRAFT, "\"miles\"", "\"mile\""), "no key 'mile'");
    expect_refusal(replaced(DRAFT, "\"events\"", "\"event\""), "the key 'event'");
    expect_refusal(replaced(DRAFT, "\"Al\"", "\"\u674e\""), "U+674E");
    expect_refusal(replaced(DRAFT, "\"Al\"", "\"\xc0\xeb\""), "UTF-8");
    expect_refusal(replaced(DRAFT, "2026-10-12", "1999-10-12"), "created: the date");
    expect_refusal(replaced(DRAFT, "0123456789ABCDEFG", ""), "key");
    expect_refusal(view_of(log_of(SAMPLE "stray\n"), TACHO_ELD_DECODE), "unread");
}

Test(write, a_period_is_cut_out_without_cutting_duty)
{
    tacho_eld *month = NULL;
    assert_ok(eld_invent(&(invented_log){at("2026-10-12"), 21, 1, NULL}, &month, &error));
    free_at_exit(free_log, month);
    const char *json = view_of(month, TACHO_ELD_DECODE);
    const tacho_eld *log = written(json, (tacho_eld_writing){.for_roadside = true});
    cr_expect(log->summary.first_day == at("2026-10-05") && log->days.count == 8);
    log = written(json,
                  (tacho_eld_writing){.first_day = at("2026-09-28"), .last_day = at("2026-09-29")});
    cr_expect(log->days.items[1].is_certified && log->days.items[2].driving == 0);
    cr_expect_eq(log->days.items[1].driving, month->days.items[8].driving);
    log = written(view_of(log_of(replaced(SAMPLE, "8,000000", "8,100000")), TACHO_ELD_DECODE),
                  (tacho_eld_writing){.last_day = at("2026-10-11")});
    cr_expect_str_eq(statuses_of(log), "06:30 on-duty 07:00 driving 12:00 off-duty 18:00");
}

Test(write, the_name_follows_the_rule_and_no_file_is_replaced)
{
    const tacho_eld *lee =
        log_of(replaced(SAMPLE, "Doe,Jon,Jon_Doe,MA,S1326545", "Lee,Al,al.lee,MA,Z9999999999995"));
    cr_expect_str_eq(eld_file_name(lee, "").text, "Lee__9513101226-000000000");
    write_scratch("a.json", bytes_of_text(view_of(lee, TACHO_ELD_DECODE)));
    assert_contains(run_tacho("eld", "write", "a.json", "-o", "out").out, "-000000000.csv");
    assert_contains(run_tacho("eld", "write", "a.json", "-o", "out").out, "-000000001.csv");
    expect_status(3, run_tacho("eld", "write", "a.json", "-o", "out", "--suffix", "0"));
    expect_status(2, run_tacho("eld", "write", "a.json", "--suffix", "../x"));
    expect_status(3, run_tacho("eld", "write", "a.json", "-o", files_in(scratch("out"))[0]));
    cr_expect_eq(count_files(scratch("out")), 2);
}

static bool verifies(const tacho_eld *log, const tacho_eld_key *key)
{
    bool is_signed = true;
    assert_ok(tacho_eld_verify(log, key, &is_signed, &error));
    return is_signed;
}

Test(write, a_signature_covers_what_the_checks_miss)
{
    const tacho_eld_key *keys[] = {maker_key("rsa", false), maker_key("ec", true)};
    for (size_t i = 0; i < 2; i++) {
        const tacho_eld *log =
            written(view_of(log_of(SAMPLE), TACHO_ELD_DECODE), (tacho_eld_writing){.key = keys[i]});
        const char *text = text_in(log);
        cr_expect(log->check.is_consistent && verifies(log, keys[i]) &&
                  !verifies(log, keys[1 - i]));
        const tacho_eld *swapped =
            log_of_bytes(bytes_of_text(replaced(text, "120000,300", "210000,300")));
        cr_expect(swapped->check.is_consistent && !verifies(swapped, keys[i]));
        for (size_t at = 0; i == 1 && text[at] != '\0'; at++) {
            tacho_bytes changed =
                spliced(bytes_of_text(text), at, 1, BYTES(text[at] == '7' ? '8' : '7'));
            cr_assert_not(verifies(log_of_bytes(changed), keys[i]), "at %zu", at);
        }
        write_scratch("signed.csv", bytes_of_text(text));
    }
    expect_status(0, run_tacho("eld", "check", "--cert", "ec.pem", "signed.csv"));
    expect_status(1, run_tacho("eld", "check", "--cert", "rsa.pem", "signed.csv"));
}

Test(write, keygen_meets_the_handbook_and_guards_the_key)
{
    struct stat facts;
    tacho_eld_key *key = NULL;
    expect_status(0, run_tacho("eld", "keygen", "--type", "ec"));
    cr_assert_eq(stat(scratch("maker.key"), &facts), 0);
    cr_expect_eq(facts.st_mode & 077, 0);
    cr_expect_null(strstr(text_of(scratch("maker.pem")), "PRIVATE"));
    expect_status(3, run_tacho("eld", "keygen", "--type", "ec"));
    assert_ok(tacho_eld_key_open(scratch("maker.key"), NULL, NULL, &key, &error));
    cr_expect_null(tacho_eld_key_fault(key));
    tacho_eld_key_free(key);
    maker_key("other", true);
    assert_contains(
        expect_status(3, run_tacho("sim", "eld", "--key", "maker.key", "--cert", "other.pem")).err,
        "not the certificate's");
    assert_ok(eld_key_make(&(certificate_plan){"old", true, false, {YEAR_2000, YEAR_2000 + DAY}},
                           &key, &error));
    assert_contains(tacho_eld_key_fault(key), "expired");
    tacho_eld_key_free(key);
}

Test(write, only_a_verified_drive_is_written_to)
{
    const tacho_eld *log = log_of(SAMPLE);
    tacho_eld_path stored;
    tacho_eld_drive drive = {scratch("drive"), "verify.txt",
                             write_scratch("reference", bytes_of_text("invented\n")), "Jon_Doe"};
    write_scratch("drive/verify.txt", bytes_of_text("invented!\n"));
    cr_expect_eq(tacho_eld_save_to_drive(log, &drive, &stored, NULL), TACHO_ERROR_DEVICE);
    write_scratch("drive/verify.txt", bytes_of_text("invented\n"));
    drive.authenticated_user = "someone";
    cr_expect_eq(tacho_eld_save_to_drive(log, &drive, &stored, NULL), TACHO_ERROR_ARGUMENT);
    cr_expect_eq(count_files(drive.folder), 1);
    drive.authenticated_user = "Jon_Doe";
    assert_ok(tacho_eld_save_to_drive(log, &drive, &stored, &error));
    cr_expect(bytes_equal(contents_of(scratch("drive/Doe__4526101226-000000000.csv")),
                          tacho_eld_bytes(log)));
}
