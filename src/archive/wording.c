/* The archive's answers in words and in JSON, the same for the command line and the office page. */
#include <stdlib.h>

#include "archive/archive.h"
#include "archive/logs.h"
#include "base/json.h"
#include "base/text.h"
#include "ddd/believable.h"
#include "text/local_forms.h"

static const char *const datings[][2] = {
    [TACHO_DATED_BY_RECORDS] = {"records", TR_LATER("its last recorded day")},
    [TACHO_DATED_BY_UNIT] = {"unit", TR_LATER("the unit's clock")},
    [TACHO_DATED_BY_NAME] = {"name", TR_LATER("the file's name")},
    [TACHO_DATED_BY_CARD] = {"card", TR_LATER("the card's note of its last download")},
    [TACHO_DATED_BY_TACHO] = {"tacho", TR_LATER("tacho's own download")}};

const char *dating_in_words(tacho_dating dating)
{
    return tr(datings[dating][1]);
}

const char *doubt_in_words(const tacho_archived_file *file)
{
    return file->counts      ? tr("only what verifies in it is used")
           : is_usable(file) ? tr("it is used all the same")
                             : tr("it is left out");
}

void archived_file_write_json_members(const tacho_archived_file *file, byte_buffer *json)
{
    if (file->is_log) {
        log_write_json_members(file, json);
        return;
    }
    json_put_string(json, "sha256", file->sha256);
    json_put_string(json, "path", file->path);
    json_put_string(json, "kind", tacho_kind_name(file->kind));
    json_put_string(json, "generation", tacho_generation_name(file->generation));
    json_put_string(json, "verdict", tacho_verdict_name(file->verdict));
    json_put_text(json, "reason", tr_again(file->reason).text);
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
    static const char *const words[] = {
        TR_LATER("Download the card"), TR_LATER("Download the unit"), TR_LATER("Renew the card"),
        TR_LATER("Have it calibrated"), TR_LATER("Card never downloaded")};
    if (duty->withheld &&
        (duty->kind == TACHO_FIRST_DOWNLOAD || duty->kind == TACHO_DOWNLOAD_UNIT)) {
        return tr("Unit withholds days");
    }
    if (duty->kind != TACHO_FIRST_DOWNLOAD) {
        return tr(words[duty->kind]);
    }
    /* Only what has no file at all has a last sighting. */
    return duty->last == TACHO_NO_TIME ? tr("No authentic download")
           : duty->of_vehicle          ? tr("Unit never downloaded")
                                       : tr(words[duty->kind]);
}

tacho_text duty_timing(const tacho_duty *duty, tacho_time today)
{
    int days = (int)((duty->day - day_of(today)) / DAY);
    size_t count = (size_t)abs(days);
    phrase_text words = days < 0
                            ? phrase(tr_count("%zu day overdue", "%zu days overdue", count), count)
                            : phrase(tr_count("due in %zu day", "due in %zu days", count), count);
    tacho_text timing;
    TEXT_COPY(timing.text, days == 0 ? tr("due today") : words.text);
    return timing;
}

static phrase_text withheld_in_words(const tacho_gap *gap)
{
    size_t days = (size_t)gap->amount;
    time_text last = show_day(gap->last_day);
    phrase_text what =
        gap->lock[0] == '\0'
            ? phrase(tr_count("the unit withheld the %zu day to %s.",
                              "the unit withheld the %zu days to %s.", days),
                     days, last.text)
            : phrase(tr_count("the unit withheld the %zu day to %s, under the lock of %s.",
                              "the unit withheld the %zu days to %s, under the lock of %s.", days),
                     days, last.text, lock_in_words(gap->lock));
    return phrase("%s %s", what.text, tr(WITHHELD_CURE));
}

static phrase_text gap_phrase(const tacho_gap *gap)
{
    size_t days = (size_t)gap->amount;
    if (gap->withheld) {
        return withheld_in_words(gap);
    }
    if (gap->of_logs) {
        return days == 1 ? phrase("%s", tr("no US log has all of this day"))
                         : phrase(tr_count("no US log has all of the %zu day to %s",
                                           "no US log has all of the %zu days to %s", days),
                                  days, show_day(gap->last_day).text);
    }
    if (gap->kind == TACHO_ODOMETER_JUMP) {
        return phrase(tr("the odometer moves by %+d km, which the driving does not explain"),
                      gap->amount);
    }
    if (gap->kind == TACHO_DRIVING_WITHOUT_CARD) {
        return phrase(tr("driven for %s without a card"), show_duration(gap->amount).text);
    }
    return days == 1 ? phrase("%s", tr("no download covers this day"))
                     : phrase(tr_count("no download covers the %zu day to %s",
                                       "no download covers the %zu days to %s", days),
                              days, show_day(gap->last_day).text);
}

gap_words gap_in_words(const tacho_gap *gap)
{
    gap_words words;
    TEXT_COPY(words.text, gap_phrase(gap).text);
    return words;
}
