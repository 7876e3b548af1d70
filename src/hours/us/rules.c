/* The limits that the options choose, the carrier's day, and a violation's words. */
#include "base/zone.h"
#include "hours/us/check.h"

static us_rules rules_of_alaska(const tacho_us_options *options)
{
    const char *article = options->passengers ? "395.1(h)(2)" : "395.1(h)(1)";
    bool is_long = options->cycle_days == 8;
    return (us_rules){
        .driving = {"driving-15", article, "of driving", 15 * HOUR},
        .duty = {"duty-20", article, "on duty", 20 * HOUR},
        .cycle = {is_long ? "cycle-80" : "cycle-70", article, NULL, (is_long ? 80 : 70) * HOUR}};
}

static us_rules usual_rules(const tacho_us_options *options)
{
    bool is_long = options->cycle_days == 8;
    us_rule cycle = {is_long ? "cycle-70" : "cycle-60",
                     options->passengers ? "395.5(b)" : "395.3(b)", NULL,
                     (is_long ? 70 : 60) * HOUR};
    if (options->passengers) {
        return (us_rules){.driving = {"driving-10", "395.5(a)(1)", "of driving", 10 * HOUR},
                          .duty = {"duty-15", "395.5(a)(2)", "on duty", 15 * HOUR},
                          .cycle = cycle};
    }
    return (us_rules){.driving = {"driving-11", "395.3(a)(3)(i)", "of driving", 11 * HOUR},
                      .duty = {"window-14", "395.3(a)(2)", "since coming on duty", 14 * HOUR},
                      .interruption = {"break-30", "395.3(a)(3)(ii)",
                                       "of driving without a break of 30 min",
                                       options->short_haul ? 0 : 8 * HOUR},
                      .cycle = cycle,
                      .duty_is_by_clock = true};
}

static const char *fault_in(const tacho_us_options *options)
{
    bool is_adverse = options->always_adverse || options->adverse_day_count > 0;
    if (options->cycle_days != 7 && options->cycle_days != 8) {
        return "a cycle has 7 or 8 days";
    }
    if (options->day_start < 0 || options->day_start >= DAY) {
        return "the day must start between 00:00 and 23:59";
    }
    if (options->sixteen_hour_day && (options->passengers || options->alaska)) {
        return "the 16-hour day is only for property, outside Alaska";
    }
    if (options->restart_24 && options->passengers) {
        return "there is no restart for passengers";
    }
    return is_adverse && options->alaska
               ? "in Alaska adverse conditions set no fixed limit, so none can be checked"
               : NULL;
}

tacho_status us_rules_choose(const tacho_us_options *options, us_rules *rules, tacho_error *error)
{
    if (fault_in(options) != NULL) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s", fault_in(options));
    }
    *rules = options->alaska ? rules_of_alaska(options) : usual_rules(options);
    rules->cycle.counted = options->cycle_days == 8 ? "on duty in 8 days" : "on duty in 7 days";
    rules->full_rest = (options->passengers ? 8 : 10) * HOUR;
    rules->restart = options->passengers ? 0 : (options->restart_24 ? 24 : 34) * HOUR;
    return TACHO_OK;
}

int32_t us_utc_offset(const tacho_us_options *options, tacho_time utc)
{
    return options->zone == NULL ? options->utc_offset
                                 : (int32_t)(zone_local(options->zone, utc) - utc);
}

tacho_time us_date_of(const tacho_us_options *options, tacho_time utc)
{
    return day_of(utc + us_utc_offset(options, utc) - options->day_start);
}

tacho_time us_day_start(const tacho_us_options *options, tacho_time date)
{
    tacho_time local = date + options->day_start;
    return options->zone == NULL ? local - options->utc_offset : zone_utc(options->zone, local);
}

void us_charge(tacho_us_hours *hours, violation_list *found, us_rule rule, overrun *over)
{
    static const char *const severities[] = {"egregious", "violation", "nominal"};
    if (over->excess == 0) {
        return;
    }
    const char *explanation = arena_printf(
        &hours->arena, "drove %s after %s %s",
        over->excess < MINUTE ? "under 1 min" : format_duration(over->excess / MINUTE).text,
        format_duration(rule.limit / MINUTE).text, rule.counted);
    LIST_PUSH(found, (tacho_us_violation){rule.name, rule.article,
                                          severities[us_severity_of(over->excess)], explanation,
                                          NULL, over->span, (int32_t)LEAST(over->excess, INT32_MAX),
                                          (int32_t)rule.limit});
    *over = (overrun){.excess = 0};
}
