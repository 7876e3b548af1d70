/* Hashes and signatures. */
#include "trust/crypto.h"

#include <stdatomic.h>

#include <openssl/bn.h>
#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/evp.h>
#include <openssl/rsa.h>

const elliptic_curve curves[CURVE_COUNT] = {
    {"P-256", {0x2A, 0x86, 0x48, 0xCE, 0x3D, 0x03, 0x01, 0x07}, 8, 32, HASH_SHA256},
    {"brainpoolP256r1", {0x2B, 0x24, 0x03, 0x03, 0x02, 0x08, 0x01, 0x01, 0x07}, 9, 32, HASH_SHA256},
    {"P-384", {0x2B, 0x81, 0x04, 0x00, 0x22}, 5, 48, HASH_SHA384},
    {"brainpoolP384r1", {0x2B, 0x24, 0x03, 0x03, 0x02, 0x08, 0x01, 0x01, 0x0B}, 9, 48, HASH_SHA384},
    {"brainpoolP512r1", {0x2B, 0x24, 0x03, 0x03, 0x02, 0x08, 0x01, 0x01, 0x0D}, 9, 64, HASH_SHA512},
    {"P-521", {0x2B, 0x81, 0x04, 0x00, 0x23}, 5, 66, HASH_SHA512},
};

static const char *const hash_names[] = {"SHA1", "SHA256", "SHA384", "SHA512"};

/* Fetching takes locks, so each algorithm is fetched once and kept. */
const EVP_MD *hash_algorithm(hash_kind kind)
{
    static EVP_MD *_Atomic fetched[COUNT_OF(hash_names)];
    EVP_MD *algorithm = atomic_load(&fetched[kind]);
    if (algorithm == NULL) {
        EVP_MD *fresh = EVP_MD_fetch(NULL, hash_names[kind], NULL);
        if (atomic_compare_exchange_strong(&fetched[kind], &algorithm, fresh)) {
            return fresh;
        }
        EVP_MD_free(fresh);
    }
    return algorithm;
}

/* A failure must not stay in the thread's error queue. */
static bool works(bool succeeded, const char *action, const char *algorithm)
{
    if (!succeeded) {
        crypto_note_failure(action, algorithm);
        ERR_clear_error();
    }
    return succeeded;
}

static digest hash_in(EVP_MD_CTX *context, hash_kind kind, tacho_bytes bytes)
{
    digest result = {{0}, 0};
    unsigned size = 0;
    const EVP_MD *algorithm = hash_algorithm(kind);
    if (context != NULL && algorithm != NULL && EVP_DigestInit_ex2(context, algorithm, NULL) == 1 &&
        EVP_DigestUpdate(context, bytes.data, bytes.size) == 1 &&
        EVP_DigestFinal_ex(context, result.bytes, &size) == 1) {
        result.size = size;
    }
    works(result.size > 0, "compute", hash_names[kind]);
    return result;
}

digest hash_of(hash_kind kind, tacho_bytes bytes)
{
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    digest result = hash_in(context, kind, bytes);
    EVP_MD_CTX_free(context);
    return result;
}

/* The context is kept, since each new one takes a reference that all threads contend for. */
static digest checker_hash(signature_checker *checker, tacho_bytes bytes)
{
    if (checker->hashing == NULL) {
        checker->hashing = EVP_MD_CTX_new();
    }
    return hash_in(checker->hashing, checker->curve == NULL ? HASH_SHA1 : checker->curve->hash,
                   bytes);
}

sha256_text sha256_of(tacho_bytes bytes)
{
    digest hash = hash_of(HASH_SHA256, bytes);
    sha256_text result = {{0}};
    for (size_t i = 0; i < hash.size; i++) {
        result.text[2 * i] = "0123456789abcdef"[hash.bytes[i] >> 4];
        result.text[2 * i + 1] = "0123456789abcdef"[hash.bytes[i] & 15];
    }
    return result;
}

tacho_status sha256_compute(tacho_bytes bytes, sha256_text *hash, tacho_error *error)
{
    crypto_mark mark = crypto_mark_now();
    *hash = sha256_of(bytes);
    return crypto_status(mark, error);
}

/* What the thread's error queue blames. Reading it empties it. */
typedef struct blame {
    bool on_system;
    bool on_point;
    bool on_range; /* of r or s */
} blame;

static blame take_blame(void)
{
    blame found = {false, false, false};
    for (unsigned long code = ERR_get_error(); code != 0; code = ERR_get_error()) {
        int reason = ERR_GET_REASON(code);
        bool of_curves = ERR_GET_LIB(code) == ERR_LIB_EC;
        found.on_system |= reason == ERR_R_MALLOC_FAILURE || ERR_GET_LIB(code) == ERR_LIB_RAND;
        found.on_point |=
            of_curves && (reason == EC_R_POINT_IS_NOT_ON_CURVE || reason == EC_R_INVALID_ENCODING);
        found.on_range |= of_curves && reason == EC_R_BAD_SIGNATURE;
    }
    return found;
}

static const char *algorithm_of(const elliptic_curve *curve)
{
    return curve == NULL ? "RSA" : curve->name;
}

EVP_PKEY *key_from_parameters(const char *algorithm, int selection, OSSL_PARAM *parameters)
{
    EVP_PKEY *key = NULL;
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, algorithm, NULL);
    if (context != NULL && EVP_PKEY_fromdata_init(context) == 1 &&
        EVP_PKEY_fromdata(context, &key, selection, parameters) != 1) {
        EVP_PKEY_free(key);
        key = NULL;
    }
    EVP_PKEY_CTX_free(context);
    return key;
}

void key_unload(EVP_PKEY *key)
{
    EVP_PKEY_free(key);
}

/* OSSL_PARAM takes numbers in the machine's byte order. */
static OSSL_PARAM number_parameter(const char *name, tacho_bytes number, uint8_t native[RSA_SIZE])
{
    size_t size = LEAST(number.size, RSA_SIZE);
    for (size_t i = 0; i < size; i++) {
        native[i] = number.data[__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? i : size - 1 - i];
    }
    return OSSL_PARAM_construct_BN(name, native, size);
}

static EVP_PKEY *key_load(const public_key *key)
{
    uint8_t modulus[RSA_SIZE];
    uint8_t exponent[RSA_SIZE];
    OSSL_PARAM parameters[] = {OSSL_PARAM_END, OSSL_PARAM_END, OSSL_PARAM_END};
    if (key->curve == NULL) {
        parameters[0] = number_parameter(OSSL_PKEY_PARAM_RSA_N, key->modulus_or_point, modulus);
        parameters[1] = number_parameter(OSSL_PKEY_PARAM_RSA_E, key->exponent, exponent);
    } else {
        parameters[0] = OSSL_PARAM_construct_utf8_string(OSSL_PKEY_PARAM_GROUP_NAME,
                                                         (char *)key->curve->name, 0);
        parameters[1] = OSSL_PARAM_construct_octet_string(OSSL_PKEY_PARAM_PUB_KEY,
                                                          (void *)key->modulus_or_point.data,
                                                          key->modulus_or_point.size);
    }
    return key_from_parameters(key->curve == NULL ? "RSA" : "EC", EVP_PKEY_PUBLIC_KEY, parameters);
}

/* All that a file can get wrong in RSA is ruled out before OpenSSL is asked. */
static bool is_modulus(tacho_bytes number)
{
    return number.size == RSA_SIZE && number.data[0] != 0 && number.data[RSA_SIZE - 1] % 2 == 1;
}

/* The key is at fault only where OpenSSL says so of its point. */
static EVP_PKEY *key_load_if_sound(const public_key *key)
{
    if (key->curve == NULL && !is_modulus(key->modulus_or_point)) {
        return NULL;
    }
    EVP_PKEY *loaded = key_load(key);
    if (loaded == NULL) {
        ERR_clear_error();
        loaded = key_load(key);
        blame cause = take_blame();
        works(loaded != NULL || (cause.on_point && !cause.on_system), "load a key of",
              algorithm_of(key->curve));
    }
    return loaded;
}

/* RSA signatures are recovered bare and compared whole, as RFC 8017 advises. That also works where
 * the system's policy bans SHA-1 signatures, which generation 1 cannot do without. */
bool checker_open(signature_checker *checker, const public_key *key)
{
    int no_padding = RSA_NO_PADDING;
    OSSL_PARAM bare[] = {OSSL_PARAM_int(OSSL_SIGNATURE_PARAM_PAD_MODE, &no_padding),
                         OSSL_PARAM_END};
    EVP_PKEY *loaded = key_load_if_sound(key);
    *checker = (signature_checker){.curve = key->curve};
    if (loaded == NULL) {
        return false;
    }
    bytes_copy(checker->modulus_or_x,
               bytes_slice(key->modulus_or_point, key->curve == NULL ? 0 : 1, RSA_SIZE));
    checker->context = EVP_PKEY_CTX_new_from_pkey(NULL, loaded, NULL);
    key_unload(loaded);
    bool ready = checker->context != NULL &&
                 (key->curve == NULL ? EVP_PKEY_verify_recover_init_ex(checker->context, bare)
                                     : EVP_PKEY_verify_init(checker->context)) == 1;
    if (!works(ready, "verify with", algorithm_of(key->curve))) {
        checker_close(checker);
    }
    return ready;
}

bool checker_copy(signature_checker *copy, const signature_checker *checker)
{
    *copy = *checker;
    copy->hashing = NULL;
    copy->context = checker->context == NULL ? NULL : EVP_PKEY_CTX_dup(checker->context);
    return checker->context != NULL &&
           works(copy->context != NULL, "verify with", algorithm_of(checker->curve));
}

bool checker_recover(signature_checker *checker, tacho_bytes signature, uint8_t message[RSA_SIZE])
{
    size_t size = RSA_SIZE;
    return checker->context != NULL && signature.size == RSA_SIZE &&
           memcmp(signature.data, checker->modulus_or_x, RSA_SIZE) < 0 &&
           works(EVP_PKEY_verify_recover(checker->context, message, &size, signature.data,
                                         signature.size) == 1 &&
                     size == RSA_SIZE,
                 "verify with", "RSA");
}

static bool pad_for_rsa(digest hash, uint8_t message[RSA_SIZE])
{
    static const uint8_t sha1_digest_info[] = {0x00, 0x30, 0x21, 0x30, 0x09, 0x06, 0x05, 0x2B,
                                               0x0E, 0x03, 0x02, 0x1A, 0x05, 0x00, 0x04, 0x14};
    uint8_t *hash_place = message + RSA_SIZE - SHA1_SIZE;
    memset(message, 0xFF, RSA_SIZE);
    message[0] = 0x00;
    message[1] = 0x01;
    memcpy(hash_place - sizeof sha1_digest_info, sha1_digest_info, sizeof sha1_digest_info);
    memcpy(hash_place, hash.bytes, SHA1_SIZE);
    return hash.size == SHA1_SIZE;
}

bool rsa_signature_message(tacho_bytes data, uint8_t message[RSA_SIZE])
{
    return pad_for_rsa(hash_of(HASH_SHA1, data), message);
}

static bool ecdsa_holds(signature_checker *checker, const digest *hash, const uint8_t *r_bytes,
                        const uint8_t *s_bytes)
{
    int size = (int)checker->curve->coordinate_size;
    ECDSA_SIG *pair = ECDSA_SIG_new();
    BIGNUM *r = BN_bin2bn(r_bytes, size, NULL);
    BIGNUM *s = BN_bin2bn(s_bytes, size, NULL);
    uint8_t der[2 * 66 + 16];
    uint8_t *end = der;
    int der_size = 0;
    if (pair != NULL && ECDSA_SIG_set0(pair, r, s) == 1) {
        der_size = i2d_ECDSA_SIG(pair, &end);
    } else {
        BN_free(r);
        BN_free(s);
    }
    ECDSA_SIG_free(pair);
    return works(der_size > 0, "verify with", checker->curve->name) &&
           EVP_PKEY_verify(checker->context, der, (size_t)der_size, hash->bytes, hash->size) == 1;
}

/* With r and s both the key's own x, a hash of zeros verifies under any key whose x is in their
 * range. So the very key in hand shows whether OpenSSL can say yes. */
static bool passes_control(signature_checker *checker, size_t hash_size)
{
    digest zeros = {{0}, hash_size};
    if (ecdsa_holds(checker, &zeros, checker->modulus_or_x, checker->modulus_or_x)) {
        return true;
    }
    blame cause = take_blame();
    return cause.on_range && !cause.on_system;
}

/* OpenSSL answers 0 to a forgery and to its own failure alike. A no counts only if it is repeated,
 * blames nothing on the system, and follows a control that passed. */
static bool verify_ecdsa(signature_checker *checker, tacho_bytes data, tacho_bytes signature)
{
    size_t half = checker->curve->coordinate_size;
    digest hash = checker_hash(checker, data);
    if (signature.size != 2 * half || hash.size == 0) {
        return false;
    }
    if (ecdsa_holds(checker, &hash, signature.data, signature.data + half)) {
        return true;
    }
    ERR_clear_error();
    bool is_able = passes_control(checker, hash.size);
    if (is_able && ecdsa_holds(checker, &hash, signature.data, signature.data + half)) {
        return true;
    }
    works(is_able && !take_blame().on_system, "verify with", checker->curve->name);
    return false;
}

bool checker_verify(signature_checker *checker, tacho_bytes data, tacho_bytes signature)
{
    if (checker->curve != NULL) {
        return checker->context != NULL && verify_ecdsa(checker, data, signature);
    }
    uint8_t expected[RSA_SIZE];
    uint8_t recovered[RSA_SIZE];
    return pad_for_rsa(checker_hash(checker, data), expected) &&
           checker_recover(checker, signature, recovered) &&
           memcmp(expected, recovered, RSA_SIZE) == 0;
}

void checker_close(signature_checker *checker)
{
    EVP_PKEY_CTX_free(checker->context);
    EVP_MD_CTX_free(checker->hashing);
    checker->context = NULL;
    checker->hashing = NULL;
}
