/* A report's document, and the order of its sections. */
#include "report/report.h"

#include "base/path.h"
#include "report/drawings.h"
#include "report/html.h"
#include "report/sections.h"
#include "text/local_forms.h"

enum {
    MOST_SPEED_DAYS = 31
};

/* REPORT_SCRIPT_POLICY has its hash. */
static const char script[] =
    "const b=document.getElementById('print');b.hidden=false;b.onclick=()=>print()";

void section_company(byte_buffer *out, const report_options *options)
{
    if (options->company != NULL && options->company[0] != '\0') {
        html(out, "<p class=company>%s</p>", options->company);
    }
}

void section_head(byte_buffer *out, const char *kicker, const char *title, const char *identity,
                  const view_range *days, const tacho_zone *zone)
{
    html(out, "<header><p class=kicker>%s</p><h1>%s</h1><p>%s", kicker, title, identity);
    if (days != NULL) {
        html(out, " · %s",
             phrase(tr("%s to %s"), show_day(days->from).text, show_day(days->to).text).text);
    }
    html(out, " · %s</p></header>\n", phrase(tr("times in %s"), zone_name(zone)).text);
}

static void write_head(byte_buffer *out, const tacho_timeline *timeline, const view_range *range)
{
    tacho_span days = {0, 0};
    bool has_days = shown_days(timeline, range, &days);
    bool of_vehicle = timeline->kind == TACHO_VEHICLE_UNIT;
    section_head(out,
                 of_vehicle                            ? tr("Vehicle report")
                 : timeline->kind == TACHO_DRIVER_CARD ? tr("Driver report")
                                                       : tr("Card report"),
                 timeline->title,
                 phrase(of_vehicle ? tr("VIN %s") : tr("Card %s"), timeline->identifier).text,
                 has_days ? &(view_range){days.start, days.end - DAY, range->zone} : NULL,
                 range->zone);
}

void section_unproven(byte_buffer *out, const tacho_timeline *timeline)
{
    size_t doubtful = 0;
    for (size_t i = 0; i < timeline->sources.count; i++) {
        doubtful += timeline->sources.items[i].verdict != TACHO_AUTHENTIC;
    }
    if (doubtful > 0) {
        html(out, "<p class=\"notice bad\"><b>%s</b> %s</p>\n", tr("Not proven."),
             phrase(tr_count("%zu of the %zu files behind this is not authentic, so what it shows "
                             "may have been changed.",
                             "%zu of the %zu files behind this are not authentic, so what it shows "
                             "may have been changed.",
                             doubtful),
                    doubtful, timeline->sources.count)
                 .text);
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
             tr_again(source->reason).text);
    }
    html(out, "</ul>\n");
}

void section_activities(byte_buffer *out, const review_subject *subject)
{
    bool of_vehicle = subject->findings->label.of_vehicle;
    html_heading(out, of_vehicle ? tr("Activities in the driver's slot") : tr("Activities"));
    draw_legend(out, of_vehicle);
    draw_weeks(out, subject->timeline, subject->range,
               of_vehicle ? NULL : subject->findings->people.items);
}

static void write_driver(byte_buffer *out, const review_subject *subject,
                         const report_options *options)
{
    const person_hours *person = subject->findings->people.items;
    const view_range *range = subject->range;
    tacho_span days;
    if (!shown_days(subject->timeline, range, &days) && count_shown(person, range) == 0) {
        html_paragraph(out, tr("The files hold no activities for this period."));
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
    if (options->language_of == NULL) {
        section_letter(out, subject, options);
    }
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
    html_heading(out, tr("Speed"));
    if (!draw_speeds(out, timeline, range, MOST_SPEED_DAYS)) {
        html_paragraph(out, tr("The files hold no detailed speed for this period."));
    }
    html_heading(out, tr("Positions"));
    if (!draw_positions(out, timeline, range)) {
        html_paragraph(out, tr("The files hold no positions for this period."));
    }
}

void html_footer(byte_buffer *out)
{
    html(out, "<footer>%s</footer>",
         phrase(tr("Made by tacho %s. This is not legal advice."), tacho_version()).text);
}

void report_write_subject(byte_buffer *out, const review_subject *subject,
                          const report_options *options)
{
    html(out, "<article>\n");
    section_company(out, options);
    write_head(out, subject->timeline, subject->range);
    write_sources(out, subject->timeline);
    section_totals(out, subject->timeline, subject->range);
    section_audit(out, subject);
    if (subject->findings->label.of_vehicle) {
        write_vehicle(out, subject);
    } else {
        write_driver(out, subject, options);
    }
    html_footer(out);
    html(out, "</article>\n");
}

void report_open_document(byte_buffer *out, const char *title)
{
    html(out,
         "<!doctype html>\n<html lang=%s><head><meta charset=utf-8>"
         "<meta name=viewport content=\"width=device-width\">"
         "<meta http-equiv=Content-Security-Policy "
         "content=\"default-src 'none'; style-src 'unsafe-inline'; " REPORT_SCRIPT_POLICY "\">"
         "<title>%s</title><style>\n",
         language_code(language_now()), title);
    buffer_text(out, asset_report_css);
    html(out, "</style></head><body><main>\n<button id=print type=button hidden>%s</button>",
         tr("Print"));
    buffer_printf(out, "<script>%s</script>\n", script);
}

void report_close_document(byte_buffer *out)
{
    html(out, "</main></body></html>\n");
}

typedef struct report_run {
    report_kind kind;
    const report_options *options;
    output_stream *stream;
} report_run;

static tacho_status write_subject(const review_subject *subject, void *context, tacho_error *error)
{
    const report_run *run = context;
    (run->kind == REPORT_TIMESHEET ? report_write_timesheets : report_write_subject)(
        &run->stream->pending, subject, run->options);
    return stream_status(run->stream, error);
}

static tacho_status write_body(review *opened, report_run *run, tacho_error *error)
{
    size_t letters = 0;
    if (run->kind == REPORT_TIMESHEET) {
        return review_each(opened, NEEDS_OF_SHEETS, write_subject, run, error);
    }
    if (run->kind == REPORT_FULL) {
        review_needs needs = {.findings = true, .timeline = true};
        tacho_status status = review_each(opened, needs, write_subject, run, error);
        return status == TACHO_OK && run->options->language_of != NULL
                   ? write_letters(opened, run->options, run->stream, &letters, error)
                   : status;
    }
    html(&run->stream->pending, "<h1 class=unprinted>%s</h1>\n", tr("Letters to drivers"));
    tacho_status status = write_letters(opened, run->options, run->stream, &letters, error);
    if (letters == 0) {
        html_paragraph(&run->stream->pending, tr("There is no letter to write for this period."));
    }
    return status;
}

tacho_status report_write_with(review *opened, report_kind kind, const report_options *options,
                               output_stream *stream, tacho_error *error)
{
    if (kind != REPORT_FULL && review_count(opened) == review_count_vehicles(opened)) {
        return error_set(error, TACHO_ERROR_INPUT, "%s",
                         kind == REPORT_TIMESHEET
                             ? tr("a timesheet is made from drivers' cards, and there is none")
                             : tr("letters are made from drivers' cards, and there is none"));
    }
    report_open_document(&stream->pending, review_count(opened) == 1 ? review_first_name(opened)
                                           : kind == REPORT_LETTERS  ? tr("Letters to drivers")
                                                                     : tr("Tachograph report"));
    tacho_status status = write_body(opened, &(report_run){kind, options, stream}, error);
    report_close_document(&stream->pending);
    return status == TACHO_OK ? stream_finish(stream, error) : status;
}
