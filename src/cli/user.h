/* What the commands for accounts share. */
#ifndef CLI_USER_H
#define CLI_USER_H

#include "cli/archive.h"
#include "office/accounts.h"

#define ROLE_OPTION(help) OPTION("role", ROLE_NAMES, help)

typedef tacho_status accounts_work(const arguments *given, account_store *store,
                                   tacho_error *error);

/* With `create`, the archive and its accounts are begun if need be. */
exit_status on_accounts(const arguments *given, bool create, accounts_work *work);

#endif
