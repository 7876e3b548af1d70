/* What ASN.1 cannot say of a type: that its number is a time, or its octets are text. */
#include <stdlib.h>

#include "base/bytes.h"
#include "ddd/schema.h"

/* Sorted by name. */
static const struct meaning {
    const char *name;
    type_form form;
    const char *const *codes;
} meanings[] = {
    {"ActivityChangeInfoList", FORM_ACTIVITY_CHANGES, NULL},
    {"Address", FORM_CODED_TEXT, NULL},
    {"Ascii16", FORM_ASCII, NULL},
    {"Ascii2", FORM_ASCII, NULL},
    {"Ascii8", FORM_ASCII, NULL},
    {"BCDString", FORM_BCD, NULL},
    {"Bcd1", FORM_BCD, NULL},
    {"Bcd2", FORM_BCD, NULL},
    {"CalibrationPurpose", FORM_CODE, calibration_purpose_names},
    {"CardActivityRing", FORM_ACTIVITY_RING, NULL},
    {"CardApprovalNumber", FORM_ASCII, NULL},
    {"CardConsecutiveIndex", FORM_ASCII, NULL},
    {"CardNumber", FORM_ASCII, NULL},
    {"CardRenewalIndex", FORM_ASCII, NULL},
    {"CardReplacementIndex", FORM_ASCII, NULL},
    {"CardSlotNumber", FORM_CODE, slot_names},
    {"CardSlotsStatus", FORM_SLOTS, NULL},
    {"CompanyActivityType", FORM_CODE, company_activity_names},
    {"ControlType", FORM_CONTROL_TYPE, NULL},
    {"CurrentDateTime", FORM_TIME, NULL},
    {"DailyPresenceCounter", FORM_BCD_COUNTER, NULL},
    {"DateOfDayDownloaded", FORM_TIME, NULL},
    {"Datef", FORM_DATE, NULL},
    {"Distance", FORM_MEASURE, NULL},
    {"EntryTypeDailyWorkPeriod", FORM_CODE, entry_type_names},
    {"EquipmentType", FORM_CODE, equipment_names},
    {"EventFaultRecordPurpose", FORM_CODE, record_purpose_names},
    {"EventFaultType", FORM_CODE, event_names},
    {"Flag", FORM_FLAG, NULL},
    {"FullCardNumber", FORM_CARD_NUMBER, NULL},
    {"FullCardNumberAndGeneration", FORM_CARD_NUMBER, NULL},
    {"InternalGNSSReceiver", FORM_FLAG, NULL},
    {"Language", FORM_ASCII, NULL},
    {"LastCardDownload", FORM_TIME, NULL},
    {"Latitude", FORM_LATITUDE, NULL},
    {"LoadType", FORM_CODE, load_type_names},
    {"Longitude", FORM_LONGITUDE, NULL},
    {"ManualInputFlag", FORM_CODE, manual_input_names},
    {"ManufacturerCode", FORM_CODE, manufacturer_names},
    {"Name", FORM_CODED_TEXT, NULL},
    {"NationAlpha", FORM_ASCII, NULL},
    {"NationNumeric", FORM_CODE, nation_names},
    {"OdometerShort", FORM_MEASURE, NULL},
    {"OdometerValueMidnight", FORM_MEASURE, NULL},
    {"OperationType", FORM_CODE, operation_names},
    {"PositionAuthenticationStatus", FORM_CODE, authentication_names},
    {"RegionAlpha", FORM_ASCII, NULL},
    {"RegionNumeric", FORM_CODE, region_names},
    {"SensorApprovalNumber", FORM_ASCII, NULL},
    {"SensorExternalGNSSApprovalNumber", FORM_ASCII, NULL},
    {"SensorExternalGNSSOSIdentifier", FORM_ASCII, NULL},
    {"SensorExternalGNSSSCIdentifier", FORM_ASCII, NULL},
    {"SensorGNSSCouplingDate", FORM_TIME, NULL},
    {"SensorOSIdentifier", FORM_ASCII, NULL},
    {"SensorPairingDate", FORM_TIME, NULL},
    {"SensorSCIdentifier", FORM_ASCII, NULL},
    {"SpecificConditionType", FORM_CODE, condition_names},
    {"SpeedsPerSecond", FORM_SPEEDS, NULL},
    {"TimeReal", FORM_TIME, NULL},
    {"TyreSize", FORM_ASCII, NULL},
    {"VehicleIdentificationNumber", FORM_ASCII, NULL},
    {"VehicleRegistrationNumber", FORM_CODED_TEXT, NULL},
    {"VuAbility", FORM_CODE, ability_names},
    {"VuApprovalNumber", FORM_ASCII, NULL},
    {"VuDataBlockCounter", FORM_BCD_COUNTER, NULL},
    {"VuDigitalMapVersion", FORM_ASCII, NULL},
    {"VuManufacturerAddress", FORM_CODED_TEXT, NULL},
    {"VuManufacturerName", FORM_CODED_TEXT, NULL},
    {"VuManufacturingDate", FORM_TIME, NULL},
    {"VuPartNumber", FORM_ASCII, NULL},
    {"VuRtcTime", FORM_TIME, NULL},
    {"VuSoftInstallationDate", FORM_TIME, NULL},
    {"VuSoftwareVersion", FORM_ASCII, NULL},
    {"WorkshopCardPIN", FORM_ASCII, NULL},
};

static int by_name(const void *name, const void *meaning)
{
    return strcmp(name, ((const struct meaning *)meaning)->name);
}

void type_set_meaning(tacho_type *type)
{
    const struct meaning *meaning =
        bsearch(type->name, meanings, COUNT_OF(meanings), sizeof meanings[0], by_name);
    if (meaning != NULL) {
        type->form = meaning->form;
        type->codes = meaning->codes;
    }
}
