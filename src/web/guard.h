/* Who is asking. Other users of the machine lack the token or a password; other sites in the user's
 * browser would bring the cookie, but not our Host and Origin. */
#ifndef WEB_GUARD_H
#define WEB_GUARD_H

#include "office/passwords.h"
#include "web/exchange.h"
#include "web/listening.h"

#define LARGEST_UPLOAD_MIB 256

typedef struct web_guard {
    const listening_plan *plan;
    secret_text token; /* empty where only accounts get in */
    unsigned port;
} web_guard;

/* Judges by the headers alone, and sets the user, who may be nobody with no right but RIGHT_NONE.
 * It sets the cookie and a `location` for the printed address. */
tacho_status guard_identify(web_exchange *web);
tacho_status guard_check_size(web_exchange *web, web_right right);

/* The user's, but English under /api/ for all except a browser that was let in. */
void guard_choose_locale(web_exchange *web);
/* As web_refuse, before a locale has been chosen. */
#define guard_refuse(web, ...) (guard_choose_locale(web), web_refuse(web, __VA_ARGS__))

/* The secret that the browser sent, or NULL. */
const char *guard_session(web_exchange *web);
/* NULL takes the cookie away. */
void guard_set_session(web_exchange *web, const char *secret);

#endif
