/* A submission as JSON or CSV. Faulty values are written as they stand, and counted in `findings`.
 */
#ifndef CFEIS_DECODE_H
#define CFEIS_DECODE_H

#include "cfeis/finding.h"

/* One line for each transaction. */
tacho_status cfeis_decode_json(FILE *in, const char *name, FILE *out, cfeis_findings *findings,
                               tacho_error *error);

void cfeis_csv_header(const cfeis_layout *layout, FILE *out);
/* One row for each record of that layout. */
tacho_status cfeis_decode_csv(FILE *in, const char *name, const cfeis_layout *layout, FILE *out,
                              cfeis_findings *findings, tacho_error *error);

#endif
