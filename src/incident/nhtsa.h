/* The crash recorder tables of NHTSA's studies CISS and CIREN, as CSV. */
#ifndef INCIDENT_NHTSA_H
#define INCIDENT_NHTSA_H

#include "incident/record.h"

typedef enum nhtsa_table {
    NHTSA_SUMMARY,
    NHTSA_EVENTS,
    NHTSA_PRECRASH,
    NHTSA_POSTCRASH,
    NHTSA_RESTRAINTS,
    NHTSA_TABLE_COUNT
} nhtsa_table;

/* "EDRSUMM"... */
extern const char *const nhtsa_table_names[NHTSA_TABLE_COUNT];

/* A fact of an event that is no element. */
enum {
    FACT_EXISTS = ELEMENT_COUNT,
    FACT_DESCRIPTION,
    FACT_UNRELATED,
    FACT_UNTIMED_POINT,
    FACT_UNKNOWN_POINT
};

/* What one cell says. Those of a whole module have -1 for their event. */
typedef struct nhtsa_fact {
    int32_t keys[KEY_COUNT];
    unsigned about; /* an element, or one of the above */
    element_sample sample;
    size_t file;
    size_t line;
} nhtsa_fact;

/* Starts as {0}. */
typedef struct nhtsa_tables {
    LIST_OF(record_file) files;
    unsigned present; /* a bit for each table */
    LIST_OF(nhtsa_fact) facts;
    LIST_OF(size_t) events; /* the first fact of each, once settled */
    memory_arena arena;
} nhtsa_tables;

/* NHTSA_TABLE_COUNT unless the file's name is that of a table, as saved from a workbook. */
nhtsa_table nhtsa_table_of(const char *path);
tacho_status nhtsa_add(nhtsa_tables *tables, nhtsa_table table, tacho_bytes bytes, const char *name,
                       tacho_error *error);
tacho_status nhtsa_settle(nhtsa_tables *tables, tacho_error *error);
void nhtsa_free(nhtsa_tables *tables);

/* The record of one of the `events`. record_free follows in any case. */
tacho_status nhtsa_record(const nhtsa_tables *tables, size_t event, event_record *record,
                          tacho_error *error);

#endif
