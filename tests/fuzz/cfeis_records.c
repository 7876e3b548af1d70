/* Checks and decodes a submission. One without errors must encode, and then stay as it is. */
#include "cfeis/check.h"
#include "cfeis/decode.h"
#include "cfeis/encode.h"
#include "fuzz/fuzz.h"

static void show(const cfeis_finding *finding, void *has_stray_text)
{
    byte_buffer text = {0};
    cfeis_finding_text(&text, "input", finding);
    cfeis_finding_json(&text, "input", finding);
    buffer_free(&text);
    *(bool *)has_stray_text |= finding->problem == CFEIS_OUTSIDE_FIELDS;
}

/* True if decoding and encoding both find no error. */
static bool rewrite(tacho_bytes submission, byte_buffer *rewritten, bool must_encode)
{
    char *json = NULL;
    size_t size = 0;
    bool has_stray_text = false;
    cfeis_findings before = {.receive = show, .context = &has_stray_text};
    cfeis_findings after = {0};
    FILE *in = fmemopen((void *)submission.data, submission.size, "r");
    FILE *out = open_memstream(&json, &size);
    bool decoded = cfeis_decode_json(in, "input", out, &before, NULL) == TACHO_OK;
    fclose(in);
    fclose(out);
    tacho_bytes text = {(const uint8_t *)json, size};
    if (decoded && cfeis_encode(text, "input", rewritten, &after, NULL) != TACHO_OK) {
        abort();
    }
    free(json);
    bool sound = decoded && before.errors == 0;
    if (sound ? after.errors > 0 && !has_stray_text : must_encode) {
        abort();
    }
    return sound && after.errors == 0;
}

static void write_csv(tacho_bytes submission)
{
    const cfeis_subsystem *subsystem = cfeis_subsystems[submission.size % CFEIS_SUBSYSTEM_COUNT];
    char *csv = NULL;
    size_t size = 0;
    cfeis_findings findings = {0};
    FILE *in = fmemopen((void *)submission.data, submission.size, "r");
    FILE *out = open_memstream(&csv, &size);
    cfeis_decode_csv(in, "input", subsystem->layouts, out, &findings, NULL);
    fclose(in);
    fclose(out);
    free(csv);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    byte_buffer once = {0};
    byte_buffer twice = {0};
    if (size == 0) {
        return 0;
    }
    write_csv((tacho_bytes){data, size});
    if (rewrite((tacho_bytes){data, size}, &once, false) &&
        (!rewrite(buffer_bytes(&once), &twice, true) ||
         !bytes_equal(buffer_bytes(&once), buffer_bytes(&twice)))) {
        abort();
    }
    buffer_free(&once);
    buffer_free(&twice);
    return 0;
}
