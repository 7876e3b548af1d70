/* Encodes JSON. What it would write must pass the check. */
#include "cfeis/check.h"
#include "cfeis/encode.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    byte_buffer submission = {0};
    cfeis_findings findings = {0};
    if (cfeis_encode((tacho_bytes){data, size}, "input", &submission, &findings, NULL) ==
            TACHO_OK &&
        findings.errors == 0) {
        FILE *written = fmemopen(submission.data, submission.size, "r");
        if (cfeis_check(written, "output", &findings, NULL) != TACHO_OK || findings.errors > 0) {
            abort();
        }
        fclose(written);
    }
    buffer_free(&submission);
    return 0;
}
