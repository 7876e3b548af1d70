/* Both scripts find the command from the first one or two words, and then offer its options. */
#include "base/text.h"
#include "cli/manual/manual.h"

#define LIST_ZONES "grep -hs '^[^#]' \"${TZDIR:-/usr/share/zoneinfo}/zone.tab\" | cut -f 3"

static int first_word_length(size_t index)
{
    return (int)strcspn(commands[index]->name, " ");
}

/* "vu" of "download vu"; NULL for a command of one word. */
static const char *second_word(size_t index)
{
    const char *space = strchr(commands[index]->name, ' ');
    return space == NULL ? NULL : space + 1;
}

static bool share_first_word(size_t a, size_t b)
{
    return first_word_length(a) == first_word_length(b) &&
           strncmp(commands[a]->name, commands[b]->name, (size_t)first_word_length(a)) == 0;
}

static bool is_first_of_group(size_t index)
{
    size_t first = 0;
    while (!share_first_word(first, index)) {
        first++;
    }
    return first == index;
}

static bool names_path(const char *value)
{
    return strstr(value, "FILE") != NULL || strstr(value, "DIR") != NULL ||
           text_equal(value, "PATH") || text_equal(value, "DEV") || text_equal(value, "CAPTURE");
}

static bool names_zone(const char *value)
{
    return text_equal(value, "ZONE");
}

static void write_choices(FILE *out, const char *choices)
{
    for (; *choices != '\0'; choices++) {
        fputc(*choices == '|' ? ' ' : *choices, out);
    }
}

/* A branch of `case "$first $second"`. */
static void write_command_pattern(FILE *out, size_t index)
{
    fprintf(out, second_word(index) == NULL ? "    '%s '*)\n" : "    '%s')\n",
            commands[index]->name);
}

static void write_bash_command(FILE *out, const command *shown)
{
    fputs("        offers='--help", out);
    for (const option_spec *spec = shown->options; spec->name != NULL; spec++) {
        fprintf(out, " --%s", spec->name);
    }
    fputs("'\n", out);
    if (shown->operands[0] != '\0') {
        fputs("        [[ $current == -* ]] || paths=1\n", out);
    }
    fputs("        case $previous in\n", out);
    for (const option_spec *spec = shown->options; spec->name != NULL; spec++) {
        if (spec->value == NULL) {
            continue;
        }
        fprintf(out, "        --%s", spec->name);
        if (spec->letter != 0) {
            fprintf(out, " | -%c", spec->letter);
        }
        fprintf(out, ") paths=%d offers='", names_path(spec->value));
        write_choices(out, option_has_choices(spec) ? spec->value : "");
        fprintf(out, "'%s ;;\n", names_zone(spec->value) ? "$(" LIST_ZONES ")" : "");
    }
    fputs("        esac\n        ;;\n", out);
}

static void write_bash_command_names(FILE *out)
{
    fputs("    case $COMP_CWORD:${COMP_WORDS[1]} in\n    1:*) paths=0 offers='--help --version",
          out);
    for (size_t i = 0; commands[i] != NULL; i++) {
        if (is_first_of_group(i)) {
            fprintf(out, " %.*s", first_word_length(i), commands[i]->name);
        }
    }
    fputs("' ;;\n", out);
    for (size_t i = 0; commands[i] != NULL; i++) {
        if (second_word(i) == NULL || !is_first_of_group(i)) {
            continue;
        }
        fprintf(out, "    2:%.*s) paths=0 offers='--help", first_word_length(i), commands[i]->name);
        for (size_t j = i; commands[j] != NULL; j++) {
            if (share_first_word(i, j) && second_word(j) != NULL) {
                fprintf(out, " %s", second_word(j));
            }
        }
        fputs("' ;;\n", out);
    }
    fputs("    esac\n", out);
}

void write_bash_completion(FILE *out)
{
    fputs("# Generated from tacho's command tables.\n_tacho() {\n"
          "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
          "    local offers='' paths=0\n"
          "    # Bash splits --option=value into three words.\n"
          "    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
          "    [[ $current != = ]] || current=''\n"
          "    case \"${COMP_WORDS[1]} ${COMP_WORDS[2]-}\" in\n",
          out);
    for (size_t i = 0; commands[i] != NULL; i++) {
        write_command_pattern(out, i);
        write_bash_command(out, commands[i]);
    }
    fputs("    esac\n", out);
    write_bash_command_names(out);
    fputs("    COMPREPLY=()\n    if ((paths)); then\n        compopt -o default\n    else\n"
          "        mapfile -t COMPREPLY < <(compgen -W \"$offers\" -- \"$current\")\n"
          "    fi\n}\ncomplete -F _tacho tacho\n",
          out);
}

/* Within single quotes, and within the syntax of _arguments and _describe. */
static void write_zsh_text(FILE *out, const char *text)
{
    for (; *text != '\0'; text++) {
        if (*text == '\'') {
            fputs("'\\''", out);
        } else {
            fprintf(out, "%s%c", strchr("[]:\\", *text) == NULL ? "" : "\\", *text);
        }
    }
}

static void write_zsh_value(FILE *out, const option_spec *spec)
{
    if (option_has_choices(spec)) {
        fputs(":choice:(", out);
        write_choices(out, spec->value);
        fputc(')', out);
    } else {
        fputc(':', out);
        write_zsh_text(out, spec->value);
        fputs(names_path(spec->value)   ? ":_files"
              : names_zone(spec->value) ? ":_time_zone"
                                        : ": ",
              out);
    }
}

static void write_zsh_option(FILE *out, const option_spec *spec, bool by_letter)
{
    if (by_letter) {
        fprintf(out, " \\\n            '*-%c%s[", spec->letter, spec->value == NULL ? "" : "+");
    } else {
        fprintf(out, " \\\n            '*--%s%s[", spec->name, spec->value == NULL ? "" : "=");
    }
    write_zsh_text(out, spec->help);
    fputc(']', out);
    if (spec->value != NULL) {
        write_zsh_value(out, spec);
    }
    fputc('\'', out);
}

static void write_zsh_command(FILE *out, size_t index)
{
    int name_words = second_word(index) == NULL ? 1 : 2;
    fprintf(out,
            "        shift %d words\n        ((CURRENT -= %d))\n"
            "        _arguments '--help[explain this command]'",
            name_words, name_words);
    for (const option_spec *spec = commands[index]->options; spec->name != NULL; spec++) {
        write_zsh_option(out, spec, false);
        if (spec->letter != 0) {
            write_zsh_option(out, spec, true);
        }
    }
    fprintf(out, "%s\n        ;;\n",
            commands[index]->operands[0] == '\0' ? "" : " '*:file:_files'");
}

static void write_zsh_command_names(FILE *out)
{
    for (size_t i = 0; commands[i] != NULL; i++) {
        int length = first_word_length(i);
        const char *name = commands[i]->name;
        if (second_word(i) == NULL) {
            fprintf(out, "((CURRENT == 2)) && names+=('%s:", name);
        } else {
            if (is_first_of_group(i)) {
                fprintf(out, "((CURRENT == 2)) && names+=(%.*s)\n", length, name);
            }
            fprintf(out, "[[ $CURRENT:$words[2] == 3:%.*s ]] && names+=('%s:", length, name,
                    second_word(i));
        }
        write_zsh_text(out, commands[i]->summary);
        fputs("')\n", out);
    }
}

void write_zsh_completion(FILE *out)
{
    fputs("#compdef tacho\n# Generated from tacho's command tables.\nlocal -a names\n"
          "((CURRENT == 2)) && [[ $PREFIX == -* ]] && names=(--help --version)\n",
          out);
    write_zsh_command_names(out);
    fputs("if (($#names)); then\n    _describe command names\nelse\n"
          "    case \"$words[2] $words[3]\" in\n",
          out);
    for (size_t i = 0; commands[i] != NULL; i++) {
        write_command_pattern(out, i);
        write_zsh_command(out, i);
    }
    fputs("    esac\nfi\n", out);
}
