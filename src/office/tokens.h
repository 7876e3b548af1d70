/* API tokens, by which a program acts for a user. */
#ifndef OFFICE_TOKENS_H
#define OFFICE_TOKENS_H

#include "office/accounts.h"

#define LONGEST_TOKEN_DAYS 3650

/* It may do what both its own role and its user's allow. */
typedef struct api_token {
    int64_t id; /* 0 for none */
    int64_t user;
    char user_name[4 * LONGEST_NAME + 1];
    char label[4 * LONGEST_NAME + 1];
    user_role role;
    tacho_time made;
    tacho_time expires; /* TACHO_NO_TIME: never */
    tacho_time used;
} api_token;

/* What people type; any but the user may be NULL. */
typedef struct token_order {
    const char *user;
    const char *label;
    const char *role; /* by default the user's */
    const char *days;
} token_order;

/* The secret cannot be had again. */
tacho_status token_make(account_store *store, const token_order *order, api_token *made,
                        secret_text *secret, tacho_error *error);
tacho_status token_revoke(account_store *store, int64_t id, tacho_error *error);
/* None, and nobody, for one that is unknown, revoked or expired. */
tacho_status token_find(account_store *store, const char *secret, api_token *token, account *user,
                        tacho_error *error);

typedef void token_visitor(const api_token *token, void *context);
tacho_status tokens_each(account_store *store, token_visitor *visit, void *context,
                         tacho_error *error);

#endif
