/* What the page shows of losses, the quarantine, and vehicles that only cards know. */
#include <unistd.h>

#include "support/archives.h"
#include "web/client.h"

Test(today, a_vehicle_on_a_card_is_listed_until_it_is_not_ours)
{
    office served = open_office("2026-10-30");
    upload(served, invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    assert_contains(page_at(served, "/"), "<button name=vehicle value=\"plate-SIM101\"");
    cr_assert_eq(ask(served, "POST", "/api/gone?vehicle=plate-SIM101", NO_BYTES).status, 200);
    assert_contains(page_at(served, "/"), "Nothing is due");
    cr_assert_eq(ask(served, "POST", "/api/back?vehicle=plate-SIM101", NO_BYTES).status, 200);
    assert_contains(page_at(served, "/"), "Not our vehicle");
    close_office(served);
}

Test(today, a_damaged_upload_is_in_quarantine_and_can_be_saved)
{
    office served = open_office("2026-10-30");
    tacho_bytes damaged = bytes_from(card_named_in_markup(), 2);
    json_t *report =
        json_array_get(json_of(ask(served, "POST", "/api/files?name=%3Cimg+a", damaged).text), 0);
    cr_assert_str_eq(string_in(report, "outcome"), "quarantined");
    const char *file = formatted("/files/%s", string_in(report, "sha256"));
    assert_contains(page_at(served, "/"), "Damaged files in quarantine");
    assert_contains(page_at(served, "/"), file);
    cr_assert_null(strstr(page_at(served, "/"), "<img"));
    assert_contains(page_at(served, file), "as &#60;img a.");
    cr_assert(
        bytes_equal(ask(served, "GET", formatted("%s/original", file), NO_BYTES).body, damaged));
    cr_assert_eq(json_array_size(json_at(served, "/api/quarantine")), 1);
    cr_assert_eq(json_array_size(json_at(served, "/api/drivers")), 0);
    close_office(served);
}

Test(today, a_lost_original_is_shown_and_the_zip_is_made_without_it)
{
    office served = open_office("2026-10-30");
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    const char *path = string_in(upload(served, card), "path");
    upload(served, invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    cr_assert_null(strstr(page_at(served, "/"), "Lost originals"));
    cr_assert_eq(unlink(scratch(formatted("archive/%s", path))), 0);
    assert_contains(page_at(served, "/"), path);
    cr_assert_eq(count_rows(json_at(served, "/api/lost"), "problem", "missing"), 1);
    assert_contains(page_at(served, "/inspection/contents"),
                    "is missing from the archive, and is left out\n");
    http_answer zip = ask(served, "GET", "/inspection.zip", NO_BYTES);
    assert_contains(zip.head, "originals-lost");
    cr_assert_null(unpacked(zip.body)[1]);
    upload(served, card);
    cr_assert_null(strstr(page_at(served, "/"), "Lost originals"));
    close_office(served);
}

Test(today, withheld_days_are_a_gap_and_not_green)
{
    office served = open_office("2026-10-30");
    const char *vin =
        string_in(upload(served, unit_withholding(TACHO_GENERATION_1, "2026-10-27", 4)), "subject");
    assert_contains(page_at(served, "/"), "Unit withholds days");
    assert_contains(page_at(served, "/"), "under the lock of");
    /* One is in the legend. */
    cr_assert_eq(
        occurrences(page_at(served, formatted("/vehicles/%s", vin)), "<rect class=covered"), 1);
    close_office(served);
}
