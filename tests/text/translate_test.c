/* With invented catalogues, so that a mended translation breaks no test. */
#include "base/spoken.h"
#include "base/threads.h"
#include "support/support.h"
#include "text/catalogue.h"
#include "text/translate.h"

/* Plural forms are separated by '|'. */
typedef const char *text_pair[2];

static int by_english(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void add_word(byte_buffer *buffer, size_t word)
{
    buffer_append(buffer, BYTES((uint8_t)word, (uint8_t)(word >> 8), 0, 0));
}

static void speak(language which, text_pair *pairs, size_t count)
{
    const size_t header[] = {0, 0, count, 20, 20 + 8 * count};
    byte_buffer catalogue = {0};
    byte_buffer texts = {0};
    qsort(pairs, count, sizeof *pairs, by_english);
    for (size_t i = 0; i < COUNT_OF(header); i++) {
        add_word(&catalogue, header[i]);
    }
    for (size_t i = 0; i < 2 * count; i++) {
        const char *text = pairs[i % count][i / count];
        add_word(&catalogue, strlen(text));
        add_word(&catalogue, 20 + 16 * count + texts.size);
        for (size_t j = 0; j <= strlen(text); j++) {
            buffer_byte(&texts, text[j] == '|' ? 0 : (uint8_t)text[j]);
        }
    }
    buffer_append(&catalogue, kept(&texts));
    translation_catalogues[which - 1] = kept(&catalogue).data;
    language_use(which);
}

#define SPEAK(which, ...)                                                                          \
    speak(which, (text_pair[]){__VA_ARGS__}, COUNT_OF(((text_pair[]){__VA_ARGS__})))
#define expect_text(got, wanted) cr_expect_str_eq(formatted("%s", got), wanted)

Test(translate, finds_a_text_or_leaves_it_english)
{
    SPEAK(GERMAN, {"", "the header"}, {"rest", "Ruhe"}, {"work", "Arbeit"},
          {"narrow\004work", "Arb."});
    expect_text(tr("rest"), "Ruhe");
    expect_text(tr("work"), "Arbeit");
    expect_text(tr_in("narrow", "work"), "Arb.");
    expect_text(tr_in("wide", "work"), "work");
    expect_text(tr("driving"), "driving");
    expect_text(tr(""), "");
    cr_expect(language_use(ENGLISH) == GERMAN);
    expect_text(tr("rest"), "rest");
}

/* Unicode CLDR's rules for whole numbers: one digit for each count. */
Test(translate, chooses_each_languages_plural_form)
{
    static const size_t counts[] = {0,  1,  2,  4,  5,   11,  12,  14,  19,
                                    20, 21, 22, 25, 100, 101, 111, 112, 122};
    static const char *const forms[LANGUAGE_COUNT] = {
        [GERMAN] = "101111111111111111",  [POLISH] = "201122222221222221",
        [SPANISH] = "101111111111111111", [FRENCH] = "001111111111111111",
        [ITALIAN] = "101111111111111111", [ROMANIAN] = "101111111222221112",
        [DUTCH] = "101111111111111111",   [UKRAINIAN] = "201122222201220221"};
    for (language each = GERMAN; each < LANGUAGE_COUNT; each++) {
        SPEAK(each, {"day|days", "0|1|2"});
        for (size_t i = 0; i < COUNT_OF(counts); i++) {
            cr_expect(tr_count("day", "days", counts[i])[0] == forms[each][i], "%s, %zu",
                      language_code(each), counts[i]);
        }
    }
    expect_text(tr_count("hour", "hours", 1), "hour");
    expect_text(tr_count("hour", "hours", 21), "hours");
}

Test(translate, reads_only_whole_codes)
{
    language read = ENGLISH;
    cr_expect(language_parse("PL", &read) && read == POLISH);
    cr_expect(language_parse("uk_UA.UTF-8", &read) && read == UKRAINIAN);
    cr_expect(!language_parse("", &read) && !language_parse("d", &read) &&
              !language_parse("driver", &read) && !language_parse("dead", &read) &&
              !language_parse(NULL, &read));
}

Test(translate, an_error_may_reorder_its_values)
{
    tacho_error error;
    SPEAK(GERMAN, {"%s has %zu", "%2$zu hat %1$s"});
    error_describe(&error, TACHO_ERROR_INPUT, "%s has %zu", "a.ddd", (size_t)7);
    expect_text(error.message, "7 hat a.ddd");
    expect_text(phrase(tr("%s has %zu"), "b", (size_t)8).text, "8 hat b");
}

Test(translate, a_long_translation_is_cut_between_characters)
{
    byte_buffer letters = {0};
    for (size_t i = 0; i < 900; i++) {
        buffer_text(&letters, "ї");
    }
    SPEAK(UKRAINIAN, {"long", (const char *)kept(&letters).data}, {"wide", "a€𝄞ї"});
    tacho_error error;
    error_describe(&error, TACHO_ERROR_INPUT, "long");
    cr_expect(strlen(error.message) == 510 && utf8_length(error.message) == 255);
    cr_expect(strlen(phrase("%s", tr("long")).text) == 1534);
    static const size_t lengths[] = {0, 1, 1, 1, 4, 4, 4, 4, 8, 8, 10};
    for (size_t room = 0; room < COUNT_OF(lengths); room++) {
        char cut[16];
        spoken_print(cut, room + 1, "wide");
        cr_expect(strlen(cut) == lengths[room], "%zu", room);
    }
}

static void say_rest(void *item, void *context)
{
    (void)context;
    *(const char **)item = tr("rest");
}

static void expect_german(void *item, void *context)
{
    (void)context;
    cr_assert_str_eq(*(const char **)item, "Ruhe");
}

Test(translate, helpers_of_a_pipeline_speak_its_makers_language)
{
    static const char *said[2000];
    SPEAK(GERMAN, {"rest", "Ruhe"});
    pipeline *line = pipeline_new(4, say_rest, expect_german, NULL);
    for (size_t i = 0; i < COUNT_OF(said); i++) {
        pipeline_submit(line, &said[i]);
    }
    pipeline_close(line);
}

Test(translate, says_a_stored_text_again)
{
    SPEAK(POLISH, {"%s is malformed: %s", "[%2$s] w [%1$s]"},
          {"the card's certificate", "certyfikat"}, {"other bytes follow it", "nadmiar"},
          {"%s is missing", "brak %s"}, {"%s to %s", "%s do %s"},
          {"the day %s is missing", "brak dnia %s"},
          {"it lacks %zu byte|it lacks %zu bytes", "%zu bajt|%zu bajty|%zu bajtów"});
    expect_text(
        tr_again("Gen1 Card (EF C100): the card's certificate is malformed: other bytes follow it")
            .text,
        "Gen1 Card (EF C100): [nadmiar] w [certyfikat]");
    expect_text(tr_again("the day 2026-04-06 is missing").text, "brak dnia 06.04.2026");
    expect_text(tr_again("it lacks 1 byte").text, "1 bajt");
    expect_text(tr_again("it lacks 22 bytes").text, "22 bajty");
    expect_text(tr_again("it lacks many bytes").text, "it lacks many bytes");
    expect_text(tr_again("Bonn to Kiel %n%s 2026-04-06.ddd is missing").text,
                "brak Bonn to Kiel %n%s 2026-04-06.ddd");
    expect_text(tr_again(NULL).text, "");
}

Test(translate, a_text_with_endless_divisions_comes_back_whole, .timeout = 20)
{
    byte_buffer text = {0};
    SPEAK(POLISH, {"%s is malformed: %s", "%s is malformed: %s"});
    for (size_t i = 0; i < 60; i++) {
        buffer_text(&text, "x is malformed: ");
    }
    const char *english = (const char *)kept(&text).data;
    expect_text(tr_again(english).text, english);
}

Test(translate, a_verdicts_reason_is_made_in_english_and_shown_translated)
{
    SPEAK(GERMAN, {"the signature does not match: it was changed, or comes from another card",
                   "falsche Signatur"});
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_bytes changed =
        spliced(card, card.size - 1, 1, BYTES((uint8_t)~card.data[card.size - 1]));
    const char *reason = verified(test_trust(), parsed(changed, 0))->reason;
    assert_contains(reason, "): the signature does not match");
    assert_contains(formatted("%s", tr_again(reason).text), "): falsche Signatur");
}
