/* TLS, a reverse proxy, other addresses than loopback, and the start from a desktop. */
#include <stdlib.h>

#include "support/archives.h"
#include "web/client.h"

/* From the range for documentation, and only ever made inside the private namespace. */
#define OFFICE_ADDRESS "192.0.2.1"
#define PROXY_ADDRESS "192.0.2.2"
#define SERVE "serve", "--archive", "archive", "--trust", test_roots(), "--port", scratch("unit")
#define CURL "curl", "-sS", "--noproxy", "*", "--max-time", "60"
#define LOGIN "name=anna&password=password"

static void need_namespace(void)
{
    if (getenv("TACHO_PRIVATE_NAMESPACE") == NULL) {
        cr_skip_test("this needs a private network namespace");
    }
    expect_status(0, run_program("ip", "address", "replace", OFFICE_ADDRESS, "dev", "lo"));
    expect_status(0, run_program("ip", "address", "replace", PROXY_ADDRESS, "dev", "lo"));
}

static void make_certificate(const char *name)
{
    expect_status(0, run_program("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                                 "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=invented",
                                 "-addext", formatted("subjectAltName=IP:%s", OFFICE_ADDRESS),
                                 "-keyout", formatted("%s.key", name), "-out",
                                 formatted("%s.pem", name)));
}

static const char *address_printed_by(process running)
{
    await_text(running.out_path, "\n");
    const char *line = text_of(running.out_path);
    return formatted("%.*s", (int)strcspn(line, "\n"), line);
}

static const char *latest_address_in_log(void)
{
    outcome log = expect_status(0, run_tacho("user", "log", "--archive", "archive", "--json"));
    return string_in(json_array_get(json_lines(log.out), 0), "address");
}

#define assert_refused(status, reason, ...)                                                        \
    assert_contains(expect_status(status, run_tacho(SERVE, __VA_ARGS__)).err, reason)

Test(listening, beyond_loopback_needs_accounts_and_tls_or_a_proxy)
{
    need_namespace();
    make_certificate("own");
    assert_refused(2, "needs accounts", "--bind", OFFICE_ADDRESS, "--tls-cert", "own.pem",
                   "--tls-key", "own.key");
    assert_refused(2, "needs accounts", "--proxy", "https://office.invalid");
    assert_refused(2, "needs accounts", "--accounts");
    add_user("anna", "office", false);
    const char *const addresses[] = {OFFICE_ADDRESS, "0.0.0.0", "::", "::ffff:192.0.2.1"};
    for (size_t i = 0; i < COUNT_OF(addresses); i++) {
        assert_refused(2, "needs TLS", "--bind", addresses[i], "--accounts");
    }
    assert_refused(2, "--proxy-from", "--bind", OFFICE_ADDRESS, "--proxy",
                   "https://office.invalid");
    assert_refused(2, "with https", "--proxy", "http://office.invalid");
    assert_refused(2, "without a path", "--proxy", "https://office.invalid/tacho");
    assert_refused(2, "an IP address", "--bind", "office.invalid");
}

Test(listening, a_certificate_that_will_not_do_is_named)
{
    make_certificate("own");
    make_certificate("other");
    add_user("anna", "office", false);
    assert_refused(2, "go together", "--tls-cert", "own.pem");
    assert_refused(3, "is not the key of", "--tls-cert", "own.pem", "--tls-key", "other.key");
    assert_refused(3, "own.key holds no certificate", "--tls-cert", "own.key", "--tls-key",
                   "own.pem");
    assert_refused(3, "own.pem holds no private key", "--tls-cert", "own.pem", "--tls-key",
                   "own.pem");
    assert_refused(3, "not in PEM format", "--tls-cert", "archive/FORMAT", "--tls-key", "own.key");
}

Test(listening, under_tls_people_log_in_and_a_depot_uploads)
{
    need_namespace();
    make_certificate("own");
    add_user("anna", "office", true);
    process running = start_tacho(SERVE, "--bind", OFFICE_ADDRESS, "--tls-cert", "own.pem",
                                  "--tls-key", "own.key");
    const char *address = address_printed_by(running);
    assert_contains(address, "https://" OFFICE_ADDRESS ":");
    cr_assert_null(strchr(address, '?'));
    outcome login = run_program(CURL, "--cacert", "own.pem", "-i", "-c", "jar", "-d", LOGIN, "-H",
                                formatted("Origin: %.*s", (int)strlen(address) - 1, address),
                                formatted("%slogin", address));
    assert_contains(login.out, "Set-Cookie: __Host-tacho-session-");
    assert_contains(login.out, "; Secure");
    const char *token = token_of("anna", "upload-only");
    write_scratch("card.ddd", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    const char *files = formatted("%sapi/files", address);
    assert_contains(run_program(CURL, "--cacert", "own.pem", "-H",
                                formatted("%.*s", (int)strcspn(token, "\r"), token),
                                "--data-binary", "@card.ddd", files)
                        .out,
                    "\"outcome\":\"added\"");
    assert_contains(run_program(CURL, "--cacert", "own.pem", "-b", "jar", files).out,
                    "\"path\":\"drivers/");
    cr_assert_neq(run_program(CURL, formatted("http%s", address + strlen("https"))).status, 0);
    expect_status(0, stop_process(running, SIGTERM));
}

Test(listening, only_the_declared_proxy_is_answered_and_believed)
{
    need_namespace();
    add_user("anna", "office", true);
    process running = start_tacho(SERVE, "--bind", OFFICE_ADDRESS, "--proxy",
                                  "https://Office.invalid:443/", "--proxy-from", PROXY_ADDRESS);
    const char *address = address_printed_by(running);
    const char *login = formatted("%slogin", address);
    assert_contains(run_program(CURL, "--interface", OFFICE_ADDRESS, "-d", LOGIN, login).out,
                    "open the page as https://office.invalid\n");
    assert_contains(run_program(CURL, "--interface", PROXY_ADDRESS, "-d", LOGIN, "-H",
                                formatted("Origin: %.*s", (int)strlen(address) - 1, address), login)
                        .out,
                    "another site");
    assert_contains(run_program(CURL, "--interface", PROXY_ADDRESS, "-i", "-d", LOGIN, "-H",
                                "Origin: https://office.invalid", "-H",
                                "X-Forwarded-For: 192.0.2.66, 192.0.2.7", login)
                        .out,
                    "; Secure");
    cr_assert_str_eq(latest_address_in_log(), "192.0.2.7");
    expect_status(0, stop_process(running, SIGTERM));
}

Test(listening, without_a_proxy_a_forwarded_address_is_not_believed)
{
    add_user("anna", "office", true);
    office served = start_office("--accounts");
    ask_as(served, "X-Forwarded-For: 192.0.2.7\r\n", "POST /login", bytes_of_text(LOGIN));
    cr_assert_str_eq(latest_address_in_log(), "127.0.0.1");
    close_office(served);
}

static process start_from_desktop(void)
{
    const char *entry = strstr(text_of(source_path("cmake/tacho.desktop")), "\nExec=tacho ");
    cr_assert_not_null(entry);
    entry += strlen("\nExec=tacho ");
    const char *script =
        "export HOME=\"$PWD\" XDG_RUNTIME_DIR=\"$PWD/run\" PATH=\"$PWD/bin:$PATH\"; chmod +x bin/*;"
        " exec \"$0\" $1 --port \"$PWD/unit\"";
    return start_process(WORDS("sh", "-c", script, tacho_program(),
                               formatted("%.*s", (int)strcspn(entry, "\n"), entry)));
}

static void use_ticket(office served)
{
    await_text(scratch("opened"), "\n");
    const char *opened = text_of(scratch("opened"));
    assert_contains(opened, formatted("%s?ticket=", served.address));
    const char *request = formatted("GET /?ticket=%.64s", strchr(opened, '=') + 1);
    cr_assert_eq(ask_as(served, "", "GET /?ticket=other", NO_BYTES).status, 403);
    assert_contains(ask_as(served, "", request, NO_BYTES).head, "Set-Cookie: tacho-");
    cr_assert_eq(ask_as(served, "", request, NO_BYTES).status, 403);
    assert_ok(file_remove(scratch("opened"), &error));
}

Test(listening, the_desktop_entry_starts_one_server_and_gives_the_browser_a_ticket_each_time)
{
    write_scratch("bin/xdg-open", bytes_of_text("#!/bin/sh\necho \"$1\" >\"$HOME/opened\"\n"));
    write_scratch("bin/notify-send", bytes_of_text("#!/bin/sh\n"));
    office served = await_office(start_from_desktop());
    cr_assert_str_empty(served.token);
    use_ticket(served);
    cr_assert(file_examine(scratch("tacho/FORMAT")).exists);
    cr_assert_str_empty(expect_status(0, finish_process(start_from_desktop())).out);
    use_ticket(served);
    close_office(served);
}
