/* A week's work in Polish, shared by an administrator and a clerk. */
#include "support/archives.h"
#include "text/translate.h"
#include "web/browser.h"
#include "web/desk.h"

#define FINDINGS "/today/infringements?from=2026-01-01"

/* The catalogue's words, which must not be the English. */
static void await_polish(const char *selector, const char *english)
{
    language_use(POLISH);
    cr_assert_str_neq(tr(english), english);
    browser_await(selector, tr(english));
}

static json_int_t count_of(const char *selector)
{
    return json_integer_value(
        browser_run(formatted("return document.querySelectorAll(`%s`).length", selector)));
}

static void set_up_and_take_on_a_clerk(office served)
{
    browser_log_in(served, "szefowa");
    browser_visit(served, "/first-run");
    browser_click("[name=language] [value=pl]");
    browser_run("document.querySelector('[name=zone]').value = 'Europe/Warsaw'");
    browser_type("[name=company]", "Wymyślony Transport <b>" KEY_ENTER);
    browser_await(".kicker", "WYMYŚLONY TRANSPORT <B>");
    await_polish("h1", "The archive is empty");
    browser_visit(served, "/admin/users");
    browser_type("[name=name]", "Żaneta");
    browser_click("[name=role] [value=office]");
    browser_type("[name=password]", "dziesięć liter" KEY_TAB "dziesięć liter" KEY_ENTER);
    browser_await(".roll", "Żaneta");
    browser_click(".account button");
    await_polish("h1", "Log in");
}

static void add_the_weeks_files(office served)
{
    expect_status(0, run_tacho("sim", "fleet", "-o", "stick", "--vehicles", "3", "--months", "2",
                               "--plant", "3", "--today", "2026-10-30"));
    write_scratch("stick/z-changed.ddd",
                  with_last_byte_changed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1)));
    browser_visit(served, "/add");
    browser_type("#folder", scratch("stick"));
    browser_await("#work.warn #work-lines li:first-child", "stick/z-changed.ddd");
    const char *shown = json_string_value(browser_run("return document.body.innerText"));
    cr_expect(!strstr(shown, "damaged") && !strstr(shown, "signature"), "%.2000s", shown);
    browser_visit(served, "/");
    await_polish("h1", "Today");
    browser_await("header", "30.10.2026");
    cr_expect_eq(count_of("nav [href='/settings']"), 0);
    browser_visit(served, "/inspection/contents?from=2026-10-01&to=2026-10-30");
    browser_await(".notice.lines", "30.10.2026");
    shown = json_string_value(browser_run("return document.body.innerText"));
    cr_expect(!strstr(shown, "lacks") && !strstr(shown, "covers"), "%.2000s", shown);
}

static void explain_a_warning_and_enter_leave(office served)
{
    browser_visit(served, "/today/audit?state=open");
    browser_click(".tick");
    browser_type("[name=note]", "=prom się spóźnił" KEY_ENTER);
    browser_await("#outcome", "1");
    browser_visit(served, "/entries?driver=D-SIM10000000010");
    browser_click("[name=kind] [value=leave]");
    browser_run("for (const end of ['start', 'end']) "
                "document.querySelector(`[name=${end}-day]`).value = '2026-10-04'");
    browser_type("[name=reason]", "urlop na żądanie" KEY_ENTER);
    browser_await("main table", "urlop na żądanie");
    browser_await("main table", "04.10.2026");
}

static json_int_t issue_letters(office served)
{
    browser_visit(served, "/drivers");
    browser_click("#tick-all");
    browser_click("[name=new-language] [value=pl]");
    browser_click("[name=change][value=language]");
    browser_await("main table", "Polski");
    browser_visit(served, FINDINGS "&state=open&topic=break");
    browser_click("#tick-all");
    browser_click("#issue-letters");
    browser_await(".letter", "Wymyślony Transport <b>");
    cr_expect_eq(count_of(".letter:lang(pl)"), count_of(".letter"));
    return count_of(".letter li");
}

static void note_a_signature(office served, json_int_t issued)
{
    browser_visit(served, FINDINGS "&state=letter-issued");
    cr_expect_eq(count_of(".tick"), issued);
    browser_click(".tick");
    browser_click("[value=signed][name=new-state]");
    browser_await("#outcome", "1");
    cr_expect_eq(count_of(".tick"), issued - 1);
    browser_visit(served, "/today/audit?state=explained");
    browser_click("a[href^='/finding?']");
    browser_await("main", "=prom się spóźnił");
    browser_await("main", "Żaneta");
    browser_visit(served, "/admin/log");
    browser_await("main table", "Żaneta");
}

Test(polish, two_people_do_a_weeks_work)
{
    add_user("szefowa", "administrator", true);
    browser_open();
    office served = start_office("--accounts", "--today", "2026-10-30");
    set_up_and_take_on_a_clerk(served);
    browser_type("[name=name]", "zaneta" KEY_TAB "dziesięć liter" KEY_ENTER);
    browser_await(".account", "Żaneta");
    add_the_weeks_files(served);
    explain_a_warning_and_enter_leave(served);
    json_int_t issued = issue_letters(served);
    cr_assert_gt(issued, 0);
    browser_visit(served, "/");
    browser_click(".account button");
    await_polish("h1", "Log in");
    browser_log_in(served, "szefowa");
    note_a_signature(served, issued);
    json_t *entries = json_lines(run_tacho("explain", "list", "--json", IN_OFFICE).out);
    cr_expect_str_eq(string_in(json_array_get(entries, 0), "author"), "Żaneta");
    cr_expect_str_eq(string_in(json_array_get(entries, 0), "start"), "2026-10-03T22:00:00Z");
    cr_expect_str_eq(browser_errors(), "");
    browser_close();
    close_office(served);
}
