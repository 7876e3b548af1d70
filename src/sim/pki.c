#include "sim/pki.h"

#include <openssl/evp.h>

#include "base/calendar.h"
#include "base/directory.h"
#include "base/files.h"
#include "base/threads.h"
#include "ddd/card_files.h"
#include "ddd/codec.h"
#include "sim/test_keys.h"

#define DEFAULT_CURVE (&curves[1])
#define YEAR_2100 ((tacho_time)4102444800)

enum {
    ROOT_SEED = 1,
    MEMBER_STATE_SEED = 2,
    FIRST_EQUIPMENT_SEED = 3,
    /* An RSA key takes a while to find, so equipment shares a few. */
    RSA_EQUIPMENT_KEYS = 3
};

/* "TK" in place of FF FF marks a test key. */
static const uint8_t root_identifier[] = {0xFD, 'T', 'C', 'H', 1, 'T', 'K', 1};
static const uint8_t member_state_identifier[] = {0xFE, 'T', 'C', 'H', 1, 'T', 'K', 1};

/* Made at first use and kept, so that every file of a run has the same authorities. */
static struct {
    thread_lock lock;
    EVP_PKEY *rsa_keys[FIRST_EQUIPMENT_SEED + RSA_EQUIPMENT_KEYS];
    struct authorities {
        EVP_PKEY *member_state_key;
        byte_buffer root;
        byte_buffer member_state;
    } by_generation[2];
} pki = {.lock = THREAD_LOCK_INIT};

typedef struct key_holder {
    EVP_PKEY *key;
    const elliptic_curve *curve;
    tacho_bytes identifier;
} key_holder;

static void sign_with(const key_holder *signer, tacho_bytes message, byte_buffer *out)
{
    EVP_PKEY_CTX *context = test_key_signing_context(signer->key, signer->curve);
    test_key_sign(context, signer->curve, message, out);
    EVP_PKEY_CTX_free(context);
}

/* CSM_018 */
static void certify_g1(const key_holder *issuer, const key_holder *holder,
                       const certificate_request *request, byte_buffer *out)
{
    memory_arena arena = {0};
    byte_buffer key = {0};
    byte_buffer encoded = {0};
    test_key_write_public(holder->key, NULL, &key);
    tacho_value content = value_new(&arena, type_named("CertificateContent", TACHO_GENERATION_1));
    set_number_at(content, "certificateProfileIdentifier", 1);
    value_set_octets(tacho_value_at(content, "certificationAuthorityReference"),
                     issuer->identifier);
    value_set_octets(
        tacho_value_at(content, "certificateHolderAuthorisation.tachographApplicationID"),
        card_application_id(TACHO_GENERATION_1));
    set_number_at(content, "certificateHolderAuthorisation.equipmentType", request->role);
    set_number_at(content, "certificateEndOfValidity", request->valid_to);
    value_set_octets(tacho_value_at(content, "certificateHolderReference"), holder->identifier);
    value_set_octets(tacho_value_at(content, "publicKey.rsaKeyModulus"), buffer_bytes(&key));
    value_set_octets(tacho_value_at(content, "publicKey.rsaKeyPublicExponent"),
                     bytes_from(buffer_bytes(&key), RSA_SIZE));
    codec_encode(content, &encoded);
    digest hash = hash_of(HASH_SHA1, buffer_bytes(&encoded));
    byte_buffer message = {0};
    buffer_byte(&message, 0x6A);
    buffer_append(&message, bytes_slice(buffer_bytes(&encoded), 0, CERTIFICATE_G1_RECOVERED_SIZE));
    buffer_append(&message, (tacho_bytes){hash.bytes, hash.size});
    buffer_byte(&message, 0xBC);
    sign_with(issuer, buffer_bytes(&message), out);
    buffer_append(out, bytes_from(buffer_bytes(&encoded), CERTIFICATE_G1_RECOVERED_SIZE));
    buffer_append(out, issuer->identifier);
    out->failed |= key.failed || encoded.failed;
    buffer_free(&message);
    buffer_free(&encoded);
    buffer_free(&key);
    arena_free(&arena);
}

static void write_object(byte_buffer *out, unsigned tag, tacho_bytes value)
{
    buffer_number(out, tag, tag > 0xFF ? 2 : 1);
    if (value.size >= 0x80) {
        buffer_byte(out, value.size > 0xFF ? 0x82 : 0x81);
    }
    buffer_number(out, (uint32_t)value.size, value.size > 0xFF ? 2 : 1);
    buffer_append(out, value);
}

/* Writes what has been gathered as one object, and empties it. */
static void wrap(byte_buffer *out, unsigned tag, byte_buffer *gathered)
{
    write_object(out, tag, buffer_bytes(gathered));
    out->failed |= gathered->failed;
    buffer_free(gathered);
}

/* CSM_136 */
static void certify_g2(const key_holder *issuer, const key_holder *holder,
                       const certificate_request *request, byte_buffer *out)
{
    byte_buffer whole = {0};
    byte_buffer body = {0};
    byte_buffer key = {0};
    byte_buffer field = {0};
    write_object(&body, TAG_PROFILE, BYTES(0));
    write_object(&body, TAG_ISSUER, issuer->identifier);
    buffer_append(&field, card_application_id(TACHO_GENERATION_2_1));
    buffer_byte(&field, request->role);
    wrap(&body, TAG_AUTHORISATION, &field);
    write_object(&key, TAG_CURVE,
                 (tacho_bytes){holder->curve->identifier, holder->curve->identifier_size});
    test_key_write_public(holder->key, holder->curve, &field);
    wrap(&key, TAG_POINT, &field);
    wrap(&body, TAG_PUBLIC_KEY, &key);
    write_object(&body, TAG_HOLDER, holder->identifier);
    buffer_number(&field, (uint32_t)request->valid_from, 4);
    wrap(&body, TAG_VALID_FROM, &field);
    buffer_number(&field, (uint32_t)request->valid_to, 4);
    wrap(&body, TAG_VALID_TO, &field);
    wrap(&whole, TAG_BODY, &body);
    digest hash = hash_of(issuer->curve->hash, buffer_bytes(&whole));
    sign_with(issuer, (tacho_bytes){hash.bytes, hash.size}, &field);
    wrap(&whole, TAG_CERTIFICATE_SIGNATURE, &field);
    wrap(out, TAG_CERTIFICATE, &whole);
}

static void certify(const key_holder *issuer, const key_holder *holder, certificate_request request,
                    byte_buffer *out)
{
    request.valid_from = request.valid_from == TACHO_NO_TIME ? YEAR_2000 : request.valid_from;
    request.valid_to = request.valid_to == TACHO_NO_TIME ? YEAR_2100 : request.valid_to;
    (issuer->curve == NULL ? certify_g1 : certify_g2)(issuer, holder, &request, out);
}

/* With the lock held. The caller owns a reference. */
static EVP_PKEY *seeded_key(uint64_t seed, const elliptic_curve *curve)
{
    if (curve != NULL) {
        return test_key_new(seed, curve);
    }
    if (pki.rsa_keys[seed] == NULL) {
        pki.rsa_keys[seed] = test_key_new(seed, NULL);
    }
    return pki.rsa_keys[seed] != NULL && EVP_PKEY_up_ref(pki.rsa_keys[seed]) == 1
               ? pki.rsa_keys[seed]
               : NULL;
}

static const struct authorities *authorities_of(tacho_generation generation)
{
    bool newer = generation > TACHO_GENERATION_1;
    const elliptic_curve *curve = newer ? DEFAULT_CURVE : NULL;
    struct authorities *made = &pki.by_generation[newer];
    lock_acquire(&pki.lock);
    if (made->root.size == 0) {
        key_holder root = {seeded_key(ROOT_SEED, curve), curve, BYTES_OF(root_identifier)};
        made->member_state_key = seeded_key(MEMBER_STATE_SEED, curve);
        if (newer) {
            certify(&root, &root, (certificate_request){.role = EQUIPMENT_EUROPEAN_ROOT},
                    &made->root);
        } else {
            buffer_append(&made->root, root.identifier);
            test_key_write_public(root.key, NULL, &made->root);
        }
        certify(
            &root, &(key_holder){made->member_state_key, curve, BYTES_OF(member_state_identifier)},
            (certificate_request){.role = newer ? EQUIPMENT_MEMBER_STATE : EQUIPMENT_G1_AUTHORITY},
            &made->member_state);
        key_unload(root.key);
    }
    lock_release(&pki.lock);
    return made;
}

static void copy_into(byte_buffer *out, const byte_buffer *kept)
{
    buffer_append(out, buffer_bytes(kept));
    out->failed |= kept->failed;
}

void test_root(tacho_generation generation, byte_buffer *root)
{
    copy_into(root, &authorities_of(generation)->root);
}

tacho_status test_roots_write(const char *folder, tacho_error *error)
{
    tacho_status status = directory_create(folder, error);
    for (int generation = 1; status == TACHO_OK && generation <= 2; generation++) {
        const byte_buffer *root = &authorities_of((tacho_generation)generation)->root;
        status =
            root->failed
                ? error_no_memory(error)
                : file_replace(path_printf("%s/tacho-test-root-g%d.bin", folder, generation).text,
                               buffer_bytes(root), error);
    }
    return status;
}

tacho_status test_roots_trust(tacho_trust *trust, tacho_error *error)
{
    tacho_status status =
        trust_add_root(trust, buffer_bytes(&authorities_of(TACHO_GENERATION_1)->root), error);
    return status == TACHO_OK
               ? trust_add_root(trust, buffer_bytes(&authorities_of(TACHO_GENERATION_2_1)->root),
                                error)
               : status;
}

static void open_signer(test_signer *signer, const certificate_request *request,
                        const key_holder *issuer)
{
    *signer = (test_signer){0};
    uint64_t serial = (uint64_t)bytes_number(request->holder, 0, 4) << 8 | request->role;
    if (request->generation > TACHO_GENERATION_1) {
        signer->curve = request->curve == NULL ? DEFAULT_CURVE : request->curve;
        signer->key = test_key_new(FIRST_EQUIPMENT_SEED + serial, signer->curve);
    } else {
        lock_acquire(&pki.lock);
        signer->key = seeded_key(FIRST_EQUIPMENT_SEED + serial % RSA_EQUIPMENT_KEYS, NULL);
        lock_release(&pki.lock);
    }
    signer->context = test_key_signing_context(signer->key, signer->curve);
    certify(issuer, &(key_holder){signer->key, signer->curve, request->holder}, *request,
            &signer->certificate);
}

void test_signer_open(test_signer *signer, const certificate_request *request)
{
    const struct authorities *above = authorities_of(request->generation);
    open_signer(signer, request,
                &(key_holder){above->member_state_key,
                              request->generation > TACHO_GENERATION_1 ? DEFAULT_CURVE : NULL,
                              BYTES_OF(member_state_identifier)});
    copy_into(&signer->member_state_certificate, &above->member_state);
}

void test_signer_open_under(test_signer *signer, const certificate_request *request,
                            const test_signer *issuer, tacho_bytes issuer_identifier)
{
    open_signer(signer, request, &(key_holder){issuer->key, issuer->curve, issuer_identifier});
    copy_into(&signer->member_state_certificate, &issuer->certificate);
}

void test_signer_sign(const test_signer *signer, tacho_bytes data, byte_buffer *signature)
{
    signature->failed |= signer->certificate.failed || signer->member_state_certificate.failed;
    if (signer->curve == NULL) {
        uint8_t message[RSA_SIZE];
        signature->failed |= !rsa_signature_message(data, message);
        test_key_sign(signer->context, NULL, BYTES_OF(message), signature);
    } else {
        digest hash = hash_of(signer->curve->hash, data);
        test_key_sign(signer->context, signer->curve, (tacho_bytes){hash.bytes, hash.size},
                      signature);
    }
}

void test_signer_close(test_signer *signer)
{
    EVP_PKEY_CTX_free(signer->context);
    key_unload(signer->key);
    buffer_free(&signer->member_state_certificate);
    buffer_free(&signer->certificate);
    *signer = (test_signer){0};
}
