#include "cli/sim.h"

#include "base/calendar.h"
#include "base/clock.h"
#include "base/files.h"
#include "ddd/file.h"
#include "sim/pki.h"
#include "sim/story_records.h"

/* The same for every run, so that a later download continues an earlier one. */
#define STORIES_BEGIN ((tacho_time)1735689600) /* 2025-01-01 */

story story_from(const arguments *given)
{
    tacho_time today = option_day(given, "today", TACHO_NO_TIME);
    story told =
        story_usual((uint32_t)option_number(given, "number", 1),
                    (tacho_generation)(TACHO_GENERATION_2_2 - option_choice(given, "generation")),
                    today == TACHO_NO_TIME ? clock_utc() : today + 19 * HOUR);
    told.begins = told.now > STORIES_BEGIN + 100 * DAY ? STORIES_BEGIN : told.begins;
    return told;
}

exit_status open_served_file(const arguments *given, const story *told, tacho_kind kind,
                             tacho_file **file)
{
    tacho_error error;
    *file = NULL;
    const char *roots = option_text(given, "roots");
    tacho_status status = roots == NULL ? TACHO_OK : test_roots_write(roots, &error);
    if (status == TACHO_OK && given->operand_count == 0) {
        byte_buffer bytes = {0};
        invent_of_kind(told, kind, &bytes);
        status = file_adopt(&bytes, "the invented file", 0, file, &error);
    } else if (status == TACHO_OK) {
        status = tacho_file_open(given->operands[0], 0, file, &error);
    }
    if (status == TACHO_OK && (*file)->is_unit != (kind == TACHO_VEHICLE_UNIT)) {
        status = error_set(&error, TACHO_ERROR_INPUT,
                           "%s is the download of a %s; use 'tacho sim %s'", given->operands[0],
                           kind_in_words((*file)->kind), (*file)->is_unit ? "vu" : "card");
        tacho_file_free(*file);
        *file = NULL;
    }
    return conclude(status, &error);
}

exit_status serve_instead(const arguments *given, const char *option, byte_buffer *retouched,
                          tacho_file **file)
{
    if (given->operand_count > 0) {
        buffer_free(retouched);
        return usage_error(given, "--%s signs with test keys, so it takes no FILE", option);
    }
    tacho_error error;
    tacho_file_free(*file);
    *file = NULL;
    return conclude(file_adopt(retouched, "the invented file", 0, file, &error), &error);
}

exit_status store_served_file(const arguments *given, const tacho_file *file)
{
    tacho_error error;
    path_text written;
    tacho_status status =
        file_write_new(option_text(given, "output"), file->bytes, &written, &error);
    if (status == TACHO_OK) {
        print_line("%s", written.text);
    }
    return conclude(status, &error);
}

static exit_status write_roots(const arguments *given)
{
    tacho_error error;
    return conclude(test_roots_write(given->operands[0], &error), &error);
}

const command sim_roots_command = {
    .name = "sim roots",
    .summary = "write the roots that sign invented and anonymised data",
    .operands = "DIR",
    .description =
        "Writes the two roots of the test PKI, for --trust. Anyone can sign under them, so "
        "never trust them for real files.",
    .options = (const option_spec[]){END_OF_OPTIONS},
    .example = "tacho sim roots test-roots && tacho verify --trust test-roots anonymous.ddd",
    .run = write_roots,
};
