/* Lines gathered into transactions, in constant memory however long a transaction is. */
#ifndef CFEIS_TRANSACTION_H
#define CFEIS_TRANSACTION_H

#include "cfeis/record.h"

enum {
    CFEIS_LINES_HELD = 256 /* the rest of a transaction waits in a temporary file */
};

/* A line outside any transaction is handed on as one of its own, without a subsystem. */
typedef struct cfeis_transaction {
    const cfeis_subsystem *subsystem;
    size_t first_line;
    size_t last_line; /* that is not blank */
    bool ended;       /* by ZZ */
    size_t count;
    cfeis_line *held;
    FILE *overflow;
    int failure; /* the errno of keeping its lines, or 0 */
    /* While its records are gone through */
    size_t place;
    char process;
} cfeis_transaction;

typedef void cfeis_transaction_visitor(cfeis_transaction *transaction, void *context);

/* Starts as {visit, context}, and ends with cfeis_gatherer_close. */
typedef struct cfeis_gatherer {
    cfeis_transaction_visitor *visit;
    void *context;
    cfeis_transaction open;
} cfeis_gatherer;

/* False once lines cannot be kept. */
bool cfeis_gatherer_add(cfeis_gatherer *gatherer, const cfeis_line *line);
/* Hands on the open transaction, ended or not. */
void cfeis_gatherer_flush(cfeis_gatherer *gatherer);
tacho_status cfeis_gatherer_close(cfeis_gatherer *gatherer, tacho_error *error);

/* Visits a whole stream. One with nothing but blanks is refused. */
tacho_status cfeis_read_transactions(FILE *stream, const char *name,
                                     cfeis_transaction_visitor *visit, void *context,
                                     tacho_error *error);

/* For a visitor, as often as it likes. Blank lines come too, without a layout. */
void cfeis_transaction_rewind(cfeis_transaction *transaction);
bool cfeis_transaction_next(cfeis_transaction *transaction, cfeis_record *record);

#endif
