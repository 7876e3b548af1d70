/* Taking in what people enter about drivers' time, one by one or from a spreadsheet. */
#ifndef REVIEW_EXPLAIN_H
#define REVIEW_EXPLAIN_H

#include "archive/explanations.h"
#include "text/sheet.h"

/* As someone typed it. `start` and `end` are times, or days, of which the last is included. */
typedef struct typed_explanation {
    const char *driver;
    const char *kind;
    const char *start;
    const char *end;
    const char *reason;
} typed_explanation;

typedef struct explaining {
    tacho_archive *archive;
    const char *author;
    tacho_time now;
    csv_options dates;
    /* Hears of each once it is stored. One that was entered before is not entered again. */
    void (*visit)(const explanation *entry, bool is_new, void *context);
    void *context;
} explaining;

/* TACHO_ERROR_ARGUMENT says what is wrong with it. */
tacho_status explain_one(const explaining *how, const typed_explanation *typed, tacho_error *error);
/* All of a sheet's rows, or none. Its columns are named as typed_explanation's members. */
tacho_status explain_from_sheet(const explaining *how, tacho_bytes bytes, tacho_error *error);

#endif
