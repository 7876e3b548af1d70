/* The archive's answers in words and in JSON, the same for the command line and the office page. */
#include <stdio.h>

#include "archive/archive.h"
#include "base/json.h"
#include "base/text.h"
#include "ddd/believable.h"

static const char *const datings[][2] = {
    [TACHO_DATED_BY_RECORDS] = {"records", "its last recorded day"},
    [TACHO_DATED_BY_UNIT] = {"unit", "the unit's clock"},
    [TACHO_DATED_BY_NAME] = {"name", "the file's name"},
    [TACHO_DATED_BY_CARD] = {"card", "the card's note of its last download"},
    [TACHO_DATED_BY_TACHO] = {"tacho", "tacho's own download"}};

const char *dating_in_words(tacho_dating dating)
{
    return datings[dating][1];
}

const char *doubt_in_words(const tacho_archived_file *file)
{
    return file->counts      ? "only what verifies in it is used"
           : is_usable(file) ? "it is used all the same"
                             : "it is left out";
}

void archived_file_write_json_members(const tacho_archived_file *file, byte_buffer *json)
{
    json_put_string(json, "sha256", file->sha256);
    json_put_string(json, "path", file->path);
    json_put_string(json, "kind", tacho_kind_name(file->kind));
    json_put_string(json, "generation", tacho_generation_name(file->generation));
    json_put_string(json, "verdict", tacho_verdict_name(file->verdict));
    json_put_text(json, "reason", file->reason);
    json_put_text(json, "subject", file->subject);
    json_put_text(json, "name", file->name);
    json_put_text(json, file->kind == TACHO_VEHICLE_UNIT ? "vin" : "cardNumber", file->identifier);
    json_put_day(json, "firstDay", file->first_day);
    json_put_day(json, "lastDay", file->last_day);
    json_put_time(json, "downloaded", file->downloaded);
    json_put_number(json, "size", (int64_t)file->size);
    json_put_string(json, "datedBy", datings[file->dated_by][0]);
    json_put_bool(json, "counts", file->counts);
    json_put_text(json, "source", file->source);
    json_put_time(json, "arrived", file->arrived);
}

const char *intake_name(const tacho_intake_report *report)
{
    static const char *const names[] = {[TACHO_ADDED] = "added",
                                        [TACHO_DUPLICATE] = "duplicate",
                                        [TACHO_SKIPPED] = "skipped",
                                        [TACHO_INTAKE_FAILED] = "failed"};
    return report->outcome == TACHO_ADDED && is_quarantined(report->file) ? "quarantined"
                                                                          : names[report->outcome];
}

void intake_write_json_members(const tacho_intake_report *report, byte_buffer *json)
{
    json_put_string(json, "file", report->source);
    json_put_string(json, "outcome", intake_name(report));
    if (report->file != NULL) {
        archived_file_write_json_members(report->file, json);
    } else {
        json_put_string(json, "reason", report->reason);
    }
}

void duty_write_json_members(const tacho_duty *duty, tacho_time today, byte_buffer *json)
{
    static const char *const kinds[] = {[TACHO_DOWNLOAD_CARD] = "card-download",
                                        [TACHO_DOWNLOAD_UNIT] = "unit-download",
                                        [TACHO_RENEW_CARD] = "card-expiry",
                                        [TACHO_CALIBRATE] = "calibration",
                                        [TACHO_FIRST_DOWNLOAD] = "never-downloaded"};
    static const char *const urgencies[] = {
        [TACHO_NOT_YET_DUE] = "ok", [TACHO_DUE] = "due", [TACHO_OVERDUE] = "overdue"};
    json_put_string(json, "type", kinds[duty->kind]);
    json_put_string(json, "status", urgencies[duty->urgency]);
    json_put_day(json, "due", duty->day);
    json_put_number(json, "daysLeft", (duty->day - day_of(today)) / DAY);
    json_put_day(json, "last", duty->last);
    json_put_string(json, "of", duty->of_vehicle ? "vehicle" : "driver");
    json_put_string(json, "subject", duty->subject);
    json_put_string(json, "name", duty->name);
    json_put_string(json, "datedBy",
                    duty->kind == TACHO_FIRST_DOWNLOAD ? NULL : datings[duty->dated_by][0]);
    json_put_bool(json, "withheld", duty->withheld);
}

void gap_write_json_members(const tacho_gap *gap, byte_buffer *json)
{
    static const char *const kinds[] = {"missing-days", "odometer-jump", "driving-without-card"};
    static const char *const units[] = {"days", "km", "minutes"};
    json_put_string(json, "type", kinds[gap->kind]);
    json_put_day(json, "from", gap->first_day);
    json_put_day(json, "to", gap->last_day);
    json_put_number(json, units[gap->kind], gap->amount);
    json_put_string(json, "of", gap->of_vehicle ? "vehicle" : "driver");
    json_put_string(json, "subject", gap->subject);
    json_put_string(json, "name", gap->name);
    json_put_bool(json, "withheld", gap->withheld);
    json_put_text(json, "lock", gap->lock);
}

const char *duty_in_words(const tacho_duty *duty)
{
    static const char *const words[] = {"Download the card", "Download the unit", "Renew the card",
                                        "Have it calibrated", "Card never downloaded"};
    if (duty->withheld &&
        (duty->kind == TACHO_FIRST_DOWNLOAD || duty->kind == TACHO_DOWNLOAD_UNIT)) {
        return "Unit withholds days";
    }
    if (duty->kind != TACHO_FIRST_DOWNLOAD) {
        return words[duty->kind];
    }
    /* Only what has no file at all has a last sighting. */
    return duty->last == TACHO_NO_TIME ? "No authentic download"
           : duty->of_vehicle          ? "Unit never downloaded"
                                       : words[duty->kind];
}

tacho_text duty_timing(const tacho_duty *duty, tacho_time today)
{
    int days = (int)((duty->day - day_of(today)) / DAY);
    tacho_text timing = {"due today"};
    if (days < 0) {
        snprintf(timing.text, sizeof timing.text, "%d day%s overdue", -days, plural((size_t)-days));
    } else if (days > 0) {
        snprintf(timing.text, sizeof timing.text, "due in %d day%s", days, plural((size_t)days));
    }
    return timing;
}

gap_words gap_in_words(const tacho_gap *gap)
{
    gap_words words;
    if (gap->withheld) {
        snprintf(words.text, sizeof words.text,
                 "the unit withheld the %d day%s to %s%s%s. " WITHHELD_CURE, gap->amount,
                 plural((size_t)gap->amount), format_day(gap->last_day).text,
                 gap->lock[0] == '\0' ? "" : ", under the lock of ", gap->lock);
    } else if (gap->kind == TACHO_ODOMETER_JUMP) {
        snprintf(words.text, sizeof words.text,
                 "the odometer moves by %+d km, which the driving does not explain", gap->amount);
    } else if (gap->kind == TACHO_DRIVING_WITHOUT_CARD) {
        snprintf(words.text, sizeof words.text, "driven for %s without a card",
                 format_duration(gap->amount).text);
    } else if (gap->amount == 1) {
        TEXT_COPY(words.text, "no download covers this day");
    } else {
        snprintf(words.text, sizeof words.text, "no download covers the %d days to %s", gap->amount,
                 format_day(gap->last_day).text);
    }
    return words;
}
