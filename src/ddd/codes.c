#include "ddd/codes.h"

#include <string.h>

#include "text/translate.h"

/* Nations and manufacturers are registers of the Joint Research Centre, and grow. */
code_table nation_names = {
    [0x00] = "no information",
    [0x01] = "Austria",
    [0x02] = "Albania",
    [0x03] = "Andorra",
    [0x04] = "Armenia",
    [0x05] = "Azerbaijan",
    [0x06] = "Belgium",
    [0x07] = "Bulgaria",
    [0x08] = "Bosnia and Herzegovina",
    [0x09] = "Belarus",
    [0x0A] = "Switzerland",
    [0x0B] = "Cyprus",
    [0x0C] = "Czech Republic",
    [0x0D] = "Germany",
    [0x0E] = "Denmark",
    [0x0F] = "Spain",
    [0x10] = "Estonia",
    [0x11] = "France",
    [0x12] = "Finland",
    [0x13] = "Liechtenstein",
    [0x14] = "Faroe Islands",
    [0x15] = "United Kingdom",
    [0x16] = "Georgia",
    [0x17] = "Greece",
    [0x18] = "Hungary",
    [0x19] = "Croatia",
    [0x1A] = "Italy",
    [0x1B] = "Ireland",
    [0x1C] = "Iceland",
    [0x1D] = "Kazakhstan",
    [0x1E] = "Luxembourg",
    [0x1F] = "Lithuania",
    [0x20] = "Latvia",
    [0x21] = "Malta",
    [0x22] = "Monaco",
    [0x23] = "Moldova",
    [0x24] = "North Macedonia",
    [0x25] = "Norway",
    [0x26] = "Netherlands",
    [0x27] = "Portugal",
    [0x28] = "Poland",
    [0x29] = "Romania",
    [0x2A] = "San Marino",
    [0x2B] = "Russia",
    [0x2C] = "Sweden",
    [0x2D] = "Slovakia",
    [0x2E] = "Slovenia",
    [0x2F] = "Turkmenistan",
    [0x30] = "Türkiye",
    [0x31] = "Ukraine",
    [0x32] = "Vatican City",
    [0x33] = "Yugoslavia",
    [0x34] = "Montenegro",
    [0x35] = "Serbia",
    [0x36] = "Uzbekistan",
    [0x37] = "Tajikistan",
    [0x38] = "Kyrgyzstan",
    [0xFD] = "European Community",
    [0xFE] = "rest of Europe",
    [0xFF] = "rest of the world",
};

static code_table nation_alphas = {
    [0x01] = "A",   [0x02] = "AL",  [0x03] = "AND", [0x04] = "ARM", [0x05] = "AZ",  [0x06] = "B",
    [0x07] = "BG",  [0x08] = "BIH", [0x09] = "BY",  [0x0A] = "CH",  [0x0B] = "CY",  [0x0C] = "CZ",
    [0x0D] = "D",   [0x0E] = "DK",  [0x0F] = "E",   [0x10] = "EST", [0x11] = "F",   [0x12] = "FIN",
    [0x13] = "FL",  [0x14] = "FR",  [0x15] = "UK",  [0x16] = "GE",  [0x17] = "GR",  [0x18] = "H",
    [0x19] = "HR",  [0x1A] = "I",   [0x1B] = "IRL", [0x1C] = "IS",  [0x1D] = "KZ",  [0x1E] = "L",
    [0x1F] = "LT",  [0x20] = "LV",  [0x21] = "M",   [0x22] = "MC",  [0x23] = "MD",  [0x24] = "MK",
    [0x25] = "N",   [0x26] = "NL",  [0x27] = "P",   [0x28] = "PL",  [0x29] = "RO",  [0x2A] = "RSM",
    [0x2B] = "RUS", [0x2C] = "S",   [0x2D] = "SK",  [0x2E] = "SLO", [0x2F] = "TM",  [0x30] = "TR",
    [0x31] = "UA",  [0x32] = "V",   [0x33] = "YU",  [0x34] = "MNE", [0x35] = "SRB", [0x36] = "UZ",
    [0x37] = "TJ",  [0x38] = "KG",  [0xFD] = "EC",  [0xFE] = "EUR", [0xFF] = "WLD",
};

code_table manufacturer_names = {
    [0x00] = "no information",
    [0x10] = "Actia",
    [0x11] = "Security Printing and Systems",
    [0x12] = "Austria Card",
    [0x13] = "AKD",
    [0x14] = "ALIK Automotive",
    [0x15] = "ASELSAN",
    [0x16] = "Asia Tacho Kart",
    [0x17] = "Real Casa de la Moneda",
    [0x18] = "Barbé",
    [0x19] = "BogArt",
    [0x20] = "CETIS",
    [0x21] = "certSIGN",
    [0x22] = "Cryptotech",
    [0x23] = "CMT",
    [0x24] = "Pars Ar-Ge",
    [0x25] = "CardPlus",
    [0x26] = "CB Electronics",
    [0x28] = "Datakom",
    [0x29] = "DVLA",
    [0x30] = "IDEMIA Netherlands (Sdu)",
    [0x32] = "EFKON",
    [0x35] = "Eurocard",
    [0x36] = "Ecomotive",
    [0x38] = "FNMT",
    [0x39] = "First Print Yard",
    [0x40] = "Giesecke & Devrient",
    [0x41] = "Gemplus",
    [0x43] = "Giesecke & Devrient GB",
    [0x44] = "Giesecke & Devrient sa/nv",
    [0x45] = "GrafoCARD",
    [0x48] = "Hungarian Banknote Printing",
    [0x49] = "Haug",
    [0x4A] = "Hegard",
    [0x50] = "Imprimerie Nationale",
    [0x51] = "Imprensa Nacional-Casa da Moeda",
    [0x52] = "InfoCamere",
    [0x53] = "Intellic (ZF)",
    [0x55] = "ITS-T",
    [0x60] = "KBA",
    [0x61] = "KazTACHOnet",
    [0x68] = "Lesikar",
    [0x69] = "LEDA-SL",
    [0x78] = "NAP automotive",
    [0x79] = "National Bank of Serbia",
    [0x80] = "Oscard",
    [0x81] = "Morpho (Sagem Orga)",
    [0x82] = "ORGA Zelenograd",
    [0x84] = "ORGA Kartensysteme",
    [0x88] = "Asseco (PVT)",
    [0x89] = "PWPW",
    [0x8A] = "Pasaco",
    [0x98] = "TahoNetSoft",
    [0xA0] = "Setec",
    [0xA1] = "AUMOVIO (Continental, Siemens VDO)",
    [0xA2] = "Stoneridge",
    [0xA3] = "Thales (Gemalto)",
    [0xA4] = "3M Security Printing",
    [0xA5] = "STMicroelectronics Incard",
    [0xA6] = "Státní tiskárna cenin",
    [0xAA] = "Tachocontrol",
    [0xAB] = "T-Systems",
    [0xAC] = "Thales DIS Schweiz (Trüb)",
    [0xAD] = "Trüb Baltic",
    [0xAE] = "TEMPEST",
    [0xAF] = "Trueb-DEMAX",
    [0xB0] = "Tayrol",
    [0xB1] = "Lodvila",
    [0xD8] = "TOBB",
    [0xE0] = "Turker Roll Paper",
};

code_table region_names = {
    [0x00] = "no information", [0x01] = "Andalucía",
    [0x02] = "Aragón",         [0x03] = "Asturias",
    [0x04] = "Cantabria",      [0x05] = "Cataluña",
    [0x06] = "Castilla-León",  [0x07] = "Castilla-La Mancha",
    [0x08] = "Valencia",       [0x09] = "Extremadura",
    [0x0A] = "Galicia",        [0x0B] = "Baleares",
    [0x0C] = "Canarias",       [0x0D] = "La Rioja",
    [0x0E] = "Madrid",         [0x0F] = "Murcia",
    [0x10] = "Navarra",        [0x11] = "País Vasco",
    [0x12] = "Ceuta",          [0x13] = "Melilla",
};

code_table equipment_names = {
    [0x00] = TR_LATER("reserved"),
    [0x01] = TR_LATER("driver card"),
    [0x02] = TR_LATER("workshop card"),
    [0x03] = TR_LATER("control card"),
    [0x04] = TR_LATER("company card"),
    [0x05] = TR_LATER("manufacturing card"),
    [0x06] = TR_LATER("vehicle unit"),
    [0x07] = TR_LATER("motion sensor"),
    [0x08] = TR_LATER("GNSS facility"),
    [0x09] = TR_LATER("remote communication module"),
    [0x0A] = TR_LATER("ITS interface module"),
    [0x0B] = TR_LATER("plaque"),
    [0x0C] = TR_LATER("M1/N1 adapter"),
    [0x0D] = TR_LATER("European root authority"),
    [0x0E] = TR_LATER("Member State authority"),
    [0x0F] = TR_LATER("external GNSS connection"),
    [0x10] = TR_LATER("unused"),
    [0x11] = TR_LATER("driver card (signing)"),
    [0x12] = TR_LATER("workshop card (signing)"),
    [0x13] = TR_LATER("vehicle unit (signing)"),
};

code_table event_names = {
    [0x00] = TR_LATER("event without details"),
    [0x01] = TR_LATER("insertion of a non-valid card"),
    [0x02] = TR_LATER("card conflict"),
    [0x03] = TR_LATER("time overlap"),
    [0x04] = TR_LATER("driving without an appropriate card"),
    [0x05] = TR_LATER("card insertion while driving"),
    [0x06] = TR_LATER("last card session not correctly closed"),
    [0x07] = TR_LATER("overspeeding"),
    [0x08] = TR_LATER("power supply interruption"),
    [0x09] = TR_LATER("motion data error"),
    [0x0A] = TR_LATER("vehicle motion conflict"),
    [0x0B] = TR_LATER("time conflict"),
    [0x0C] = TR_LATER("communication error with the remote communication facility"),
    [0x0D] = TR_LATER("absence of position information from GNSS receiver"),
    [0x0E] = TR_LATER("communication error with the external GNSS facility"),
    [0x0F] = TR_LATER("GNSS anomaly"),
    [0x10] = TR_LATER("unit security breach attempt"),
    [0x11] = TR_LATER("motion sensor authentication failure"),
    [0x12] = TR_LATER("tachograph card authentication failure"),
    [0x13] = TR_LATER("unauthorised change of motion sensor"),
    [0x14] = TR_LATER("card data input integrity error"),
    [0x15] = TR_LATER("stored user data integrity error"),
    [0x16] = TR_LATER("internal data transfer error"),
    [0x17] = TR_LATER("unauthorised case opening"),
    [0x18] = TR_LATER("hardware sabotage"),
    [0x19] = TR_LATER("tamper detection of GNSS"),
    [0x1A] = TR_LATER("external GNSS facility authentication failure"),
    [0x1B] = TR_LATER("external GNSS facility certificate expired"),
    [0x1C] = TR_LATER("inconsistency between motion data and stored driver activity data"),
    [0x20] = TR_LATER("sensor security breach attempt"),
    [0x21] = TR_LATER("sensor authentication failure"),
    [0x22] = TR_LATER("sensor stored data integrity error"),
    [0x23] = TR_LATER("sensor internal data transfer error"),
    [0x24] = TR_LATER("sensor unauthorised case opening"),
    [0x25] = TR_LATER("sensor hardware sabotage"),
    [0x30] = TR_LATER("recording equipment fault"),
    [0x31] = TR_LATER("unit internal fault"),
    [0x32] = TR_LATER("printer fault"),
    [0x33] = TR_LATER("display fault"),
    [0x34] = TR_LATER("downloading fault"),
    [0x35] = TR_LATER("sensor fault"),
    [0x36] = TR_LATER("internal GNSS receiver fault"),
    [0x37] = TR_LATER("external GNSS facility fault"),
    [0x38] = TR_LATER("remote communication facility fault"),
    [0x39] = TR_LATER("ITS interface fault"),
    [0x3A] = TR_LATER("internal sensor fault"),
    [0x40] = TR_LATER("card fault"),
};

/* Makers give the codes from 80 on meanings of their own, so only the number tells them apart. */
/* clang-format off */
#define MAKERS_CODE(high, low) [0x##high##low] = "Manufacturer specific (" #high #low ")",
#define MAKERS_ROW(high) \
    MAKERS_CODE(high, 0) MAKERS_CODE(high, 1) MAKERS_CODE(high, 2) MAKERS_CODE(high, 3) \
    MAKERS_CODE(high, 4) MAKERS_CODE(high, 5) MAKERS_CODE(high, 6) MAKERS_CODE(high, 7) \
    MAKERS_CODE(high, 8) MAKERS_CODE(high, 9) MAKERS_CODE(high, A) MAKERS_CODE(high, B) \
    MAKERS_CODE(high, C) MAKERS_CODE(high, D) MAKERS_CODE(high, E) MAKERS_CODE(high, F)
#define MAKERS_CODES \
    MAKERS_ROW(8) MAKERS_ROW(9) MAKERS_ROW(A) MAKERS_ROW(B) \
    MAKERS_ROW(C) MAKERS_ROW(D) MAKERS_ROW(E) MAKERS_ROW(F)
/* clang-format on */

code_table record_purpose_names = {[0x00] = "one of the 10 most recent",
                                   [0x01] = "longest on one of the last 10 days of occurrence",
                                   [0x02] = "one of the 5 longest in 365 days",
                                   [0x03] = "last on one of the last 10 days of occurrence",
                                   [0x04] = "most serious on one of the last 10 days of occurrence",
                                   [0x05] = "one of the 5 most serious in 365 days",
                                   [0x06] = "first after the last calibration",
                                   [0x07] = "ongoing",
                                   MAKERS_CODES};

code_table calibration_purpose_names = {[0x00] = TR_LATER("reserved"),
                                        [0x01] = TR_LATER("activation"),
                                        [0x02] = TR_LATER("first installation"),
                                        [0x03] = TR_LATER("installation"),
                                        [0x04] = TR_LATER("periodic inspection"),
                                        [0x05] =
                                            TR_LATER("registration number entered by the company"),
                                        [0x06] = TR_LATER("time adjustment without calibration"),
                                        MAKERS_CODES};

code_table entry_type_names = {
    [0x00] = "begin",
    [0x01] = "end",
    [0x02] = "begin, time entered by hand",
    [0x03] = "end, time entered by hand",
    [0x04] = "begin, time assumed by the unit",
    [0x05] = "end, time assumed by the unit",
};

code_table condition_names = {
    [0x01] = "out of scope begins",
    [0x02] = "out of scope ends",
    [0x03] = "ferry or train crossing begins",
    [0x04] = "ferry or train crossing ends",
};

code_table company_activity_names = {
    [0x01] = "card download",
    [0x02] = "unit download",
    [0x03] = "lock-in",
    [0x04] = "lock-out",
};

code_table slot_names = {
    [0x00] = "driver",
    [0x01] = "co-driver",
};

code_table manual_input_names = {
    [0x00] = "no entry",
    [0x01] = "manual entries",
};

code_table load_type_names = {
    [0x00] = "undefined",
    [0x01] = "goods",
    [0x02] = "passengers",
};

code_table operation_names = {
    [0x01] = "load",
    [0x02] = "unload",
    [0x03] = "load and unload",
};

code_table authentication_names = {
    [0x00] = "not authenticated",
    [0x01] = "authenticated",
};

code_table ability_names = {
    [0x00] = "accepts generation 1 cards",
    [0x01] = "refuses generation 1 cards",
};

code_table slot_card_names = {
    [0x00] = "no card",      [0x01] = "driver card",  [0x02] = "workshop card",
    [0x03] = "control card", [0x04] = "company card",
};

const char *nation_alpha(uint32_t code)
{
    return code <= 0xFF && nation_alphas[code] != NULL ? nation_alphas[code] : "";
}

const char *nation_name_of(const char *alpha)
{
    for (uint32_t code = 0; alpha != NULL && code <= UINT8_MAX; code++) {
        if (strcmp(nation_alpha(code), alpha) == 0) {
            return nation_names[code];
        }
    }
    return NULL;
}

const char *event_name(uint32_t code)
{
    if (code >= 0x80) {
        return TR_LATER("manufacturer specific");
    }
    return event_names[code] != NULL ? event_names[code] : TR_LATER("reserved");
}
