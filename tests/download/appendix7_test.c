/* docs/appendix7.md names code and tests, which may move or be renamed. */
#include "support/support.h"

/* The text between the next `open` and `close`, past which `*rest` moves. NULL if there is none. */
static const char *next_between(const char **rest, char open, char close)
{
    const char *start = strchr(*rest, open);
    const char *end = start == NULL ? NULL : strchr(start + 1, close);
    if (end == NULL) {
        return NULL;
    }
    *rest = end + 1;
    return formatted("%.*s", (int)(end - start - 1), start + 1);
}

static void check_row(const char *page, const char *number)
{
    const char *row = strstr(page, formatted("\n| %s | ", number));
    cr_assert_not_null(row, "DDP_%s has no row", number);
    const char *cells[4];
    for (size_t i = 0; i < COUNT_OF(cells); i++, row--) {
        cells[i] = next_between(&row, '|', '|');
        cr_assert_not_null(cells[i]);
    }
    size_t files = 0;
    for (const char *file; (file = next_between(&cells[2], '`', '`')) != NULL; files++) {
        cr_assert(file_examine(source_path(formatted("src/%s", file))).exists, "no %s", file);
    }
    size_t tests = 0;
    for (const char *words; (words = next_between(&cells[3], '[', ']')) != NULL; tests++) {
        byte_buffer name = {0};
        for (; *words != '\0'; words++) {
            buffer_byte(&name, *words == ' ' ? '_' : (uint8_t)*words);
        }
        const char *path = source_path(formatted("docs/%s", next_between(&cells[3], '(', ')')));
        const char *declared = formatted(" %s)\n{", (const char *)kept(&name).data);
        assert_contains(text_of(path), declared);
    }
    cr_assert(files > 0 && tests > 0, "DDP_%s lacks its code or test", number);
}

Test(appendix7, every_requirement_has_a_row_whose_code_and_tests_exist)
{
    const char *page = text_of(source_path("docs/appendix7.md"));
    for (unsigned number = 1; number <= 55; number++) {
        check_row(page, formatted("%03u", number));
    }
    check_row(page, "028a");
}
