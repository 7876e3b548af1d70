#include "support/process.h"

static bool holds(tacho_bytes file, tacho_bytes value)
{
    return memmem(file.data, file.size, value.data, value.size) != NULL;
}

static const char *anonymous_copy(const char *path)
{
    const char *copy = formatted("anonymous-%s", path_name(path));
    expect_status(0, run_tacho("anonymize", path, "-o", copy));
    return scratch(copy);
}

/* How many stored bytes of a field of the corpus's table would give its owner away. */
static size_t identifying_size(const char *const *row)
{
    const char *path = row[1];
    const char *type = row[2];
    if (text_equal(type, "text") || text_equal(type, "CardNumber") ||
        text_equal(type, "VehicleIdentificationNumber") ||
        strstr(path, "drivingLicenceNumber") != NULL || strstr(path, "sealIdentifier") != NULL) {
        return utf8_length(row[3]) < 5 || row[3][0] == '?' ? 0 : utf8_length(row[3]);
    }
    if (strstr(type, "Certificate") != NULL && strstr(type, "Link") == NULL) {
        return 128;
    }
    if (text_ends_with_any_case(path, ".serialNumber") ||
        text_ends_with_any_case(path, ".latitude")) {
        return text_equal(row[3], "0") || text_equal(row[3], "unknown") ? 0 : 6;
    }
    return text_equal(type, "Datef") || strstr(path, "icSerialNumber") != NULL ? 4 : 0;
}

Test(anonymize, none_of_the_corpus_identifying_values_remains)
{
    size_t checked = 0;
    for (const char **path = files_in(corpus_path("clean")); *path != NULL; path++) {
        if (!text_ends_with_any_case(*path, ".ddd")) {
            continue;
        }
        tacho_bytes original = contents_of(*path);
        tacho_bytes copy = contents_of(anonymous_copy(*path));
        for (const char ***row =
                 rows_of(formatted("%.*s.fields.tsv", (int)strlen(*path) - 4, *path));
             *row != NULL; row++) {
            tacho_bytes value =
                bytes_slice(original, strtoul((*row)[0], NULL, 10), identifying_size(*row));
            checked += value.size > 0;
            if (value.size > 0 && holds(copy, value)) {
                cr_assert_fail("%s: %s = %s remains", *path, (*row)[1], (*row)[3]);
            }
        }
        const tacho_summary *before = tacho_file_summary(parsed(original, 0));
        const tacho_summary *after = tacho_file_summary(parsed(copy, 0));
        cr_assert(after->kind == before->kind && after->generation == before->generation &&
                  after->days == before->days);
        cr_assert(before->days == 0 ||
                  (before->last_day - after->last_day > 365 * DAY &&
                   weekday_of(after->last_day) == weekday_of(before->last_day)));
        cr_assert_eq(verdict_of(test_trust(), copy), verdict_of(corpus_trust(), original), "%s",
                     *path);
        cr_assert_eq(verdict_of(european_trust(), copy), TACHO_UNTRUSTED);
    }
    cr_assert_gt(checked, 5000);
}

Test(anonymize, what_cannot_be_interpreted_is_dropped)
{
    const char *secret = "a secret in bytes that no type describes";
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_bytes ring = file_best_block(parsed(card, 0), EF_ACTIVITY)->contents;
    card = with_card_file(card, EF_ACTIVITY, TACHO_GENERATION_1,
                          spliced(ring, 9000, strlen(secret), bytes_of_text(secret)));
    const tacho_bytes files[] = {
        joined(joined(card, hex("05F0 00 0028")), bytes_of_text(secret)),
        joined(joined(invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_2_2), hex("76 11")),
               bytes_of_text(secret))};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        tacho_bytes copy =
            contents_of(anonymous_copy(write_scratch(formatted("%zu.ddd", i), files[i])));
        const char *const gone[] = {"secret",        "Przyk",       "SIM 101",
                                    "SIM1000000001", "TESTVEH1CLE", STORY_COMPANY};
        for (size_t j = 0; j < COUNT_OF(gone); j++) {
            cr_assert_not(holds(copy, bytes_of_text(gone[j])), "%s", gone[j]);
        }
        const tacho_verification *result = verified(test_trust(), parsed(copy, 0));
        cr_assert(result->verdict == TACHO_AUTHENTIC && result->finding_count == 0, "%s",
                  result->findings[0].text);
    }
}
