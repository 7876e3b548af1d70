#include "base/text.h"
#include "cli/manual/manual.h"

int main(int count, char **words)
{
    static const char *const formats[] = {"man", "bash", "zsh"};
    static void (*const writers[])(FILE *) = {write_man_page, write_bash_completion,
                                              write_zsh_completion};
    int format = count == 3 ? text_index(formats, COUNT_OF(formats), words[1]) : -1;
    if (format < 0) {
        fputs("Usage: tacho_manual man|bash|zsh FILE\n", stderr);
        return EXIT_USAGE;
    }
    FILE *out = fopen(words[2], "w");
    if (out != NULL) {
        writers[format](out);
        bool failed = ferror(out) != 0;
        if (fclose(out) == 0 && !failed) {
            return EXIT_DONE;
        }
    }
    perror(words[2]);
    return EXIT_FILE;
}
