/* Sealing a mail for the service. */
#include "eld/smime.h"

#include <openssl/cms.h>

#include "base/path.h"
#include "container/mail_writing.h"
#include "eld/key.h"
#include "link/network.h"

/* No line of base64 can begin so. */
#define BOUNDARY "=_eld"

/* The attachment is of no text type, so that its CRs survive. */
static void write_contents(const eld_request *request, byte_buffer *entity)
{
    buffer_printf(entity, "Content-Type: multipart/mixed; boundary=\"" BOUNDARY "\"\r\n\r\n"
                          "--" BOUNDARY "\r\nContent-Type: text/plain; charset=utf-8\r\n");
    mail_write_base64(entity, bytes_of_text(request->comment));
    buffer_printf(entity,
                  "\r\n--" BOUNDARY "\r\nContent-Type: application/octet-stream; name=\"%s\"\r\n"
                  "Content-Disposition: attachment; filename=\"%s\"\r\n",
                  request->file_name, request->file_name);
    mail_write_base64(entity, request->file);
    buffer_text(entity, "\r\n--" BOUNDARY "--\r\n");
}

/* Frees `sealed`. */
static bool write_layer(CMS_ContentInfo *sealed, const char *type, byte_buffer *entity)
{
    byte_buffer der = {0};
    BIO *memory = BIO_new(BIO_s_mem());
    bool is_written = eld_take_bio(
        memory, sealed != NULL && memory != NULL && i2d_CMS_bio(memory, sealed) == 1, &der);
    buffer_printf(entity,
                  "Content-Type: application/pkcs7-mime; smime-type=%s; name=\"smime.p7m\"\r\n"
                  "Content-Disposition: attachment; filename=\"smime.p7m\"\r\n",
                  type);
    mail_write_base64(entity, buffer_bytes(&der));
    CMS_ContentInfo_free(sealed);
    buffer_free(&der);
    return is_written && !entity->failed;
}

static CMS_ContentInfo *encrypted(const byte_buffer *entity, const tacho_eld_key *recipient)
{
    BIO *plain = BIO_new_mem_buf(entity->data, (int)entity->size);
    STACK_OF(X509) *recipients = sk_X509_new_null();
    CMS_ContentInfo *sealed =
        plain != NULL && recipients != NULL && sk_X509_push(recipients, recipient->certificate) > 0
            ? CMS_encrypt(recipients, plain, EVP_aes_256_cbc(), CMS_BINARY)
            : NULL;
    sk_X509_free(recipients);
    BIO_free(plain);
    return sealed;
}

/* Opaque, since a mail server may rewrite the lines of a detached signature's part. */
static CMS_ContentInfo *signed_by(const byte_buffer *entity, const tacho_eld_key *key)
{
    BIO *plain = BIO_new_mem_buf(entity->data, (int)entity->size);
    CMS_ContentInfo *sealed =
        plain == NULL ? NULL : CMS_sign(key->certificate, key->secret, NULL, plain, CMS_BINARY);
    BIO_free(plain);
    return sealed;
}

tacho_status smime_compose(const eld_request *request, const tacho_eld_service *service,
                           byte_buffer *mail, tacho_error *error)
{
    if (service->recipient == NULL || !mail_address_is_plain(service->from) ||
        !mail_address_is_plain(service->to)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "a mail needs the recipient's certificate, and two addresses such as "
                         "name@example.org");
    }
    byte_buffer contents = {0};
    byte_buffer envelope = {0};
    path_text subject = path_printf("%s%s:%s",
                                    request->is_ping   ? SUBJECT_OF_PING
                                    : request->is_test ? SUBJECT_OF_TEST SUBJECT_OF_RECORDS
                                                       : SUBJECT_OF_RECORDS,
                                    request->registration_id, request->identifier);
    write_contents(request, &contents);
    mail_write_header(mail, service->from, service->to, subject.text);
    bool is_sealed =
        !contents.failed &&
        write_layer(encrypted(&contents, service->recipient), "enveloped-data", &envelope) &&
        write_layer(signed_by(&envelope, service->key), "signed-data", mail);
    buffer_free(&contents);
    buffer_free(&envelope);
    return is_sealed ? TACHO_OK : eld_openssl_failed("encrypt and sign the mail", error);
}
