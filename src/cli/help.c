#include "base/text.h"
#include "cli/command.h"

enum {
    HELP_WIDTH = 80,
    OPTION_COLUMN = 24
};

static void print_wrapped(const char *text, size_t column, size_t indent)
{
    while (*text != '\0') {
        size_t length = strcspn(text, " \n");
        if (column > indent && column + 1 + length > HELP_WIDTH) {
            printf("\n%*s", (int)indent, "");
            column = indent;
        }
        column += (size_t)printf("%s%.*s", column > indent ? " " : "", (int)length, text);
        text += length;
        if (*text == '\n') {
            printf("\n\n%*s", (int)indent, "");
            column = indent;
        }
        text += *text != '\0';
    }
    putchar('\n');
}

/* Choices too many for one line follow the help, with commas. */
static void print_help_and_choices(const option_spec *spec)
{
    byte_buffer text = {0};
    buffer_printf(&text, "%s:", spec->help);
    for (const char *choice = spec->value; *choice != '\0'; choice += *choice == '|') {
        size_t length = strcspn(choice, "|");
        buffer_printf(&text, " %.*s%s", (int)length, choice, choice[length] == '|' ? "," : "");
        choice += length;
    }
    print_wrapped(buffer_string(&text), OPTION_COLUMN, OPTION_COLUMN);
    buffer_free(&text);
}

static void print_option(const option_spec *spec)
{
    bool has_many_choices = spec->value != NULL && strlen(spec->value) > HELP_WIDTH - OPTION_COLUMN;
    int column = spec->letter == 0 ? printf("  ") : printf("  -%c, ", spec->letter);
    column += printf("--%s", spec->name);
    column += spec->value == NULL ? 0 : printf(" %s", has_many_choices ? "NAME" : spec->value);
    if (column >= OPTION_COLUMN - 1) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", OPTION_COLUMN - column, "");
    if (has_many_choices) {
        print_help_and_choices(spec);
    } else {
        print_wrapped(spec->help, OPTION_COLUMN, OPTION_COLUMN);
    }
}

void print_command_help(const command *shown)
{
    bool has_options = shown->options[0].name != NULL;
    printf("Usage: tacho %s%s%s%s\n\n", shown->name, has_options ? " [OPTION...]" : "",
           shown->operands[0] == '\0' ? "" : " ", shown->operands);
    print_wrapped(shown->description, 0, 0);
    printf("%s", has_options ? "\nOptions:\n" : "");
    for (const option_spec *spec = shown->options; spec->name != NULL; spec++) {
        print_option(spec);
    }
    printf("\nExample:\n  %s\n", shown->example);
}

void print_overview(FILE *stream, const char *group)
{
    fprintf(stream, "Usage: tacho %s%sCOMMAND [OPTION...]\n\nCommands:\n", group,
            group[0] == '\0' ? "" : " ");
    const char *example = NULL;
    for (size_t i = 0; commands[i] != NULL; i++) {
        if (text_begins_with(commands[i]->name, group)) {
            fprintf(stream, "  %-17s %s\n", commands[i]->name, commands[i]->summary);
            example = example == NULL ? commands[i]->example : example;
        }
    }
    fprintf(stream,
            "\nExample:\n  %s\n\n'tacho COMMAND --help' explains a command.\n"
            "Exit status: 0 done, 1 a finding, 2 wrong usage, 3 a file cannot be read or\n"
            "written, 4 a device failed.\n",
            example);
}
