/* Who gets an answer from the office page. */
#include <sys/socket.h>
#include <unistd.h>

#include "base/clock.h"
#include "web/client.h"
#include "web/office.h"

static http_answer with_headers(office served, const char *request, const char *headers)
{
    return http_send(
        served.port,
        formatted("%s HTTP/1.1\r\nHost: 127.0.0.1:%u\r\n%s", request, served.port, headers),
        NO_BYTES);
}

static const char *cookie_of(office served)
{
    return formatted("Cookie: tacho-%u=%s\r\n", served.port, served.token);
}

Test(guard, nothing_is_served_without_the_token)
{
    office served = open_office("2026-10-30");
    const char *wrong = formatted("%.63sx", served.token);
    const char *const credentials[] = {"", "Authorization: Bearer \r\n",
                                       formatted("Authorization: Bearer %s\r\n", wrong),
                                       formatted("Authorization: Bearer %.32s\r\n", served.token),
                                       formatted("Cookie: tacho-%u=%s\r\n", served.port, wrong)};
    const char *const requests[] = {"GET /",           "GET /office.js",
                                    "GET /api/files",  "GET /inspection.zip",
                                    "POST /api/files", formatted("GET /?token=%s", wrong)};
    for (size_t i = 0; i < COUNT_OF(credentials) * COUNT_OF(requests); i++) {
        http_answer answer = with_headers(served, requests[i % COUNT_OF(requests)],
                                          credentials[i / COUNT_OF(requests)]);
        cr_assert_eq(answer.status, 403);
        cr_assert_null(strstr(answer.head, "Set-Cookie"));
    }
    close_office(served);
}

Test(guard, the_token_is_exchanged_for_a_cookie_and_is_new_at_each_start)
{
    office served = open_office("2026-10-30");
    http_answer answer = with_headers(served, formatted("GET /?token=%s", served.token), "");
    cr_assert_eq(answer.status, 303);
    assert_contains(answer.head, "Location: /\r\n");
    assert_contains(answer.head, "HttpOnly; SameSite=Strict");
    answer = with_headers(served, "GET /", cookie_of(served));
    cr_assert_eq(answer.status, 200);
    assert_contains(answer.head, "Content-Security-Policy: default-src 'none';");
    assert_contains(answer.head, "Cache-Control: no-store");
    cr_assert_null(strstr(answer.head, "unsafe"));
    close_office(served);

    office again = open_office("2026-10-30");
    cr_assert_str_neq(again.token, served.token);
    close_office(again);
}

Test(guard, a_foreign_host_is_refused_even_with_the_token)
{
    office served = open_office("2026-10-30");
    const char *const hosts[] = {formatted("Host: localhost:%u\r\n", served.port),
                                 formatted("Host: other.invalid:%u\r\n", served.port),
                                 formatted("Host: 127.0.0.1:%u.invalid\r\n", served.port),
                                 "Host: 127.0.0.1\r\n", ""};
    for (size_t i = 0; i < COUNT_OF(hosts); i++) {
        const char *head = formatted("GET / HTTP/1.0\r\n%s%s", hosts[i], cookie_of(served));
        cr_assert_eq(http_send(served.port, head, NO_BYTES).status, i == 0 ? 200 : 403, "%s", head);
    }
    close_office(served);
}

Test(guard, a_change_must_come_from_the_page_itself)
{
    office served = open_office("2026-10-30");
    const char *const origins[] = {formatted("Origin: http://127.0.0.1:%u\r\n", served.port),
                                   formatted("Origin: http://127.0.0.1:%u\r\n", served.port + 1),
                                   "Origin: http://other.invalid\r\n", "Origin: null\r\n", ""};
    for (size_t i = 0; i < COUNT_OF(origins); i++) {
        const char *headers = formatted("%s%s", cookie_of(served), origins[i]);
        cr_assert_eq(with_headers(served, "POST /api/download/cancel", headers).status,
                     i == 0 ? 200 : 403, "%s", origins[i]);
    }
    const char *embedded = formatted("%sSec-Fetch-Site: same-site\r\n", cookie_of(served));
    cr_assert_eq(with_headers(served, "GET /api/files", embedded).status, 403);
    cr_assert_eq(ask(served, "GET", "/api/download/unit", NO_BYTES).status, 405);
    close_office(served);
}

Test(guard, a_body_too_large_or_of_unknown_length_is_refused_unread)
{
    office served = open_office("2026-10-30");
    const char *bearer = formatted("Authorization: Bearer %s\r\n", served.token);
    const char *large = formatted("%sContent-Length: %d\r\n", bearer, (256 << 20) + 1);
    const char *chunked = formatted("%sTransfer-Encoding: chunked\r\n", bearer);
    cr_assert_eq(with_headers(served, "POST /api/files", large).status, 413);
    cr_assert_eq(with_headers(served, "POST /api/files", chunked).status, 411);
    close_office(served);
}

Test(guard, no_path_from_a_request_reaches_the_file_system)
{
    office served = open_office("2026-10-30");
    const char *const targets[] = {"/FORMAT", "/../archive/FORMAT", "/files/FORMAT/original",
                                   "/files/..%2FFORMAT/original", "/drivers/.."};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        cr_assert_eq(ask(served, "GET", targets[i], NO_BYTES).status, 404, "%s", targets[i]);
    }
    http_answer added = ask(served, "POST", "/api/files?name=../escaped.ddd",
                            invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    assert_contains(added.text, "\"path\":\"drivers/");
    cr_assert_not(file_examine(scratch("escaped.ddd")).exists);
    const char *other = write_scratch("other", bytes_of_text("no port"));
    cr_assert_eq(
        ask(served, "POST", formatted("/api/download/unit?port=%s", other), NO_BYTES).status, 400);
    cr_assert_str_eq(string_in(json_at(served, "/api/download"), "state"), "idle");
    close_office(served);
}

Test(guard, a_request_that_trickles_is_cut_off)
{
    office_server *server = NULL;
    office_options options = {
        .folder = scratch("archive"), .trust = test_trust(), .request_seconds = 1};
    assert_ok(office_start(&options, &server, &error));
    int line = connect_to(office_at(office_address(server)).port);
    const char *start = "GET / HTTP/1.1\r\nSlow: ";
    bool is_open = send(line, start, strlen(start), MSG_NOSIGNAL) > 0;
    cr_assert(is_open);
    for (int i = 0; is_open && i < 600; i++) {
        clock_sleep(MILLISECONDS(100));
        office_tend(server);
        is_open = send(line, "a", 1, MSG_NOSIGNAL) == 1;
    }
    cr_assert_not(is_open);
    close(line);
    office_stop(server);
}

Test(guard, a_port_that_is_taken_is_an_error)
{
    office served = open_office("2026-10-30");
    outcome second = run_tacho("serve", "--archive", scratch("archive"), "--listen",
                               formatted("%u", served.port));
    assert_contains(expect_status(3, second).err, "cannot listen");
    assert_contains(expect_status(2, run_tacho("serve")).err, "--archive");
    close_office(served);
}
