/* The records of car lines. */
#include "cfeis/table/rows.h"

static const cfeis_field c1[] = {
    {RECORD_TYPE("RRR")},
    {"Process Code", {3, 3}, "ORR", PROCESS(ADD, MODIFY, DELETE)},
    {"Manufacturer Code", {4, 7}, "RRR", INTEGER, REFERENCE},
    {"Model Year", {9, 12}, "RRR", INTEGER, RANGE(1970, 2100)},
    {"Division Code", {14, 15}, "RRR", INTEGER, REFERENCE},
    {"Car Line Code", {17, 19}, "RRR", INTEGER, REFERENCE},
    {"Class Code", {21, 22}, "oo-", TEXT, LIST(class), VALUES_INFERRED},
    {"Full Carline Name", {24, 51}, "oo-", TEXT},
    {"Abbr Carline Name", {53, 73}, "oo-", TEXT},
    {"Domestic/Import Code", {75, 75}, "oo-", TEXT, LIST(origin)},
    {"Import Content", {77, 81}, "oo-", REAL(1), RANGE(0, 100)},
};

static const cfeis_field c2[] = {
    {RECORD_TYPE("RRR")},
    {"Manufacturer Code", {4, 7}, "RRR", INTEGER, REFERENCE},
    {"Model Year", {9, 12}, "RRR", INTEGER, RANGE(1970, 2100)},
    {"Division Code", {14, 15}, "RRR", INTEGER, REFERENCE},
    {"Car Line Code", {17, 19}, "RRR", INTEGER, REFERENCE},
    {"Avg Passenger Vol", {21, 27}, "oo-", REAL(3), RANGE(0, 999.999)},
    {"Avg Luggage Vol", {29, 34}, "oo-", REAL(3), RANGE(0, 99.999)},
    {"2-DR Passenger Vol", {36, 38}, "oo-", INTEGER, RANGE(40, 200), VALUES_INFERRED},
    {"2-DR Luggage Vol", {40, 41}, "oo-", INTEGER, RANGE(0, 60), VALUES_INFERRED},
    {"4-DR Passenger Vol", {43, 45}, "oo-", INTEGER, RANGE(40, 200)},
    {"4-DR Luggage Vol", {47, 48}, "oo-", INTEGER, VALUES_LOST},
    {"HB Passenger Vol", {50, 52}, "oo-", INTEGER, RANGE(40, 200), PLACE_INFERRED},
    {"HB Luggage Vol", {54, 55}, "oo-", INTEGER, PLACE_INFERRED, VALUES_LOST},
};

static const cfeis_field cs[] = {
    {RECORD_TYPE("RRR")},
    {"State Restriction Process Code", {3, 3}, "ORR", PROCESS(ADD, DELETE)},
    {"State Restriction Code",
     {5, 6},
     "OOO",
     TEXT,
     REFERENCE,
     .note = "a state's or territory's two postal letters"},
};

static const cfeis_layout layouts[] = {
    {"C1", "A car line", FIELDS(c1), .role = CFEIS_OPENS},
    {"C2", "Room for passengers and luggage", FIELDS(c2)},
    {"CS", "A restriction in one state", FIELDS(cs)},
    {END_OF_TRANSACTION("RRR")},
};

const cfeis_subsystem cfeis_carline = {"carline", "Car Line", "AMD", layouts, COUNT_OF(layouts)};
