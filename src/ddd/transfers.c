#include "ddd/transfers.h"

static const struct transfer {
    const char *name;
    const char *type_g1;
    uint8_t arrays_v1[12];
    uint8_t arrays_v2[12];
    uint8_t first_signed_array;
} transfers[] = {
    [TRANSFER_VERSION] = {"DownloadInterfaceVersion", "DownloadInterfaceVersion", {0}, {0}, 0},
    [TRANSFER_OVERVIEW] = {"Overview",
                           "VuOverviewTransfer",
                           {0x04, 0x0F, 0x0A, 0x0B, 0x03, 0x13, 0x02, 0x14, 0x10, 0x11, 0x08},
                           {0x04, 0x0F, 0x0A, 0x24, 0x03, 0x13, 0x02, 0x14, 0x10, 0x11, 0x08},
                           0x0A},
    [TRANSFER_ACTIVITIES] = {"Activities",
                             "VuActivitiesTransfer",
                             {0x06, 0x05, 0x0D, 0x01, 0x1C, 0x16, 0x09, 0x08},
                             {0x06, 0x05, 0x0D, 0x01, 0x1C, 0x16, 0x09, 0x22, 0x23, 0x08},
                             0x06},
    [TRANSFER_EVENTS] = {"EventsAndFaults",
                         "VuEventsAndFaultsTransfer",
                         {0x18, 0x15, 0x1A, 0x1B, 0x1E, 0x08},
                         {0x18, 0x15, 0x1A, 0x1B, 0x1E, 0x08},
                         0x18},
    [TRANSFER_SPEED] =
        {"DetailedSpeed", "VuDetailedSpeedTransfer", {0x12, 0x08}, {0x12, 0x08}, 0x12},
    [TRANSFER_TECHNICAL] = {"TechnicalData",
                            "VuTechnicalDataTransfer",
                            {0x19, 0x20, 0x21, 0x0C, 0x0E, 0x17, 0x1F, 0x08},
                            {0x19, 0x20, 0x21, 0x0C, 0x0E, 0x17, 0x1F, 0x08},
                            0x19},
    [TRANSFER_CARD] = {"Card", NULL, {0}, {0}, 0},
    [TRANSFER_UNKNOWN] = {"Unknown", NULL, {0}, {0}, 0},
};

static const char *const array_names[] = {
    [0x01] = "VuActivityDailyRecordArray",
    [0x02] = "CardSlotsStatusRecordArray",
    [0x03] = "CurrentDateTimeRecordArray",
    [0x04] = "MemberStateCertificateRecordArray",
    [0x05] = "OdometerValueMidnightRecordArray",
    [0x06] = "DateOfDayDownloadedRecordArray",
    [0x08] = "SignatureRecordArray",
    [0x09] = "VuSpecificConditionRecordArray",
    [0x0A] = "VehicleIdentificationNumberRecordArray",
    [0x0B] = "VehicleRegistrationNumberRecordArray",
    [0x0C] = "VuCalibrationRecordArray",
    [0x0D] = "VuCardIWRecordArray",
    [0x0E] = "VuCardRecordArray",
    [0x0F] = "VuCertificateRecordArray",
    [0x10] = "VuCompanyLocksRecordArray",
    [0x11] = "VuControlActivityRecordArray",
    [0x12] = "VuDetailedSpeedBlockRecordArray",
    [0x13] = "VuDownloadablePeriodRecordArray",
    [0x14] = "VuDownloadActivityDataRecordArray",
    [0x15] = "VuEventRecordArray",
    [0x16] = "VuGNSSADRecordArray",
    [0x17] = "VuITSConsentRecordArray",
    [0x18] = "VuFaultRecordArray",
    [0x19] = "VuIdentificationRecordArray",
    [0x1A] = "VuOverSpeedingControlDataRecordArray",
    [0x1B] = "VuOverSpeedingEventRecordArray",
    [0x1C] = "VuPlaceDailyWorkPeriodRecordArray",
    [0x1E] = "VuTimeAdjustmentRecordArray",
    [0x1F] = "VuPowerSupplyInterruptionRecordArray",
    [0x20] = "VuSensorPairedRecordArray",
    [0x21] = "VuSensorExternalGNSSCoupledRecordArray",
    [0x22] = "VuBorderCrossingRecordArray",
    [0x23] = "VuLoadUnloadRecordArray",
    [0x24] = "VehicleRegistrationIdentificationRecordArray",
};

transfer_kind transfer_kind_of(unsigned trep)
{
    unsigned low = trep & 0x0F;
    bool of_generation_2 = (trep >> 4 == 2 || trep >> 4 == 3) && low >= TRANSFER_OVERVIEW &&
                           low <= TRANSFER_TECHNICAL && trep != 0x34;
    return trep <= TRANSFER_CARD || of_generation_2 ? (transfer_kind)low : TRANSFER_UNKNOWN;
}

tacho_generation transfer_generation_of(unsigned trep)
{
    if (trep == TRANSFER_VERSION || trep >> 4 == 3) {
        return TACHO_GENERATION_2_2;
    }
    return trep >> 4 == 2 ? TACHO_GENERATION_2_1 : TACHO_GENERATION_1;
}

uint8_t transfer_trep(transfer_kind kind, tacho_generation generation)
{
    if (kind == TRANSFER_VERSION || kind == TRANSFER_CARD || generation == TACHO_GENERATION_1) {
        return (uint8_t)kind;
    }
    /* DDP_011: detailed speed is 24 in both versions. */
    bool version_2 = generation == TACHO_GENERATION_2_2 && kind != TRANSFER_SPEED;
    return (uint8_t)((version_2 ? 0x30U : 0x20U) | kind);
}

const char *transfer_name(transfer_kind kind)
{
    return transfers[kind].name;
}

const tacho_type *transfer_type_g1(transfer_kind kind)
{
    const char *name = transfers[kind].type_g1;
    return name == NULL ? NULL : type_named(name, TACHO_GENERATION_1);
}

tacho_bytes transfer_arrays(transfer_kind kind, tacho_generation generation)
{
    const struct transfer *transfer = &transfers[kind];
    const uint8_t *arrays =
        generation == TACHO_GENERATION_2_2 ? transfer->arrays_v2 : transfer->arrays_v1;
    return bytes_of_text((const char *)arrays);
}

transfer_kind transfer_begun_by(unsigned record_type)
{
    for (transfer_kind kind = TRANSFER_OVERVIEW; kind <= TRANSFER_TECHNICAL; kind++) {
        if (transfers[kind].first_signed_array == record_type) {
            return kind;
        }
    }
    return TRANSFER_UNKNOWN;
}

record_array record_array_read(byte_cursor *cursor)
{
    record_array array = {.record_type = cursor_u8(cursor)};
    array.record_size = cursor_u16(cursor);
    array.count = cursor_u16(cursor);
    if (!cursor->overrun) {
        array.records = bytes_slice(cursor_rest(cursor), 0, array.record_size * array.count);
    }
    cursor_take(cursor, array.record_size * array.count);
    return array;
}

static const tacho_type *array_type_in(unsigned record_type, tacho_generation generation)
{
    bool known = record_type < COUNT_OF(array_names) && array_names[record_type] != NULL;
    return known ? type_named(array_names[record_type], generation) : NULL;
}

const tacho_type *record_array_type(unsigned record_type, size_t record_size)
{
    const tacho_type *type = array_type_in(record_type, TACHO_GENERATION_2_2);
    if (type != NULL && record_size < type->step) {
        type = array_type_in(record_type, TACHO_GENERATION_2_1);
    }
    return type != NULL && record_size >= type->step ? type : NULL;
}

tacho_value record_array_new(memory_arena *arena, unsigned record_type, tacho_generation generation)
{
    tacho_value array = value_new(arena, array_type_in(record_type, generation));
    set_number_at(array, "recordType", record_type);
    set_number_at(array, "recordSize", array.type == NULL ? 0 : (int64_t)array.type->step);
    return array;
}
