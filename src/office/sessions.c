/* The tables of attempts and sessions. */
#include "office/sessions.h"

#include "base/calendar.h"
#include "office/deeds.h"
#include "text/translate.h"
#include "trust/crypto.h"

/* The first is the lowest, so that one machine's guessing does not lock the user out elsewhere. */
enum {
    ATTEMPTS_OF_NAME_AT_ADDRESS = 5,
    ATTEMPTS_OF_NAME = 20,
    ATTEMPTS_OF_ADDRESS = 50
};

static const char *address_of(const account_store *store)
{
    return store->author.address == NULL ? "" : store->author.address;
}

/* It is counted before the password is looked at, so attempts at once are limited too. */
static bool count_attempt(account_store *store, const char *key)
{
    database_run(&store->base, "DELETE FROM attempts WHERE time <= ?1",
                 WITH(NUMBER(store->now - ATTEMPT_MINUTES * MINUTE)));
    bool is_allowed =
        database_number(&store->base,
                        "SELECT total(key = ?1 AND address = ?2) < ?3 AND total(key = ?1) < ?4"
                        " AND total(address = ?2) < ?5 FROM attempts",
                        WITH(TEXT(key), TEXT(address_of(store)),
                             NUMBER(ATTEMPTS_OF_NAME_AT_ADDRESS), NUMBER(ATTEMPTS_OF_NAME),
                             NUMBER(ATTEMPTS_OF_ADDRESS)),
                        0) != 0;
    if (is_allowed) {
        database_run(&store->base, "INSERT INTO attempts VALUES (?,?,?)",
                     WITH(TEXT(key), TEXT(address_of(store)), NUMBER(store->now)));
    }
    return is_allowed;
}

/* A name that is nobody's stays out of the log: it may be a password in the wrong field. */
static void note_failure(account_store *store, const account *user)
{
    if (user->id == 0) {
        deed_note(store, DEED_REFUSED, "tried to log in under an unknown name");
    } else {
        deed_note(store, DEED_REFUSED, "gave a wrong password for %s", user->name);
    }
}

tacho_status login_try(account_store *store, const char *name, const char *password,
                       login_outcome *outcome, account *user, tacho_error *error)
{
    secret_text key = account_key(name);
    account claimed;
    bool fits = false;
    *outcome = LOGIN_PAUSED;
    accounts_begin(store);
    bool is_allowed = count_attempt(store, key.text);
    account_named(store, name, &claimed);
    tacho_status status = accounts_end(store, TACHO_OK, error);
    if (status != TACHO_OK || !is_allowed ||
        (status = password_compare(password, &claimed.password, &fits, error)) != TACHO_OK) {
        return status;
    }
    *outcome = fits ? LOGIN_RIGHT : LOGIN_WRONG;
    if (fits) {
        *user = claimed;
        database_run(&store->base, "DELETE FROM attempts WHERE key = ?1 AND address = ?2",
                     WITH(TEXT(key.text), TEXT(address_of(store))));
    } else {
        note_failure(store, &claimed);
    }
    return accounts_status(store, error);
}

static tacho_status insert_session(account_store *store, const account *user, const char *hash,
                                   tacho_error *error)
{
    account now;
    account_numbered(store, user->id, &now);
    tacho_status status = accounts_status(store, error);
    if (status == TACHO_OK &&
        (now.id == 0 || strcmp(now.password.text, user->password.text) != 0)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                         tr("the account has just been changed; log in again"));
    }
    if (status == TACHO_OK) {
        database_run(&store->base, "DELETE FROM sessions WHERE began <= ?1",
                     WITH(NUMBER(store->now - SESSION_HOURS * HOUR)));
        database_run(&store->base, "INSERT INTO sessions VALUES (?1, ?2, ?3, ?3)",
                     WITH(TEXT(hash), NUMBER(user->id), NUMBER(store->now)));
        database_run(&store->base, "UPDATE users SET last_login = ?2 WHERE id = ?1",
                     WITH(NUMBER(user->id), NUMBER(store->now)));
        deed_note(store, DEED_DONE, "logged in");
    }
    return status;
}

tacho_status session_open(account_store *store, const account *user, secret_text *secret,
                          tacho_error *error)
{
    sha256_text hash;
    tacho_status status = secret_make("", secret, error);
    status =
        status == TACHO_OK ? sha256_compute(bytes_of_text(secret->text), &hash, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    accounts_begin(store);
    return accounts_end(store, insert_session(store, user, hash.text, error), error);
}

tacho_status session_find(account_store *store, const char *secret, account *user,
                          tacho_error *error)
{
    sha256_text hash = sha256_of(bytes_of_text(secret));
    query row = database_query(
        &store->base,
        "SELECT user, used FROM sessions WHERE secret = ?1 AND began > ?2 AND used > ?3",
        WITH(TEXT(hash.text), NUMBER(store->now - SESSION_HOURS * HOUR),
             NUMBER(store->now - SESSION_IDLE_HOURS * HOUR)));
    bool is_live = query_next(&row);
    int64_t id = is_live ? query_number(&row, 0) : 0;
    bool is_noted = !is_live || store->now - query_number(&row, 1) < USE_NOTED_EVERY;
    query_end(&row);
    account_numbered(store, id, user);
    tacho_status status = accounts_status(store, error);
    if (!is_noted) {
        database_run(&store->base, "UPDATE sessions SET used = ?2 WHERE secret = ?1",
                     WITH(TEXT(hash.text), NUMBER(store->now)));
        /* A full disk must not keep people from reading. */
        accounts_status(store, NULL);
    }
    return status;
}

tacho_status session_end(account_store *store, const char *secret, tacho_error *error)
{
    sha256_text hash;
    tacho_status status = sha256_compute(bytes_of_text(secret), &hash, error);
    accounts_begin(store);
    database_run(&store->base, "DELETE FROM sessions WHERE secret = ?1", WITH(TEXT(hash.text)));
    deed_note(store, DEED_DONE, "logged out");
    return accounts_end(store, status, error);
}
