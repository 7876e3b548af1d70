/* Chance never yields a good RSA signature, so the input is also signed and then read back. */
#include "fuzz/fuzz.h"
#include "sim/test_keys.h"

static void read_signed_content(tacho_bytes content)
{
    static test_signer issuer;
    static signature_checker checker;
    if (issuer.key == NULL) {
        test_signer_open(
            &issuer, &(certificate_request){.generation = TACHO_GENERATION_1, .holder = BYTES(1)});
        byte_buffer parts = {0};
        test_key_write_public(issuer.key, NULL, &parts);
        checker_open(&checker, &(public_key){NULL, bytes_slice(buffer_bytes(&parts), 0, RSA_SIZE),
                                             bytes_from(buffer_bytes(&parts), RSA_SIZE)});
        buffer_free(&parts);
    }
    digest hash = hash_of(HASH_SHA1, content);
    byte_buffer message = {0};
    byte_buffer encoded = {0};
    buffer_byte(&message, 0x6A);
    buffer_append(&message, bytes_slice(content, 0, CERTIFICATE_G1_RECOVERED_SIZE));
    buffer_append(&message, (tacho_bytes){hash.bytes, hash.size});
    buffer_byte(&message, 0xBC);
    test_key_sign(issuer.context, NULL, buffer_bytes(&message), &encoded);
    buffer_append(&encoded, bytes_from(content, CERTIFICATE_G1_RECOVERED_SIZE));
    buffer_append(&encoded, bytes_slice(content, 1, KEY_IDENTIFIER_SIZE));
    authority holder = {0};
    if (certificate_read(&holder.certificate, buffer_bytes(&encoded), TACHO_GENERATION_1) != NULL ||
        !certificate_check(&holder.certificate, &checker)) {
        abort();
    }
    certificate_describe(&holder.certificate, &message);
    public_key key = certificate_key(&holder.certificate);
    checker_open(&holder.key, &key);
    certificate issued = holder.certificate;
    authority_check(&holder, &issued);
    checker_close(&holder.key);
    buffer_free(&message);
    buffer_free(&encoded);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    tacho_bytes bytes = {data, size};
    tacho_verification_free(trust_verify_certificate(fuzz_trust(), NULL, bytes));
    if (size >= CERTIFICATE_G1_CONTENT_SIZE) {
        read_signed_content(bytes_slice(bytes, 0, CERTIFICATE_G1_CONTENT_SIZE));
    }
    return 0;
}
