/* Tables as files, through the program. */
#include "support/process.h"

static const char *invented_file(tacho_kind kind)
{
    return write_scratch(formatted("%d.ddd", kind), invented_small(kind, TACHO_GENERATION_2_2));
}

static const char *exported(const char *path, const char *format, const char *table)
{
    return expect_status(0, run_tacho("export", "--trust", test_roots(), "--format", format,
                                      "--table", table, path))
        .out;
}

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (text = strstr(text, part); text != NULL; text = strstr(text + 1, part)) {
        count++;
    }
    return count;
}

Test(export, days_equal_every_table_of_the_corpus)
{
    size_t compared = 0;
    for (const char **path = files_in(corpus_path("clean")); *path != NULL; path++) {
        const char *suffix = strstr(*path, ".days.tsv");
        if (suffix == NULL) {
            continue;
        }
        const char *card = formatted("%.*s.ddd", (int)(suffix - *path), *path);
        const char *days =
            expect_status(0, run_tacho("export", "--trust", corpus_path("certs/roots"), "--table",
                                       "days", "--separator", "tab", card))
                .out;
        cr_expect(text_equal(strchr(days, '\n'), strchr(text_of(*path), '\n')), "%s", *path);
        compared++;
    }
    cr_assert_geq(compared, 7);
}

Test(export, speed_has_a_row_for_each_second)
{
    size_t seconds = 60 * (size_t)small_story(TACHO_GENERATION_2_2).speed_minutes;
    cr_expect_eq(count_of(exported(invented_file(TACHO_VEHICLE_UNIT), "csv", "speed"), "\n"),
                 seconds + 1);
}

Test(export, maps_have_the_rows_of_the_table)
{
    const char *card = invented_file(TACHO_DRIVER_CARD);
    size_t rows = count_of(exported(card, "csv", "positions"), "\n") - 1;
    json_t *map = json_of(exported(card, "geojson", "positions"));
    cr_assert_gt(rows, 0);
    cr_expect_eq(json_array_size(json_object_get(map, "features")), rows);
    cr_expect_eq(count_of(exported(card, "gpx", "positions"), "<wpt "), rows);
}

Test(export, exported_activities_give_the_same_hours)
{
    story told = small_story(TACHO_GENERATION_2_2);
    told.lapses = 400;
    const char *card = write_scratch("card.ddd", invented(&told, TACHO_DRIVER_CARD));
    expect_status(0, run_tacho("export", "--trust", test_roots(), "--table", "activities", "-o",
                               scratch("activities.csv"), card));
    const char *from_card = run_tacho("hours", "--json", "--trust", test_roots(), card).out;
    const char *from_table =
        run_tacho("hours", "--json", "--activities", scratch("activities.csv")).out;
    json_t *expected = json_lines(from_card);
    json_t *found = json_lines(from_table);
    cr_assert_gt(json_array_size(expected), 0);
    cr_assert_eq(json_array_size(found), json_array_size(expected));
    for (size_t i = 0; i < json_array_size(found); i++) {
        cr_expect_str_eq(string_in(json_array_get(found, i), "explanation"),
                         string_in(json_array_get(expected, i), "explanation"));
    }
}
