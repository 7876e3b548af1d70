/* Who may ask. Other users of the machine lack the token; other sites in the user's browser would
 * bring the cookie, but not our Host and Origin. */
#ifndef WEB_GUARD_H
#define WEB_GUARD_H

#include "web/exchange.h"

#define LARGEST_UPLOAD_MIB 256

typedef struct web_guard {
    char token[65];
    unsigned port;
} web_guard;

tacho_status guard_make_token(web_guard *guard, tacho_error *error);
/* Judges by the headers alone. It sets the cookie and a `location` for the printed address. */
tacho_status guard_admit(const web_guard *guard, web_exchange *web);

#endif
