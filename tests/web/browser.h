/* Headless Chromium, driven through chromedriver. Elements are named by CSS selectors, and each
 * call waits for its element. */
#ifndef WEB_BROWSER_H
#define WEB_BROWSER_H

#include "web/client.h"

/* Skips the test if there is none, unless TACHO_REQUIRE_BROWSER is set. It saves into "saved" in
 * the scratch folder. */
void browser_open(void);
void browser_close(void);

void browser_set_width(int pixels);
void browser_go(const char *address);
void browser_visit(office served, const char *target);
/* As a user of add_user. */
void browser_log_in(office served, const char *name);
void browser_click(const char *selector);
/* WebDriver's codes, for browser_type. */
#define KEY_TAB "\uE004"
#define KEY_ENTER "\uE007"
void browser_type(const char *selector, const char *text);
void browser_await(const char *selector, const char *part_of_text);
json_t *browser_run(const char *script);
/* The width of the page, followed by the start of each element that lies beyond it. */
const char *browser_width_and_overflow(void);
/* Runs that script at the start of every later page. */
void browser_preload(const char *script);
/* The whole page, as PNG. */
tacho_bytes browser_picture(void);
/* What its console has had at the level of errors, such as breaches of the security policy. */
const char *browser_errors(void);

#endif
