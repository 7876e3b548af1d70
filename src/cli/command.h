/* What a command is. Parsing, help, the man page and completion all come from these tables. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdio.h>

#include "base/buffer.h"
#include "text/translate.h"

typedef enum exit_status {
    EXIT_DONE = 0,
    EXIT_FINDING = 1,
    EXIT_USAGE = 2,
    EXIT_FILE = 3,
    EXIT_DEVICE = 4
} exit_status;

typedef struct option_spec {
    const char *name;
    const char *value; /* "FILE"; choices as "csv|xlsx"; NULL for a switch */
    const char *help;
    char letter;
} option_spec;

#define OPTION(name, value, help)                                                                  \
    {                                                                                              \
        name, value, help, 0                                                                       \
    }
#define OUTPUT_OPTION(value, help)                                                                 \
    {                                                                                              \
        "output", value, help, 'o'                                                                 \
    }
/* A command that has it is run in that language. */
#define LANGUAGE_OPTION OPTION("lang", LANGUAGE_CODES, "the language of the results")
#define END_OF_OPTIONS OPTION(NULL, NULL, NULL)

typedef struct given_option {
    const option_spec *spec;
    const char *value;
} given_option;

typedef struct arguments {
    const struct command *command;
    LIST_OF(given_option) options;
    char **operands;
    size_t operand_count;
} arguments;

typedef struct command {
    const char *name; /* "verify", "download vu" */
    const char *summary;
    const char *operands; /* "FILE", "FILE..." for one or more, "[FILE...]" for any number, or "" */
    const char *description;
    const option_spec *options;
    const char *example;
    exit_status (*run)(const arguments *given);
} command;

/* Ends with NULL. */
extern const command *const commands[];

/* Reads the words after the command's name. EXIT_DONE with `*help` set asks for its help. */
exit_status arguments_parse(arguments *given, int count, char **words, bool *help);

bool option_given(const arguments *given, const char *name);
/* The last value given, or NULL. */
const char *option_text(const arguments *given, const char *name);
/* The position of the value among the option's choices; 0 if it is not given. */
unsigned option_choice(const arguments *given, const char *name);
/* These two were checked by the parser, by the value's name: N and DAY. */
int64_t option_number(const arguments *given, const char *name, int64_t otherwise);
tacho_time option_day(const arguments *given, const char *name, tacho_time otherwise);

/* Says what is wrong and where help is. */
exit_status usage_error(const arguments *given, const char *format, ...) PRINTF_LIKE(2);

/* Keeps the candidate nearest to a mistyped word, if any is near. Starts as {word}. */
typedef struct suggestion {
    const char *word;
    const char *best;
    size_t distance;
} suggestion;

void suggestion_consider(suggestion *search, const char *candidate);

bool option_has_choices(const option_spec *spec);

/* All commands whose name begins with `group`, which may be "". */
void print_overview(FILE *stream, const char *group);
void print_command_help(const command *shown);

#endif
