#include "base/json.h"
#include "support/support.h"
#include "text/charset.h"

Test(text, each_code_page_of_appendix_1_gives_its_own_letters)
{
    const struct {
        unsigned page;
        uint8_t byte;
        uint32_t character;
    } letters[] = {{1, 0xE4, 0xE4},     {2, 0xA3, 0x141},   {3, 0xA1, 0x126},  {5, 0xB6, 0x416},
                   {7, 0xD9, 0x3A9},    {9, 0xF0, 0x11F},   {13, 0xEB, 0x117}, {15, 0xA4, 0x20AC},
                   {16, 0xAA, 0x218},   {80, 0xF6, 0x416},  {85, 0xA7, 0x457}, {7, 0xFF, 0xFFFD},
                   {200, 0xE4, 0xFFFD}, {12, 0xE4, 0xFFFD}, {17, 0xE4, 0xFFFD}};
    for (size_t i = 0; i < COUNT_OF(letters); i++) {
        cr_assert_eq(code_page_character(letters[i].page, letters[i].byte), letters[i].character,
                     "page %u", letters[i].page);
    }
}

Test(text, control_characters_and_broken_utf8_never_stay)
{
    char safe[64];
    /* NOLINTNEXTLINE(misc-misleading-bidirectional): that is the input under test */
    text_copy_printable(safe, sizeof safe, "a\033[2J\xC2\x9B\xE2\x80\xAE\xFF\xC0\x80é");
    cr_assert_str_eq(safe, "a\uFFFD[2J\uFFFD\uFFFD\uFFFD\uFFFD\uFFFDé");
    text_copy(safe, 4, "aéé");
    cr_assert_str_eq(safe, "aé");
}

Test(text, json_strings_read_back_the_same)
{
    const char *text = "\"\\ \n\033 Ζ \xC2\x9B </script>";
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    json_put_text(&json, "text", text);
    json_put_degrees(&json, "west", -3.705);
    json_put_time(&json, "unset", TACHO_NO_TIME);
    json_close_object(&json);
    const char *written = (const char *)kept(&json).data;
    cr_assert_null(strpbrk(written, "\n\033\x9B"));
    cr_assert_str_eq(string_in(json_of(written), "text"), text);
    assert_contains(written, "\"west\":-3.705000,\"unset\":null");
}

Test(text, decimals_agree_with_printf_at_every_length)
{
    for (int64_t power = 1; power <= INT64_MAX / 10; power *= 10) {
        const int64_t numbers[] = {power - 1, power, -power, power * 10 - 1, INT64_MIN, INT64_MAX};
        for (size_t i = 0; i < COUNT_OF(numbers); i++) {
            byte_buffer text = {0};
            buffer_decimal(&text, numbers[i]);
            cr_assert_str_eq((const char *)kept(&text).data,
                             formatted("%lld", (long long)numbers[i]));
        }
    }
}

Test(text, markup_is_escaped)
{
    byte_buffer out = {0};
    buffer_markup(&out, "<a href=\"x\">&'é");
    cr_assert_str_eq((const char *)kept(&out).data, "&#60;a href=&#34;x&#34;&#62;&#38;&#39;é");
}

Test(text, text_files_read_alike_however_they_are_saved)
{
    const char *const saved[] = {"61 C3A9 0A 62",
                                 "EFBBBF 61 C3A9 0D0A 62",
                                 "FFFE 6100 E900 0D00 0A00 6200",
                                 "FEFF 0061 00E9 000D 0062",
                                 "6100 E900 0A00 6200",
                                 "61 E9 0D0A 62 1A"};
    for (size_t i = 0; i < COUNT_OF(saved); i++) {
        byte_buffer text = {0};
        cr_assert(charset_decode_text_file(hex(saved[i]), &text));
        cr_assert_str_eq((const char *)kept(&text).data, "aé\nb", "%s", saved[i]);
    }
}

Test(text, search_keys_ignore_case_and_accents)
{
    byte_buffer key = {0};
    buffer_search_key(&key, "Łukasz Ștefan-Żółć ΝΊΚΟΣ Иван");
    cr_assert_str_eq((const char *)kept(&key).data, "lukaszstefanzolcνικοσиван");
}
