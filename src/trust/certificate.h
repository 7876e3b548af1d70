/* Certificates of both generations (Appendix 11, 3.3 and 9.3). */
#ifndef TRUST_CERTIFICATE_H
#define TRUST_CERTIFICATE_H

#include <tacho/file.h>

#include "trust/crypto.h"

enum {
    KEY_IDENTIFIER_SIZE = 8,
    CERTIFICATE_G1_SIZE = 194,
    CERTIFICATE_G1_CONTENT_SIZE = 164,
    /* ISO 9796-2: 6A, this much of the content, its hash, BC. */
    CERTIFICATE_G1_RECOVERED_SIZE = 106,
    ROOT_KEY_G1_SIZE = 144,
    SMALLEST_CERTIFICATE_G2 = 204,
    LARGEST_CERTIFICATE = 341
};

enum certificate_tag {
    TAG_CERTIFICATE = 0x7F21,
    TAG_BODY = 0x7F4E,
    TAG_PROFILE = 0x5F29,
    TAG_ISSUER = 0x42,
    TAG_AUTHORISATION = 0x5F4C,
    TAG_PUBLIC_KEY = 0x7F49,
    TAG_CURVE = 0x06,
    TAG_POINT = 0x86,
    TAG_HOLDER = 0x5F20,
    TAG_VALID_FROM = 0x5F25,
    TAG_VALID_TO = 0x5F24,
    TAG_CERTIFICATE_SIGNATURE = 0x5F37
};

/* It owns its bytes, and may be copied. */
typedef struct certificate {
    tacho_generation generation;
    uint8_t encoded[LARGEST_CERTIFICATE];
    size_t size;
    uint8_t issuer[KEY_IDENTIFIER_SIZE];
    /* Generation 1 shows the rest only to its issuer's key. */
    bool legible;
    uint8_t holder[KEY_IDENTIFIER_SIZE];
    bool for_tachographs; /* the authorisation names this generation's application */
    uint8_t role;
    tacho_time valid_from;
    tacho_time valid_to;
    const elliptic_curve *curve;
    uint8_t key[RSA_SIZE + 8];
    size_t body_offset;
    size_t body_size;
    size_t signature_size;
} certificate;

/* NULL, or what is wrong with it. A card's file may fill up after the certificate. */
const char *certificate_read(certificate *read, tacho_bytes bytes, tacho_generation generation);
/* Reads a file that is one certificate or root key. False if it is something else. */
bool certificate_read_lone(certificate *read, tacho_bytes bytes);
/* The length that the first bytes of a generation 2 certificate announce, or 0. */
size_t certificate_announced_size(tacho_bytes start);

/* Whether the checker's key signed it. Generation 1 becomes legible if so. */
bool certificate_check(certificate *checked, signature_checker *issuer);

/* The role of the certificate with which such equipment signs, or else identifies itself. */
uint8_t signing_role(tacho_kind kind, tacho_generation generation);

public_key certificate_key(const certificate *holder);
bool certificate_is_authority(const certificate *holder);
/* One of the two that are built in. */
bool certificate_is_european_root(const certificate *holder);
bool certificate_names_issuer(const certificate *issued, const certificate *issuer);
const char *certificate_role_name(const certificate *holder);

/* "0D4420200D565501", and for an authority " (D, key 13)". */
tacho_text key_identifier_text(const uint8_t identifier[KEY_IDENTIFIER_SIZE], bool of_authority);

#endif
