/* Checking a submission against the table and the rules across fields. */
#ifndef CFEIS_CHECK_H
#define CFEIS_CHECK_H

#include "cfeis/finding.h"
#include "cfeis/transaction.h"

/* A cfeis_transaction_visitor whose context is a cfeis_findings. Findings come by line. */
void cfeis_check_transaction(cfeis_transaction *transaction, void *context);

static inline tacho_status cfeis_check(FILE *stream, const char *name, cfeis_findings *findings,
                                       tacho_error *error)
{
    return cfeis_read_transactions(stream, name, cfeis_check_transaction, findings, error);
}

#endif
