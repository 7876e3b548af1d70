/* Each thread's count of OpenSSL's failures. */
#include "trust/crypto_failure.h"

static _Thread_local struct {
    crypto_mark count;
    const char *action;
    const char *algorithm;
} failures;

crypto_mark crypto_mark_now(void)
{
    return failures.count;
}

void crypto_note_failure(const char *action, const char *algorithm)
{
    failures.count++;
    failures.action = action;
    failures.algorithm = algorithm;
}

tacho_status crypto_status(crypto_mark since, tacho_error *error)
{
    return failures.count == since
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_SYSTEM,

                           /* TRANSLATORS: What failed, in English, and an algorithm. */
                           "OpenSSL cannot %s %s here, which says nothing about the file; it may "
                           "lack memory, entropy or that algorithm",
                           failures.action, failures.algorithm);
}
