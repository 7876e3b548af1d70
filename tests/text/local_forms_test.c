#include "support/support.h"
#include "text/local_forms.h"

Test(local_forms, nobody_can_read_the_sixth_of_april_as_june)
{
    static const char *const forms[LANGUAGE_COUNT][3] = {
        [ENGLISH] = {"2026-04-06", "Mon 6 Apr", "Mon 2026-04-06 07:05"},
        [GERMAN] = {"06.04.2026", "Mo 06.04.", "Mo 06.04.2026 07:05"},
        [POLISH] = {"06.04.2026", "pon. 06.04", "pon. 06.04.2026 07:05"},
        [SPANISH] = {"06/04/2026", "lun 06/04", "lun 06/04/2026 07:05"},
        [FRENCH] = {"06/04/2026", "lun. 06/04", "lun. 06/04/2026 07:05"},
        [ITALIAN] = {"06/04/2026", "lun 06/04", "lun 06/04/2026 07:05"},
        [ROMANIAN] = {"06.04.2026", "lun. 06.04", "lun. 06.04.2026 07:05"},
        [DUTCH] = {"06-04-2026", "ma 06-04", "ma 06-04-2026 07:05"},
        [UKRAINIAN] = {"06.04.2026", "пн 06.04", "пн 06.04.2026 07:05"}};
    tacho_time time = at("2026-04-06 07:05");
    for (language each = ENGLISH; each < LANGUAGE_COUNT; each++) {
        language_use(each);
        cr_expect(text_equal(show_day(time).text, forms[each][0]), "%s", forms[each][0]);
        cr_expect(text_equal(show_short_day(time).text, forms[each][1]), "%s", forms[each][1]);
        cr_expect(text_equal(show_moment(NULL, time).text, forms[each][2]), "%s", forms[each][2]);
        cr_expect(text_equal(show_minute(time).text, strchr(forms[each][2], ' ') + 1));
    }
}

Test(local_forms, numbers_are_grouped_from_five_digits_and_have_a_decimal_comma)
{
    cr_expect(text_equal(show_number(1234567).text, "1234567"));
    cr_expect(text_equal(show_decimal(-1.25, 2).text, "-1.25"));
    language_use(GERMAN);
    cr_expect(text_equal(show_number(9999).text, "9999"));
    cr_expect(text_equal(show_number(-123456).text, "-123.456"));
    cr_expect(text_equal(show_decimal(-1.25, 2).text, "-1,25"));
    language_use(FRENCH);
    cr_expect(text_equal(show_number(1234567).text, "1\u202F234\u202F567"));
    for (int64_t number = INT64_MAX; number > 0; number /= 10) {
        cr_expect(utf8_is_valid(bytes_of_text(show_number(number).text)));
    }
}

Test(local_forms, durations_name_their_minutes)
{
    cr_expect(text_equal(show_duration(270).text, "4 h 30"));
    language_use(UKRAINIAN);
    cr_expect(text_equal(show_duration(45).text, "45 хв"));
    cr_expect(text_equal(show_duration(540).text, "9 год"));
    cr_expect(text_equal(show_duration(245).text, "4 год 05 хв"));
}
