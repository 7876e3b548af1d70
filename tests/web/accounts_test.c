/* Logging in, the pages of accounts, and the log. */
#include "support/archives.h"
#include "web/browser.h"

#define run_user(...) expect_status(0, run_tacho("user", __VA_ARGS__, "--archive", "archive"))

static http_answer post(office served, const char *headers, const char *target, const char *form)
{
    return ask_as(served, headers, formatted("POST %s", target), bytes_of_text(form));
}

static http_answer get(office served, const char *headers, const char *target)
{
    return ask_as(served, headers, formatted("GET %s", target), NO_BYTES);
}

static const char *cookie_from(office served, http_answer answer)
{
    assert_contains(answer.head, "Set-Cookie: ");
    const char *cookie = strstr(answer.head, "Set-Cookie: ") + strlen("Set-");
    return formatted("%.*s\r\nOrigin: http://127.0.0.1:%u\r\n", (int)strcspn(cookie, ";"), cookie,
                     served.port);
}

static json_t *the_log(void)
{
    return json_lines(run_user("log", "--json").out);
}

Test(accounts, a_login_leads_to_the_page_that_was_wanted_and_a_logout_ends_it)
{
    add_user("Łucja Żak", "office", true);
    office served = start_office("--accounts");
    cr_assert_null(strchr(served.address, '?'));
    assert_contains(get(served, "", "/drivers?q=a").head,
                    "Location: /login?next=%2Fdrivers%3Fq%3Da\r");
    http_answer wrong = post(served, "", "/login", "name=lucja+zak&password=Password");
    cr_assert_eq(wrong.status, 403);
    cr_assert_null(strstr(wrong.head, "Set-Cookie"));
    cr_assert_eq(post(served, "", "/login?name=lucjazak&password=password", "").status, 403);
    http_answer right = post(served, "", "/login",
                             "name=%C5%81ucja+%C5%BBak&password=password&next=%2Fdrivers%3Fq%3Da");
    assert_contains(right.head, "Location: /drivers?q=a\r");
    assert_contains(right.head, "; HttpOnly; SameSite=Lax");
    const char *session = cookie_from(served, right);
    assert_contains(get(served, session, "/drivers").text, ">Łucja Żak</a>");
    cr_assert_eq(post(served, session, "/logout", "").status, 303);
    cr_assert_eq(get(served, session, "/api/files").status, 401);
    close_office(served);
}

Test(accounts, a_login_leads_to_no_other_site)
{
    add_user("anna", "office", true);
    office served = start_office("--accounts");
    const char *const others[] = {"//other.invalid", "/%5Cother.invalid", "https://other.invalid",
                                  "/%09/other.invalid", "/%0D%0AX:1"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_contains(get(served, "", formatted("/login?next=%s", others[i])).text,
                        "name=next value=\"/\"");
    }
    const char *form = "name=anna&password=password&next=//other.invalid";
    assert_contains(post(served, "", "/login", form).head, "Location: /\r");
    cr_assert_eq(post(served, "Origin: http://other.invalid\r\n", "/login", form).status, 403);
    close_office(served);
}

Test(accounts, another_site_may_link_to_a_page_and_do_nothing_else)
{
    add_user("anna", "office", false);
    office served = start_office("--accounts");
    const char *session = session_of(served, "anna");
    const char *cookie = formatted("%.*s\n", (int)strcspn(session, "\n"), session);
    const char *foreign =
        formatted("%sSec-Fetch-Site: cross-site\r\nSec-Fetch-Mode: navigate\r\n", cookie);
    const char *link = formatted("%sSec-Fetch-Dest: document\r\n", foreign);
    cr_assert_eq(get(served, link, "/drivers").status, 200);
    cr_assert_eq(get(served, formatted("%sSec-Fetch-Dest: iframe\r\n", foreign), "/drivers").status,
                 403);
    cr_assert_eq(post(served, link, "/account", "language=de").status, 403);
    cr_assert_eq(post(served, cookie, "/account", "language=de").status, 403);
    cr_assert_eq(post(served, session, "/account", "language=de").status, 303);
    close_office(served);
}

Test(accounts, guessing_is_paused_and_forms_that_are_no_text_are_refused)
{
    add_user("anna", "office", true);
    office served = start_office("--accounts");
    for (int i = 0; i < 5; i++) {
        cr_assert_eq(post(served, "", "/login", "name=anna&password=guess").status, 403);
    }
    cr_assert_eq(post(served, "", "/login", "name=anna&password=password").status, 429);
    cr_assert_eq(post(served, "", "/login", "name=anna%00x&password=password").status, 400);
    cr_assert_eq(post(served, "", "/login", "name=%FF").status, 400);
    const char *head = formatted(
        "POST /login HTTP/1.1\r\nHost: 127.0.0.1:%u\r\nContent-Length: 20000\r\n", served.port);
    cr_assert_eq(http_send(served.port, head, NO_BYTES).status, 413);
    close_office(served);
}

Test(accounts, a_new_password_needs_the_old_and_ends_the_other_sessions)
{
    add_user("anna", "read-only", true);
    office served = start_office("--accounts");
    const char *here = session_of(served, "anna");
    const char *elsewhere = session_of(served, "anna");
    const char *fresh = "password=a+long+one+%26+%C5%BC&repeated=a+long+one+%26+%C5%BC";
    cr_assert_eq(
        post(served, here, "/account/password", formatted("current=other&%s", fresh)).status, 403);
    assert_contains(
        post(served, here, "/account/password", "current=password&password=1&repeated=2").text,
        "differ");
    assert_contains(post(served, here, "/account/password", "current=password").text, "missing");
    here = cookie_from(
        served, post(served, here, "/account/password", formatted("current=password&%s", fresh)));
    cr_assert_eq(get(served, here, "/api/files").status, 200);
    cr_assert_eq(get(served, elsewhere, "/api/files").status, 401);
    cr_assert_eq(post(served, "", "/login", formatted("name=anna&%s", fresh)).status, 303);
    cr_assert_eq(post(served, here, "/account", "language=pl&role=administrator").status, 303);
    json_t *anna = json_of(run_user("list", "--json").out);
    cr_assert_str_eq(string_in(anna, "language"), "pl");
    cr_assert_str_eq(string_in(anna, "role"), "read-only");
    close_office(served);
}

Test(accounts, an_administrator_manages_users_and_tokens_and_their_names_stay_text)
{
    add_user("boss", "administrator", false);
    office served = start_office("--accounts");
    const char *boss = session_of(served, "boss");
    cr_assert_eq(
        post(served, boss, "/admin/users", "name=%3Ci%3E%22x&role=office&depot=%3Ci%3E").status,
        303);
    http_answer again =
        post(served, boss, "/admin/users", "name=Boss&role=office&depot=%3Ci%3Ekept");
    cr_assert_eq(again.status, 400);
    assert_contains(again.text, "value=\"&#60;i&#62;kept\"");
    const char *shown = strstr(
        post(served, boss, "/admin/tokens", "user=%3Ci%3E%22x&label=%3Ci%3E").text, "tacho_");
    cr_assert_not_null(shown);
    const char *token = formatted("Authorization: Bearer %.70s\r\n", shown);
    const char *const pages[] = {"/admin/users", "/admin/users/2", "/admin/tokens", "/admin/log"};
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        const char *page = get(served, boss, pages[i]).text;
        assert_contains(page, "&#60;i&#62;");
        cr_assert(strstr(page, "<i>") == NULL && strstr(page, "tacho_") == NULL, "%s", pages[i]);
    }
    cr_assert_eq(get(served, token, "/api/download").status, 200);
    cr_assert_eq(post(served, boss, "/admin/users/2", "role=read-only").status, 303);
    cr_assert_eq(get(served, token, "/api/download").status, 403);
    cr_assert_eq(get(served, token, "/api/files").status, 200);
    cr_assert_eq(post(served, boss, "/admin/tokens/1/revoke", "").status, 303);
    cr_assert_eq(get(served, token, "/api/files").status, 401);
    cr_assert_eq(post(served, boss, "/admin/users/1", "role=office").status, 400);
    cr_assert_eq(post(served, boss, "/admin/users/1/remove", "").status, 400);
    cr_assert_eq(post(served, boss, "/admin/users/2/remove", "").status, 303);
    cr_assert_eq(get(served, boss, "/admin/users/2").status, 404);
    close_office(served);
}

Test(accounts, an_upload_only_token_learns_nothing_of_the_archive)
{
    add_user("depot", "upload-only", false);
    office served = open_office("2026-10-30");
    const char *token = token_of("depot", NULL);
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    const char *first = ask_as(served, token, "POST /api/files?name=a.ddd", card).text;
    json_t *stored = json_array_get(json_at(served, "/api/files"), 0);
    cr_assert_str_eq(first,
                     formatted("[{\"file\":\"a.ddd\",\"outcome\":\"added\",\"sha256\":\"%s\","
                               "\"verdict\":\"authentic\",\"reason\":null}]\n",
                               string_in(stored, "sha256")));
    cr_assert_str_eq(ask_as(served, token, "POST /api/files?name=a.ddd", card).text, first);
    write_scratch("archive/index.sqlite", bytes_of_text("damaged, and long enough to be read"));
    http_answer failed = ask_as(served, token, "POST /api/files", card);
    cr_assert_eq(failed.status, 500);
    cr_assert_null(strstr(failed.text, "sqlite"), "%s", failed.text);
    close_office(served);
}

Test(accounts, the_log_tells_who_changed_took_and_tried_what)
{
    add_user("anna", "office", false);
    add_user("reader", "read-only", false);
    office served = start_office("--accounts");
    const char *anna = session_of(served, "anna");
    const char *reader = token_of("reader", NULL);
    ask_as(served, anna, "POST /api/files?name=a%0A.ddd",
           invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    post(served, anna, "/api/gone?driver=nobody", "");
    post(served, reader, "/api/gone?driver=SIM", "");
    get(served, reader, "/inspection.zip?from=2026-10-01");
    get(served, reader, "/drivers");
    static const char *const latest_first[][4] = {
        {"reader", "api-token", "done", "took a zip of originals: from=2026-10-01 (token 1)"},
        {"reader", "api-token", "refused", "POST /api/gone?driver=SIM"},
        {"anna", "browser", "failed", "POST /api/gone?driver=nobody"},
        {"anna", "browser", "done", "a\uFFFD.ddd"}};
    json_t *log = the_log();
    for (size_t i = 0; i < COUNT_OF(latest_first); i++) {
        json_t *entry = json_array_get(log, i);
        cr_assert_str_eq(string_in(entry, "user"), latest_first[i][0]);
        cr_assert_str_eq(string_in(entry, "by"), latest_first[i][1]);
        cr_assert_str_eq(string_in(entry, "outcome"), latest_first[i][2]);
        assert_contains(string_in(entry, "what"), latest_first[i][3]);
        cr_assert_str_eq(string_in(entry, "address"), "127.0.0.1");
    }
    close_office(served);
}

Test(accounts, damaged_accounts_let_nobody_in)
{
    add_user("anna", "office", false);
    office served = start_office("--accounts");
    const char *token = token_of("anna", NULL);
    write_scratch("archive/accounts.sqlite", bytes_of_text("damaged, and long enough to be read"));
    cr_assert_eq(get(served, token, "/api/files").status, 500);
    assert_contains(expect_status(3, run_tacho("user", "list", "--archive", "archive")).err,
                    "is damaged; restore");
    close_office(served);
}

Test(accounts, in_a_browser_by_keyboard)
{
    add_user("boss", "administrator", true);
    browser_open();
    office served = start_office("--accounts");
    browser_go(formatted("%sadmin/users", served.address));
    browser_type("[name=name]", "boss" KEY_TAB "password" KEY_ENTER);
    browser_await("h1", "Users");
    browser_type("[name=name]", "Jan");
    browser_type("[name=password]", "ten letters" KEY_TAB "ten letters" KEY_ENTER);
    browser_await(".roll", "Jan");
    browser_type(".account button", KEY_ENTER);
    browser_await("h1", "Log in");
    browser_type("[name=name]", "jan" KEY_TAB "ten letters" KEY_ENTER);
    browser_await(".account", "Jan");
    cr_assert_str_empty(browser_errors());
    browser_close();
    cr_assert_eq(count_rows(the_log(), "what", "logged in"), 2);
    close_office(served);
}
