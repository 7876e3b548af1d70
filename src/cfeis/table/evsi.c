/* The records of evaporative systems. */
#include "cfeis/table/rows.h"

static const cfeis_field p1[] = {
    {RECORD_TYPE("RRRRRRR")},
    {"Process Code",
     {3, 3},
     "RRRRRRR",
     PROCESS(ADD, MODIFY, REPLACE, DELETE, REPORT, CANCEL, REACTIVATE)},
    {"Evaporative Family Name", {5, 16}, "RRRRRRR", TEXT, REFERENCE},
    {"Evaporative System Number", {18, 19}, "RRRRRRR", INTEGER, RANGE(1, 99)},
    {"Fuel Induction Indicator Code", {21, 21}, "ooo----", INTEGER, LIST(induction), BLANK_IS("2")},
    {"Vapor Storage System", {23, 23}, "o------", TEXT, LIST(vapor_storage)},
};

static const cfeis_field pf[] = {
    {RECORD_TYPE("r-rr---")},
    {"Field Process Code", {3, 3}, "r-rr---", PROCESS(ADD, REPLACE, DELETE)},
    {"Canister Configuration Number", {5, 6}, "r-rr---", INTEGER, RANGE(1, 27), PLACE_INFERRED},
    {"Canister Bottom", {8, 9}, "r-o----", TEXT, LIST(canister_bottom), VALUES_INFERRED},
    {"Canister Housing", {11, 12}, "r-o----", TEXT, LIST(canister_housing), VALUES_INFERRED},
    {"Purge", {14, 15}, "r-o----", TEXT, LIST(purge), VALUES_INFERRED},
};

static const cfeis_field pm[] = {
    {RECORD_TYPE("r-rr---")},
    {"Field Process Code", {3, 3}, "o-rr---", PROCESS(ADD, REPLACE, DELETE)},
    {"Fuel Type", {5, 7}, "r-rr---", TEXT, LIST(fuel), PLACE_INFERRED},
    {"Fuel Tank Material", {9, 80}, "o-o----", TEXT, PLACE_INFERRED},
};

static const cfeis_field pd[] = {
    {RECORD_TYPE("r-rr---")},
    {"Field Process Code", {3, 3}, "o-rr---", PROCESS(ADD, REPLACE, DELETE)},
    {"Diagnostic Code",
     {5, 6},
     "r-rr---",
     INTEGER,
     LIST(diagnostic),
     PLACE_INFERRED,
     VALUES_INFERRED},
    {"Diagnostic Display", {8, 8}, "o-o----", INTEGER, LIST(diagnostic_display)},
};

static const cfeis_field pe[] = {
    {RECORD_TYPE("r-rr---")},
    {"EERC/EVERC Process Code", {3, 3}, "o-rr---", PROCESS(ADD, REPLACE, DELETE)},
    {"EERC/EVERC Code",
     {5, 6},
     "r-rr---",
     INTEGER,
     LIST(control_system),
     PLACE_INFERRED,
     VALUES_LOST},
};

static const cfeis_field pc[] = {
    {RECORD_TYPE("rrr----")},
    {"Comment", {3, 80}, "ooo----", TEXT, .note = "always adds to the comment that EPA holds"},
};

static const cfeis_field p2[] = {
    {RECORD_TYPE("RRRRRRR")},
    {"Process Code",
     {3, 3},
     "RRRRRRR",
     PROCESS(ADD, MODIFY, REPLACE, DELETE, REPORT, CANCEL, REACTIVATE)},
    {"Evaporative Family Name", {5, 16}, "RRRRRRR", TEXT, REFERENCE},
    {"Evaporative System Number", {18, 19}, "RRRRRRR", INTEGER, RANGE(1, 99)},
    {"Evaporative Subsystem Number", {21, 21}, "RRRORRR", INTEGER, RANGE(1, 9)},
    {"Model Year",
     {23, 26},
     "ooo----",
     INTEGER,
     RANGE(1970, 2100),
     .note = "blank is the year in the family's name"},
    {"Sales Area Code", {28, 29}, "rrr----", TEXT, LIST(sales_area)},
    {"DF Type",
     {31, 31},
     "ooo----",
     TEXT,
     VALUES(FROM("1", "9"), IS("X"), IS("W"), IS("V")),
     .note = "what the codes mean is not known"},
    {"GVW Category", {33, 38}, "ror----", TEXT, LIST(gvw)},
};

static const cfeis_field ps[] = {
    {RECORD_TYPE("rrrr---")},
    {"Process Code", {3, 3}, "rrrr---", PROCESS(ADD, MODIFY, REPLACE, DELETE)},
    {"Fuel Type", {5, 7}, "rrrr---", TEXT, LIST(fuel), PLACE_INFERRED},
    {"Evaporative Standard", {9, 12}, "oooo---", TEXT, LIST(evaporative_standard)},
};

static const cfeis_field pg[] = {
    {RECORD_TYPE("rrrr---")},
    {"Process Code", {3, 3}, "rrrr---", PROCESS(ADD, MODIFY, REPLACE, DELETE)},
    {"Useful Life", {5, 7}, "rrrr---", TEXT, VALUES(FROM("0", "999"), IS("N/A")), PLACE_INFERRED},
    {"Emission Name", {9, 24}, "rrrr---", TEXT, LIST(emission), VALUES_INFERRED},
    {"Emission Standard", {26, 33}, "ooo----", REAL(4), RANGE(0, 999.9999)},
    {"Phase In Percentage", {35, 37}, "ooo----", INTEGER, RANGE(0, 100), BLANK_IS("0")},
    {"Multiplicative DF",
     {39, 43},
     "ooo----",
     REAL(3),
     RANGE(0, 9.999),
     .note = "anything under 1 counts as 1"},
    {"Additive DF",
     {45, 53},
     "ooo----",
     REAL(6),
     RANGE(-9.999999, 9.999999),
     .note = "anything under 0 counts as 0"},
};

static const cfeis_field pt[] = {
    {RECORD_TYPE("rrr----")},
    {"Comment", {3, 80}, "ooo----", TEXT, .note = "always adds to the comment that EPA holds"},
};

static const cfeis_layout layouts[] = {
    {"P1", "An evaporative system", FIELDS(p1), .role = CFEIS_OPENS},
    {"PF", "A canister", FIELDS(pf)},
    {"PM", "A fuel and its tank", FIELDS(pm)},
    {"PD", "Something that is diagnosed", FIELDS(pd)},
    {"PE", "A device that controls emissions", FIELDS(pe)},
    {"PC", "A comment on the system", FIELDS(pc)},
    {"P2", "An evaporative subsystem", FIELDS(p2), .role = CFEIS_OPENS_OR_FOLLOWS},
    {"PS", "A fuel", FIELDS(ps)},
    {"PG", "A standard, with deterioration factors", FIELDS(pg)},
    {"PT", "A comment on the subsystem", FIELDS(pt)},
    {END_OF_TRANSACTION("RRRRRRR")},
};

const cfeis_subsystem cfeis_evsi = {"evsi", "Evaporative System Information", "AMRDPFG", layouts,
                                    COUNT_OF(layouts)};
