/* The question about the six digits, which never holds up the pairing that waits for it. */
#include "cli/pairing.h"

#include <strings.h>

#include "base/text.h"
#include "cli/console.h"
#include "link/terminal.h"
#include "text/translate.h"

enum {
    STANDARD_INPUT = 0
};

static bool is_yes(const char *line)
{
    line += strspn(line, " \t");
    size_t length = strcspn(line, " \t\r\n");
    return (length == 1 || length == 3) && strncasecmp(line, "yes", length) == 0;
}

tacho_pairing_answer ask_about_digits(const char *device, const char *digits, void *context)
{
    (void)context;
    static char asked[16];
    static byte_buffer typed;
    if (!text_equal(asked, digits)) {
        TEXT_COPY(asked, digits);
        say(
            /* TRANSLATORS: The keys y and n stay as they are. */
            tr("does %s show %s? Type y or n, and Enter"), device, digits);
    }
    terminal_event event = terminal_wait(STANDARD_INPUT, 0);
    bool has_ended = event == TERMINAL_GONE ||
                     (event == TERMINAL_READABLE && !descriptor_read(STANDARD_INPUT, &typed));
    if (!has_ended && !interrupted() && strchr(buffer_string(&typed), '\n') == NULL) {
        return TACHO_PAIRING_UNDECIDED;
    }
    if (has_ended && typed.size == 0) {
        say("%s", tr("standard input gave no answer; pair once from a terminal"));
    }
    bool is_confirmed = !interrupted() && is_yes(buffer_string(&typed));
    buffer_free(&typed);
    asked[0] = '\0';
    return is_confirmed ? TACHO_PAIRING_CONFIRMED : TACHO_PAIRING_DECLINED;
}
