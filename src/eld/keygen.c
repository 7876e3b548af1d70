/* Making a key and its self-signed certificate. */
#include <openssl/bn.h>
#include <openssl/x509v3.h>
#include <stdlib.h>

#include "base/calendar.h"
#include "base/clock.h"
#include "base/text.h"
#include "eld/key.h"
#include "link/algorithm_names.h"

enum {
    RSA_BITS = 2048,
    SERIAL_BITS = 127,
    LONGEST_NAME = 64,
    MOST_VALID_DAYS = 3660
};

static bool extend(X509 *certificate, int kind, const char *value)
{
    X509V3_CTX context;
    X509V3_set_ctx(&context, certificate, certificate, NULL, NULL, 0);
    X509_EXTENSION *extension = X509V3_EXT_conf_nid(NULL, &context, kind, value);
    bool added = extension != NULL && X509_add_ext(certificate, extension, -1) == 1;
    X509_EXTENSION_free(extension);
    return added;
}

static bool add_extensions(X509 *certificate, bool for_server)
{
    return extend(certificate, NID_basic_constraints, "critical,CA:FALSE") &&
           extend(certificate, NID_key_usage,
                  "critical,digitalSignature,nonRepudiation,keyEncipherment,dataEncipherment,"
                  "keyAgreement") &&
           extend(certificate, NID_ext_key_usage,
                  for_server ? "serverAuth" : "clientAuth,emailProtection") &&
           extend(certificate, NID_subject_key_identifier, "hash") &&
           (!for_server || extend(certificate, NID_subject_alt_name, "IP:127.0.0.1,DNS:localhost"));
}

static bool set_serial(X509 *certificate)
{
    BIGNUM *serial = BN_new();
    bool is_set = serial != NULL &&
                  BN_rand(serial, SERIAL_BITS, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) == 1 &&
                  BN_to_ASN1_INTEGER(serial, X509_get_serialNumber(certificate)) != NULL;
    BN_free(serial);
    return is_set;
}

static bool certify(const certificate_plan *plan, X509 *certificate, EVP_PKEY *secret)
{
    X509_NAME *name = X509_get_subject_name(certificate);
    return X509_set_version(certificate, X509_VERSION_3) == 1 && set_serial(certificate) &&
           X509_NAME_add_entry_by_NID(name, NID_commonName, MBSTRING_UTF8,
                                      (const uint8_t *)plan->name, -1, -1, 0) == 1 &&
           X509_set_issuer_name(certificate, name) == 1 &&
           ASN1_TIME_set(X509_getm_notBefore(certificate), (time_t)plan->validity.start) != NULL &&
           ASN1_TIME_set(X509_getm_notAfter(certificate), (time_t)plan->validity.end) != NULL &&
           X509_set_pubkey(certificate, secret) == 1 &&
           add_extensions(certificate, plan->for_loopback_server) &&
           X509_sign(certificate, secret, EVP_sha256()) > 0;
}

tacho_status eld_key_make(const certificate_plan *plan, tacho_eld_key **key, tacho_error *error)
{
    algorithm_names_register();
    *key = calloc(1, sizeof **key);
    if (*key == NULL) {
        return error_no_memory(error);
    }
    (*key)->secret = plan->elliptic ? EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-256")
                                    : EVP_PKEY_Q_keygen(NULL, NULL, "RSA", (size_t)RSA_BITS);
    (*key)->certificate = X509_new();
    if ((*key)->secret == NULL || (*key)->certificate == NULL ||
        !certify(plan, (*key)->certificate, (*key)->secret)) {
        tacho_eld_key_free(*key);
        *key = NULL;
        return eld_openssl_failed("make a certificate", error);
    }
    return TACHO_OK;
}

tacho_status tacho_eld_key_generate(const char *maker, bool elliptic, int32_t valid_days,
                                    tacho_eld_key **key, tacho_error *error)
{
    *key = NULL;
    if (maker[0] == '\0' || utf8_length(maker) > LONGEST_NAME ||
        !utf8_is_valid(bytes_of_text(maker))) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "the maker's name must be 1 to %d characters of UTF-8", LONGEST_NAME);
    }
    if (valid_days < 1 || valid_days > MOST_VALID_DAYS) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "a certificate is valid for 1 to %d days",
                         MOST_VALID_DAYS);
    }
    /* The receiver's clock may be behind ours. */
    tacho_time now = clock_utc();
    certificate_plan plan = {maker, elliptic, false, {now - HOUR, now + valid_days * DAY}};
    return eld_key_make(&plan, key, error);
}
