/* The table of tokens. */
#include "office/tokens.h"

#include "base/calendar.h"
#include "base/text.h"
#include "office/deeds.h"
#include "text/translate.h"
#include "trust/crypto.h"

#define SELECT_TOKENS                                                                              \
    "SELECT tokens.id, user, name, label, tokens.role, made, expires, used"                        \
    " FROM tokens JOIN users ON users.id = user"

static api_token token_of(const query *row)
{
    api_token token = {.id = query_number(row, 0),
                       .user = query_number(row, 1),
                       .role = (user_role)query_choice(row, 4, ROLE_ADMINISTRATOR),
                       .made = query_number(row, 5),
                       .expires = query_number(row, 6),
                       .used = query_number(row, 7)};
    TEXT_COPY(token.user_name, query_text(row, 2));
    TEXT_COPY(token.label, query_text(row, 3));
    return token;
}

static api_token first_token(query rows)
{
    api_token token = query_next(&rows) ? token_of(&rows) : (api_token){.id = 0};
    query_end(&rows);
    return token;
}

static tacho_status read_order(account_store *store, const token_order *order, api_token *token,
                               tacho_error *error)
{
    account user;
    int64_t days = 0;
    tacho_status status = account_require(store, order->user, &user, error);
    *token = (api_token){.user = user.id, .role = user.role, .made = store->now};
    TEXT_COPY(token->user_name, user.name);
    if (status == TACHO_OK && order->role != NULL) {
        status = role_read(order->role, &token->role, error);
    }
    if (status == TACHO_OK && !role_includes(user.role, token->role)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         tr("a token cannot do more than its user, %s, may"), user.name);
    }
    if (status == TACHO_OK && order->days != NULL &&
        !parse_integer(order->days, 1, LONGEST_TOKEN_DAYS, &days)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, tr("the days must be from 1 to %d"),
                         LONGEST_TOKEN_DAYS);
    }
    token->expires = days == 0 ? TACHO_NO_TIME : store->now + days * DAY;
    return status == TACHO_OK && order->label != NULL
               ? label_read(order->label, token->label, error)
               : status;
}

static void note(account_store *store, const char *verb, const api_token *token)
{
    deed_note(store, DEED_DONE, "%s token %lld, '%s', of %s as %s", verb, (long long)token->id,
              token->label, token->user_name, role_names[token->role]);
}

tacho_status token_make(account_store *store, const token_order *order, api_token *made,
                        secret_text *secret, tacho_error *error)
{
    sha256_text hash;
    accounts_begin(store);
    tacho_status status = read_order(store, order, made, error);
    status = status == TACHO_OK ? secret_make("tacho_", secret, error) : status;
    status =
        status == TACHO_OK ? sha256_compute(bytes_of_text(secret->text), &hash, error) : status;
    if (status == TACHO_OK) {
        database_run(&store->base, "INSERT INTO tokens VALUES (NULL,?,?,?,?,?,?,0)",
                     WITH(TEXT(hash.text), NUMBER(made->user), NUMBER(made->role),
                          TEXT(made->label), NUMBER(made->made), NUMBER(made->expires)));
        made->id = database_last_row(&store->base);
        note(store, "made", made);
    }
    return accounts_end(store, status, error);
}

tacho_status token_revoke(account_store *store, int64_t id, tacho_error *error)
{
    accounts_begin(store);
    api_token token = first_token(
        database_query(&store->base, SELECT_TOKENS " WHERE tokens.id = ?1", WITH(NUMBER(id))));
    tacho_status status = accounts_status(store, error);
    if (status == TACHO_OK && token.id == 0) {
        status = error_set(error, TACHO_ERROR_ARGUMENT, "%s", tr("there is no such token"));
    }
    if (status == TACHO_OK) {
        database_run(&store->base, "DELETE FROM tokens WHERE id = ?1", WITH(NUMBER(id)));
        note(store, "revoked", &token);
    }
    return accounts_end(store, status, error);
}

tacho_status token_find(account_store *store, const char *secret, api_token *token, account *user,
                        tacho_error *error)
{
    *token = first_token(database_query(
        &store->base, SELECT_TOKENS " WHERE secret = ?1 AND (expires = 0 OR expires > ?2)",
        WITH(TEXT(sha256_of(bytes_of_text(secret)).text), NUMBER(store->now))));
    account_numbered(store, token->user, user);
    tacho_status status = accounts_status(store, error);
    if (token->id != 0 && store->now - token->used >= USE_NOTED_EVERY) {
        database_run(&store->base, "UPDATE tokens SET used = ?2 WHERE id = ?1",
                     WITH(NUMBER(token->id), NUMBER(store->now)));
        accounts_status(store, NULL);
    }
    return status;
}

tacho_status tokens_each(account_store *store, token_visitor *visit, void *context,
                         tacho_error *error)
{
    query rows =
        database_query(&store->base, SELECT_TOKENS " ORDER BY tokens.id", WITHOUT_PARAMETERS);
    while (query_next(&rows)) {
        api_token token = token_of(&rows);
        visit(&token, context);
    }
    return accounts_status(store, error);
}
