/* Whose download a file is. */
#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "ddd/believable.h"

static const char *kept_text(tacho_file *file, tacho_value value)
{
    return arena_text(&file->arena, known_text(value).text);
}

static void summarise_card(tacho_file *file, tacho_summary *summary)
{
    file_block *block = file_best_block(file, EF_IDENTIFICATION);
    if (block != NULL && block->card_file != NULL) {
        tacho_value card = block_record(file, block, "CardIdentification");
        tacho_value holder = block_record(file, block, block->card_file->types[1]);
        summary->nation = nation_alpha(number_at(card, "cardIssuingMemberState"));
        summary->card_number = kept_text(file, tacho_value_at(card, "cardNumber"));
        summary->card_issued = time_at(card, "cardIssueDate");
        summary->card_expires = time_at(card, "cardExpiryDate");
        summary->surname = kept_text(file, tacho_value_at(holder, "cardHolderName.holderSurname"));
        summary->first_names =
            kept_text(file, tacho_value_at(holder, "cardHolderName.holderFirstNames"));
        /* The other cards' holders begin with the name of their company, workshop or body. */
        summary->organisation = kept_text(file, tacho_value_item(holder, 0));
    }
    summary->previous_download = tacho_value_time(
        block_record(file, file_best_block(file, EF_DRIVER_DOWNLOAD), "LastCardDownload"));
}

static void summarise_overview(tacho_file *file, tacho_summary *summary)
{
    file_block *overview = file_best_block(file, TRANSFER_OVERVIEW);
    tacho_value plate = block_record(file, overview, "VehicleRegistrationIdentification");
    summary->nation = nation_alpha(number_at(plate, "vehicleRegistrationNation"));
    summary->registration =
        kept_text(file, tacho_value_exists(plate)
                            ? tacho_value_at(plate, "vehicleRegistrationNumber")
                            : block_record(file, overview, "VehicleRegistrationNumber"));
    summary->vin = kept_text(file, block_record(file, overview, "VehicleIdentificationNumber"));
    summary->downloaded = tacho_value_time(block_record(file, overview, "CurrentDateTime"));
    tacho_value period = block_record(file, overview, "VuDownloadablePeriod");
    summary->downloadable_from = time_at(period, "minDownloadableTime");
    summary->downloadable_to = time_at(period, "maxDownloadableTime");
    summary->previous_download =
        time_at(block_record(file, overview, "VuDownloadActivityData"), "downloadingTime");
    tacho_value locks = block_records(file, overview, "VuCompanyLocksRecord");
    tacho_time latest = TACHO_NO_TIME;
    for (size_t i = 0; i < tacho_value_count(locks); i++) {
        tacho_value lock = tacho_value_item(locks, i);
        if (time_at(lock, "lockInTime") >= latest) {
            latest = time_at(lock, "lockInTime");
            summary->organisation = kept_text(file, tacho_value_at(lock, "companyName"));
        }
    }
}

static void summarise_technical_data(tacho_file *file, tacho_summary *summary)
{
    file_block *technical = file_best_block(file, TRANSFER_TECHNICAL);
    summary->manufacturer =
        kept_text(file, tacho_value_at(block_record(file, technical, "VuIdentification"),
                                       "vuManufacturerName"));
    tacho_value calibrations = block_records(file, technical, "VuCalibrationRecord");
    tacho_time latest = TACHO_NO_TIME;
    for (size_t i = 0; i < tacho_value_count(calibrations); i++) {
        tacho_value calibration = tacho_value_item(calibrations, i);
        tacho_time made = time_at(calibration, "newTimeValue");
        made = made == TACHO_NO_TIME ? time_at(calibration, "oldTimeValue") : made;
        tacho_time next = next_calibration_of(calibration);
        if (next != TACHO_NO_TIME && made >= latest) {
            latest = made;
            summary->next_calibration = next;
        }
        /* A version 1 overview gives the plate without its nation. */
        tacho_value plate = tacho_value_at(calibration, "vehicleRegistrationIdentification");
        if (summary->nation[0] == '\0' &&
            text_equal(kept_text(file, tacho_value_at(plate, "vehicleRegistrationNumber")),
                       summary->registration)) {
            summary->nation = nation_alpha(number_at(plate, "vehicleRegistrationNation"));
        }
    }
}

const tacho_summary *tacho_file_summary(tacho_file *file)
{
    tacho_summary *summary = &file->summary;
    if (file->summarised) {
        return summary;
    }
    file->summarised = true;
    *summary = (tacho_summary){.kind = file->kind, .generation = file->generation};
    summary->nation = summary->organisation = summary->card_number = summary->surname = "";
    summary->first_names = summary->vin = summary->registration = summary->manufacturer = "";
    day_list days = file_days(file);
    file->arena.failed |= days.failed;
    summary->days = days.count;
    if (days.count > 0) {
        summary->first_day = days.items[0];
        summary->last_day = days.items[days.count - 1];
    }
    free(days.items);
    if (file->is_unit) {
        summarise_overview(file, summary);
        summarise_technical_data(file, summary);
    } else {
        summarise_card(file, summary);
    }
    summary_leave_out_stray_days(file, summary);
    return summary;
}

static tacho_text subject_of(const char *prefix, const char *identifier)
{
    byte_buffer key = {0};
    buffer_printf(&key, "%s%s", prefix, prefix[0] == '\0' ? "" : "-");
    size_t start = key.size;
    buffer_file_name_part(&key, identifier);
    tacho_text subject;
    TEXT_COPY(subject.text, key.size == start ? "" : buffer_string(&key));
    buffer_free(&key);
    return subject;
}

tacho_text card_subject(const char *nation, const char *card_number)
{
    char holder[CARD_HOLDER_LENGTH + 1];
    TEXT_COPY(holder, card_number);
    return subject_of(nation, holder);
}

tacho_text summary_subject(const tacho_summary *summary)
{
    if (summary->kind != TACHO_VEHICLE_UNIT) {
        return card_subject(summary->nation, summary->card_number);
    }
    /* Until it is calibrated, a unit has question marks for a VIN. */
    tacho_text subject = subject_of("", summary->vin);
    return subject.text[0] != '\0' ? subject : subject_of("plate", summary->registration);
}

tacho_text summary_title(const tacho_summary *summary)
{
    char name[256];
    snprintf(name, sizeof name, "%s%s%s", summary->surname,
             summary->surname[0] != '\0' && summary->first_names[0] != '\0' ? ", " : "",
             summary->first_names);
    const char *const choices[] = {name,
                                   summary->registration,
                                   summary->vin,
                                   summary->organisation,
                                   summary->card_number,
                                   "unidentified"};
    size_t choice = 0;
    while (choices[choice][0] == '\0') {
        choice++;
    }
    tacho_text title;
    TEXT_COPY(title.text, choices[choice]);
    return title;
}
