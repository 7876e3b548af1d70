/* A signature with SHA-256 over every byte of the file, but for the value itself and the two checks
 * that depend on it. */
#include "eld/authentication.h"

#include <openssl/err.h>

#include "base/text.h"
#include "eld/key.h"
#include "eld/log.h"

enum {
    DEVICE_LINE = 8,
    VALUE_FIELD = 2,
    CHECK_FIELD = 4
};

static void append_signed_part(tacho_bytes file, byte_buffer *part)
{
    size_t line = 1;
    size_t field = 0;
    size_t file_check = file.size - LEAST(file.size, sizeof "DEA9\r" - 1);
    for (size_t i = 0; i < file.size; i++) {
        uint8_t byte = file.data[i];
        bool is_left_out =
            (line == DEVICE_LINE && (field == VALUE_FIELD || field == CHECK_FIELD)) ||
            i >= file_check;
        if (!is_left_out || byte == ',' || byte == '\r') {
            buffer_byte(part, byte);
        }
        field = byte == '\r' ? 0 : field + (byte == ',');
        line += byte == '\r';
    }
}

tacho_status eld_sign(tacho_bytes file, const tacho_eld_key *key, byte_buffer *value,
                      tacho_error *error)
{
    tacho_status status = eld_require_secret(key, error);
    if (status != TACHO_OK) {
        return status;
    }
    byte_buffer part = {0};
    byte_buffer signature = {0};
    size_t size = (size_t)EVP_PKEY_get_size(key->secret);
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    append_signed_part(file, &part);
    if (context != NULL && !part.failed && buffer_reserve(&signature, size) &&
        EVP_DigestSignInit(context, NULL, EVP_sha256(), NULL, key->secret) == 1 &&
        EVP_DigestSign(context, signature.data, &size, part.data, part.size) == 1) {
        buffer_hex(value, (tacho_bytes){signature.data, size}, "");
        status = buffer_status(value, error);
    } else {
        status = eld_openssl_failed("sign the file", error);
    }
    EVP_MD_CTX_free(context);
    buffer_free(&signature);
    buffer_free(&part);
    return status;
}

tacho_status tacho_eld_verify(const tacho_eld *log, const tacho_eld_key *key, bool *is_signed,
                              tacho_error *error)
{
    const eld_row *device = log->header[ELD_DEVICE];
    byte_buffer signature = {0};
    byte_buffer part = {0};
    EVP_MD_CTX *context = EVP_MD_CTX_new();
    append_signed_part(buffer_bytes(&log->bytes), &part);
    bool is_ready = context != NULL && !part.failed &&
                    EVP_DigestVerifyInit(context, NULL, EVP_sha256(), NULL,
                                         X509_get0_pubkey(key->certificate)) == 1;
    /* What the signature leaves out must be just what follows from the rest. */
    *is_signed =
        is_ready && device != NULL && device->line == DEVICE_LINE && !device->fails_line_check &&
        log->check.file_check_ok && log->check.changes == NULL &&
        parse_hex(eld_text(device, FIELD_AUTHENTICATION), &signature) && signature.size > 0 &&
        EVP_DigestVerify(context, signature.data, signature.size, part.data, part.size) == 1;
    tacho_status status = is_ready ? buffer_status(&signature, error)
                                   : eld_openssl_failed("verify with this certificate", error);
    ERR_clear_error();
    EVP_MD_CTX_free(context);
    buffer_free(&signature);
    buffer_free(&part);
    return status;
}
