/* The roots and files that commands are given. */
#ifndef CLI_INPUTS_H
#define CLI_INPUTS_H

#include <tacho/eld.h>

#include "cli/console.h"

#define TRUST_OPTION OPTION("trust", "FILE|DIR", "also trust these roots; may be repeated")
#define JSON_OPTION OPTION("json", NULL, "print one JSON object a line")
#define SALVAGE_OPTION OPTION("salvage", NULL, "read on past lost first bytes and missing headers")
#define NAMES_OPTION OPTION("names", "usual|france|spain", "the convention for file names")

/* The European roots and each --trust. */
exit_status open_trust(const arguments *given, tacho_trust **trust);

/* For an output path that the user gave: a download or a US log is evidence, and nothing takes its
 * place. */
exit_status refuse_to_replace_download(const char *path);

typedef struct opened_file {
    const char *path;
    tacho_file *file;
    const tacho_verification *verification;
} opened_file;

typedef exit_status file_handler(const arguments *given, const opened_file *opened, void *context);

/* Opens and verifies each operand, each download below an operand that is a folder, and each card
 * within a unit's file. Warns of one that is not authentic, and goes on after one that is
 * unreadable. The worst status results. */
exit_status for_each_file(const arguments *given, file_handler *handle, void *context);

typedef exit_status us_log_handler(const arguments *given, const tacho_eld *log, void *context);

/* The same, with the US logs among them. Without `handle_log` one that is named is refused, and one
 * in a folder is passed over. A `trust` of NULL is that of the options. */
exit_status for_each_input(const arguments *given, tacho_trust *trust, file_handler *handle,
                           us_log_handler *handle_log, void *context);

#define COMMANDS_FOR_LOGS "'tacho eld hours' checks a log, and 'tacho eld report' draws it"

#endif
