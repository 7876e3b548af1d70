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

/* Fetching takes locks, so each algorithm is fetched once and kept. */
const EVP_MD *hash_algorithm(hash_kind kind)
{
    static const char *const names[] = {"SHA1", "SHA256", "SHA384", "SHA512"};
    static EVP_MD *_Atomic fetched[COUNT_OF(names)];
    EVP_MD *algorithm = atomic_load(&fetched[kind]);
    if (algorithm == NULL) {
        EVP_MD *fresh = EVP_MD_fetch(NULL, names[kind], NULL);
        if (atomic_compare_exchange_strong(&fetched[kind], &algorithm, fresh)) {
            return fresh;
        }
        EVP_MD_free(fresh);
    }
    return algorithm;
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

/* A failure is an answer here, so it must not stay in the thread's error queue. */
static bool answer(bool succeeded)
{
    if (!succeeded) {
        ERR_clear_error();
    }
    return succeeded;
}

EVP_PKEY *key_from_parameters(const char *algorithm, int selection, OSSL_PARAM *parameters)
{
    EVP_PKEY *key = NULL;
    EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, algorithm, NULL);
    answer(context != NULL && EVP_PKEY_fromdata_init(context) == 1 &&
           EVP_PKEY_fromdata(context, &key, selection, parameters) == 1);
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

/* RSA signatures are recovered bare and compared whole, as RFC 8017 advises. That also works where
 * the system's policy bans SHA-1 signatures, which generation 1 cannot do without. */
bool checker_open(signature_checker *checker, const public_key *key)
{
    int no_padding = RSA_NO_PADDING;
    OSSL_PARAM bare[] = {OSSL_PARAM_int(OSSL_SIGNATURE_PARAM_PAD_MODE, &no_padding),
                         OSSL_PARAM_END};
    EVP_PKEY *loaded = key_load(key);
    *checker = (signature_checker){.curve = key->curve};
    checker->context = loaded == NULL ? NULL : EVP_PKEY_CTX_new_from_pkey(NULL, loaded, NULL);
    key_unload(loaded);
    bool ready = checker->context != NULL &&
                 (key->curve == NULL ? EVP_PKEY_verify_recover_init_ex(checker->context, bare)
                                     : EVP_PKEY_verify_init(checker->context)) == 1;
    if (!answer(ready)) {
        checker_close(checker);
    }
    return ready;
}

bool checker_copy(signature_checker *copy, const signature_checker *checker)
{
    *copy = (signature_checker){.curve = checker->curve};
    copy->context = checker->context == NULL ? NULL : EVP_PKEY_CTX_dup(checker->context);
    return answer(copy->context != NULL);
}

bool checker_recover(signature_checker *checker, tacho_bytes signature, uint8_t message[RSA_SIZE])
{
    size_t size = RSA_SIZE;
    return answer(checker->context != NULL && signature.size == RSA_SIZE &&
                  EVP_PKEY_verify_recover(checker->context, message, &size, signature.data,
                                          signature.size) == 1 &&
                  size == RSA_SIZE);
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

static bool verify_ecdsa(signature_checker *checker, tacho_bytes data, tacho_bytes signature)
{
    size_t half = checker->curve->coordinate_size;
    if (signature.size != 2 * half) {
        return false;
    }
    digest hash = checker_hash(checker, data);
    ECDSA_SIG *pair = ECDSA_SIG_new();
    BIGNUM *r = BN_bin2bn(signature.data, (int)half, NULL);
    BIGNUM *s = BN_bin2bn(signature.data + half, (int)half, NULL);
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
    return answer(der_size > 0 && hash.size > 0 &&
                  EVP_PKEY_verify(checker->context, der, (size_t)der_size, hash.bytes, hash.size) ==
                      1);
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
