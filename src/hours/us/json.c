/* Violations and what is left, as JSON. */
#include "base/json.h"
#include "eld/wording.h"
#include "hours/us/check.h"

static void put_time(const tacho_us_hours *hours, byte_buffer *json, const char *key,
                     tacho_time time)
{
    eld_put_time(json, key, time, us_utc_offset(&hours->options, time));
}

void us_write_violation(const tacho_us_hours *hours, const tacho_us_violation *found,
                        byte_buffer *json)
{
    json_put_string(json, "rule", found->rule);
    put_time(hours, json, "start", found->span.start);
    put_time(hours, json, "end", found->span.end);
    json_put_number(json, "excessMinutes", found->excess / MINUTE);
    json_put_number(json, "limitMinutes", found->limit / MINUTE);
    json_put_string(json, "severity", found->severity);
    json_put_string(json, "article", found->article);
    json_put_string(json, "explanation", found->explanation);
    json_put_string(json, "doubt", found->doubt);
}

void us_write_remaining(const tacho_us_hours *hours, byte_buffer *json)
{
    const tacho_us_remaining *left = &hours->left;
    put_time(hours, json, "asOf", left->as_of);
    json_put_number(json, "drivingNowMinutes", left->driving_now / MINUTE);
    json_put_number(json, "drivingMinutes", left->driving / MINUTE);
    json_put_number(json, "dutyMinutes", left->duty / MINUTE);
    if (left->before_break < 0) {
        json_put_null(json, "drivingBeforeBreakMinutes");
    } else {
        json_put_number(json, "drivingBeforeBreakMinutes", left->before_break / MINUTE);
    }
    json_put_number(json, "cycleMinutes", left->cycle / MINUTE);
    json_put_number(json, "regainedNextDayMinutes", left->regained_next_day / MINUTE);
    put_time(hours, json, "cycleKnownFrom", left->cycle_known_from);
}

tacho_status tacho_us_hours_json(const tacho_us_hours *hours, char **json, tacho_error *error)
{
    byte_buffer text = {0};
    json_open_object(&text, NULL);
    json_open_array(&text, "violations");
    for (size_t i = 0; i < hours->violations.count; i++) {
        json_open_object(&text, NULL);
        us_write_violation(hours, &hours->violations.items[i], &text);
        json_close_object(&text);
    }
    json_close_array(&text);
    json_open_object(&text, "remaining");
    us_write_remaining(hours, &text);
    json_close_object(&text);
    json_close_line(&text);
    *json = buffer_release(&text);
    return *json == NULL ? error_no_memory(error) : TACHO_OK;
}
