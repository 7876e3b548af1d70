/* Letters in a batch, and the documents' language, company and script. */
#include <openssl/evp.h>
#include <unistd.h>

#include "office/company.h"
#include "report/report.h"
#include "review/fleet.h"

#define LONG_DRIVE " 480 00:00r 06:00d 11:00r"

/* The second driver has done nothing wrong, and has a card that prefers Polish. */
static void archive_two_drivers(void)
{
    archive_card_with(DAYS("2026-10-26" LONG_DRIVE, "2026-10-27" LONG_DRIVE,
                           "2026-10-28 480 00:00r 06:00d 12:00r 08:25R", "2026-10-29" USUAL_DAY));
    story told = small_story(TACHO_GENERATION_1);
    told.number = 2;
    tacho_bytes card = invented(&told, TACHO_DRIVER_CARD);
    tacho_bytes identity = file_best_block(parsed(card, 0), EF_IDENTIFICATION)->contents;
    card = with_card_file(card, EF_IDENTIFICATION, TACHO_GENERATION_1,
                          spliced(identity, identity.size - 2, 2, bytes_of_text("pl")));
    expect_status(0, run_archive("add", write_scratch("second.ddd", card)));
    expect_status(0, run_archive("set", "--rules", "driving"));
}

typedef struct letter_log {
    size_t asked;
    size_t allowed;
} letter_log;

static language german_unless_polish(const char *driver_subject, language on_card, void *context)
{
    (void)context;
    cr_expect(text_begins_with(driver_subject, "D-SIM"));
    return on_card == POLISH ? POLISH : GERMAN;
}

static bool allow_the_first(const review_subject *subject, const judged_finding *judged,
                            void *context)
{
    letter_log *log = context;
    cr_expect(subject->findings != NULL && judged->doubt == NULL && language_now() == GERMAN);
    return log->asked++ < log->allowed;
}

static const char *letters(report_options options)
{
    tacho_archive *archive = NULL;
    review *opened = NULL;
    output_stream stream = {.write = NULL};
    assert_ok(tacho_archive_open(scratch("fleet"), 0, test_trust(), &archive, &error));
    assert_ok(
        review_of_archive(archive, &(tacho_selection){0}, &(review_options){0}, &opened, &error));
    assert_ok(report_letters(opened, &options, &stream, &error));
    review_close(opened);
    tacho_archive_close(archive);
    cr_expect_eq(language_now(), ENGLISH);
    return (const char *)kept(&stream.pending).data;
}

Test(letters, each_is_in_its_drivers_language_with_the_chosen_findings)
{
    archive_two_drivers();
    letter_log log = {.allowed = 1};
    report_options options = {.company = "Invented & Sons",
                              .language_of = german_unless_polish,
                              .includes = allow_the_first,
                              .context = &log};
    const char *page = letters(options);
    cr_expect_eq(log.asked, 2, "the third day's is in doubt");
    cr_expect_eq(occurrences(page, "<li><b>"), 1);
    cr_expect_eq(occurrences(page, "<p class=company>Invented &#38; Sons"), 2);
    assert_contains(strstr(page, "<article lang=de>"), "26.10.2026");
    cr_expect_eq(occurrences(page, "<article lang=pl>"), 1);

    log = (letter_log){.allowed = 2};
    options.only_with_findings = true;
    page = letters(options);
    cr_expect(occurrences(page, "<article") == 1 && occurrences(page, "<li><b>") == 2);
    assert_contains(letters(options), "There is no letter to write");
}

static bool allow_none(const review_subject *subject, const judged_finding *judged, void *context)
{
    (void)subject;
    (void)judged;
    (void)context;
    return false;
}

Test(letters, one_whose_findings_were_left_out_does_not_say_that_there_are_none)
{
    archive_card_with(DAYS("2026-10-26" LONG_DRIVE, "2026-10-27" USUAL_DAY));
    assert_contains(letters((report_options){.includes = allow_none}), "nothing to put to you");
}

Test(letters, the_command_is_english_unless_it_is_told_otherwise)
{
    archive_two_drivers();
    const char *page = expect_status(0, run_tacho("report", "--letters", IN_ARCHIVE)).out;
    cr_expect(occurrences(page, "<article lang=en>") == 2 && strstr(page, "<figure") == NULL);
    page = expect_status(0, run_tacho("report", "--lang", "es", IN_ARCHIVE)).out;
    assert_contains(page, "<html lang=es>");
    assert_contains(page, "lun 26/10");
    page = expect_status(0, run_tacho("report", "--lang", "driver", IN_ARCHIVE)).out;
    assert_contains(page, "<html lang=en>");
    cr_expect(occurrences(page, "<section class=letter>") == 2 &&
              occurrences(page, "<article lang=pl>") == 1);
    expect_status(2, run_tacho("report", "--lang", "xx", IN_ARCHIVE));
    expect_status(2, run_tacho("report", "--letters", "--timesheet", IN_ARCHIVE));
}

Test(letters, a_review_of_one_driver_finds_what_the_whole_does)
{
    expect_status(0, run_tacho("sim", "fleet", "-o", "in", "--vehicles", "3", "--months", "1",
                               "--plant", "3", "--today", "2026-10-30"));
    expect_status(0, run_archive("add", "in"));
    /* The invented cards prefer English. */
    static const char *const sources[] = {"--archive fleet", "in/*"};
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        const char *script = formatted("\"$0\" report --letters --trust \"$1\" $2 %s", sources[i]);
        const char *together = run_program("sh", "-c", script, tacho_program(), test_roots()).out;
        unlink(scratch("fleet/" FINDINGS_FILE));
        cr_expect_gt(occurrences(together, "<li><b>"), 10);
        cr_expect(text_equal(
            together,
            run_program("sh", "-c", script, tacho_program(), test_roots(), "--lang=driver").out));
    }
}

Test(letters, the_policy_allows_the_one_script_by_its_hash)
{
    byte_buffer out = {0};
    report_open_document(&out, "");
    const char *page = (const char *)kept(&out).data;
    const char *script = strstr(page, "<script>") + strlen("<script>");
    unsigned char hash[32];
    unsigned char in_base64[45];
    EVP_Digest(script, (size_t)(strstr(script, "</script>") - script), hash, NULL, EVP_sha256(),
               NULL);
    EVP_EncodeBlock(in_base64, hash, sizeof hash);
    assert_contains(page, formatted("script-src 'sha256-%s'\"", in_base64));
}

Test(letters, every_document_has_the_archives_company_unless_another_is_given)
{
    tacho_archive *archive = NULL;
    archive_card_with(DAYS("2026-10-26" USUAL_DAY));
    assert_ok(tacho_archive_open(scratch("fleet"), 0, test_trust(), &archive, &error));
    assert_ok(office_change_company(archive, &(company_changes){.name = "Invented"}, &error));
    tacho_archive_close(archive);
    static const char *const kinds[] = {"--lang=en", "--timesheet", "--letters"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        assert_contains(run_tacho("report", kinds[i], IN_ARCHIVE).out, "company>Invented<");
    }
    assert_contains(run_tacho("report", "--company", "Other", IN_ARCHIVE).out, "company>Other<");
}
