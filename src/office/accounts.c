/* Adding, changing, finding and removing users. */
#include "office/accounts.h"

#include <ctype.h>
#include <stdio.h>

#include "base/text.h"
#include "office/deeds.h"
#include "text/translate.h"
#include "trust/crypto.h"

const char *const role_names[ROLE_COUNT] = {"upload-only", "read-only", "office", "administrator"};

#define ACCOUNT_COLUMNS "id, name, role, language, email, depot, password, last_login"

static account account_of(const query *row)
{
    account user = {.id = query_number(row, 0),
                    .role = (user_role)query_choice(row, 2, ROLE_ADMINISTRATOR),
                    .last_login = query_number(row, 7)};
    TEXT_COPY(user.name, query_text(row, 1));
    TEXT_COPY(user.language, query_text(row, 3));
    TEXT_COPY(user.email, query_text(row, 4));
    TEXT_COPY(user.depot, query_text(row, 5));
    TEXT_COPY(user.password.text, query_text(row, 6));
    return user;
}

static bool read_one(query row, account *found)
{
    *found = query_next(&row) ? account_of(&row) : (account){.id = 0};
    query_end(&row);
    return found->id != 0;
}

secret_text account_key(const char *name)
{
    byte_buffer folded = {0};
    secret_text key = {""};
    buffer_search_key(&folded, name);
    if (folded.size > 0 && !folded.failed) {
        TEXT_COPY(key.text, sha256_of(buffer_bytes(&folded)).text);
    }
    buffer_free(&folded);
    return key;
}

bool account_named(account_store *store, const char *name, account *found)
{
    return read_one(database_query(&store->base,
                                   "SELECT " ACCOUNT_COLUMNS " FROM users WHERE key = ?1",
                                   WITH(TEXT(account_key(name).text))),
                    found);
}

bool account_numbered(account_store *store, int64_t id, account *found)
{
    return read_one(database_query(&store->base,
                                   "SELECT " ACCOUNT_COLUMNS " FROM users WHERE id = ?1",
                                   WITH(NUMBER(id))),
                    found);
}

static tacho_status refuse_unless(bool is_found, account_store *store, tacho_error *error)
{
    tacho_status status = accounts_status(store, error);
    return status == TACHO_OK && !is_found
               ? error_set(error, TACHO_ERROR_ARGUMENT, "%s", tr("there is no such user"))
               : status;
}

tacho_status account_require(account_store *store, const char *name, account *found,
                             tacho_error *error)
{
    return refuse_unless(account_named(store, name, found), store, error);
}

size_t accounts_count(account_store *store)
{
    return (size_t)database_number(&store->base, "SELECT count(*) FROM users", WITHOUT_PARAMETERS,
                                   0);
}

tacho_status accounts_each(account_store *store, account_visitor *visit, void *context,
                           tacho_error *error)
{
    query rows = database_query(
        &store->base, "SELECT " ACCOUNT_COLUMNS " FROM users ORDER BY name COLLATE NOCASE",
        WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        account user = account_of(&rows);
        visit(&user, context);
    }
    return accounts_status(store, error);
}

tacho_status label_read(const char *given, char *out, tacho_error *error)
{
    given += strspn(given, " ");
    size_t size = strlen(given);
    while (size > 0 && given[size - 1] == ' ') {
        size--;
    }
    size_t length = 0;
    for (const char *next = given; next < given + size; length++) {
        if (length == LONGEST_NAME || utf8_next_printable(&next) == REPLACEMENT_CHARACTER) {
            return error_set(error, TACHO_ERROR_ARGUMENT,
                             tr("a name must be one line of at most %d characters"), LONGEST_NAME);
        }
    }
    memcpy(out, given, size);
    out[size] = '\0';
    return TACHO_OK;
}

tacho_status role_read(const char *given, user_role *role, tacho_error *error)
{
    int index = given == NULL ? -1 : text_index(role_names, ROLE_COUNT, given);
    if (index < 0) {
        return error_set(error, TACHO_ERROR_ARGUMENT, tr("the role must be one of %s"), ROLE_NAMES);
    }
    *role = (user_role)index;
    return TACHO_OK;
}

/* Only RFC 5322's dot-atoms, which can stand in a mail's header as they are. */
static tacho_status read_email(const char *given, account *user, tacho_error *error)
{
    const char *sign = strchr(given, '@');
    bool is_sound = sign != NULL && sign != given && sign[1] != '\0' &&
                    strchr(sign + 1, '@') == NULL && strlen(given) < sizeof user->email;
    for (const char *next = given; *next != '\0'; next++) {
        is_sound &= (uint8_t)*next < 0x80 &&
                    (isalnum((uint8_t)*next) || strchr("@.!#$%&'*+-/=?^_`{|}~", *next) != NULL);
    }
    if (!is_sound && given[0] != '\0') {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                         tr("give one e-mail address, such as anna@example.org"));
    }
    TEXT_COPY(user->email, given);
    return TACHO_OK;
}

static tacho_status read_language(const char *given, account *user, tacho_error *error)
{
    language chosen = ENGLISH;
    if (given[0] != '\0' && !language_parse(given, &chosen)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, tr("the language must be one of %s"),
                         LANGUAGE_CODES);
    }
    TEXT_COPY(user->language, given[0] == '\0' ? "" : language_code(chosen));
    return TACHO_OK;
}

static tacho_status apply(const account_changes *given, account *user, tacho_error *error)
{
    tacho_status status =
        given->role == NULL ? TACHO_OK : role_read(given->role, &user->role, error);
    if (status == TACHO_OK && given->language != NULL) {
        status = read_language(given->language, user, error);
    }
    if (status == TACHO_OK && given->email != NULL) {
        status = read_email(given->email, user, error);
    }
    return status == TACHO_OK && given->depot != NULL ? label_read(given->depot, user->depot, error)
                                                      : status;
}

/* It is slow, and so comes before the transaction. */
static tacho_status hash_if_given(const account_changes *given, password_hash *hash,
                                  tacho_error *error)
{
    return given->password == NULL || given->password[0] == '\0'
               ? TACHO_OK
               : password_make_hash(given->password, hash, error);
}

static void forget_attempts(account_store *store, const account *user)
{
    database_run(&store->base, "DELETE FROM attempts WHERE key = ?1",
                 WITH(TEXT(account_key(user->name).text)));
}

static tacho_status insert(account_store *store, const account *user, tacho_error *error)
{
    account other;
    if (account_named(store, user->name, &other)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, tr("there is already a user named %s"),
                         other.name);
    }
    database_run(&store->base, "INSERT INTO users VALUES (NULL,?,?,?,?,?,?,?,0)",
                 WITH(TEXT(account_key(user->name).text), TEXT(user->name), NUMBER(user->role),
                      TEXT(user->language), TEXT(user->email), TEXT(user->depot),
                      TEXT(user->password.text)));
    forget_attempts(store, user);
    deed_note(store, DEED_DONE, "added the user %s as %s", user->name, role_names[user->role]);
    return TACHO_OK;
}

tacho_status account_add(account_store *store, const char *name, const account_changes *given,
                         tacho_error *error)
{
    account user = {.id = 0};
    tacho_status status = label_read(name == NULL ? "" : name, user.name, error);
    if (status == TACHO_OK && account_key(user.name).text[0] == '\0') {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s", tr("a user needs a name"));
    }
    status = status == TACHO_OK ? role_read(given->role, &user.role, error) : status;
    status = status == TACHO_OK ? apply(given, &user, error) : status;
    status = status == TACHO_OK ? hash_if_given(given, &user.password, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    accounts_begin(store);
    return accounts_end(store, insert(store, &user, error), error);
}

static void note_changes(account_store *store, const account *old, const account *user)
{
    const char *const fields[][3] = {{"role", role_names[old->role], role_names[user->role]},
                                     {"language", old->language, user->language},
                                     {"e-mail address", old->email, user->email},
                                     {"depot", old->depot, user->depot}};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        if (!text_equal(fields[i][1], fields[i][2])) {
            deed_note(store, DEED_DONE, "changed the %s of %s from '%s' to '%s'", fields[i][0],
                      user->name, fields[i][1], fields[i][2]);
        }
    }
}

static void end_sessions(account_store *store, int64_t id)
{
    database_run(&store->base, "DELETE FROM sessions WHERE user = ?1", WITH(NUMBER(id)));
}

static tacho_status update(account_store *store, int64_t id, const account_changes *given,
                           const password_hash *hash, tacho_error *error)
{
    account old;
    tacho_status status = refuse_unless(account_numbered(store, id, &old), store, error);
    account user = old;
    status = status == TACHO_OK ? apply(given, &user, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    note_changes(store, &old, &user);
    if (given->password != NULL) {
        user.password = *hash;
        end_sessions(store, id);
        forget_attempts(store, &user);
        deed_note(store, DEED_DONE, "%s the password of %s",
                  hash->text[0] == '\0' ? "removed" : "changed", user.name);
    }
    database_run(&store->base,
                 "UPDATE users SET (role, language, email, depot, password) = (?2, ?3, ?4, ?5, ?6)"
                 " WHERE id = ?1",
                 WITH(NUMBER(id), NUMBER(user.role), TEXT(user.language), TEXT(user.email),
                      TEXT(user.depot), TEXT(user.password.text)));
    return TACHO_OK;
}

tacho_status account_change(account_store *store, int64_t id, const account_changes *given,
                            tacho_error *error)
{
    password_hash hash = {""};
    tacho_status status = hash_if_given(given, &hash, error);
    if (status != TACHO_OK) {
        return status;
    }
    accounts_begin(store);
    return accounts_end(store, update(store, id, given, &hash, error), error);
}

tacho_status account_remove(account_store *store, int64_t id, tacho_error *error)
{
    account user;
    accounts_begin(store);
    tacho_status status = refuse_unless(account_numbered(store, id, &user), store, error);
    if (status == TACHO_OK) {
        end_sessions(store, id);
        database_run(&store->base, "DELETE FROM tokens WHERE user = ?1", WITH(NUMBER(id)));
        database_run(&store->base, "DELETE FROM users WHERE id = ?1", WITH(NUMBER(id)));
        deed_note(store, DEED_DONE, "removed the user %s", user.name);
    }
    return accounts_end(store, status, error);
}
