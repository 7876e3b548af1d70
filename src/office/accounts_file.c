/* The tables of accounts.sqlite, as numbered steps. */
#include "office/accounts_file.h"

#include "archive/archive.h"
#include "base/clock.h"
#include "base/files.h"
#include "base/personal.h"
#include "base/threads.h"

/* The file's user_version counts the steps that it has had. A step that has been released never
 * changes: a later one alters what it made. Of a secret, only its SHA-256 is kept. */
static const char *const steps[] = {
    "CREATE TABLE users (id INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT NOT NULL UNIQUE,"
    " name TEXT NOT NULL, role INTEGER NOT NULL, language TEXT NOT NULL, email TEXT NOT NULL,"
    " depot TEXT NOT NULL, password TEXT NOT NULL, last_login INTEGER NOT NULL);"
    "CREATE TABLE sessions (secret TEXT PRIMARY KEY, user INTEGER NOT NULL,"
    " began INTEGER NOT NULL, used INTEGER NOT NULL) WITHOUT ROWID;"
    "CREATE TABLE attempts (key TEXT NOT NULL, address TEXT NOT NULL, time INTEGER NOT NULL);"
    "CREATE TABLE tokens (id INTEGER PRIMARY KEY AUTOINCREMENT, secret TEXT NOT NULL UNIQUE,"
    " user INTEGER NOT NULL, role INTEGER NOT NULL, label TEXT NOT NULL, made INTEGER NOT NULL,"
    " expires INTEGER NOT NULL, used INTEGER NOT NULL);"
    "CREATE TABLE deeds (id INTEGER PRIMARY KEY AUTOINCREMENT, time INTEGER NOT NULL,"
    " who TEXT NOT NULL, way INTEGER NOT NULL, address TEXT NOT NULL, what TEXT NOT NULL,"
    " outcome INTEGER NOT NULL);",
};

#define STEP_COUNT ((int64_t)COUNT_OF(steps))

static int64_t steps_done(account_store *store)
{
    return database_number(&store->base, "PRAGMA user_version", WITHOUT_PARAMETERS, 0);
}

static tacho_status bring_up_to_date(account_store *store, const char *path, tacho_error *error)
{
    /* EXTRA also waits until the journal is gone, without which a commit could be undone. */
    database_script(&store->base, "PRAGMA synchronous = EXTRA; PRAGMA secure_delete = ON");
    int64_t done = steps_done(store);
    if (done > STEP_COUNT) {
        return error_set(error, TACHO_ERROR_INPUT, "%s is of a newer tacho; update this one", path);
    }
    if (done == STEP_COUNT) {
        return accounts_status(store, error);
    }
    accounts_begin(store);
    done = steps_done(store);
    for (int64_t step = MOST(done, 0); step < STEP_COUNT; step++) {
        database_script(&store->base, steps[step]);
        database_script(&store->base, path_printf("PRAGMA user_version = %d", (int)step + 1).text);
    }
    return accounts_end(store, TACHO_OK, error);
}

bool accounts_exist(const char *folder)
{
    return file_examine(path_join(folder, ACCOUNTS_FILE).text).exists;
}

tacho_status accounts_open(account_store *store, const char *folder, bool create,
                           tacho_error *error)
{
    /* No thread may lock the file until the one that creates it has closed it. */
    static thread_lock creating = THREAD_LOCK_INIT;
    *store = (account_store){.now = clock_utc()};
    /* SQLite would take a name that begins "file:" for an address. */
    path_text path =
        path_printf("%s%s/" ACCOUNTS_FILE, strncmp(folder, "file:", 5) == 0 ? "./" : "", folder);
    bool on_disk = create || accounts_exist(folder);
    lock_acquire(&creating);
    tacho_status status = on_disk ? file_make_private(path.text, error) : TACHO_OK;
    lock_release(&creating);
    if (status == TACHO_OK) {
        status = database_open(&store->base, on_disk ? path.text : NULL, false, error);
    }
    return status == TACHO_OK ? bring_up_to_date(store, path.text, error) : status;
}

void accounts_close(account_store *store)
{
    database_close(&store->base);
}

tacho_status accounts_status(account_store *store, tacho_error *error)
{
    tacho_status status = database_status(&store->base, error);
    return status == TACHO_ERROR_INPUT
               ? error_set(error, status,
                           ACCOUNTS_FILE " is damaged; restore it from a backup, or move it away "
                                         "and add the users again")
               : status;
}

void accounts_begin(account_store *store)
{
    database_script(&store->base, "BEGIN IMMEDIATE");
}

tacho_status accounts_end(account_store *store, tacho_status status, tacho_error *error)
{
    if (status != TACHO_OK) {
        database_script(&store->base, "ROLLBACK");
        database_status(&store->base, NULL);
        return status;
    }
    database_script(&store->base, "COMMIT");
    return accounts_status(store, error);
}
