/* Cards with dictated days in an archive, and what the program says of them. */
#ifndef REVIEW_FLEET_H
#define REVIEW_FLEET_H

#include "support/archives.h"
#include "support/records.h"

#define DRIVER "--driver", "SIM1000000001000"

static inline const char *card_file_with(const char *name, const char *const *days)
{
    return write_scratch(name, card_with_days(TACHO_GENERATION_1, days));
}

static inline void archive_card_with(const char *const *days)
{
    expect_status(0, run_archive("add", card_file_with("card.ddd", days)));
}

#define hours_rows(status, ...)                                                                    \
    json_lines(expect_status(status, run_tacho("hours", "--json", __VA_ARGS__, IN_ARCHIVE)).out)
#define exported(...) expect_status(0, run_tacho("export", __VA_ARGS__, IN_ARCHIVE)).out

/* The cell of a CSV without quoted commas, in the first row that begins so. */
static inline const char *cell_in(const char *csv, const char *row_start, const char *column)
{
    const char *row = strstr(csv, formatted("\n%s", row_start));
    cr_assert_not_null(row, "no row begins with %s in %.600s", row_start, csv);
    row++;
    for (const char *name = csv;
         strcspn(name, ",\n") != strlen(column) || !text_begins_with(name, column);) {
        name += strcspn(name, ",\n");
        cr_assert_eq(*name++, ',', "there is no column %s", column);
        row += strcspn(row, ",\n") + 1;
    }
    return formatted("%.*s", (int)strcspn(row, ",\n"), row);
}

#endif
