#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    tacho_bytes bytes = {data, size};
    certificate read;
    if (certificate_read(&read, bytes, TACHO_GENERATION_2_1) == NULL &&
        certificate_announced_size(bytes) != read.size) {
        abort();
    }
    tacho_verification *result = trust_verify_certificate(fuzz_trust(), NULL, bytes);
    if (result != NULL) {
        byte_buffer text = {0};
        verification_write_json_members(result, NULL, &text);
        certificate_describe(&verifier_of(result)->chains[0].certificates[0], &text);
        buffer_free(&text);
    }
    tacho_verification_free(result);
    return 0;
}
