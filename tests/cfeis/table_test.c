/* The table holds together, and has what the scan was found to hold. */
#include "cfeis/submissions.h"
#include "cfeis/values.h"

static void assert_sound(const cfeis_subsystem *subsystem, const cfeis_layout *layout)
{
    size_t used = 0;
    cr_assert_leq(layout->field_count, CFEIS_MOST_FIELDS);
    for (size_t i = 0; i < layout->field_count; i++) {
        const cfeis_field *field = &layout->fields[i];
        cfeis_span span = field->window.first == 0 ? field->columns : field->window;
        cr_assert(span.first > used && span.last >= span.first && span.last <= 99, "%s",
                  field->name);
        used = span.last;
        cr_assert_eq(strlen(field->marks), strlen(subsystem->processes), "%s", field->name);
        cr_assert_eq(cfeis_field_named(layout, field->name), field);
        cr_assert_null(strpbrk(field->name, "\"\\,"), "a name is a JSON key and a CSV heading");
        cr_assert(field->blank_is == NULL || field->lists[0] == NULL ||
                  cfeis_code_of(field, field->blank_is) != NULL);
    }
}

Test(table, no_field_overlaps_another)
{
    for (size_t i = 0; i < CFEIS_SUBSYSTEM_COUNT; i++) {
        const cfeis_subsystem *subsystem = cfeis_subsystems[i];
        cr_assert_leq(subsystem->layout_count, CFEIS_MOST_LAYOUTS);
        cr_assert_eq(subsystem->layouts[0].role, CFEIS_OPENS);
        cr_assert_eq(subsystem->layouts[subsystem->layout_count - 1].role, CFEIS_ENDS);
        for (size_t j = 0; j < subsystem->layout_count; j++) {
            assert_sound(subsystem, &subsystem->layouts[j]);
        }
    }
}

Test(table, layout_shows_what_was_read_inferred_and_lost)
{
    const char *json = expect_status(0, run_cfeis("layout", "--json")).out;
    cr_assert_eq(json_array_size(json_lines(json)), 76);
    cr_assert_eq(occurrences(json, "\"columns\":\"read\""), 521);
    cr_assert_eq(occurrences(json, "\"columns\":\"inferred\""), 71);
    cr_assert_eq(occurrences(json, "\"columns\":\"lost\""), 1);
    cr_assert_eq(occurrences(json, "\"processes\":\"read\""), 69);
    cr_assert_eq(occurrences(json, "\"processes\":\"inferred\""), 497);
    cr_assert_eq(occurrences(json, "\"processes\":\"lost\""), 27);
    cr_assert_eq(occurrences(json, "\"values\":\"read\""), 539);
    cr_assert_eq(occurrences(json, "\"values\":\"inferred\""), 40);
    cr_assert_eq(occurrences(json, "\"values\":\"lost\""), 14);
}

Test(table, one_record_is_shown_with_its_codes_and_doubts)
{
    const char *text = expect_status(0, run_cfeis("layout", "c1", "S1")).out;
    assert_contains(text, "model-read");
    assert_contains(text, "  77-81    Import Content        real .1  oo-  0 to 100\n");
    assert_contains(text, "03    subcompact car\n");
    assert_contains(text, "04~   compact car\n");
    assert_contains(text, "3-3?");
    cr_assert_eq(occurrences(expect_status(0, run_cfeis("layout", "carline")).out, "Columns"), 4);
    assert_contains(expect_status(2, run_cfeis("layout", "C3")).err, "no record or subsystem 'C3'");
}
