/* The people who share an archive (docs/accounts.md). */
#ifndef OFFICE_ACCOUNTS_H
#define OFFICE_ACCOUNTS_H

#include "office/accounts_file.h"
#include "office/passwords.h"

/* The numbers are stored. */
typedef enum user_role {
    ROLE_UPLOAD_ONLY = 0,
    ROLE_READ_ONLY = 1,
    ROLE_OFFICE = 2,
    ROLE_ADMINISTRATOR = 3,
    ROLE_COUNT
} user_role;

#define ROLE_NAMES "upload-only|read-only|office|administrator"
extern const char *const role_names[ROLE_COUNT];

/* Whether `role` may do all that `other` may. */
static inline bool role_includes(user_role role, user_role other)
{
    return role == other || (role >= ROLE_OFFICE && role > other);
}

#define LONGEST_NAME 60

/* A text that is not given is empty. */
typedef struct account {
    int64_t id; /* 0 for nobody */
    char name[4 * LONGEST_NAME + 1];
    user_role role;
    char language[8];
    char email[255];
    char depot[4 * LONGEST_NAME + 1];
    password_hash password; /* empty for one who only has tokens */
    tacho_time last_login;
} account;

/* What people type. NULL leaves a thing as it is, and "" takes it away. */
typedef struct account_changes {
    const char *role;
    const char *language;
    const char *email;
    const char *depot;
    const char *password; /* a change ends the user's sessions, and any pause of logins */
} account_changes;

/* Each fails with TACHO_ERROR_ARGUMENT for what a user can put right. */
tacho_status account_add(account_store *store, const char *name, const account_changes *given,
                         tacho_error *error);
tacho_status account_change(account_store *store, int64_t id, const account_changes *given,
                            tacho_error *error);
/* Its sessions and tokens go with it; its entries in the log stay. */
tacho_status account_remove(account_store *store, int64_t id, tacho_error *error);

/* Whatever the case, accents, spaces and hyphens. False leaves `found` empty, and the caller asks
 * accounts_status whether it failed. */
bool account_named(account_store *store, const char *name, account *found);
bool account_numbered(account_store *store, int64_t id, account *found);
/* The same, and nobody is an error. */
tacho_status account_require(account_store *store, const char *name, account *found,
                             tacho_error *error);
size_t accounts_count(account_store *store);

typedef void account_visitor(const account *user, void *context);
/* By name. The visitor must not wait for anything, since writers wait for it. */
tacho_status accounts_each(account_store *store, account_visitor *visit, void *context,
                           tacho_error *error);

/* Stands for a name in the table of login attempts, where what was typed must not be kept. */
secret_text account_key(const char *name);
/* Copies a name or label without the spaces around it. `out` has room as account.name has. */
tacho_status label_read(const char *given, char *out, tacho_error *error);
tacho_status role_read(const char *given, user_role *role, tacho_error *error);

#endif
