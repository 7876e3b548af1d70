#include "ddd/card_files.h"

#define DRIVER KIND_BIT(TACHO_DRIVER_CARD)
#define WORKSHOP KIND_BIT(TACHO_WORKSHOP_CARD)
#define CONTROL KIND_BIT(TACHO_CONTROL_CARD)
#define COMPANY KIND_BIT(TACHO_COMPANY_CARD)
#define SIGNING (DRIVER | WORKSHOP)
#define ALL (SIGNING | CONTROL | COMPANY)
#define G1 TACHO_GENERATION_1
#define V1 TACHO_GENERATION_2_1
#define V2 TACHO_GENERATION_2_2

/* clang-format off */
const card_file card_files[] = {
    {EF_ICC, 0, true, CARD_FILE_COMMON, ALL, 0, G1, V2,
     "ICC", {"CardIccIdentification"}, NULL, 0},
    {EF_IC, 0, true, CARD_FILE_COMMON, ALL, 0, G1, V2,
     "IC", {"CardChipIdentification"}, NULL, 0},
    {EF_APPLICATION, 1, true, CARD_FILE_SIGNED, DRIVER, DRIVER, G1, V2,
     "Application_Identification", {"DriverCardApplicationIdentification"}, NULL, 0},
    {EF_APPLICATION, 1, true, CARD_FILE_SIGNED, WORKSHOP, WORKSHOP, G1, V2,
     "Application_Identification", {"WorkshopCardApplicationIdentification"}, NULL, 0},
    {EF_APPLICATION, 1, true, CARD_FILE_SIGNED, CONTROL, CONTROL, G1, V2,
     "Application_Identification", {"ControlCardApplicationIdentification"}, NULL, 0},
    {EF_APPLICATION, 1, true, CARD_FILE_SIGNED, COMPANY, COMPANY, G1, V2,
     "Application_Identification", {"CompanyCardApplicationIdentification"}, NULL, 0},
    {EF_CARD_CERTIFICATE, 0, true, CARD_FILE_CERTIFICATE, ALL, ALL, G1, G1,
     "Card_Certificate", {"CardCertificate"}, NULL, 0},
    {EF_CARD_CERTIFICATE, 2, false, CARD_FILE_CERTIFICATE, ALL, 0, V1, V2,
     "CardMA_Certificate", {"CardMACertificate"}, NULL, 0},
    {EF_SIGN_CERTIFICATE, 3, true, CARD_FILE_CERTIFICATE, SIGNING, SIGNING, V1, V2,
     "CardSignCertificate", {"CardSignCertificate"}, NULL, 0},
    {EF_CA_CERTIFICATE, 4, true, CARD_FILE_CERTIFICATE, ALL, ALL, G1, V2,
     "CA_Certificate", {"MemberStateCertificate"}, NULL, 0},
    {EF_LINK_CERTIFICATE, 5, true, CARD_FILE_CERTIFICATE, ALL, 0, V1, V2,
     "Link_Certificate", {"LinkCertificate"}, NULL, 0},
    {EF_IDENTIFICATION, 6, true, CARD_FILE_SIGNED, DRIVER, DRIVER, G1, V2,
     "Identification", {"CardIdentification", "DriverCardHolderIdentification"}, NULL, 0},
    {EF_IDENTIFICATION, 6, true, CARD_FILE_SIGNED, WORKSHOP, WORKSHOP, G1, V2,
     "Identification", {"CardIdentification", "WorkshopCardHolderIdentification"}, NULL, 0},
    {EF_IDENTIFICATION, 6, true, CARD_FILE_SIGNED, CONTROL, CONTROL, G1, V2,
     "Identification", {"CardIdentification", "ControlCardHolderIdentification"}, NULL, 0},
    {EF_IDENTIFICATION, 6, true, CARD_FILE_SIGNED, COMPANY, COMPANY, G1, V2,
     "Identification", {"CardIdentification", "CompanyCardHolderIdentification"}, NULL, 0},
    {EF_DRIVER_DOWNLOAD, 7, false, CARD_FILE_SIGNED, DRIVER, 0, G1, V2,
     "Card_Download", {"LastCardDownload"}, NULL, 0},
    {EF_WORKSHOP_DOWNLOAD, 7, false, CARD_FILE_SIGNED, WORKSHOP, 0, G1, V2,
     "Card_Download", {"NoOfCalibrationsSinceDownload"}, NULL, 0},
    {EF_LICENCE, 10, true, CARD_FILE_SIGNED, DRIVER, 0, G1, V2,
     "Driving_Licence_Info", {"CardDrivingLicenceInformation"}, NULL, 0},
    {EF_CALIBRATION, 10, true, CARD_FILE_SIGNED, WORKSHOP, 0, G1, V2,
     "Calibration", {"WorkshopCardCalibrationData"}, "noOfCalibrationRecords", 0},
    {EF_EVENTS, 12, true, CARD_FILE_SIGNED, SIGNING, DRIVER, G1, V2,
     "Events_Data", {"CardEventData"}, "noOfEventsPerType", 0},
    {EF_FAULTS, 13, true, CARD_FILE_SIGNED, SIGNING, DRIVER, G1, V2,
     "Faults_Data", {"CardFaultData"}, "noOfFaultsPerType", 0},
    {EF_ACTIVITY, 14, true, CARD_FILE_SIGNED, SIGNING, DRIVER, G1, V2,
     "Driver_Activity_Data", {"CardDriverActivity"}, "activityStructureLength", 0},
    {EF_VEHICLES, 15, true, CARD_FILE_SIGNED, SIGNING, DRIVER, G1, V2,
     "Vehicles_Used", {"CardVehiclesUsed"}, "noOfCardVehicleRecords", 0},
    {EF_PLACES, 16, true, CARD_FILE_SIGNED, SIGNING, DRIVER, G1, V2,
     "Places", {"CardPlaceDailyWorkPeriod"}, "noOfCardPlaceRecords", 0},
    {EF_CURRENT_USAGE, 17, true, CARD_FILE_SIGNED, SIGNING, 0, G1, V2,
     "Current_Usage", {"CardCurrentUse"}, NULL, 0},
    {EF_CONTROL_ACTIVITY, 18, true, CARD_FILE_SIGNED, SIGNING, DRIVER, G1, V2,
     "Control_Activity_Data", {"CardControlActivityDataRecord"}, NULL, 0},
    {EF_CONDITIONS, 0, true, CARD_FILE_SIGNED, DRIVER, DRIVER, G1, G1,
     "Specific_Conditions", {"SpecificConditions"}, NULL, 56},
    {EF_CONDITIONS, 0, true, CARD_FILE_SIGNED, WORKSHOP, 0, G1, G1,
     "Specific_Conditions", {"SpecificConditions"}, NULL, 2},
    {EF_CONDITIONS, 19, true, CARD_FILE_SIGNED, SIGNING, DRIVER, V1, V2,
     "Specific_Conditions", {"SpecificConditions"}, "noOfSpecificConditionRecords", 0},
    {EF_UNITS_USED, 20, true, CARD_FILE_SIGNED, SIGNING, DRIVER, V1, V2,
     "VehicleUnits_Used", {"CardVehicleUnitsUsed"}, "noOfCardVehicleUnitRecords", 0},
    {EF_GNSS_PLACES, 21, true, CARD_FILE_SIGNED, SIGNING, DRIVER, V1, V2,
     "GNSS_Places", {"GNSSAccumulatedDriving"}, "noOfGNSSADRecords", 0},
    {EF_CONTROLLER_ACTIVITY, 14, true, CARD_FILE_SIGNED, CONTROL, 0, G1, V2,
     "Controller_Activity_Data", {"ControlCardControlActivityData"}, "noOfControlActivityRecords", 0},
    {EF_COMPANY_ACTIVITY, 14, true, CARD_FILE_SIGNED, COMPANY, 0, G1, V2,
     "Company_Activity_Data", {"CompanyActivityData"}, "noOfCompanyActivityRecords", 0},
    {EF_APPLICATION_V2, 22, true, CARD_FILE_SIGNED, DRIVER, DRIVER, V2, V2,
     "Application_Identification_V2", {"DriverCardApplicationIdentificationV2"}, NULL, 0},
    {EF_APPLICATION_V2, 22, true, CARD_FILE_SIGNED, WORKSHOP, WORKSHOP, V2, V2,
     "Application_Identification_V2", {"WorkshopCardApplicationIdentificationV2"}, NULL, 0},
    {EF_APPLICATION_V2, 22, true, CARD_FILE_SIGNED, CONTROL, CONTROL, V2, V2,
     "Application_Identification_V2", {"ControlCardApplicationIdentificationV2"}, NULL, 0},
    {EF_APPLICATION_V2, 22, true, CARD_FILE_SIGNED, COMPANY, COMPANY, V2, V2,
     "Application_Identification_V2", {"CompanyCardApplicationIdentificationV2"}, NULL, 0},
    {EF_PLACES_AUTHENTICATION, 23, true, CARD_FILE_SIGNED, SIGNING, DRIVER, V2, V2,
     "Places_Authentication", {"CardPlaceAuthDailyWorkPeriod"}, "noOfCardPlaceRecords", 0},
    {EF_GNSS_AUTHENTICATION, 24, true, CARD_FILE_SIGNED, SIGNING, DRIVER, V2, V2,
     "GNSS_Places_Authentication", {"GNSSAuthAccumulatedDriving"}, "noOfGNSSADRecords", 0},
    {EF_BORDER_CROSSINGS, 25, true, CARD_FILE_SIGNED, SIGNING, DRIVER, V2, V2,
     "Border_Crossings", {"CardBorderCrossings"}, "noOfBorderCrossingRecords", 0},
    {EF_LOAD_OPERATIONS, 26, true, CARD_FILE_SIGNED, SIGNING, DRIVER, V2, V2,
     "Load_Unload_Operations", {"CardLoadUnloadOperations"}, "noOfLoadUnloadRecords", 0},
    {EF_LOAD_TYPES, 27, true, CARD_FILE_SIGNED, SIGNING, DRIVER, V2, V2,
     "Load_Type_Entries", {"CardLoadTypeEntries"}, "noOfLoadTypeEntryRecords", 0},
    {EF_CALIBRATION_ADDITIONS, 28, true, CARD_FILE_SIGNED, WORKSHOP, 0, V2, V2,
     "Calibration_Add_Data", {"WorkshopCardCalibrationAddData"}, "noOfCalibrationRecords", 0},
    /* Its read rule asks for secure messaging, which a plain reader cannot give. */
    {EF_UNIT_CONFIGURATION, 30, false, CARD_FILE_SIGNED, ALL, 0, V2, V2,
     "VU_Configuration", {"VuConfiguration"}, "vuConfigurationLengthRange", 0},
};
/* clang-format on */

const size_t card_file_count = COUNT_OF(card_files);

bool card_file_belongs(const card_file *file, tacho_kind kind, tacho_generation generation)
{
    bool in_generation =
        generation == TACHO_GENERATION_NONE
            ? file->role == CARD_FILE_COMMON
            : generation >= file->first_generation && generation <= file->last_generation;
    return in_generation && (kind == TACHO_KIND_UNKNOWN || (file->kinds & KIND_BIT(kind)) != 0);
}

bool card_file_is_downloaded(const card_file *file, tacho_kind kind, tacho_generation generation)
{
    return file->downloaded && card_file_belongs(file, kind, generation) &&
           (file->role == CARD_FILE_COMMON) == (generation == TACHO_GENERATION_NONE);
}

const card_file *card_file_find(unsigned id, tacho_kind kind, tacho_generation generation)
{
    for (size_t i = 0; i < card_file_count; i++) {
        if (card_files[i].id == id && card_file_belongs(&card_files[i], kind, generation)) {
            return &card_files[i];
        }
    }
    return NULL;
}

tacho_bytes card_application_id(tacho_generation generation)
{
    static const uint8_t tacho[] = {0xFF, 'T', 'A', 'C', 'H', 'O'};
    static const uint8_t smart[] = {0xFF, 'S', 'M', 'R', 'D', 'T'};
    return generation == G1 ? BYTES_OF(tacho) : BYTES_OF(smart);
}

bool card_file_records(const card_file *file, const card_capacity *capacity, size_t *count)
{
    *count = file->count;
    if (file->count_field == NULL) {
        return file->role != CARD_FILE_CERTIFICATE || capacity->generation == G1;
    }
    tacho_value field = tacho_value_at(capacity->application, file->count_field);
    if (!tacho_value_exists(field)) {
        field = tacho_value_at(capacity->application_v2, file->count_field);
    }
    *count = tacho_value_number(field);
    return tacho_value_exists(field);
}

static size_t size_with(const card_file *file, tacho_generation generation, size_t count)
{
    size_t size = 0;
    for (size_t i = 0; i < COUNT_OF(file->types) && file->types[i] != NULL; i++) {
        const tacho_type *type = type_named(file->types[i], generation);
        size += type->size + count * type->step;
    }
    return size;
}

size_t card_file_size(const card_file *file, const card_capacity *capacity)
{
    size_t count = 0;
    return card_file_records(file, capacity, &count) ? size_with(file, capacity->generation, count)
                                                     : 0;
}

bool card_file_may_have_size(const card_file *file, tacho_generation generation, size_t size)
{
    size_t least = size_with(file, generation, 0);
    size_t step = size_with(file, generation, 1) - least;
    return step == 0 ? size == least : size >= least && (size - least) % step == 0;
}

void card_object_write(byte_buffer *out, unsigned id, tacho_generation generation,
                       bool is_signature, tacho_bytes value)
{
    buffer_number(out, id, 2);
    buffer_byte(out, (generation > G1 ? TAG_GENERATION_2 : 0) | (is_signature ? TAG_SIGNATURE : 0));
    buffer_number(out, (uint32_t)value.size, 2);
    buffer_append(out, value);
}
