/* The records of summary sheets. */
#include "cfeis/table/rows.h"

static const cfeis_field x1[] = {
    {RECORD_TYPE("RRRRR")},
    {"Process Code", {3, 3}, "RRRRR", PROCESS(ADD, REPLACE, DELETE, SUMMARY_REPORT, REPROCESS)},
    {"Manufacturer Code", {4, 7}, "?????", INTEGER, REFERENCE},
    {"Engine Family Name", {9, 20}, "rrr-r", TEXT, REFERENCE},
    {"Engine System Number", {22, 23}, "ooo-o", INTEGER, RANGE(1, 99), BLANK_IS("01")},
    {"Summary Sheet Index Number", {25, 33}, "rrr-r", TEXT, REFERENCE},
    {"Summary Sheet Version Number", {35, 36}, "ooo-o", INTEGER, BLANK_IS("00"), VALUES_LOST},
    {"Evaporative Family Name", {38, 49}, "ooo-o", TEXT, REFERENCE},
    {"Evaporative System Number",
     {51, 52},
     "ooo-o",
     INTEGER,
     RANGE(1, 99),
     VALUES_INFERRED,
     .note = "blank is 01 if there is a family"},
    {"Vehicle Type Indicator Code", {54, 56}, "r????", TEXT, LIST(vehicle_type), PLACE_INFERRED},
};

static const cfeis_field x2[] = {
    {RECORD_TYPE("rr---")},
    {"Manufacturer Code",
     {4, 7},
     "rr---",
     INTEGER,
     REFERENCE,
     MAY_BE_BLANK("for the manufacturer of X1")},
    {"Division Code", {9, 10}, "rr---", INTEGER, REFERENCE, PLACE_INFERRED},
    {"Car Line Code", {12, 14}, "ro---", INTEGER, REFERENCE},
    {"Sales Area Code", {16, 17}, "ro---", TEXT, LIST(sales_area)},
    {"Transmission Type", {19, 20}, "rr---", TEXT, LIST(transmission)},
    {"Drive System Code", {22, 22}, "ro---", TEXT, LIST(drive)},
    {"Transmission Overdrive Code", {24, 24}, "ro---", TEXT, LIST(overdrive)},
    {"Shift Indicator Light Code", {26, 26}, "oo---", TEXT, YES_OR_NO, BLANK_IS("N")},
    {"Number of Transmission Modes Code", {28, 28}, "oo---", TEXT, LIST(modes)},
    {"Variable Lockup Point Code", {30, 30}, "oo---", TEXT, LIST(lockup), BLANK_IS("N")},
    {"Declutching/Freewheeling", {32, 32}, "oo---", TEXT, LIST(lockout), BLANK_IS("N")},
};

static const cfeis_field xc[] = {
    {RECORD_TYPE("rr--r")},
    {"Summary Sheet Comments", {3, 80}, "oo--o", TEXT, PLACE_INFERRED},
};

static const cfeis_field xt[] = {
    {RECORD_TYPE("rr---")},
    {"Test Number", {4, 10}, "ro---", INTEGER, REFERENCE},
};

static const cfeis_layout layouts[] = {
    {"X1", "A summary sheet", FIELDS(x1), .role = CFEIS_OPENS},
    {"X2", "A model that it covers", FIELDS(x2)},
    {"XC", "A comment", FIELDS(xc), .most = 12},
    {"XT", "A test", FIELDS(xt)},
    {END_OF_TRANSACTION("RRRRR")},
};

const cfeis_subsystem cfeis_summary = {"summary", "Summary Sheet", "ARDYS", layouts,
                                       COUNT_OF(layouts)};
