/* An invented fleet through the program. With TACHO_THOROUGH it is 100 vehicles for a year. */
#include <stdlib.h>

#include "support/archives.h"

static json_t *invent_fleet_with(const char *planted_if_small, const char *planted_if_thorough)
{
    bool is_thorough = getenv("TACHO_THOROUGH") != NULL;
    return json_lines(
        expect_status(0, run_tacho("sim", "fleet", "-o", "in", "--today", "2026-10-30", "--json",
                                   "--vehicles", is_thorough ? "100" : "21", "--months",
                                   is_thorough ? "12" : "1", "--plant",
                                   is_thorough ? planted_if_thorough : planted_if_small))
            .out);
}

static json_t *audited(int status)
{
    return json_lines(
        expect_status(status, run_tacho("audit", "--json", "--trust", test_roots(), "in")).out);
}

static bool has_same(const json_t *one, const json_t *other, const char *key)
{
    return text_equal(string_in(one, key), string_in(other, key));
}

static bool tells_of(const json_t *finding, const json_t *planted)
{
    const json_t *spans = json_object_get(finding, "occurrences");
    const char *day = string_in(planted, "day");
    bool on_that_day = false;
    for (size_t i = 0; i < json_array_size(spans); i++) {
        const json_t *span = json_array_get(spans, i);
        on_that_day |= strncmp(string_in(span, "start"), day, strlen(day)) <= 0 &&
                       strncmp(string_in(span, "end"), day, strlen(day)) >= 0;
    }
    return on_that_day && has_same(finding, planted, "type") &&
           has_same(finding, planted, "weight") && has_same(finding, planted, "subject");
}

Test(fleet, every_planted_anomaly_is_found)
{
    json_t *planted = invent_fleet_with("21", "100");
    json_t *findings = audited(1);
    cr_assert_geq(json_array_size(planted), 21);
    for (size_t i = 0; i < json_array_size(planted); i++) {
        const json_t *one = json_array_get(planted, i);
        bool is_found = false;
        for (size_t j = 0; j < json_array_size(findings); j++) {
            is_found |= tells_of(json_array_get(findings, j), one);
        }
        cr_expect(is_found, "%s: %s", string_in(one, "subject"), string_in(one, "what"));
    }
}

Test(fleet, harmless_untidiness_gives_notes_and_no_warning)
{
    cr_assert_eq(json_array_size(invent_fleet_with("0", "0")), 0);
    json_t *findings = audited(0);
    cr_expect_eq(count_rows(findings, "weight", "warning"), 0);
    cr_expect_gt(count_rows(findings, "type", "time-overlap"), 0);
    cr_expect_gt(count_rows(findings, "type", "driving-without-card"), 0);
    cr_expect_gt(count_rows(findings, "type", "clock-adjusted"), 0);
}
