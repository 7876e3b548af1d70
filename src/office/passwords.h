/* Passwords, kept as scrypt hashes (RFC 7914), and the random secrets of sessions and tokens. */
#ifndef OFFICE_PASSWORDS_H
#define OFFICE_PASSWORDS_H

#include "base/error.h"

#define SHORTEST_PASSWORD 10
#define LONGEST_PASSWORD 200

/* "scrypt N r p SALT KEY", the last two in hexadecimal. */
typedef struct password_hash {
    char text[192];
} password_hash;

/* TACHO_ERROR_ARGUMENT if it is not fit to be a password. */
tacho_status password_make_hash(const char *password, password_hash *hash, tacho_error *error);
/* An empty or damaged hash fits nothing, and takes as long to say so. */
tacho_status password_compare(const char *password, const password_hash *hash, bool *fits,
                              tacho_error *error);

typedef struct secret_text {
    char text[80];
} secret_text;

/* 256 random bits in hexadecimal, after the prefix. */
tacho_status secret_make(const char *prefix, secret_text *secret, tacho_error *error);
/* 100 random bits that can be read aloud. */
tacho_status password_invent(secret_text *password, tacho_error *error);
/* In a time that does not depend on where they differ. An empty secret is nobody's. */
bool secret_equal(const char *secret, const char *given);

#endif
