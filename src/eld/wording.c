/* Words for codes and times. */
#include "eld/wording.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/json.h"

static const char *named(const char *codes, char code, const char *const *names)
{
    const char *found = code == '\0' ? NULL : strchr(codes, code);
    return found == NULL ? NULL : names[found - codes];
}

#define NAMED(codes, code, ...) named(codes, code, (const char *const[]){__VA_ARGS__})

static char type_of(const eld_row *row)
{
    static const char implied[ELD_NO_KIND] = {
        [ELD_CERTIFICATION] = '4', [ELD_LOGIN] = '5', [ELD_ENGINE] = '6', [ELD_FAULT] = '7'};
    return (char)(eld_is_event(row) ? row->type : implied[row->kind]);
}

const char *eld_meaning(const eld_row *row)
{
    switch (type_of(row)) {
    case TYPE_DUTY_STATUS:
        return NAMED("1234", row->code, "Off duty", "Sleeper berth", "Driving", "On duty");
    case TYPE_INTERMEDIATE:
        return NAMED("12", row->code, "Intermediate log", "Intermediate log");
    case TYPE_INDICATION:
        return NAMED("012", row->code, "PC or YM cleared", "Personal conveyance", "Yard move");
    case '4':
        return row->code < '1' || row->code > '9' ? NULL
               : row->code == '1'                 ? "Certification"
                                                  : "Recertification";
    case '5':
        return NAMED("12", row->code, "Login", "Logout");
    case '6':
        return NAMED("1234", row->code, "Power-up", "Power-up", "Shut-down", "Shut-down");
    case '7':
        return NAMED("1234", row->code, "Malfunction", "Malfunction cleared", "Diagnostic",
                     "Diagnostic cleared");
    default:
        return NULL;
    }
}

const char *eld_fault_name(const eld_row *row)
{
    const char *name = NAMED("PETLRSO123456", eld_text(row, FIELD_FAULT_CODE)[0], "power",
                             "engine synchronization", "timing", "positioning", "data recording",
                             "data transfer", "other", "power", "engine synchronization",
                             "missing data", "data transfer", "unidentified driving", "other");
    return name == NULL ? "unknown" : name;
}

const char *eld_origin_name(const eld_row *row)
{
    return NAMED("1234", row->origin, "Auto", "Driver", "Carrier", "Assumed");
}

const char *eld_status_name(const eld_row *row)
{
    return NAMED("1234", row->status, "active", "replaced", "requested", "rejected");
}

const char *eld_duty_name(const tacho_period *period)
{
    return period->activity == TACHO_DRIVING            ? "driving"
           : period->activity == TACHO_UNKNOWN          ? "unknown"
           : period->activity != TACHO_REST             ? "on-duty"
           : (period->flags & TACHO_SLEEPER_BERTH) != 0 ? "sleeper"
                                                        : "off-duty";
}

time_text eld_format_clock(tacho_time seconds)
{
    time_text clock;
    tacho_time minutes = (seconds - day_of(seconds)) / MINUTE;
    snprintf(clock.text, sizeof clock.text, "%02d:%02d", (int)(minutes / 60), (int)(minutes % 60));
    return clock;
}

time_text eld_format_iso(tacho_time utc, int32_t utc_offset)
{
    time_text iso = format_iso(utc + utc_offset);
    char *zone = iso.text + ISO_TIME_LENGTH - 1;
    *zone = '\0';
    if (utc_offset != 0) {
        snprintf(zone, sizeof "+00:00", "%c%s", utc_offset < 0 ? '-' : '+',
                 eld_format_clock(abs(utc_offset)).text);
    }
    return iso;
}

void eld_put_time(byte_buffer *json, const char *key, tacho_time utc, int32_t utc_offset)
{
    json_put_string(json, key, utc == TACHO_NO_TIME ? NULL : eld_format_iso(utc, utc_offset).text);
}
