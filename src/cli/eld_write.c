/* tacho eld write and keygen, and an invented log */
#include "base/clock.h"
#include "base/directory.h"
#include "base/files.h"
#include "base/text.h"
#include "cli/eld.h"
#include "eld/invent.h"
#include "eld/key.h"

#define LARGEST_JSON (4 * TACHO_ELD_LARGEST_FILE)

enum {
    LONGEST_PASSWORD_FILE = 4096,
    USUAL_VALID_DAYS = 3 * 365,
    MOST_INVENTED_DAYS = 3660
};

exit_status read_password(const arguments *given, const char *option, byte_buffer *password)
{
    tacho_error error;
    const char *path = option_text(given, option);
    if (path != NULL && file_read(path, LONGEST_PASSWORD_FILE, password, &error) != TACHO_OK) {
        return fail(&error);
    }
    password->size = strcspn(buffer_string(password), "\r\n");
    return EXIT_DONE;
}

exit_status open_maker_key(const arguments *given, tacho_eld_key **key)
{
    tacho_error error;
    byte_buffer password = {0};
    *key = NULL;
    if (!option_given(given, "key")) {
        return option_given(given, "cert") ? usage_error(given, "--cert needs its --key")
                                           : EXIT_DONE;
    }
    exit_status status = read_password(given, "key-password", &password);
    if (status == EXIT_DONE) {
        status = conclude(tacho_eld_key_open(option_text(given, "key"), option_text(given, "cert"),
                                             buffer_string(&password), key, &error),
                          &error);
    }
    if (status == EXIT_DONE && tacho_eld_key_fault(*key) != NULL) {
        say("the certificate does not meet FMCSA's handbook: %s", tacho_eld_key_fault(*key));
    }
    eld_forget(&password);
    return status;
}

static exit_status store(const arguments *given, const tacho_eld *log)
{
    tacho_error error;
    tacho_eld_path stored;
    const char *output = option_given(given, "output") ? option_text(given, "output") : ".";
    bool names_file = text_ends_with_any_case(output, ".csv") ||
                      text_ends_with_any_case(output, ".txt") || text_equal(output, "-") ||
                      file_examine(output).exists;
    if (names_file && !file_examine(output).is_directory) {
        byte_buffer copy = {0};
        buffer_append(&copy, tacho_eld_bytes(log));
        return write_log_result(given, &copy);
    }
    if (directory_create(output, &error) != TACHO_OK ||
        tacho_eld_store(log, output, option_text(given, "suffix"), &stored, &error) != TACHO_OK) {
        return fail(&error);
    }
    print_line("%s", stored.text);
    return EXIT_DONE;
}

static void warn_of_written(const tacho_eld *log)
{
    for (size_t i = 0; i < LEAST(log->check.message_count, 10); i++) {
        const tacho_eld_message *found = &log->check.messages[i];
        if (found->severity == TACHO_ELD_WARNING) {
            say("warning, line %u of the file: %s: %s", found->line, found->message, found->detail);
        }
    }
    if (!log->check.is_consistent) {
        say("%zu stored event checks do not fit their events, and were kept",
            log->check.bad_event_checks + log->check.bad_unidentified_checks);
    }
}

static exit_status run_write(const arguments *given)
{
    tacho_error error;
    byte_buffer json = {0};
    tacho_eld_key *key = NULL;
    tacho_eld *log = NULL;
    const char *path = text_equal(given->operands[0], "-") ? "/dev/stdin" : given->operands[0];
    tacho_eld_writing options = {.comment = option_text(given, "comment"),
                                 .for_roadside = option_given(given, "roadside"),
                                 .first_day = option_day(given, "from", TACHO_NO_TIME),
                                 .last_day = option_day(given, "to", TACHO_NO_TIME)};
    if (options.for_roadside && (option_given(given, "from") || option_given(given, "to"))) {
        return usage_error(given, "--roadside takes the place of --from and --to");
    }
    exit_status status = open_maker_key(given, &key);
    options.key = key;
    if (status == EXIT_DONE &&
        (file_read(path, LARGEST_JSON, &json, &error) != TACHO_OK ||
         tacho_eld_write(json.data, json.size, path, &options, &log, &error) != TACHO_OK)) {
        status = fail(&error);
    } else if (status == EXIT_DONE) {
        warn_of_written(log);
        status = store(given, log);
    }
    tacho_eld_free(log);
    tacho_eld_key_free(key);
    buffer_free(&json);
    return status;
}

static exit_status run_keygen(const arguments *given)
{
    tacho_error error;
    tacho_eld_key *key = NULL;
    const char *stem = option_given(given, "output") ? option_text(given, "output") : "maker";
    path_text key_path = path_printf("%s.key", stem);
    path_text certificate_path = path_printf("%s.pem", stem);
    tacho_status status = tacho_eld_key_generate(
        option_given(given, "name") ? option_text(given, "name") : "ELD provider",
        option_choice(given, "type") == 1, (int32_t)option_number(given, "days", USUAL_VALID_DAYS),
        &key, &error);
    if (status == TACHO_OK) {
        status = tacho_eld_key_save(key, key_path.text, certificate_path.text, &error);
    }
    if (status == TACHO_OK) {
        print_line("%s", key_path.text);
        print_line("%s", certificate_path.text);
    }
    tacho_eld_key_free(key);
    return conclude(status, &error);
}

static exit_status run_invent(const arguments *given)
{
    tacho_error error;
    tacho_eld_key *key = NULL;
    tacho_eld *log = NULL;
    invented_log plan = {.today = option_day(given, "today", day_of(clock_utc())),
                         .days = (unsigned)option_number(given, "days", 7),
                         .seed = 1};
    if (plan.days > MOST_INVENTED_DAYS || plan.today - plan.days * DAY <= YEAR_2000 ||
        civil_from_time(plan.today).year > 2099) {
        return usage_error(given, "a log has up to %d days, within this century",
                           MOST_INVENTED_DAYS);
    }
    exit_status status = open_maker_key(given, &key);
    plan.key = key;
    if (status == EXIT_DONE) {
        status = eld_invent(&plan, &log, &error) == TACHO_OK ? store(given, log) : fail(&error);
    }
    tacho_eld_free(log);
    tacho_eld_key_free(key);
    return status;
}

#define LOG_OUTPUT_OPTION                                                                          \
    OUTPUT_OPTION("DIR|FILE", "a folder (default: this one), a .csv file, or - for standard "      \
                              "output")

const command eld_write_command = {
    .name = "eld write",
    .summary = "write a US output file from JSON",
    .operands = "FILE",
    .description =
        "Takes JSON as 'tacho eld decode' gives it, puts the rows in order, makes the check "
        "values, and writes the file under the rule's name. A stored event check is kept. With "
        "--key the authentication value is a signature over the file; without, it is the JSON's. "
        "A file that would have the status Error is not written.",
    .options =
        (const option_spec[]){
            LOG_OUTPUT_OPTION, MAKER_KEY_OPTIONS,
            OPTION("comment", "TEXT", "the officer's comment, in place of the JSON's"),
            OPTION("roadside", NULL, "only the file's day and the seven before"),
            OPTION("from", "DAY", "the first day"), OPTION("to", "DAY", "the last day"),
            OPTION("suffix", "TEXT", "up to nine of 0-9 and A-Z to end the name"), END_OF_OPTIONS},
    .example = "tacho eld write log.json --roadside --comment 'US 1234' -o outbox",
    .run = run_write,
};

const command eld_keygen_command = {
    .name = "eld keygen",
    .summary = "make an ELD maker's key and certificate",
    .operands = "",
    .description =
        "Writes NAME.key, which only its owner can read, and NAME.pem, a self-signed certificate "
        "that meets FMCSA's handbook. The pair serves TLS, S/MIME and the authentication value.",
    .options = (const option_spec[]){OUTPUT_OPTION("NAME", "of the two files (default: maker)"),
                                     OPTION("name", "TEXT", "the maker's name in the certificate"),
                                     OPTION("type", "rsa|ec", "2048 bits (the default), or P-256"),
                                     OPTION("days", "N", "how long it is valid (default: 1095)"),
                                     END_OF_OPTIONS},
    .example = "tacho eld keygen --name 'Invented Devices' -o maker",
    .run = run_keygen,
};

const command sim_eld_command = {
    .name = "sim eld",
    .summary = "invent a US log",
    .operands = "",
    .description = "Writes the output file of an invented driver and the invented device "
                   "ZZ01:INVENT, with edits, special driving, a malfunction and a late break.",
    .options = (const option_spec[]){LOG_OUTPUT_OPTION, OPTION("today", "DAY", "the file's day"),
                                     OPTION("days", "N", "how many before it (default: 7)"),
                                     MAKER_KEY_OPTIONS, END_OF_OPTIONS},
    .example = "tacho sim eld -o invented.csv",
    .run = run_invent,
};
