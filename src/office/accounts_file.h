/* accounts.sqlite: an archive's users, their sessions and tokens, and the log of who did what. */
#ifndef OFFICE_ACCOUNTS_FILE_H
#define OFFICE_ACCOUNTS_FILE_H

#include "archive/database.h"

/* By what someone came in. The numbers are stored. */
typedef enum way_in {
    BY_COMMAND = 0,
    BY_PASSWORD = 1,
    BY_API_TOKEN = 2,
    BY_PRINTED_TOKEN = 3
} way_in;

typedef struct deed_author {
    const char *name; /* may be NULL, as may the address */
    way_in way;
    const char *address;
} deed_author;

/* The caller sets the author before a change, which is logged in the same transaction. */
typedef struct account_store {
    database base;
    deed_author author;
    tacho_time now;
} account_store;

bool accounts_exist(const char *folder);
/* Without `create`, an archive that has no accounts gives an empty store in memory. It is closed in
 * any case. */
tacho_status accounts_open(account_store *store, const char *folder, bool create,
                           tacho_error *error);
void accounts_close(account_store *store);

/* The first failure since the last call. */
tacho_status accounts_status(account_store *store, tacho_error *error);
void accounts_begin(account_store *store);
/* Commits if all went well, and otherwise undoes it. */
tacho_status accounts_end(account_store *store, tacho_status status, tacho_error *error);

/* That a session or token was used is written down only so often, since writing waits for the disk.
 */
#define USE_NOTED_EVERY 300

#endif
