#include "cli/manual/manual.h"

/* Roff would take a leading dot for a request, and set quotes and dashes that cannot be pasted. */
static void write_text(FILE *out, const char *text, const char *line_break)
{
    fputs("\\&", out);
    for (; *text != '\0'; text++) {
        switch (*text) {
        case '\n':
            fprintf(out, "%s\\&", line_break);
            text += strspn(text + 1, " ");
            break;
        case '\\':
            fputs("\\:\\e", out); /* a long format may break here */
            break;
        case '-':
            fputs("\\-", out);
            break;
        case '\'':
            fputs("\\(aq", out);
            break;
        case '~':
            fputs("\\(ti", out);
            break;
        case '|':
            fputs("|\\:", out); /* a long list of choices may break here */
            break;
        default:
            fputc(*text, out);
            break;
        }
    }
}

static void write_option(FILE *out, const option_spec *spec)
{
    fputs(".TP\n\\fB", out);
    if (spec->letter != 0) {
        fprintf(out, "\\-%c, ", spec->letter);
    }
    fputs("\\-\\-", out);
    write_text(out, spec->name, "");
    if (spec->value != NULL) {
        fputs(" \\fI", out);
        write_text(out, spec->value, "");
    }
    fputs("\\fR\n", out);
    write_text(out, spec->help, "\n");
    fputc('\n', out);
}

static void write_command(FILE *out, const command *shown)
{
    fprintf(out, ".SS tacho %s%s %s\n", shown->name,
            shown->options[0].name == NULL ? "" : " [OPTION...]", shown->operands);
    write_text(out, shown->description, "\n.PP\n");
    fputc('\n', out);
    for (const option_spec *spec = shown->options; spec->name != NULL; spec++) {
        write_option(out, spec);
    }
    fputs(".PP\nExample:\n.RS\n", out);
    write_text(out, shown->example, "\n.br\n");
    fputs("\n.RE\n", out);
}

void write_man_page(FILE *out)
{
    fprintf(out, ".TH TACHO 1 \"\" \"tacho %s\" \"User Commands\"\n", tacho_version());
    fputs(".nh\n.ad l\n"
          ".SH NAME\ntacho \\- download, verify and archive EU tachograph data\n"
          ".SH SYNOPSIS\n.B tacho\n.I COMMAND\n[\\fIOPTION\\fR...] [\\fIOPERAND\\fR...]\n.br\n"
          ".B tacho\n[\\fICOMMAND\\fR]\n.B \\-\\-help\n.br\n.B tacho \\-\\-version\n"
          ".SH DESCRIPTION\nResults go to standard output, and messages to standard error.\n"
          "A DAY is YYYY\\-MM\\-DD. Options cannot be abbreviated.\n",
          out);
    for (size_t i = 0; commands[i] != NULL; i++) {
        fprintf(out, ".TP 18\n.B %s\n", commands[i]->name);
        write_text(out, commands[i]->summary, "\n");
        fputc('\n', out);
    }
    fputs(".SH COMMANDS\n", out);
    for (size_t i = 0; commands[i] != NULL; i++) {
        write_command(out, commands[i]);
    }
    fputs(".SH EXIT STATUS\n.TP\n0\nDone.\n"
          ".TP\n1\nA finding, such as a file that is not authentic, or an infringement.\n"
          ".TP\n2\nWrong usage.\n.TP\n3\nA file cannot be read or written.\n"
          ".TP\n4\nA device failed, or the download was interrupted.\n"
          ".SH ENVIRONMENT\n.TP\nNO_COLOR\nIf set, a terminal gets no colour.\n"
          ".SH SEE ALSO\nThe manual, in\n.I share/doc/tacho\nunder the prefix of installation.\n",
          out);
}
