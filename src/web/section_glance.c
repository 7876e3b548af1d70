/* The days that a driver must be able to account for at the roadside. */
#include "office/cases.h"
#include "web/layout.h"
#include "web/lookup.h"
#include "web/page_entries.h"
#include "web/sections.h"

typedef enum day_look {
    DAY_DRIVEN,
    DAY_WORKED,
    DAY_RESTED,
    DAY_ENTERED,
    DAY_UNKNOWN,
    DAY_WITHOUT_DATA,
    DAY_LOOK_COUNT
} day_look;

static const char *const looks[DAY_LOOK_COUNT][3] = {
    [DAY_DRIVEN] = {"day-driven", "4:30", TR_LATER("hours of driving")},
    [DAY_WORKED] = {"day-worked", "×", TR_LATER("work without driving")},
    [DAY_RESTED] = {"day-rested", "–", TR_LATER("rest")},
    [DAY_ENTERED] = {"day-entered", "✎", TR_LATER("entered in the office")},
    [DAY_UNKNOWN] = {"day-unknown", "?", TR_LATER("time to explain")},
    [DAY_WITHOUT_DATA] = {"day-none", "·", TR_LATER("no data")},
};

typedef struct glance {
    web_exchange *web;
    const char *driver;
    view_range range;
    const period_list *periods;
    const person_hours *person;
} glance;

static bool is_duty(const tacho_period *period)
{
    return is_known_time(period) && recorded_activity(period) != TACHO_REST;
}

static bool has_gap(const person_hours *person, tacho_span day)
{
    for (size_t i = 0; i < person->gaps.count; i++) {
        if (person->gaps.items[i].start < day.end && day.start < person->gaps.items[i].end) {
            return true;
        }
    }
    return false;
}

static day_look look_of(const glance *shown, tacho_span day, int driving)
{
    const period_list *periods = shown->periods;
    return driving > 0                                        ? DAY_DRIVEN
           : has_gap(shown->person, day)                      ? DAY_UNKNOWN
           : periods_minutes(periods, day, is_entered) > 0    ? DAY_ENTERED
           : periods_minutes(periods, day, is_duty) > 0       ? DAY_WORKED
           : periods_minutes(periods, day, is_known_time) > 0 ? DAY_RESTED
                                                              : DAY_WITHOUT_DATA;
}

static phrase_text hours_and_minutes(int minutes)
{
    return phrase("%d:%02d", minutes / 60, minutes % 60);
}

static tacho_span span_of_days(const glance *shown, tacho_time first, int days)
{
    return (tacho_span){zone_utc(shown->range.zone, first),
                        zone_utc(shown->range.zone, first + days * DAY)};
}

static void write_day(const glance *shown, tacho_time date)
{
    web_exchange *web = shown->web;
    tacho_span day = span_of_days(shown, date, 1);
    int driving = periods_minutes(shown->periods, day, is_recorded_driving);
    day_look look = look_of(shown, day, driving);
    bool has_unknown = look == DAY_DRIVEN && has_gap(shown->person, day);
    bool is_broken = count_shown(shown->person, &(view_range){date, date, web->zone}) > 0;
    bool is_link = look == DAY_UNKNOWN && web_may(web, RIGHT_CHANGE);
    phrase_text sign =
        look == DAY_DRIVEN ? hours_and_minutes(driving) : phrase("%s", looks[look][1]);
    html(&web->out, "<td class=\"%s%s\" title=\"%s: %s\">", looks[look][0],
         is_broken ? " day-broken" : "", show_day(date).text, tr(looks[look][2]));
    if (is_link) {
        html(&web->out, "<a href=\"%s\" aria-label=\"%s\">?</a>",
             entry_address(web, shown->driver, day),
             phrase(tr("Explain %s"), show_day(date).text).text);
    } else {
        html(&web->out, "%s%s", sign.text, has_unknown ? "?" : "");
    }
    html(&web->out, "%s</td>", is_broken ? "!" : "");
}

static void write_week(const glance *shown, tacho_time monday)
{
    byte_buffer *out = &shown->web->out;
    tacho_span week = span_of_days(shown, monday, 7);
    const char *label = strchr(arena_text(&shown->web->arena, show_short_day(monday).text), ' ');
    html(out, "<tr><th scope=row><a href=\"?from=%s&amp;to=%s#period\">%s</a></th>",
         format_day(monday).text, format_day(monday + 6 * DAY).text, label);
    for (tacho_time date = monday; date < monday + WEEK; date += DAY) {
        if (range_has_day(&shown->range, date)) {
            write_day(shown, date);
        } else {
            html(out, "<td></td>");
        }
    }
    html(out, "<td class=sum>%s</td></tr>\n",
         periods_minutes(shown->periods, week, is_known_time) == 0
             ? ""
             : hours_and_minutes(periods_minutes(shown->periods, week, is_recorded_driving)).text);
}

static tacho_status write_table(const review_subject *subject, void *context, tacho_error *error)
{
    (void)error;
    glance *shown = context;
    byte_buffer *out = &shown->web->out;
    if (subject->failure != NULL) {
        return TACHO_OK;
    }
    shown->periods = &subject->timeline->periods[0];
    shown->person = subject->findings->people.items;
    html(out, "<table class=glance><thead><tr><th scope=col>%s</th>", tr("Week"));
    for (int day = 0; day < 7; day++) {
        html(out, "<th scope=col>%s</th>", show_weekday(monday_of(shown->range.to) + day * DAY));
    }
    html(out, "<th scope=col>%s</th></tr></thead><tbody>\n", tr("Sum"));
    for (tacho_time monday = shown->range.from; monday <= shown->range.to; monday += WEEK) {
        write_week(shown, monday);
    }
    html(out, "</tbody></table><p class=\"legend keys\">");
    for (day_look look = 0; look < DAY_LOOK_COUNT; look++) {
        html(out, "<span><b class=%s>%s</b>%s</span> ", looks[look][0], looks[look][1],
             tr(looks[look][2]));
    }
    html(out, "<span><b class=day-broken>!</b>%s</span></p>\n", tr("infringement"));
    return TACHO_OK;
}

tacho_status section_glance(web_exchange *web, const char *driver)
{
    glance shown = {web,
                    driver,
                    {monday_of(web->today - WORKED_ON_DAYS * DAY), web->today, web->zone},
                    NULL,
                    NULL};
    tacho_selection selection = {.driver = driver, .from = shown.range.from, .to = shown.range.to};
    review_needs needs = {.findings = true,
                          .timeline = true,
                          .left_out = ALL_BUT_ACTIVITIES,
                          .outlasts_failures = true};
    review *opened = NULL;
    html_heading(&web->out, tr("The last 56 days"));
    tacho_status status = lookup_review(web, &selection, &opened);
    status =
        status == TACHO_OK ? review_each(opened, needs, write_table, &shown, &web->error) : status;
    review_close(opened);
    if (shown.periods == NULL) {
        html_paragraph(&web->out, tr("No usable file has data of this period."));
    }
    return status;
}
