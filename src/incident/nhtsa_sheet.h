/* The cells of one of NHTSA's tables, as numbers. */
#ifndef INCIDENT_NHTSA_SHEET_H
#define INCIDENT_NHTSA_SHEET_H

#include "incident/nhtsa.h"
#include "text/sheet.h"

typedef enum decimal_mark {
    MARK_UNKNOWN,
    MARK_POINT,
    MARK_COMMA
} decimal_mark;

/* Only the first fault is kept, so a run of reads needs one check. */
typedef struct nhtsa_sheet {
    sheet rows;
    size_t width; /* of the header */
    decimal_mark mark;
    tacho_error fault;
} nhtsa_sheet;

/* The layout's first columns are the keys. sheet_close of `rows` follows in any case. */
void nhtsa_sheet_open(nhtsa_sheet *read, tacho_bytes bytes, const sheet_layout *layout,
                      const char *name);
/* False after the last row, or a fault. */
bool nhtsa_sheet_next(nhtsa_sheet *read);

/* NaN for a cell without a value, and for a column that the table lacks. */
double nhtsa_sheet_number(nhtsa_sheet *read, size_t column);
/* A whole number that must be there. */
int32_t nhtsa_sheet_key(nhtsa_sheet *read, size_t column);

#endif
