/* The crash pulse: delta-V and acceleration, as figures and charts. */
#include <stdlib.h>

#include "incident/crash.h"
#include "report/chart.h"
#include "report/incident_report.h"

#define TIME_LABEL "milliseconds from time 0"

static void write_point(byte_buffer *out, series_point point, const char *unit)
{
    if (isnan(point.value)) {
        html(out, "–");
        return;
    }
    html(out, "%s %s", format_decimal(point.value, 2).text, unit);
    if (!isnan(point.time)) {
        html(out, " at %s ms", format_exact(point.time).text);
    }
}

static void write_pair(byte_buffer *out, const char *label, series_point longitudinal,
                       series_point lateral, const char *unit)
{
    if (!isnan(longitudinal.value) || !isnan(lateral.value)) {
        facts_row(out, label);
        write_point(out, longitudinal, unit);
        html(out, "<td>");
        write_point(out, lateral, unit);
    }
}

static series_point stated_of(const event_record *record, const crash_axis *axis)
{
    return (series_point){record_number(record, axis->stated_time),
                          record_number(record, axis->stated)};
}

static void write_extremes(byte_buffer *out, const event_record *record,
                           const crash_pulse pulses[2])
{
    facts_open(out, NULL);
    html(out, "<tr><th scope=row>Of greatest size<th scope=col>Longitudinal (forward is +)"
              "<th scope=col>Lateral (right is +)");
    write_pair(out, "Delta-V, as stated", stated_of(record, &crash_axes[0]),
               stated_of(record, &crash_axes[1]), "km/h");
    write_pair(out, "Delta-V in the recorded series", series_extreme(&pulses[0].recorded),
               series_extreme(&pulses[1].recorded), "km/h");
    write_pair(out, "Delta-V, derived, unfiltered", series_extreme(&pulses[0].integrated),
               series_extreme(&pulses[1].integrated), "km/h");
    write_pair(out, "Delta-V, derived, by CFC 60", series_extreme(&pulses[0].filtered),
               series_extreme(&pulses[1].filtered), "km/h");
    write_pair(out, "Acceleration, unfiltered", series_extreme(&pulses[0].raw_g),
               series_extreme(&pulses[1].raw_g), "g");
    write_pair(out, "Acceleration, by CFC 60", series_extreme(&pulses[0].filtered_g),
               series_extreme(&pulses[1].filtered_g), "g");
    facts_close(out);
}

static void write_duration(byte_buffer *out, const event_record *record, const crash_pulse *pulse,
                           const tacho_edr_event *event)
{
    if (isnan(event->t0_ms)) {
        return;
    }
    html(out, "<p>By J1698's rule of 0.8 km/h in 20 ms, the longitudinal pulse has T0 at %s ms",
         format_exact(event->t0_ms).text);
    if (isnan(event->tend_ms)) {
        html(out, ", and the recording ends before Tend.");
    } else {
        html(out, " and Tend at %s ms, so it lasts %s ms.", format_exact(event->tend_ms).text,
             format_exact(event->tend_ms - event->t0_ms).text);
    }
    const series *best = pulse_best_delta_v(pulse);
    if (event->tend_ms == record_number(record, J_MAX_DELTA_V_TIME) &&
        event->tend_ms > best->items[series_known(best).end - 1].time) {
        html(out,
             " The recording breaks off earlier, so the time of the maximum stands in for Tend.");
    }
    html(out, " T0 is not first contact, and Tend is not standstill.</p>\n");
}

static void mark_pulse(const chart *drawn, const tacho_edr_event *event)
{
    if (event != NULL) {
        chart_mark(drawn, event->t0_ms, "T0", 0);
        chart_mark(drawn, event->tend_ms, "Tend", event->tend_ms - event->t0_ms < 15);
    }
}

/* `first` is drawn in full, and `other` in that style. `event` marks T0 and Tend, or is NULL. */
static void draw_pair(chart drawn, const char *title, const char *caption, const series *first,
                      const series *other, const char *style, const tacho_edr_event *event)
{
    if (first->count + other->count > 0) {
        chart_fit(&drawn, first);
        chart_fit(&drawn, other);
        chart_open(&drawn, title, caption);
        chart_line(&drawn, other, style);
        chart_line(&drawn, first, "curve");
        mark_pulse(&drawn, event);
        chart_close(&drawn);
    }
}

static void draw_axis(byte_buffer *out, const crash_pulse *pulse, const tacho_edr_event *event)
{
    bool is_filtered = pulse->filtered_g.count > 0;
    const series *derived = pulse->filtered.count > 0 ? &pulse->filtered : &pulse->integrated;
    chart drawn = {
        out, event != NULL ? 190 : 120, {.label = TIME_LABEL}, {"km/h", .least_step = 1}};
    /* The two charts of an axis share their times. */
    chart_fit(&drawn, &pulse->recorded);
    chart_fit(&drawn, &pulse->raw_g);
    drawn.y.least = drawn.y.most = 0;
    draw_pair(drawn, event != NULL ? "Longitudinal delta-V" : "Lateral delta-V",
              derived->count == 0 ? "as recorded."
              : pulse->recorded.count > 0
                  ? "as recorded, and dashed as derived from the acceleration."
                  : "derived from the acceleration; none is recorded.",
              &pulse->recorded, derived, "second", event);
    drawn.y.label = "g";
    draw_pair(drawn, event != NULL ? "Longitudinal acceleration" : "Lateral acceleration",
              is_filtered ? "filtered by CFC 60, and thin as recorded."
                          : "as recorded. CFC 60 needs even steps of under 4 ms.",
              is_filtered ? &pulse->filtered_g : &pulse->raw_g,
              is_filtered ? &pulse->raw_g : &pulse->filtered_g, "third", event);
}

static void draw_addition(byte_buffer *out, const event_record *record, element_id id)
{
    series points = record_series(record, id);
    points.count = isnan(series_extreme(&points).value) ? 0 : points.count;
    draw_pair((chart){out, 110, {.label = TIME_LABEL}, {.label = elements[id].unit}},
              elements[id].name, "as recorded. J1698 has no such element.", &points, &(series){0},
              "third", NULL);
    out->failed |= points.failed;
    free(points.items);
}

static bool has_pulse(const event_record *record, const crash_pulse pulses[2])
{
    bool has = false;
    for (size_t i = 0; i < COUNT_OF(crash_axes); i++) {
        has |= pulses[i].recorded.count + pulses[i].raw_g.count > 0 ||
               !isnan(record_number(record, crash_axes[i].stated));
    }
    return has;
}

void section_crash_pulse(byte_buffer *out, const event_record *record, const tacho_edr_event *event)
{
    crash_pulse pulses[COUNT_OF(crash_axes)];
    out->failed |= !pulse_read(&pulses[0], record, &crash_axes[0]);
    out->failed |= !pulse_read(&pulses[1], record, &crash_axes[1]);
    html(out, "<h2>Crash pulse</h2>\n");
    if (!out->failed && has_pulse(record, pulses)) {
        write_extremes(out, record, pulses);
        write_duration(out, record, &pulses[0], event);
        draw_axis(out, &pulses[0], event);
        draw_axis(out, &pulses[1], NULL);
    } else {
        html(out, "<p>No delta-V or acceleration is reported.</p>\n");
    }
    draw_addition(out, record, OWN_G_NORMAL);
    draw_addition(out, record, OWN_ROLL_ANGLE);
    pulse_free(&pulses[0]);
    pulse_free(&pulses[1]);
}
