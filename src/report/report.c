#include "report/report.h"

#include "base/path.h"
#include "report/drawings.h"
#include "report/html.h"

enum {
    MOST_SPEED_DAYS = 31
};

static void write_head(byte_buffer *out, const tacho_timeline *timeline, const view_range *range)
{
    tacho_span days;
    html(out, "<header><p class=kicker>%s report</p><h1>%s</h1><p>%s %s",
         timeline->kind == TACHO_VEHICLE_UNIT  ? "Vehicle"
         : timeline->kind == TACHO_DRIVER_CARD ? "Driver"
                                               : "Card",
         timeline->title, timeline->kind == TACHO_VEHICLE_UNIT ? "VIN" : "Card",
         timeline->identifier);
    if (shown_days(timeline, range, &days)) {
        html(out, " · %s to %s", format_day(days.start).text, format_day(days.end - DAY).text);
    }
    html(out, " · times in %s</p></header>\n", zone_name(range->zone));
}

static void write_sources(byte_buffer *out, const tacho_timeline *timeline)
{
    size_t doubtful = 0;
    for (size_t i = 0; i < timeline->sources.count; i++) {
        doubtful += timeline->sources.items[i].verdict != TACHO_AUTHENTIC;
    }
    if (doubtful > 0) {
        html(out,
             "<p class=\"notice bad\"><b>Not proven.</b> %zu of the %zu files behind this report "
             "%s not authentic, so what it shows may have been changed.</p>\n",
             doubtful, timeline->sources.count, doubtful == 1 ? "is" : "are");
    }
    html(out, "<ul class=sources>\n");
    for (size_t i = 0; i < timeline->sources.count; i++) {
        const timeline_source *source = &timeline->sources.items[i];
        html(out, "<li>");
        html_verdict(out, source->verdict);
        html(out, " %s%s%s</li>\n", path_name(source->name), source->reason[0] == '\0' ? "" : ": ",
             source->reason);
    }
    html(out, "</ul>\n");
}

static tacho_status write_driver(byte_buffer *out, const tacho_timeline *timeline,
                                 const view_range *range, const tacho_hours_options *options,
                                 tacho_error *error)
{
    tacho_span days;
    /* A letter that finds no infringement must have had something to look at. */
    if (!shown_days(timeline, range, &days)) {
        html(out, "<p>The files hold no activities for this period.</p>\n");
        section_events(out, timeline, range);
        return TACHO_OK;
    }
    tacho_hours *hours = NULL;
    tacho_status status = tacho_hours_check(timeline->periods[0].items, timeline->periods[0].count,
                                            options, &hours, error);
    if (status != TACHO_OK) {
        return status;
    }
    html(out, "<h2>Activities</h2>\n");
    draw_legend(out, false);
    draw_weeks(out, timeline, range, hours);
    section_infringements(out, hours, range);
    section_gaps(out, hours, range);
    if (range_end(range) >= hours->known.end) {
        section_allowance(out, hours, range->zone);
    }
    section_events(out, timeline, range);
    section_letter(out, timeline, hours, range);
    tacho_hours_free(hours);
    return TACHO_OK;
}

static void write_vehicle(byte_buffer *out, const tacho_timeline *timeline, const view_range *range)
{
    section_driving_without_card(out, timeline, range);
    section_drivers_by_day(out, timeline, range);
    html(out, "<h2>Activities in the driver's slot</h2>\n");
    draw_legend(out, true);
    draw_weeks(out, timeline, range, NULL);
    section_events(out, timeline, range);
    section_calibrations(out, timeline, range);
    html(out, "<h2>Speed</h2>\n");
    if (!draw_speeds(out, timeline, range, MOST_SPEED_DAYS)) {
        html(out, "<p>The files hold no detailed speed for this period.</p>\n");
    }
    html(out, "<h2>Positions</h2>\n");
    if (!draw_positions(out, timeline, range)) {
        html(out, "<p>The files hold no positions for this period.</p>\n");
    }
}

tacho_status report_write(const table_view *view, const tacho_hours_options *options,
                          byte_buffer *out, tacho_error *error)
{
    const timeline_set *set = view->set;
    html(out,
         "<!doctype html>\n<html lang=en><head><meta charset=utf-8>"
         "<meta name=viewport content=\"width=device-width\">"
         "<meta http-equiv=Content-Security-Policy "
         "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
         "<title>%s</title><style>\n",
         set->timelines.count == 1 ? set->timelines.items[0]->title : "Tachograph report");
    buffer_text(out, asset_report_css);
    html(out, "</style></head><body><main>\n");
    tacho_status status = TACHO_OK;
    for (size_t i = 0; status == TACHO_OK && i < set->timelines.count; i++) {
        const tacho_timeline *timeline = set->timelines.items[i];
        html(out, "<article>\n");
        write_head(out, timeline, &view->range);
        write_sources(out, timeline);
        section_totals(out, timeline, &view->range);
        if (timeline->kind == TACHO_VEHICLE_UNIT) {
            write_vehicle(out, timeline, &view->range);
        } else {
            status = write_driver(out, timeline, &view->range, options, error);
        }
        html(out, "<footer>Made by tacho %s. This is not legal advice.</footer></article>\n",
             tacho_version());
    }
    html(out, "</main></body></html>\n");
    return status == TACHO_OK ? buffer_status(out, error) : status;
}
