/* US logs on the page. */
#include "support/logs.h"
#include "web/client.h"

Test(logs, an_upload_is_shown_drawn_and_handed_out_but_never_judged_as_a_download)
{
    office served = open_office("2026-10-30");
    cr_assert_null(strstr(page_at(served, "/files"), "/logs"));
    tacho_bytes log = invented_log_bytes("2026-10-30", 7, 1);
    json_t *report = upload(served, log);
    cr_assert(json_is_true(json_object_get(report, "consistent")));
    upload(served,
           with_text_replaced(invented_log_bytes("2026-10-09", 7, 1), "Simulated,", "<i>x,"));
    const char *file = formatted("/files/%s", string_in(report, "sha256"));
    const char *driver = "/logs/" LOG_SUBJECT;
    const char *pages[] = {
        "/", "/files", "/logs", driver, file, "/today/gaps", "/inspection/contents"};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        const char *page = strstr(page_at(served, pages[i]), "id=work-sum");
        cr_assert_null(strstr(page, "<i>x"), "%s", pages[i]);
        cr_assert(i == 0 || strstr(page, "authentic") == NULL, "%s", page);
        cr_assert_null(strstr(page, "untrusted"), "%s", pages[i]);
        cr_assert_null(strstr(page, "invalid"), "%s", pages[i]);
    }
    assert_contains(page_at(served, "/today/gaps"), "href=\"/logs/" LOG_SUBJECT);
    assert_contains(page_at(served, "/logs/" LOG_SUBJECT), "break-30");
    cr_assert_null(strstr(page_at(served, "/logs/" LOG_SUBJECT "?load=passengers"), "break-30"));
    assert_contains(page_at(served, formatted("%s/grids", file)), "Midnight");
    assert_contains(page_at(served, "/export?table=activities&driver=" LOG_SUBJECT), ",sleeper\n");
    cr_assert(bytes_equal(ask(served, "GET", formatted("%s/original", file), (tacho_bytes){0}).body,
                          log));
    cr_assert_not_null(json_object_get(json_at(served, formatted("/api%s", file)), "check"));
    cr_assert_eq(json_array_size(json_at(served, "/api/files")), 2);
    cr_assert_eq(json_array_size(json_at(served, "/api/due")), 0);
    cr_assert_eq(json_array_size(json_at(served, "/api/infringements")), 0);
    cr_assert_eq(ask(served, "GET", "/logs/US-XX-1", (tacho_bytes){0}).status, 404);
    close_office(served);
}
