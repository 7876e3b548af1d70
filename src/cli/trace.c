#include "cli/console.h"
#include "link/capture.h"

static exit_status run(const arguments *given)
{
    capture trace;
    tacho_error error;
    exit_status status = conclude(capture_read(given->operands[0], &trace, &error), &error);
    if (status == EXIT_DONE) {
        byte_buffer text = {0};
        capture_explain(&trace, option_given(given, "bytes"), &text);
        status = print_buffer(&text);
    }
    capture_free(&trace);
    return status;
}

const command trace_command = {
    .name = "trace",
    .summary = "explain a capture, frame by frame",
    .operands = "CAPTURE",
    .description =
        "Explains each frame or APDU of a file that --capture wrote, with its time in seconds. "
        "Without --bytes the result holds nothing personal.",
    .options =
        (const option_spec[]){OPTION("bytes", NULL, "show each frame's bytes too"), END_OF_OPTIONS},
    .example = "tacho trace lorry.capture | less",
    .run = run,
};
