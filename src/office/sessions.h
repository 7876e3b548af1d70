/* Logging in, with a limit on attempts, and the sessions that follow. */
#ifndef OFFICE_SESSIONS_H
#define OFFICE_SESSIONS_H

#include "office/accounts.h"

enum {
    SESSION_IDLE_HOURS = 2,
    SESSION_HOURS = 12,
    ATTEMPT_MINUTES = 15
};

typedef enum login_outcome {
    LOGIN_WRONG,
    LOGIN_PAUSED, /* after too many attempts; the password was not looked at */
    LOGIN_RIGHT
} login_outcome;

/* Counts as an attempt from the address of the store's author. `user` is set if it is right. */
tacho_status login_try(account_store *store, const char *name, const char *password,
                       login_outcome *outcome, account *user, tacho_error *error);

/* It fails if the password has changed since `user` was read. */
tacho_status session_open(account_store *store, const account *user, secret_text *secret,
                          tacho_error *error);
/* Nobody for one that is unknown or has expired. */
tacho_status session_find(account_store *store, const char *secret, account *user,
                          tacho_error *error);
tacho_status session_end(account_store *store, const char *secret, tacho_error *error);

#endif
