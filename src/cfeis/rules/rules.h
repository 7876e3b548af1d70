/* The rules across fields and records: the only code that knows any one record. */
#ifndef CFEIS_RULES_RULES_H
#define CFEIS_RULES_RULES_H

#include "cfeis/finding.h"

enum {
    CFEIS_CLASSES = 100,
    CFEIS_CONFIGURATIONS = 100,
    CFEIS_DVCS = 1000,
    CFEIS_RLCS = 100,
    CFEIS_SUBSYSTEM_NUMBERS = 10
};

/* What a transaction's records need to know of each other. Its size is fixed, since keys have few
 * digits. Starts as {0}. */
typedef struct cfeis_facts {
    cfeis_record opener;
    /* Fuel economy */
    bool classes[CFEIS_CLASSES];
    bool configurations[CFEIS_CONFIGURATIONS];
    uint8_t subconfigurations[CFEIS_DVCS * CFEIS_RLCS / 8]; /* a bit for each */
    /* Engine systems */
    int last_subsystem;
    bool averaged[CFEIS_SUBSYSTEM_NUMBERS];
    /* Tests */
    int test_fuel; /* 0 where no T2 names one */
    /* Vehicles. A rule may be sure of a fuel, or only suspect it. */
    bool has_fuel;
    cfeis_severity gasoline;
    cfeis_severity diesel;
    bool diesel_engine;
    bool has_timing;
    bool has_coastdown;
} cfeis_facts;

/* First every record of the transaction is learnt, then each has the rules applied. */
void cfeis_rules_learn(cfeis_facts *facts, const cfeis_record *record);
void cfeis_rules_apply(const cfeis_facts *facts, const cfeis_record *record,
                       cfeis_findings *findings);

#endif
