/* The codes of tests and shift schedules. */
#include "cfeis/table/rows.h"

const cfeis_code cfeis_test_purpose_codes[] = {
    CODE("01", "emission data"),
    CODE("02", "durability"),
    CODE("08", "development by the manufacturer"),
    CODE("26", "independent commercial importer"),
    CODE("31", "fuel economy"),
    CODE("32", "fuel economy by analysis"),
    CODE("33", "carried over to other years, for certification or fuel economy"),
    {0},
};

const cfeis_code cfeis_test_procedure_codes[] = {
    CODE("02", "CVS, from 1975"),
    CODE("03", "highway fuel economy"),
    CODE("06", "evaporation alone"),
    CODE("10", "CO at idle"),
    CODE("11", "CO in the cold"),
    CODE("12", "short test"),
    CODE("13", "evaporation at a constant temperature"),
    CODE("14", "evaporation at a varying temperature"),
    CODE("15", "spitback"),
    CODE("16", "evaporation at a varying temperature, California 1995"),
    CODE("17", "running loss, California 1995"),
    CODE("21", "exhaust, federal, 2 days, loaded with butane"),
    CODE("22", "21 and hot soak"),
    CODE("23", "22 and 2 days in the shed at a varying temperature"),
    CODE("24", "21 and refuelling"),
    GUESS("25", "exhaust, California, 2 days, loaded with butane"),
    GUESS("26", "25 and hot soak"),
    GUESS("27", "26 and 2 days in the shed at a varying temperature"),
    GUESS("28", "25 and refuelling"),
    CODE("31", "exhaust, federal, 3 days"),
    CODE("32", "31 and running loss"),
    CODE("33", "32 and hot soak"),
    CODE("34", "33 and 3 days in the shed at a varying temperature"),
    GUESS("35", "exhaust, California, 3 days"),
    GUESS("36", "35 and running loss"),
    CODE("37", "36 and hot soak"),
    CODE("38", "37 and 3 days in the shed at a varying temperature"),
    CODE("41", "exhaust, federal, 2 days, after a heat build"),
    CODE("42", "41 and hot soak"),
    CODE("43", "42 and 2 days in the shed at a varying temperature"),
    CODE("44", "41 and refuelling"),
    GUESS("45", "exhaust, California, 2 days, after a heat build"),
    CODE("46", "45 and hot soak"),
    CODE("47", "46 and 2 days in the shed at a varying temperature"),
    CODE("71", "CST at idle"),
    CODE("72", "CST at two idle speeds"),
    CODE("73", "CST under load"),
    CODE("74", "CST at idle, preconditioned"),
    CODE("76", "CST at two idle speeds, preconditioned"),
    GUESS("77", "CST IM240"),
    CODE("78", "CST of purge"),
    CODE("79", "CST of pressure"),
    {0},
};

const cfeis_code cfeis_technical_disposition_codes[] = {
    CODE("1", "valid"),
    CODE("2", "void"),
    CODE("3", "void, in a minor way"),
    {0},
};

const cfeis_code cfeis_certification_disposition_codes[] = {
    GUESS("01", "passed"),
    CODE("02", "for fuel economy alone"),
    CODE("03", "failed"),
    CODE("04", "void"),
    CODE("05", "no deterioration factor to hand"),
    CODE("06", "for evaporation alone"),
    GUESS("07", "after shipment"),
    CODE("08", "tested at zero miles"),
    CODE("09", "failed on highway NOx"),
    {0},
};

const cfeis_code cfeis_economy_disposition_codes[] = {
    GUESS("01", "used"),
    CODE("02", "unused"),
    CODE("03", "unused, though reasonable"),
    CODE("04", "unused and unreviewed"),
    GUESS("07", "waits for a confirming test"),
    {0},
};

const cfeis_code cfeis_odometer_unit_codes[] = {
    CODE("M", "miles"),
    CODE("K", "kilometres"),
    {0},
};

const cfeis_code cfeis_confirmation_codes[] = {
    CODE("01", "picked at random"),
    CODE("02", "failed the manufacturer's test"),
    CODE("03", "certified right at the standard"),
    CODE("04", "fuel economy equals or beats the leader's"),
    CODE("05", "fuel economy rose by at least 1"),
    CODE("06", "a new vehicle without data"),
    GUESS("07", "offset in the correlation of fuel economy"),
    CODE("08", "looking for a defeat device"),
    CODE("09", "stands in for a vehicle that failed"),
    CODE("10", "may be a gas guzzler"),
    CODE("11", "may matter to inspection and maintenance"),
    CODE("99", "other"),
    {0},
};

const cfeis_code cfeis_test_fuel_codes[] = {
    CODE("06", "EPA's unleaded, 96 RON"),
    CODE("09", "EPA's diesel no. 2"),
    CODE("17", "EPA's leaded, Ind 15"),
    CODE("22", "special unleaded: 94 RON by T2, 91 RON by VT"),
    CODE("23", "California's Phase II gasoline"),
    CODE("24", "regular, for cold CO"),
    CODE("25", "premium, for cold CO"),
    CODE("30", "another methanol fuel"),
    CODE("31", "methanol M10"),
    CODE("32", "methanol M50"),
    GUESS("33", "methanol M85"),
    CODE("34", "methanol M100"),
    {0},
};

const cfeis_code cfeis_later_test_fuel_codes[] = {
    CODE("39", "ethanol, reserved for later"),
    CODE("40", "hydrogen, reserved for later"),
    CODE("41", "CNG"),
    CODE("42", "LPG, reserved for later"),
    {0},
};

const cfeis_code cfeis_temperature_unit_codes[] = {
    CODE("F", "Fahrenheit"),
    CODE("C", "Celsius"),
    {0},
};

const cfeis_code cfeis_precondition_codes[] = {
    CODE("U", "unloaded"),
    CODE("L", "loaded"),
    {0},
};

const cfeis_code cfeis_database_codes[] = {
    CODE("A", "manufacturers"), CODE("B", "EPA VPCD"), CODE("C", "EPA TSD"),
    CODE("D", "EPA MOD"),       CODE("E", "EPA FED"),  CODE("F", "EPA ECTD"),
    CODE("G", "EPA RDSD"),      CODE("H", "EPA AMD"),  {0},
};

const cfeis_code cfeis_originator_codes[] = {
    CODE("01", "manufacturer"), GUESS("10", "EPA VPCD"),
    CODE("11", "EPA TSD"),      CODE("12", "EPA MOD"),
    CODE("13", "EPA FED"),      CODE("14", "EPA ECTD"),
    CODE("15", "EPA RDSD"),     CODE("16", "EPA AMD"),
    GUESS("99", "other"),       {0},
};

const cfeis_code cfeis_drive_schedule_codes[] = {
    CODE("002", "FTP for certification"),
    CODE("003", "HWFE for certification"),
    CODE("021", "LA4 as preparation"),
    CODE("022", "LA4"),
    CODE("023", "505"),
    CODE("031", "HWFE without warm-up"),
    CODE("101", "SCC #1"),
    CODE("102", "SCC #2"),
    CODE("103", "(illegible), automatic"),
    CODE("104", "(illegible), manual"),
    CODE("111", "HWFE in three bags"),
    CODE("112", "505 in three bags"),
    CODE("121", "LA4, perturbed by 1.5"),
    {0},
};

const cfeis_code cfeis_shift_action_codes[] = {
    CODE("00", "declutch"),
    CODE("10", "declutch"),
    CODE("20", "declutch"),
    CODE("30", "declutch"),
    CODE("40", "declutch"),
    GUESS("50", "declutch"),
    GUESS("60", "declutch"),
    CODE("12", "up from gear 1 to 2"),
    CODE("23", "up from gear 2 to 3"),
    CODE("34", "up from gear 3 to 4"),
    GUESS("45", "up from gear 4 to 5"),
    GUESS("56", "up from gear 5 to 6"),
    GUESS("65", "down from gear 6 to 5"),
    GUESS("54", "down from gear 5 to 4"),
    CODE("43", "down from gear 4 to 3"),
    CODE("32", "down from gear 3 to 2"),
    CODE("21", "down from gear 2 to 1"),
    CODE("64", "down from gear 6 to 4"),
    CODE("63", "down from gear 6 to 3"),
    CODE("62", "down from gear 6 to 2"),
    CODE("61", "down from gear 6 to 1"),
    GUESS("53", "down from gear 5 to 3"),
    GUESS("52", "down from gear 5 to 2"),
    GUESS("51", "down from gear 5 to 1"),
    CODE("42", "down from gear 4 to 2"),
    CODE("41", "down from gear 4 to 1"),
    CODE("31", "down from gear 3 to 1"),
    LOST_CODE("follow the shift light"),
    CODE("98", "creeper gear"),
    CODE("99", "another action, named by the screen text"),
    LOST_CODE("remove this point"),
    {0},
};

const cfeis_code cfeis_exception_codes[] = {
    CODE("N", "counts in the VDA's shift pattern"),
    CODE("Y", "does not count in it"),
    CODE("X", "does not count in it"),
    {0},
};
