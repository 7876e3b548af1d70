/* A report's document, and the order of its sections. */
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

void section_unproven(byte_buffer *out, const tacho_timeline *timeline)
{
    size_t doubtful = 0;
    for (size_t i = 0; i < timeline->sources.count; i++) {
        doubtful += timeline->sources.items[i].verdict != TACHO_AUTHENTIC;
    }
    if (doubtful > 0) {
        html(out,
             "<p class=\"notice bad\"><b>Not proven.</b> %zu of the %zu files behind this "
             "%s not authentic, so what it shows may have been changed.</p>\n",
             doubtful, timeline->sources.count, doubtful == 1 ? "is" : "are");
    }
}

static void write_sources(byte_buffer *out, const tacho_timeline *timeline)
{
    section_unproven(out, timeline);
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

void section_activities(byte_buffer *out, const review_subject *subject)
{
    bool of_vehicle = subject->findings->label.of_vehicle;
    html(out, "<h2>Activities%s</h2>\n", of_vehicle ? " in the driver's slot" : "");
    draw_legend(out, of_vehicle);
    draw_weeks(out, subject->timeline, subject->range,
               of_vehicle ? NULL : subject->findings->people.items);
}

static void write_driver(byte_buffer *out, const review_subject *subject)
{
    const person_hours *person = subject->findings->people.items;
    const view_range *range = subject->range;
    tacho_span days;
    if (!shown_days(subject->timeline, range, &days) && count_shown(person, range) == 0) {
        html(out, "<p>The files hold no activities for this period.</p>\n");
        section_events(out, subject->timeline, range);
        return;
    }
    section_activities(out, subject);
    section_infringements(out, subject);
    section_entries(out, subject);
    section_gaps(out, person, range);
    if (range_end(range) >= person->known.end) {
        section_allowance(out, &person->left, range->zone);
    }
    section_events(out, subject->timeline, range);
    section_letter(out, subject);
}

static void write_vehicle(byte_buffer *out, const review_subject *subject)
{
    const tacho_timeline *timeline = subject->timeline;
    const view_range *range = subject->range;
    section_driving_without_card(out, timeline, range);
    section_infringements(out, subject);
    section_drivers_by_day(out, timeline, range);
    section_activities(out, subject);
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

void html_footer(byte_buffer *out)
{
    html(out, "<footer>Made by tacho %s. This is not legal advice.</footer>", tacho_version());
}

void report_write_subject(byte_buffer *out, const review_subject *subject)
{
    html(out, "<article>\n");
    write_head(out, subject->timeline, subject->range);
    write_sources(out, subject->timeline);
    section_totals(out, subject->timeline, subject->range);
    section_audit(out, subject);
    (subject->findings->label.of_vehicle ? write_vehicle : write_driver)(out, subject);
    html_footer(out);
    html(out, "</article>\n");
}

void report_open_document(byte_buffer *out, const char *title)
{
    html(out,
         "<!doctype html>\n<html lang=en><head><meta charset=utf-8>"
         "<meta name=viewport content=\"width=device-width\">"
         "<meta http-equiv=Content-Security-Policy "
         "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
         "<title>%s</title><style>\n",
         title);
    buffer_text(out, asset_report_css);
    html(out, "</style></head><body><main>\n");
}

void report_close_document(byte_buffer *out)
{
    html(out, "</main></body></html>\n");
}

typedef struct report_run {
    report_kind kind;
    output_stream *stream;
} report_run;

static tacho_status write_subject(const review_subject *subject, void *context, tacho_error *error)
{
    const report_run *run = context;
    (run->kind == REPORT_TIMESHEET ? report_write_timesheets
                                   : report_write_subject)(&run->stream->pending, subject);
    return stream_status(run->stream, error);
}

tacho_status report_write(review *opened, report_kind kind, output_stream *stream,
                          tacho_error *error)
{
    bool of_time = kind == REPORT_TIMESHEET;
    if (of_time && review_count(opened) == review_count_vehicles(opened)) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "a timesheet is made from drivers' cards, and there is none");
    }
    report_open_document(&stream->pending, review_count(opened) == 1 ? review_first_name(opened)
                                                                     : "Tachograph report");
    review_needs needs = {.findings = true,
                          .timeline = true,
                          .left_out = of_time ? ALL_BUT_ACTIVITIES : 0,
                          .drivers_only = of_time};
    tacho_status status =
        review_each(opened, needs, write_subject, &(report_run){kind, stream}, error);
    report_close_document(&stream->pending);
    return status == TACHO_OK ? stream_finish(stream, error) : status;
}
