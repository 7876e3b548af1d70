/* Telling a failure of OpenSSL itself from a signature that is wrong. Both make a check false, so
 * whoever draws a conclusion takes a mark before, and asks for the status after. */
#ifndef TRUST_CRYPTO_FAILURE_H
#define TRUST_CRYPTO_FAILURE_H

#include "base/error.h"

/* How many failures this thread has had. */
typedef unsigned crypto_mark;

crypto_mark crypto_mark_now(void);
/* Both texts must last: "cannot", `action`, `algorithm`. */
void crypto_note_failure(const char *action, const char *algorithm);
/* TACHO_ERROR_SYSTEM if this thread has had a failure since the mark. */
tacho_status crypto_status(crypto_mark since, tacho_error *error);

#endif
