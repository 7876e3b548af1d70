/* A year's calendar of the days that downloads cover. */
#include <stdlib.h>

#include "web/layout.h"
#include "web/sections.h"

enum {
    CALENDAR_MONTHS = 12
};

typedef struct covered_days {
    span_list cover;
    span_list withheld;
} covered_days;

static const char *cover_class(const covered_days *days, tacho_time day)
{
    const span_list *cover = &days->cover;
    if (spans_hold(cover, day)) {
        return "covered";
    }
    if (spans_hold(&days->withheld, day)) {
        return "withheld";
    }
    return cover->count > 0 && day > cover->items[0].start &&
                   day < cover->items[cover->count - 1].end
               ? "missing"
               : "outside";
}

static void draw_month(byte_buffer *out, const covered_days *days, tacho_time first)
{
    tacho_time end = add_months(first, 1);
    html(out,
         "<a href=\"?from=%s&amp;to=%s#period\">%s<svg viewBox=\"0 0 70 60\" aria-hidden=true>",
         format_day(first).text, format_day(end - DAY).text, show_month(first).text);
    for (tacho_time day = first; day < end; day += DAY) {
        html(out, "<rect class=%s x=%d y=%d width=8 height=8 rx=2><title>%s</title></rect>",
             cover_class(days, day), 1 + 10 * weekday_of(day),
             1 + 10 * (int)((day - monday_of(first)) / WEEK), show_day(day).text);
    }
    html(out, "</svg></a>\n");
}

static void write_legend(byte_buffer *out, bool with_withheld)
{
    static const char *const keys[][2] = {{"covered", TR_LATER("covered")},
                                          {"missing", TR_LATER("missing")},
                                          {"outside", TR_LATER("before or after the downloads")},
                                          {"withheld", TR_LATER("withheld by the unit")}};
    html(out, "<p class=legend>");
    for (size_t i = 0; i < COUNT_OF(keys) - !with_withheld; i++) {
        html(out,
             "<span><svg viewBox=\"0 0 16 10\" aria-hidden=true><rect class=%s x=6 y=1 width=8 "
             "height=8 rx=2 /></svg>%s</span> ",
             keys[i][0], tr(keys[i][1]));
    }
    html(out, "</p>\n");
}

void section_calendar(web_exchange *web, const archive_subject *who, tacho_time last)
{
    covered_days days = {.cover = archive_cover(web->archive, who->is_vehicle, who->subject)};
    if (who->is_vehicle) {
        days.withheld = archive_withheld_days(web->archive, who->subject);
    }
    civil_time month =
        civil_from_time(last > add_months(web->today, 1 - CALENDAR_MONTHS) ? web->today : last);
    month.day = 1;
    html(&web->out, "<h2>%s</h2><div class=calendar>\n", tr("Days that downloads cover"));
    for (int back = CALENDAR_MONTHS - 1; back >= 0; back--) {
        draw_month(&web->out, &days, add_months(civil_to_time(month), -back));
    }
    html(&web->out, "</div>");
    write_legend(&web->out, days.withheld.count > 0);
    web->out.failed |= days.cover.failed || days.withheld.failed;
    free(days.cover.items);
    free(days.withheld.items);
}
