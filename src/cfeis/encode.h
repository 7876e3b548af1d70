/* JSON, as decoding writes it or plainer, made into records and checked. */
#ifndef CFEIS_ENCODE_H
#define CFEIS_ENCODE_H

#include "cfeis/finding.h"

/* Appends the submission, which is of use only if `findings` has no error. Findings name lines of
 * the JSON. It fails on JSON of the wrong shape. */
tacho_status cfeis_encode(tacho_bytes json, const char *name, byte_buffer *submission,
                          cfeis_findings *findings, tacho_error *error);

#endif
