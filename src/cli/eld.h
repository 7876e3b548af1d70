/* What the commands for US logs share. */
#ifndef CLI_ELD_H
#define CLI_ELD_H

#include "cli/inputs.h"
#include "eld/log.h"

/* eld_files.c */

/* It may keep the file by setting `*log` to NULL. */
typedef exit_status log_handler(const arguments *given, tacho_eld **log, void *context);

/* Opens each operand, and each output file below an operand that is a folder. `only_checks` takes
 * any file and leaves it uninterpreted; otherwise one that is not valid draws a warning. Goes on
 * after a failure, and the worst status results. */
exit_status for_each_log(const arguments *given, bool only_checks, log_handler *handle,
                         void *context);

#define ARCHIVED_LOG_OPTIONS                                                                       \
    OPTION("archive", "DIR", "take the logs from this archive"),                                   \
        OPTION("driver", "WHO", "a licence number, or part of a name")

/* The same for operands or those options. `by_days` takes only the files of --from and --to. */
exit_status for_each_chosen_log(const arguments *given, bool by_days, log_handler *handle,
                                void *context);
void warn_of_log(const tacho_eld *log);
/* To -o or standard output, and never in the place of a log or a download. Frees the buffer. */
exit_status write_log_result(const arguments *given, byte_buffer *result);

/* eld_check.c and eld_info.c */

void print_messages(const tacho_eld_message *messages, size_t count);
void print_log_check(const tacho_eld *log, const char *name);
void print_log_summary(const tacho_eld *log);
void print_note(const tacho_eld_note *note, int32_t utc_offset);
exit_status print_log_json(const tacho_eld *log, tacho_eld_view view);

/* eld_hours.c */

#define US_RULE_OPTIONS                                                                            \
    OPTION("cycle", "60|70|80", "hours in 7 or 8 days (default: the file's, or 8 days)"),          \
        OPTION("day-start", "HH:MM", "when the carrier's day begins (default: the file's)"),       \
        OPTION("passengers", NULL, "the rules for passengers, and not for property"),              \
        OPTION("adverse", NULL, "adverse conditions throughout: two hours more"),                  \
        OPTION("adverse-on", "DAY", "the same for that day's run; may be repeated"),               \
        OPTION("short-haul", NULL, "no break of 30 minutes is required"),                          \
        OPTION("sixteen-hour-day", NULL, "the driver qualifies for one in seven days"),            \
        OPTION("restart", "34|24", "the hours off that restart the cycle (default: 34)"),          \
        OPTION("alaska", NULL, "the limits of Alaska")

typedef struct us_choices {
    tacho_us_options options;
    tacho_time adverse_days[64];
} us_choices;

exit_status read_us_options(const arguments *given, us_choices *choices);
void print_violations(const tacho_us_hours *hours, tacho_span days);

/* eld_write.c */

#define MAKER_KEY_OPTIONS                                                                          \
    OPTION("key", "FILE", "the maker's private key: PEM, DER or PKCS #12"),                        \
        OPTION("cert", "FILE", "its certificate, unless the key's file holds it"),                 \
        OPTION("key-password", "FILE", "a file whose first line is the key's password")

/* `*key` is NULL without --key. Warns of a certificate that does not meet the handbook. */
exit_status open_maker_key(const arguments *given, tacho_eld_key **key);
/* The first line of the file that an option names; nothing without the option. */
exit_status read_password(const arguments *given, const char *option, byte_buffer *password);

/* eld_send.c and eld_demo.c */

void print_answer(const tacho_eld_answer *answer);
/* It works in a new folder below that one. */
tacho_status demonstrate_eld(const char *folder, tacho_error *error);

#endif
