/* The codes of emission standards and evaporative systems. */
#include "cfeis/table/rows.h"

const cfeis_code cfeis_sales_area_codes[] = {
    CODE("CA", "California"),
    CODE("FA", "federal, at any altitude"),
    CODE("NL", "national low-emission vehicle"),
    CODE("CF", "clean fuel"),
    CODE("CT", "clean fuel at Tier 1"),
    {0},
};

const cfeis_code cfeis_gvw_codes[] = {
    CODE("FLDV", "light-duty vehicle"),
    CODE("FLLDT", "light-duty truck, light"),
    CODE("FLDT", "light-duty truck"),
    CODE("FHLDT", "light-duty truck, heavy"),
    CODE("FHDV", "heavy-duty vehicle"),
    CODE("FMC", "motorcycle"),
    CODE("FUE", "utility engine for lawn and garden"),
    CODE("CLDV", "light-duty vehicle, California"),
    CODE("CLDT", "light-duty truck, California"),
    CODE("CMDV", "medium-duty vehicle, California"),
    CODE("CHDV", "heavy-duty vehicle, California"),
    CODE("FVT", "vehicle or truck"),
    CODE("FLDVT", "light-duty vehicle or truck"),
    CODE("FHLDTA", "light-duty truck, heavy, group A"),
    CODE("FHLDTB", "light-duty truck, heavy, group B"),
    CODE("FHDV1", "heavy-duty vehicle, group 1"),
    CODE("FHDV2", "heavy-duty vehicle, group 2"),
    CODE("CVT", "vehicle or truck, California"),
    {0},
};

const cfeis_code cfeis_fuel_codes[] = {
    CODE("G", "gasoline"),
    CODE("D", "diesel"),
    CODE("M", "methanol"),
    CODE("E", "ethanol"),
    CODE("C", "CNG, from 1994 to 1997"),
    CODE("L", "LPG, from 1994 to 1997"),
    CODE("CNG", "CNG, from 1998"),
    CODE("LNG", "liquefied natural gas"),
    CODE("LPG", "LPG, from 1998"),
    CODE("N", "does not apply"),
    {0},
};

const cfeis_code cfeis_dual_fuel_codes[] = {
    CODE("GM", "gasoline and methanol"),
    CODE("GE", "gasoline and ethanol"),
    CODE("CD", "CNG and diesel"),
    {0},
};

const cfeis_code cfeis_cert_in_use_codes[] = {
    CODE("C", "certification"),
    CODE("I", "in use"),
    {0},
};

const cfeis_code cfeis_tier_codes[] = {
    CODE("T0", "Tier 0"),
    CODE("T1", "Tier 1"),
    GUESS("T2", "Tier 2"),
    CODE("ILEV", "inherently low emissions"),
    CODE("TLEV", "transitional low emissions, in California"),
    CODE("LEV", "low emissions"),
    CODE("ULEV", "ultra-low emissions"),
    CODE("ZEV", "no emissions"),
    CODE("N/A", "does not apply"),
    GUESS("T1I", "intermediate Tier 1"),
    {0},
};

const cfeis_code cfeis_emission_codes[] = {
    CODE("HC-TOTAL", "total hydrocarbon"),
    CODE("TOTALHC", "total hydrocarbon"),
    GUESS("THC", "total hydrocarbon"),
    CODE("HC", "total hydrocarbon"),
    CODE("CO", "carbon monoxide"),
    CODE("CO2", "carbon dioxide"),
    CODE("NOX", "nitrogen oxides"),
    CODE("PM", "particulate matter"),
    CODE("SMOKE", "smoke"),
    CODE("HC-NM", "non-methane hydrocarbon"),
    CODE("NMHC", "non-methane hydrocarbon"),
    CODE("HC-IDLE", "HC at idle"),
    CODE("IDLEHC", "HC at idle"),
    CODE("CO-IDLE", "CO at idle"),
    CODE("IDLECO", "CO at idle"),
    CODE("CO-COLD", "CO in the cold test"),
    CODE("COLDCO", "CO in the cold test"),
    CODE("HC-STFI", "HC at a short test's first idle"),
    CODE("CO-STFI", "CO at a short test's first idle"),
    CODE("HC-ST2500", "HC at a short test's 2500 rpm"),
    CODE("CO-ST2500", "CO at a short test's 2500 rpm"),
    CODE("HC-STLM", "HC in a short test under load"),
    CODE("CO-STLM", "CO in a short test under load"),
    CODE("HC-STLI", "HC at a short test's last idle"),
    CODE("CO-STLI", "CO at a short test's last idle"),
    CODE("HC-BAG", "HC from the sample bag"),
    CODE("HC-HFID", "HC by heated flame ionisation"),
    CODE("OMHCE", "organic material as hydrocarbon"),
    CODE("OMNMHCE", "organic material as non-methane hydrocarbon"),
    CODE("NMOG", "organic gases but methane, for California"),
    CODE("HC-FE", "HC for fuel economy"),
    CODE("FEHC", "HC for fuel economy"),
    CODE("HC-TOTAL-EV", "HC evaporated in all"),
    CODE("HC-TEV", "HC evaporated in all"),
    CODE("HC-NM-TOTAL-EV", "non-methane HC evaporated in all"),
    CODE("NMHC-TEV", "non-methane HC evaporated in all"),
    CODE("OMHCE-TOTAL-EV", "OMHCE evaporated in all"),
    CODE("OMHCE-TEV", "OMHCE evaporated in all"),
    CODE("OMNMHCE-TOTAL-EV", "OMNMHCE evaporated in all"),
    CODE("HC-DIURN-EV", "HC evaporated in the diurnal test"),
    CODE("HC-DEV", "HC evaporated in the diurnal test"),
    CODE("HC-NM-DIURN-EV", "non-methane HC evaporated in the diurnal test"),
    CODE("NMHC-DEV", "non-methane HC evaporated in the diurnal test"),
    CODE("OMHCE-DIURN-EV", "OMHCE evaporated in the diurnal test"),
    CODE("OMHCE-DEV", "OMHCE evaporated in the diurnal test"),
    CODE("OMNMHCE-DIURN-EV", "OMNMHCE evaporated in the diurnal test"),
    CODE("OMNMHCE-DEV", "OMNMHCE evaporated in the diurnal test"),
    CODE("HC-HS-EV", "HC evaporated in the hot soak"),
    CODE("HC-HSEV", "HC evaporated in the hot soak"),
    CODE("HC-NM-HS-EV", "non-methane HC evaporated in the hot soak"),
    CODE("NMHC-HSEV", "non-methane HC evaporated in the hot soak"),
    CODE("OMHCE-HS-EV", "OMHCE evaporated in the hot soak"),
    CODE("OMHCE-HSEV", "OMHCE evaporated in the hot soak"),
    CODE("OMNMHCE-HS-EV", "OMNMHCE evaporated in the hot soak"),
    CODE("NOX-HWY", "NOx on the highway, for California"),
    CODE("HWY-NOX", "NOx on the highway, for California"),
    CODE("HWYNOX", "NOx on the highway, for California"),
    CODE("HCHO", "formaldehyde"),
    CODE("H3C2HO", "acetaldehyde"),
    CODE("HCHO-COLD", "formaldehyde in the cold test"),
    CODE("HC-TOTAL-COLD", "total hydrocarbon in the cold test"),
    CODE("NOX-COLD", "nitrogen oxides in the cold test"),
    CODE("CO2-COLD", "carbon dioxide in the cold test"),
    CODE("METHANE", "methane"),
    CODE("CH4", "methane"),
    CODE("ETHANE", "ethane"),
    CODE("C2H6", "ethane"),
    CODE("PROPANE", "propane"),
    CODE("C3H8", "propane"),
    CODE("BUTANE", "butane"),
    CODE("C4H10", "butane"),
    CODE("METHANOL", "methanol"),
    CODE("CH3OH", "methanol"),
    CODE("ETHANOL", "ethanol"),
    CODE("C2H5OH", "ethanol"),
    CODE("METHANOL-COLD", "methanol in the cold test"),
    CODE("BENZENE", "benzene"),
    CODE("C6H6", "benzene"),
    CODE("H2", "hydrogen"),
    CODE("O2", "oxygen"),
    CODE("O3", "ozone"),
    {0},
};

const cfeis_code cfeis_economy_codes[] = {
    CODE("MFRFE", "the manufacturer's fuel economy"),
    CODE("EPAFE", "EPA's fuel economy"),
    CODE("FE", "official fuel economy"),
    CODE("F.E.", "official fuel economy"),
    CODE("FE-URND-UADJ", "fuel economy, neither rounded nor adjusted"),
    CODE("FE-URND-ADJ", "fuel economy, adjusted only"),
    CODE("FE-RND-UADJ", "fuel economy, rounded only"),
    CODE("FE-RND-ADJ", "fuel economy, rounded and adjusted"),
    {0},
};

const cfeis_code cfeis_induction_codes[] = {
    CODE("1", "carburettor"),
    CODE("2", "injection"),
    {0},
};

const cfeis_code cfeis_vapor_storage_codes[] = {
    CODE("1", "canister"),
    CODE("2", "crankcase"),
    CODE("3", "air cleaner"),
    CODE("4", "canister and crankcase"),
    CODE("5", "crankcase and air cleaner"),
    CODE("6", "canister and air cleaner"),
    CODE("7", "canister, crankcase and air cleaner"),
    {0},
};

const cfeis_code cfeis_canister_bottom_codes[] = {
    CODE("N", "closed"),
    CODE("Y", "open"),
    GUESS("NA", "does not apply"),
    {0},
};

const cfeis_code cfeis_canister_housing_codes[] = {
    CODE("M", "metal"),
    CODE("P", "plastic"),
    GUESS("NA", "does not apply"),
    {0},
};

const cfeis_code cfeis_purge_codes[] = {
    CODE("N", "uncontrolled"),
    CODE("Y", "controlled"),
    GUESS("NA", "does not apply"),
    {0},
};

const cfeis_code cfeis_evaporative_standard_codes[] = {
    CODE("EXIS", "the existing one, of 2 hours"),
    CODE("ENHA", "the enhanced one, of 2 and 3 days"),
    {0},
};
