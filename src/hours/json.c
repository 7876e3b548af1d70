#include "hours/json.h"

#include "base/json.h"

void infringement_write_json_members(const tacho_infringement *found, byte_buffer *json)
{
    json_put_string(json, "rule", found->rule);
    json_put_time(json, "start", found->start);
    json_put_time(json, "end", found->end);
    json_put_number(json, "measuredMinutes", found->measured_minutes);
    json_put_number(json, "limitMinutes", found->limit_minutes);
    json_put_string(json, "severity", tacho_severity_name(found->severity));
    json_put_string(json, "article", found->article);
    json_put_string(json, "explanation", found->explanation);
}

void finding_write_json_members(const hours_finding *finding, byte_buffer *json)
{
    infringement_write_json_members(&finding->found, json);
    json_put_time(json, "chargedAt", finding->charged);
}

void allowance_write_json_members(const tacho_allowance *left, byte_buffer *json)
{
    json_put_time(json, "asOf", left->as_of);
    json_put_number(json, "drivingBeforeBreakMinutes", left->driving_before_break);
    json_put_number(json, "drivingTodayMinutes", left->driving_today);
    json_put_number(json, "drivingThisWeekMinutes", left->driving_this_week);
    json_put_number(json, "drivingThisFortnightMinutes", left->driving_this_fortnight);
    json_put_number(json, "extensionsThisWeek", left->extensions_this_week);
    json_put_number(json, "reducedDailyRests", left->reduced_daily_rests);
    json_put_time(json, "dailyRestDue", left->daily_rest_due);
    json_put_time(json, "weeklyRestDue", left->weekly_rest_due);
    json_put_number(json, "compensationOwedMinutes", left->compensation_owed);
    json_put_time(json, "compensationDue", left->compensation_due);
}
