/* Large bodies in both directions, the turns of requests, and the work of the background. */
#include <stdatomic.h>
#include <sys/socket.h>
#include <unistd.h>

#include "archive/archive.h"
#include "base/clock.h"
#include "support/archives.h"
#include "web/client.h"
#include "web/office.h"
#include "web/turns.h"

#define IN_SERVED "--archive", "archive", "--trust", test_roots()

static office office_with_fleet(void)
{
    expect_status(0, run_tacho("sim", "fleet", "-o", "in", "--vehicles", "6", "--months", "6",
                               "--today", "2026-10-30"));
    expect_status(0, run_tacho("archive", "add", IN_SERVED, "in"));
    return open_office("2026-10-30");
}

static tacho_bytes streamed(office served, const char *target)
{
    http_answer answer = ask(served, "GET", target, NO_BYTES);
    assert_contains(answer.head, "Transfer-Encoding: chunked");
    return answer.body;
}

/* Reads the head of the answer, and no more. */
static int begin_reading(office served, const char *target)
{
    int line = connect_to(served.port);
    const char *head =
        formatted("GET %s HTTP/1.1\r\nHost: 127.0.0.1:%u\r\nAuthorization: Bearer %s\r\n\r\n",
                  target, served.port, served.token);
    char start[13] = "";
    cr_assert(send(line, head, strlen(head), MSG_NOSIGNAL) > 0 &&
              recv(line, start, 12, MSG_WAITALL) == 12);
    cr_assert_str_eq(start, "HTTP/1.1 200");
    return line;
}

Test(streaming, zips_exports_and_reports_come_whole_and_a_reader_may_leave)
{
    office served = office_with_fleet();
    unpacked(streamed(served, "/inspection.zip"));
    cr_assert_eq(count_files(scratch("unpacked")), count_files(scratch("in")));
    const char *table =
        expect_status(0, run_tacho("export", "--table", "activities", IN_SERVED)).out;
    cr_assert(bytes_equal(streamed(served, "/export?table=activities"), bytes_of_text(table)));
    assert_contains((const char *)streamed(served, "/report").data, "</html>");
    /* More leave than are served at once, so each must have given up its place. */
    for (int i = 0; i < 5; i++) {
        close(begin_reading(served, "/export?table=speed"));
    }
    int stalled = begin_reading(served, "/export?table=speed");
    cr_assert_eq(ask(served, "HEAD", "/export?table=speed", NO_BYTES).status, 200);
    close_office(served);
    close(stalled);
}

Test(streaming, an_answer_that_fails_on_its_way_does_not_look_whole)
{
    office served = office_with_fleet();
    const char **originals = files_in(scratch("archive/vehicles"));
    assert_ok(file_remove(originals[count_files(scratch("archive/vehicles")) - 1], &error));
    outcome got = run_program("curl", "-sS", "--noproxy", "*", "-o", "table", "-H",
                              formatted("Authorization: Bearer %s", served.token),
                              formatted("http://127.0.0.1:%u/export?table=speed", served.port));
    /* curl's status for a transfer that was cut short, or reset. */
    cr_assert(got.status == 18 || got.status == 56, "%d", got.status);
    cr_assert_gt(file_examine(scratch("table")).size, 1 << 20);
    assert_contains(ask(served, "GET", "/inspection.zip", NO_BYTES).head, "originals-lost.zip");
    close_office(served);
}

Test(streaming, a_large_upload_is_taken_whole_and_leaves_nothing_behind)
{
    invent_downloads(4);
    expect_status(
        0,
        run_program("sh", "-c", "head -c 3000000 /dev/zero >filling && tar cf all.tar filling in"));
    office served = open_office("2026-10-30");
    json_t *reports = json_of(
        ask(served, "POST", "/api/files?name=all.tar", contents_of(scratch("all.tar"))).text);
    cr_assert_eq(count_rows(reports, "outcome", "added"), 4);
    close_office(served);
    expect_status(0, run_tacho("archive", "check", IN_SERVED));
}

static int64_t cached_findings(void)
{
    database cache;
    int64_t count =
        database_open(&cache, scratch("archive/" FINDINGS_FILE), false, NULL) == TACHO_OK
            ? database_number(&cache, "SELECT count(*) FROM findings", WITHOUT_PARAMETERS, 0)
            : 0;
    database_close(&cache);
    return count;
}

Test(streaming, findings_are_worked_out_before_a_page_asks_and_under_its_keys)
{
    add_user("anna", "office", false);
    office served = open_office("2026-10-30");
    invent_download(TACHO_DRIVER_CARD, 1, "2026-10-30 19:00", 0);
    invent_download(TACHO_DRIVER_CARD, 2, "2026-10-30 19:00", 0);
    expect_status(0, run_tacho("archive", "add", IN_SERVED, "in"));
    for (int i = 0; i < 1200 && cached_findings() < 2; i++) {
        clock_sleep(MILLISECONDS(50));
    }
    cr_assert_eq(cached_findings(), 2);
    page_at(served, "/api/infringements");
    cr_assert_eq(cached_findings(), 2);
    close_office(served);
    expect_status(0, run_tacho("archive", "check", IN_SERVED));
}

/* The server is not tended, so its background never catches up. */
Test(streaming, today_says_what_it_does_not_wait_for_and_the_api_lacks_nothing)
{
    office_server *server = NULL;
    add_user("anna", "office", false);
    for (uint32_t number = 1; number <= 4; number++) {
        invent_download(TACHO_DRIVER_CARD, number, "2026-10-30 19:00", 0);
    }
    expect_status(0, run_tacho("archive", "add", IN_SERVED, "in"));
    office_options options = {
        .folder = scratch("archive"), .trust = test_trust(), .today = at("2026-10-30")};
    assert_ok(office_start(&options, &server, &error));
    office served = office_at(office_address(server));
    const char *anna = session_of(served, "anna");
    const char *early = ask_as(served, anna, "GET /", NO_BYTES).text;
    assert_contains(early, "3 drivers and vehicles are still being checked");
    assert_contains(early, "None so far, but not all have been checked yet.");
    cr_assert_null(strstr(early, "all-letters"));
    cr_assert_null(strstr(early, "Awaiting a signature"));
    ask_as(served, anna, "GET /api/infringements", NO_BYTES);
    cr_assert_eq(cached_findings(), 4);
    add_user("berta", "office", false);
    add_user("carla", "read-only", false);
    const char *berta = session_of(served, "berta");
    const char *carla = session_of(served, "carla");
    cr_assert_eq(ask_as(served, anna, "POST /roster",
                        bytes_of_text("subject=D-SIM10000000010&new-depot=North"))
                     .status,
                 303);
    const char *fresh = ask_as(served, anna, "GET /", NO_BYTES).text;
    cr_assert(!strstr(fresh, "still being checked") && !strstr(fresh, "20 s old"));
    const char *copied = ask_as(served, berta, "GET /", NO_BYTES).text;
    assert_contains(copied, "may be up to 20 s old");
    assert_contains(copied, "Awaiting a signature");
    cr_assert(strstr(copied, "berta") && !strstr(copied, "anna"));
    cr_assert_null(strstr(ask_as(served, carla, "GET /", NO_BYTES).text, "20 s old"));
    office_stop(server);
}

static turn_queue queue;
static atomic_int at_work;
static atomic_bool has_overlapped;

static void *work_in_turn(void *unused)
{
    work_turn turn;
    turn_take(&queue, &turn, "/today", 1);
    if (++at_work > 1) {
        has_overlapped = true;
    }
    clock_sleep(MILLISECONDS(1));
    at_work--;
    turn_leave(&queue, &turn);
    return unused;
}

Test(streaming, the_same_work_takes_turns_and_other_work_does_not_wait)
{
    thread_handle threads[20];
    work_turn other;
    turns_init(&queue);
    turn_take(&queue, &other, "/drivers", 1);
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        cr_assert(thread_start(&threads[i], work_in_turn, NULL));
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        thread_join(threads[i]);
    }
    cr_assert_not(has_overlapped);
    turn_leave(&queue, &other);
    turns_await_quiet(&queue);
    turns_destroy(&queue);
}
