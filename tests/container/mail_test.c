/* E-mails, as mail programs write them. */
#include "container/reading.h"
#include "container/unpacked.h"

#define HEAD                                                                                       \
    "Received: by mail.example\r\n\twith SMTP\r\nFrom: depot@example.org\r\nSubject: cards\r\n"

static const char *base64_of(tacho_bytes bytes)
{
    return expect_status(0, run_program("base64", write_scratch("plain", bytes))).out;
}

static const char *attachment(const char *fields, tacho_bytes bytes)
{
    return formatted("%s\r\nContent-Transfer-Encoding: BASE64\r\n\r\n%s", fields, base64_of(bytes));
}

static const char *mail_with(const char *boundary, const char *part)
{
    return formatted(
        HEAD "Content-Type: Multipart/Mixed;\r\n boundary=\"%s\"\r\n\r\nPreamble\r\n"
             "--%s\r\n\r\nFrom: the depot\r\n--%s-and-more\r\n--%s \r\n%s\r\n--%s--\r\nFooter",
        boundary, boundary, boundary, boundary, part, boundary);
}

static const char *card_mail(void)
{
    return mail_with("=_a;b",
                     attachment("Content-Disposition: attachment; filename=card.ddd", the_card()));
}

static const char *from_mail(const char *text)
{
    return unpacked("m", bytes_of_text(text));
}

Test(mail, attachments_come_out_and_the_letter_does_not)
{
    cr_expect_str_eq(from_mail(card_mail()), "m: card.ddd = card\n");
    cr_expect_str_eq(
        from_mail(formatted(HEAD "%s", attachment("Content-Type: application/x-ddd", the_card()))),
        "m: part 1 = card\n");
    cr_expect_str_eq(from_mail(HEAD "\r\nNo files today."), "m = other\n");
}

Test(mail, forwarded_ones_and_zips_within_are_opened)
{
    const char *inner = mail_with("c", attachment("Content-Type: application/zip; name=\"key.zip\"",
                                                  zip_of("card.ddd", the_card())));
    const char *forwarded =
        mail_with("b", formatted("Content-Type: message/rfc822\r\n\r\n%s", inner));
    cr_expect_str_eq(
        from_mail(mail_with("a", attachment("Content-Type: application/octet-stream; name=Fwd.eml",
                                            bytes_of_text(forwarded)))),
        "m: Fwd.eml: part 2: key.zip: card.ddd = card\n");
}

Test(mail, names_are_decoded)
{
    static const char *const parameters[] = {
        "filename=\"=?UTF-8?B?xYHDs2TFuiAxLmRkZA==?=\"",
        "FILENAME = \"=?iso-8859-2?Q?=A3=F3d=BC_1?=.ddd\"",
        "filename=\"=?utf-8?q?=C5=81=C3?=\r\n =?utf-8?q?=B3d=C5=BA_1.ddd?=\"",
        "size=1; filename=other; filename*=UTF-8'pl'%C5%81%C3%B3d%C5%BA%201.ddd",
        "filename*0*=windows-1250''%A3%F3;\r\n filename*1*=d%9F; filename*2=\" 1.ddd\"",
        "x=\"; filename=no\"; filename=Łódź 1.ddd "};
    for (size_t i = 0; i < COUNT_OF(parameters); i++) {
        const char *fields = formatted("Content-Disposition: inline; %s", parameters[i]);
        cr_expect_str_eq(from_mail(mail_with("a", attachment(fields, the_card()))),
                         "m: Łódź 1.ddd = card\n", "%s", parameters[i]);
    }
}

Test(mail, binary_and_quoted_printable_parts_keep_every_byte)
{
    byte_buffer quoted = {0};
    for (size_t i = 0; i < the_card().size; i++) {
        uint8_t byte = the_card().data[i];
        buffer_printf(&quoted, byte >= 'A' && byte <= 'z' ? "%c" : "=%02X", byte);
        buffer_text(&quoted, i % 20 == 19 ? "=\r\n" : "");
    }
    const char *start = HEAD "Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n"
                             "Content-Type: x/y; name=c\r\nContent-Transfer-Encoding: ";
    tacho_bytes end = bytes_of_text("\r\n--b--\r\n");
    cr_expect_str_eq(unpacked("m", joined(bytes_of_text(formatted("%sbinary\r\n\r\n", start)),
                                          joined(the_card(), end))),
                     "m: c = card\n");
    cr_expect_str_eq(
        unpacked("m", joined(bytes_of_text(formatted("%squoted-printable\r\n\r\n", start)),
                             joined(kept(&quoted), end))),
        "m: c = card\n");
}

Test(mail, it_may_be_saved_in_any_way)
{
    static const char *const commands[] = {
        "tr -d '\\r' <mail", "tr -d '\\r' <mail | tr '\\n' '\\r'",
        "printf '\\357\\273\\277\\n' | cat - mail", "iconv -t UTF-16 mail"};
    write_scratch("mail", bytes_of_text(card_mail()));
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        cr_expect_str_eq(unpacked("m", made_by(commands[i])), "m: card.ddd = card\n", "%s",
                         commands[i]);
    }
    cr_expect_str_eq(from_mail(formatted("From a Mon Nov 2\n" HEAD "\nFrom now on\nweekly.\n\n"
                                         "From b Mon Nov 2\n%s\n\nFrom c Mon Nov 2\n%s\n",
                                         card_mail(), card_mail())),
                     "m: card.ddd = card\nm: card.ddd = card\n");
}

Test(mail, what_cannot_be_had_is_a_failure_with_advice)
{
    const char *whole = card_mail();
    assert_contains(from_mail(formatted("%.*s", (int)strlen(whole) / 2, whole)),
                    "m = the mail ends before");
    assert_contains(from_mail(HEAD "Content-Type: application/pkcs7-mime\r\n\r\nAAAA"),
                    "encrypted");
    assert_contains(from_mail(HEAD "Content-Type: multipart/encrypted; boundary=b\r\n\r\n--b--"),
                    "encrypted");
    assert_contains(from_mail(mail_with("a", "Content-Transfer-Encoding: base64\r\n\r\nAAAA*AAA")),
                    "damaged");
    assert_contains(from_mail(mail_with("a", "Content-Transfer-Encoding: x-uuencode\r\n\r\n")),
                    "is not read");
    assert_contains(from_mail(HEAD "\r\nHere:\r\nbegin 644 card.ddd\r\n"), "uuencoded");
}

Test(mail, depth_and_parts_are_limited)
{
    const char *deep = card_mail();
    for (int level = 0; level < 16; level++) {
        deep = mail_with(formatted("level %d.", level), deep);
    }
    assert_contains(from_mail(deep), "deeper than the limit");
    byte_buffer many = {0};
    buffer_text(&many, HEAD "Content-Type: multipart/mixed; boundary=b\r\n\r\n");
    for (int part = 0; part < MOST_ENTRIES; part++) {
        buffer_text(&many, "--b\n");
    }
    assert_contains(unpacked("m", kept(&many)), "more than the limit of 100000 files");
}

Test(mail, the_archive_files_an_attachment_under_its_source_and_its_names_date)
{
    story told = small_story(TACHO_GENERATION_1);
    told.begins = at("2025-08-01");
    told.now = at("2025-08-29 19:00");
    write_scratch("mail.eml", bytes_of_text(mail_with(
                                  "a", attachment("Content-Type: x/y; name=C_20250920_0900_Z_P.DDD",
                                                  invented(&told, TACHO_DRIVER_CARD)))));
    const json_t *row = row_with(archive_rows(0, "add", "mail.eml"), "verdict", "authentic");
    cr_assert_str_eq(string_in(row, "source"), "mail.eml: C_20250920_0900_Z_P.DDD");
    cr_assert_str_eq(string_in(row, "downloaded"), "2025-09-20T09:00:00Z");
}
