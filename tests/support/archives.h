/* An archive in the scratch folder, used through the built program. */
#ifndef SUPPORT_ARCHIVES_H
#define SUPPORT_ARCHIVES_H

#include "support/process.h"

#define IN_ARCHIVE "--archive", "fleet", "--trust", test_roots()
#define run_archive(...) run_tacho("archive", __VA_ARGS__, IN_ARCHIVE)
#define archive_rows(status, ...)                                                                  \
    json_lines(expect_status(status, run_archive(__VA_ARGS__, "--json")).out)

/* The program, under a configuration that leaves OpenSSL no algorithm. */
#define run_without_openssl(...) run_program("env", barren_openssl(), tacho_program(), __VA_ARGS__)
const char *barren_openssl(void);

/* A small invented download of that driver or lorry, taken at that moment, in the folder "in". A
 * unit's holds `days` days. */
const char *invent_download(tacho_kind kind, uint32_t number, const char *moment, unsigned days);
/* That many different ones, cards and units by turns. */
void invent_downloads(size_t count);
/* The unit of small_story, with so many days, of which it withholds four from `first` on. */
tacho_bytes unit_withholding(tacho_generation generation, const char *first, unsigned days);
/* That byte belongs to a signature. */
tacho_bytes with_last_byte_changed(tacho_bytes download);

/* The rows in which `key` has this value. */
size_t count_rows(const json_t *rows, const char *key, const char *value);
const json_t *row_with(const json_t *rows, const char *key, const char *value);

#endif
