#include "sim/test_keys.h"

#include <openssl/bn.h>
#include <openssl/core_names.h>
#include <openssl/ec.h>
#include <openssl/evp.h>
#include <openssl/objects.h>
#include <openssl/param_build.h>
#include <openssl/rsa.h>

#include "base/random.h"

enum {
    PUBLIC_EXPONENT = 65537,
    LARGEST_POINT = 1 + 2 * 66
};

static bool seeded_number(BIGNUM *number, seeded_random *random, size_t size)
{
    uint8_t bytes[RSA_SIZE] = {0};
    for (size_t i = 0; i < size; i++) {
        bytes[i] = (uint8_t)random_next(random);
    }
    bytes[0] |= 0xC0;
    bytes[size - 1] |= 1;
    return number != NULL && BN_bin2bn(bytes, (int)size, number) != NULL;
}

/* OpenSSL's own key generation cannot be seeded. */
static bool seeded_prime(BIGNUM *prime, seeded_random *random, BN_CTX *scratch)
{
    int is_prime = seeded_number(prime, random, RSA_SIZE / 2) ? 0 : -1;
    while (is_prime == 0 && BN_add_word(prime, 2) == 1) {
        is_prime =
            BN_mod_word(prime, PUBLIC_EXPONENT) == 1 ? 0 : BN_check_prime(prime, scratch, NULL);
    }
    return is_prime == 1;
}

static bool describe_rsa_key(OSSL_PARAM_BLD *key, seeded_random *random, BN_CTX *scratch)
{
    enum {
        N,
        E,
        D,
        P,
        Q,
        DP,
        DQ,
        Q_INVERSE,
        P_LESS_1,
        Q_LESS_1,
        TOTIENT,
        NUMBERS
    };
    static const char *const names[] = {
        OSSL_PKEY_PARAM_RSA_N,         OSSL_PKEY_PARAM_RSA_E,
        OSSL_PKEY_PARAM_RSA_D,         OSSL_PKEY_PARAM_RSA_FACTOR1,
        OSSL_PKEY_PARAM_RSA_FACTOR2,   OSSL_PKEY_PARAM_RSA_EXPONENT1,
        OSSL_PKEY_PARAM_RSA_EXPONENT2, OSSL_PKEY_PARAM_RSA_COEFFICIENT1};
    BIGNUM *x[NUMBERS];
    for (size_t i = 0; i < NUMBERS; i++) {
        x[i] = BN_CTX_get(scratch);
    }
    bool done = x[NUMBERS - 1] != NULL && seeded_prime(x[P], random, scratch) &&
                seeded_prime(x[Q], random, scratch) && BN_set_word(x[E], PUBLIC_EXPONENT) &&
                BN_mul(x[N], x[P], x[Q], scratch) && BN_sub(x[P_LESS_1], x[P], BN_value_one()) &&
                BN_sub(x[Q_LESS_1], x[Q], BN_value_one()) &&
                BN_mul(x[TOTIENT], x[P_LESS_1], x[Q_LESS_1], scratch) &&
                BN_mod_inverse(x[D], x[E], x[TOTIENT], scratch) &&
                BN_mod(x[DP], x[D], x[P_LESS_1], scratch) &&
                BN_mod(x[DQ], x[D], x[Q_LESS_1], scratch) &&
                BN_mod_inverse(x[Q_INVERSE], x[Q], x[P], scratch);
    for (size_t i = 0; done && i < COUNT_OF(names); i++) {
        done = OSSL_PARAM_BLD_push_BN(key, names[i], x[i]) == 1;
    }
    return done;
}

static bool describe_curve_key(OSSL_PARAM_BLD *key, seeded_random *random, BN_CTX *scratch,
                               const elliptic_curve *curve, uint8_t encoded[LARGEST_POINT])
{
    int nist = EC_curve_nist2nid(curve->name);
    EC_GROUP *group =
        EC_GROUP_new_by_curve_name(nist != NID_undef ? nist : OBJ_sn2nid(curve->name));
    EC_POINT *point = group == NULL ? NULL : EC_POINT_new(group);
    BIGNUM *secret = BN_CTX_get(scratch);
    size_t size = 1 + 2 * curve->coordinate_size;
    bool done =
        point != NULL && seeded_number(secret, random, curve->coordinate_size - 2) &&
        EC_POINT_mul(group, point, secret, NULL, NULL, scratch) == 1 &&
        EC_POINT_point2oct(group, point, POINT_CONVERSION_UNCOMPRESSED, encoded, size, scratch) ==
            size &&
        OSSL_PARAM_BLD_push_utf8_string(key, OSSL_PKEY_PARAM_GROUP_NAME, curve->name, 0) == 1 &&
        OSSL_PARAM_BLD_push_octet_string(key, OSSL_PKEY_PARAM_PUB_KEY, encoded, size) == 1 &&
        OSSL_PARAM_BLD_push_BN(key, OSSL_PKEY_PARAM_PRIV_KEY, secret) == 1;
    EC_POINT_free(point);
    EC_GROUP_free(group);
    return done;
}

EVP_PKEY *test_key_new(uint64_t seed, const elliptic_curve *curve)
{
    seeded_random random = {seed};
    uint8_t point[LARGEST_POINT];
    EVP_PKEY *key = NULL;
    BN_CTX *scratch = BN_CTX_new();
    OSSL_PARAM_BLD *description = OSSL_PARAM_BLD_new();
    if (scratch != NULL && description != NULL) {
        BN_CTX_start(scratch);
        bool described = curve == NULL
                             ? describe_rsa_key(description, &random, scratch)
                             : describe_curve_key(description, &random, scratch, curve, point);
        OSSL_PARAM *parameters = described ? OSSL_PARAM_BLD_to_param(description) : NULL;
        if (parameters != NULL) {
            key = key_from_parameters(curve == NULL ? "RSA" : "EC", EVP_PKEY_KEYPAIR, parameters);
        }
        OSSL_PARAM_free(parameters);
        BN_CTX_end(scratch);
    }
    OSSL_PARAM_BLD_free(description);
    BN_CTX_free(scratch);
    return key;
}

static void write_number(const BIGNUM *number, size_t size, byte_buffer *out)
{
    uint8_t bytes[RSA_SIZE] = {0};
    out->failed |= number == NULL || BN_bn2binpad(number, bytes, (int)size) < 0;
    buffer_append(out, (tacho_bytes){bytes, size});
}

static void write_key_number(const EVP_PKEY *key, const char *name, size_t size, byte_buffer *out)
{
    BIGNUM *number = NULL;
    if (key != NULL) {
        EVP_PKEY_get_bn_param(key, name, &number);
    }
    write_number(number, size, out);
    BN_free(number);
}

void test_key_write_public(const EVP_PKEY *key, const elliptic_curve *curve, byte_buffer *out)
{
    if (curve == NULL) {
        write_key_number(key, OSSL_PKEY_PARAM_RSA_N, RSA_SIZE, out);
        write_key_number(key, OSSL_PKEY_PARAM_RSA_E, 8, out);
    } else {
        buffer_byte(out, POINT_CONVERSION_UNCOMPRESSED);
        write_key_number(key, OSSL_PKEY_PARAM_EC_PUB_X, curve->coordinate_size, out);
        write_key_number(key, OSSL_PKEY_PARAM_EC_PUB_Y, curve->coordinate_size, out);
    }
}

EVP_PKEY_CTX *test_key_signing_context(EVP_PKEY *key, const elliptic_curve *curve)
{
    EVP_PKEY_CTX *context = key == NULL ? NULL : EVP_PKEY_CTX_new_from_pkey(NULL, key, NULL);
    if (context != NULL &&
        (EVP_PKEY_sign_init(context) != 1 ||
         (curve == NULL && EVP_PKEY_CTX_set_rsa_padding(context, RSA_NO_PADDING) != 1))) {
        EVP_PKEY_CTX_free(context);
        return NULL;
    }
    return context;
}

void test_key_sign(EVP_PKEY_CTX *context, const elliptic_curve *curve, tacho_bytes message,
                   byte_buffer *out)
{
    uint8_t signature[2 * RSA_SIZE];
    size_t size = sizeof signature;
    if (context == NULL || message.size == 0 ||
        EVP_PKEY_sign(context, signature, &size, message.data, message.size) != 1) {
        out->failed = true;
    } else if (curve == NULL) {
        buffer_append(out, (tacho_bytes){signature, size});
    } else {
        const uint8_t *der = signature;
        ECDSA_SIG *pair = d2i_ECDSA_SIG(NULL, &der, (long)size);
        write_number(pair == NULL ? NULL : ECDSA_SIG_get0_r(pair), curve->coordinate_size, out);
        write_number(pair == NULL ? NULL : ECDSA_SIG_get0_s(pair), curve->coordinate_size, out);
        ECDSA_SIG_free(pair);
    }
}
