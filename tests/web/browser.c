#include "web/browser.h"

#include <stdlib.h>

#include "base/clock.h"

#define STARTED "started successfully on port "

static process driver;
static unsigned driver_port;
static const char *session = "";

/* Takes `body` over. */
static http_answer try_command(const char *method, const char *path, json_t *body)
{
    char *text = body == NULL ? NULL : json_dumps(body, 0);
    const char *sent = formatted("%s", text == NULL ? "" : text);
    free(text);
    json_decref(body);
    return http_send(driver_port,
                     formatted("%s /session%s%s HTTP/1.1\r\nHost: 127.0.0.1:%u\r\nContent-Type: "
                               "application/json\r\nContent-Length: %zu\r\n",
                               method, session, path, driver_port, strlen(sent)),
                     bytes_of_text(sent));
}

static json_t *command(const char *method, const char *path, json_t *body)
{
    http_answer answer = try_command(method, path, body);
    cr_assert_eq(answer.status, 200, "%s: %.600s", path, answer.text);
    return json_object_get(json_of(answer.text), "value");
}

void browser_open(void)
{
    if (run_program("chromedriver", "--version").status != 0) {
        cr_assert_null(getenv("TACHO_REQUIRE_BROWSER"), "chromedriver is required");
        cr_skip_test("there is no chromedriver");
    }
    driver =
        start_process(WORDS("env", formatted("HOME=%s", scratch("")),
                            "XDG_CONFIG_HOME=", "XDG_CACHE_HOME=", "chromedriver", "--port=0"));
    await_text(driver.out_path, STARTED);
    const char *started = strstr(text_of(driver.out_path), STARTED);
    driver_port = started == NULL ? 0 : (unsigned)strtoul(started + strlen(STARTED), NULL, 10);
    /* Over a pipe, the browser ends with its driver even if the test fails. */
    json_t *flags = json_pack("[ssssssssss]", "--headless=new", "--hide-scrollbars", "--no-sandbox",
                              "--disable-gpu", "--disable-dev-shm-usage", "--remote-debugging-pipe",
                              "--disable-background-networking", "--no-proxy-server",
                              "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                              formatted("--user-data-dir=%s", scratch("profile")));
    json_t *opened =
        command("POST", "",
                json_pack("{s{s{s{si}s{sos{ss}}}}}", "capabilities", "alwaysMatch", "timeouts",
                          "implicit", 120000, "goog:chromeOptions", "args", flags, "prefs",
                          "download.default_directory", scratch("saved")));
    session = formatted("/%s", string_in(opened, "sessionId"));
}

void browser_close(void)
{
    command("DELETE", "", NULL);
    stop_process(driver, SIGTERM);
}

static json_t *devtools(const char *name, json_t *parameters)
{
    return command("POST", "/goog/cdp/execute",
                   json_pack("{ssso}", "cmd", name, "params", parameters));
}

/* A window cannot be made as narrow as a telephone. */
void browser_set_width(int pixels)
{
    devtools("Emulation.setDeviceMetricsOverride",
             json_pack("{sisisisb}", "width", pixels, "height", 800, "deviceScaleFactor", 1,
                       "mobile", 0));
}

void browser_preload(const char *script)
{
    devtools("Page.addScriptToEvaluateOnNewDocument", json_pack("{ss}", "source", script));
}

tacho_bytes browser_picture(void)
{
    json_t *taken =
        devtools("Page.captureScreenshot", json_pack("{sb}", "captureBeyondViewport", 1));
    write_scratch("picture", bytes_of_text(string_in(taken, "data")));
    expect_status(0, run_program("sh", "-c", "base64 --decode picture >picture.png"));
    return contents_of(scratch("picture.png"));
}

const char *browser_width_and_overflow(void)
{
    return json_string_value(
        browser_run("return innerWidth + [...document.querySelectorAll('body *')].filter(each => "
                    "!each.closest('thead, svg') && each.checkVisibility() && "
                    "each.getBoundingClientRect().right > innerWidth)"
                    ".slice(0, 5).map(each => each.outerHTML.slice(0, 80)).join()"));
}

void browser_go(const char *address)
{
    command("POST", "/url", json_pack("{ss}", "url", address));
}

void browser_visit(office served, const char *target)
{
    browser_go(formatted("http://127.0.0.1:%u%s", served.port, target));
}

void browser_log_in(office served, const char *name)
{
    browser_visit(served, "/login");
    browser_type("[name=name]", formatted("%s" KEY_TAB "password" KEY_ENTER, name));
    browser_await(".account", name);
}

static const char *element(const char *selector)
{
    json_t *found = command("POST", "/element",
                            json_pack("{ssss}", "using", "css selector", "value", selector));
    return formatted("/element/%s",
                     json_string_value(json_object_iter_value(json_object_iter(found))));
}

void browser_click(const char *selector)
{
    command("POST", formatted("%s/click", element(selector)), json_object());
}

void browser_type(const char *selector, const char *text)
{
    command("POST", formatted("%s/value", element(selector)), json_pack("{ss}", "text", text));
}

json_t *browser_run(const char *script)
{
    return command("POST", "/execute/sync", json_pack("{sss[]}", "script", script, "args"));
}

void browser_await(const char *selector, const char *part_of_text)
{
    const char *script =
        formatted("return document.querySelector(`%s`)?.innerText ?? ''", selector);
    microseconds give_up = clock_monotonic() + SECONDS(120);
    for (;; clock_sleep(MILLISECONDS(100))) {
        /* A script fails while the page is being loaded again. */
        http_answer answer =
            try_command("POST", "/execute/sync", json_pack("{sss[]}", "script", script, "args"));
        const char *text = json_string_value(json_object_get(json_of(answer.text), "value"));
        if (text != NULL && strstr(text, part_of_text) != NULL) {
            return;
        }
        if (clock_monotonic() > give_up) {
            cr_assert_fail("'%s' never came in %s: %s", part_of_text, selector, answer.text);
        }
    }
}

const char *browser_errors(void)
{
    json_t *entries = command("POST", "/se/log", json_pack("{ss}", "type", "browser"));
    const char *errors = "";
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *entry = json_array_get(entries, i);
        if (text_equal(string_in(entry, "level"), "SEVERE")) {
            errors = formatted("%s%s\n", errors, string_in(entry, "message"));
        }
    }
    return errors;
}
