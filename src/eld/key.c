/* Reading, saving and judging a maker's key. */
#include "eld/key.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/pkcs12.h>
#include <openssl/x509v3.h>
#include <stdlib.h>

#include "base/files.h"
#include "base/secret_file.h"
#include "link/algorithm_names.h"

#define LARGEST_KEY_FILE ((size_t)1 << 20)

tacho_status eld_openssl_failed(const char *job, tacho_error *error)
{
    unsigned long code = ERR_peek_last_error();
    ERR_clear_error();
    return error_set(error, TACHO_ERROR_SYSTEM, "OpenSSL could not %s (its error %08lX)", job,
                     code);
}

bool eld_take_bio(BIO *memory, bool is_good, byte_buffer *bytes)
{
    char *data = NULL;
    long size = memory == NULL || !is_good ? -1 : BIO_get_mem_data(memory, &data);
    buffer_append(bytes, (tacho_bytes){(const uint8_t *)data, (size_t)MOST(size, 0)});
    bytes->failed |= size < 0;
    BIO_free(memory);
    return !bytes->failed;
}

void eld_certificate_pem(const tacho_eld_key *key, byte_buffer *pem)
{
    BIO *memory = BIO_new(BIO_s_mem());
    eld_take_bio(memory, memory != NULL && PEM_write_bio_X509(memory, key->certificate) == 1, pem);
}

void eld_secret_pem(const tacho_eld_key *key, byte_buffer *pem)
{
    BIO *memory = BIO_new(BIO_s_secmem());
    eld_take_bio(memory,
                 memory != NULL &&
                     PEM_write_bio_PrivateKey(memory, key->secret, NULL, NULL, 0, NULL, NULL) == 1,
                 pem);
}

void eld_forget(byte_buffer *secret)
{
    if (secret->data != NULL) {
        OPENSSL_cleanse(secret->data, secret->capacity);
    }
    buffer_free(secret);
}

static void read_pkcs12(tacho_bytes bytes, const char *password, tacho_eld_key *found)
{
    const uint8_t *at = bytes.data;
    PKCS12 *bundle = d2i_PKCS12(NULL, &at, (long)bytes.size);
    if (bundle != NULL) {
        PKCS12_parse(bundle, password, &found->secret, &found->certificate, NULL);
    }
    PKCS12_free(bundle);
}

/* With a password, even an empty one, OpenSSL asks for none at the terminal. */
static tacho_eld_key contents_of(tacho_bytes bytes, const char *password)
{
    tacho_eld_key found = {NULL, NULL};
    char *word = (char *)(password == NULL ? "" : password);
    const uint8_t *at = bytes.data;
    BIO *text = BIO_new_mem_buf(bytes.data, (int)bytes.size);
    if (text != NULL) {
        found.certificate = PEM_read_bio_X509(text, NULL, NULL, word);
        found.secret = BIO_reset(text) < 0 ? NULL : PEM_read_bio_PrivateKey(text, NULL, NULL, word);
    }
    BIO_free(text);
    if (found.certificate == NULL && found.secret == NULL) {
        read_pkcs12(bytes, password, &found);
    }
    if (found.certificate == NULL && found.secret == NULL) {
        found.certificate = d2i_X509(NULL, &at, (long)bytes.size);
        at = bytes.data;
        found.secret = d2i_AutoPrivateKey(NULL, &at, (long)bytes.size);
    }
    ERR_clear_error();
    return found;
}

static tacho_status read_part(const char *path, const char *password, bool is_key_file,
                              tacho_eld_key *key, tacho_error *error)
{
    byte_buffer bytes = {0};
    tacho_status status = file_read(path, LARGEST_KEY_FILE, &bytes, error);
    tacho_eld_key found = {NULL, NULL};
    if (status == TACHO_OK && bytes.size > 0) {
        found = contents_of(buffer_bytes(&bytes), password);
    }
    eld_forget(&bytes);
    X509_free(key->certificate);
    key->certificate = found.certificate;
    if (is_key_file) {
        key->secret = found.secret;
    } else {
        EVP_PKEY_free(found.secret);
    }
    if (status == TACHO_OK && (is_key_file ? key->secret == NULL : key->certificate == NULL)) {
        return error_set(error, TACHO_ERROR_INPUT, "%s holds no %s", path,
                         is_key_file ? "private key, or one that needs another password"
                                     : "certificate");
    }
    return status;
}

static tacho_status read_key(const char *key_path, const char *certificate_path,
                             const char *password, tacho_eld_key *key, tacho_error *error)
{
    tacho_status status =
        key_path == NULL ? TACHO_OK : read_part(key_path, password, true, key, error);
    if (status == TACHO_OK && certificate_path != NULL) {
        status = read_part(certificate_path, password, false, key, error);
    }
    if (status == TACHO_OK && key->certificate == NULL) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "the key's certificate is needed too");
    }
    if (status == TACHO_OK && key->secret != NULL &&
        X509_check_private_key(key->certificate, key->secret) != 1) {
        ERR_clear_error();
        return error_set(error, TACHO_ERROR_INPUT, "the key in %s is not the certificate's",
                         key_path);
    }
    return status;
}

tacho_status tacho_eld_key_open(const char *key_path, const char *certificate_path,
                                const char *password, tacho_eld_key **key, tacho_error *error)
{
    algorithm_names_register();
    *key = calloc(1, sizeof **key);
    tacho_status status = *key == NULL
                              ? error_no_memory(error)
                              : read_key(key_path, certificate_path, password, *key, error);
    if (status != TACHO_OK) {
        tacho_eld_key_free(*key);
        *key = NULL;
    }
    return status;
}

tacho_status eld_require_secret(const tacho_eld_key *key, tacho_error *error)
{
    return key != NULL && key->secret != NULL
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT, "the maker's private key is needed");
}

tacho_status tacho_eld_key_save(const tacho_eld_key *key, const char *key_path,
                                const char *certificate_path, tacho_error *error)
{
    const char *taken = file_examine(key_path).exists ? key_path : certificate_path;
    if (file_examine(taken).exists) {
        return error_set(error, TACHO_ERROR_OUTPUT, "%s exists, and a key is never replaced",
                         taken);
    }
    byte_buffer pem = {0};
    tacho_status status = eld_require_secret(key, error);
    eld_certificate_pem(key, &pem);
    size_t public_size = pem.size;
    if (status == TACHO_OK) {
        eld_secret_pem(key, &pem);
        status = buffer_status(&pem, error);
    }
    status = status == TACHO_OK ? secret_file_write(key_path, buffer_bytes(&pem), error) : status;
    if (status == TACHO_OK) {
        status = file_write_new(certificate_path, bytes_slice(buffer_bytes(&pem), 0, public_size),
                                NULL, error);
    }
    eld_forget(&pem);
    return status;
}

bool eld_certificate_is_current(const X509 *certificate)
{
    return X509_cmp_current_time(X509_get0_notAfter(certificate)) > 0 &&
           X509_cmp_current_time(X509_get0_notBefore(certificate)) < 0;
}

const char *tacho_eld_key_fault(const tacho_eld_key *key)
{
    const uint32_t usage = KU_DIGITAL_SIGNATURE | KU_NON_REPUDIATION | KU_KEY_ENCIPHERMENT |
                           KU_DATA_ENCIPHERMENT | KU_KEY_AGREEMENT;
    const EVP_PKEY *public_key = X509_get0_pubkey(key->certificate);
    int type = public_key == NULL ? EVP_PKEY_NONE : EVP_PKEY_get_base_id(public_key);
    int digest = NID_undef;
    X509_get_signature_info(key->certificate, &digest, NULL, NULL, NULL);
    if ((type != EVP_PKEY_RSA && type != EVP_PKEY_EC) ||
        EVP_PKEY_get_bits(public_key) < (type == EVP_PKEY_RSA ? 2048 : 256)) {
        return "its key is neither RSA of 2048 bits or more nor ECDSA of 256 or more";
    }
    if (digest != NID_sha256 && digest != NID_sha384 && digest != NID_sha512) {
        return "it is not signed with SHA-256, SHA-384 or SHA-512";
    }
    if ((X509_get_key_usage(key->certificate) & usage) != usage) {
        return "its key usage lacks one of digital signature, non-repudiation, key and data "
               "encipherment, and key agreement";
    }
    return eld_certificate_is_current(key->certificate) ? NULL
                                                        : "it has expired or is not yet valid";
}

void tacho_eld_key_free(tacho_eld_key *key)
{
    if (key != NULL) {
        X509_free(key->certificate);
        EVP_PKEY_free(key->secret);
        free(key);
    }
}
