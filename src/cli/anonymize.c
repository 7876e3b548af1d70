#include "sim/anonymize.h"

#include <openssl/rand.h>

#include "base/files.h"
#include "base/text.h"
#include "cli/inputs.h"

static exit_status write_anonymous_copy(const arguments *given, const opened_file *opened,
                                        void *context)
{
    (void)context;
    uint64_t seed = 0;
    if (RAND_bytes((uint8_t *)&seed, sizeof seed) != 1) {
        say("the system has no source of randomness");
        return EXIT_FILE;
    }
    byte_buffer copy = {0};
    size_t dropped = 0;
    tacho_error error;
    path_text written;
    tacho_status status = anonymize(opened->file, seed, &copy, &dropped, &error);
    if (status == TACHO_OK) {
        status =
            file_write_new(option_text(given, "output"), buffer_bytes(&copy), &written, &error);
    }
    buffer_free(&copy);
    if (status == TACHO_OK && dropped > 0) {
        say("left out %zu part%s that cannot be interpreted", dropped, plural(dropped));
    }
    if (status == TACHO_OK) {
        print_line("%s", written.text);
    }
    return conclude(status, &error);
}

static exit_status run(const arguments *given)
{
    if (!option_given(given, "output")) {
        return usage_error(given, "-o FILE is missing");
    }
    if (file_examine(given->operands[0]).is_directory) {
        return usage_error(given, "%s is a folder; give one file", given->operands[0]);
    }
    return for_each_file(given, write_anonymous_copy, NULL);
}

const command anonymize_command = {
    .name = "anonymize",
    .summary = "make a copy that can go with a bug report",
    .operands = "FILE",
    .description =
        "Writes a copy in which every name, number, address, birth date, plate, VIN, serial number "
        "and position is replaced, and times and odometers are shifted. What cannot be interpreted "
        "is left out. The copy is signed under the test roots, so it is never authentic "
        "without them.\n"
        "Activities, speeds and countries remain.",
    .options = (const option_spec[]){OUTPUT_OPTION("FILE", "the copy; nothing is overwritten"),
                                     TRUST_OPTION, SALVAGE_OPTION, END_OF_OPTIONS},
    .example = "tacho anonymize card.ddd -o for-bug-report.ddd",
    .run = run,
};
