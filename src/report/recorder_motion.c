/* A recorder's samples before the crash, as charts and a table. */
#include <stdlib.h>

#include "incident/crash.h"
#include "report/chart.h"
#include "report/incident_report.h"

#define TIME_LABEL "seconds from time 0"

/* Metres to the last known speed, back as far as the series is unbroken. */
static series metres_to_last(const series *speeds)
{
    series metres = {.failed = speeds->failed};
    for (size_t i = 0; i < speeds->count; i++) {
        LIST_PUSH(&metres, (series_point){speeds->items[i].time, NO_NUMBER});
    }
    size_t end = metres.failed ? 0 : series_known(speeds).end;
    for (size_t i = end; i-- > series_known(speeds).first;) {
        const series_point *point = &speeds->items[i];
        double step = i + 1 == end ? 0 : point[1].time - point->time;
        metres.items[i].value =
            i + 1 == end ? 0
            : step > LONGEST_SPEED_STEP_S
                ? NO_NUMBER
                : metres.items[i + 1].value + metres_between(point->value, point[1].value) * step;
    }
    return metres;
}

/* All of one report share their time axis. */
static chart_axis time_axis(const event_record *record)
{
    chart_axis axis = {.label = TIME_LABEL};
    for (element_id id = J_SPEED; id <= J_STABILITY_CONTROL; id++) {
        const element_data *data = &record->data[id];
        if (data->samples.count > 0) {
            axis.least = LEAST(axis.least, data->samples.items[0].time);
            axis.most = MOST(axis.most, data->samples.items[data->samples.count - 1].time);
        }
    }
    return axis;
}

static void shade_braking(const chart *drawn, const event_record *record)
{
    const element_data *brake = &record->data[J_BRAKE];
    for (size_t i = 0; i < brake->samples.count; i++) {
        const element_sample *sample = &brake->samples.items[i];
        if (sample_number(J_BRAKE, sample) == 1) {
            chart_begin_column(drawn, i == 0 ? sample->time : (sample[-1].time + sample->time) / 2,
                               i + 1 == brake->samples.count ? sample->time
                                                             : (sample->time + sample[1].time) / 2);
            html(drawn->out, " class=void />");
        }
    }
}

static void draw_element(byte_buffer *out, const event_record *record, element_id id, int height,
                         const char *title, const char *caption)
{
    series points = record_series(record, id);
    if (!isnan(series_extreme(&points).value)) {
        chart drawn = {out, height, time_axis(record), {elements[id].unit, .least_step = 1}};
        drawn.y.most = id == J_PEDAL || id == J_THROTTLE ? 100 : 0;
        chart_fit(&drawn, &points);
        chart_open(&drawn, title, caption);
        if (id == J_SPEED) {
            shade_braking(&drawn, record);
        }
        chart_line(&drawn, &points, "curve");
        chart_dots(&drawn, &points);
        chart_close(&drawn);
    }
    out->failed |= points.failed;
    free(points.items);
}

/* The earliest time of the samples that `next` points at; infinity after the last. */
static double next_time(const event_record *record, const size_t next[ELEMENT_COUNT])
{
    double time = INFINITY;
    for (element_id id = J_SPEED; id <= J_STABILITY_CONTROL; id++) {
        if (next[id] < record->data[id].samples.count) {
            time = LEAST(time, record->data[id].samples.items[next[id]].time);
        }
    }
    return time;
}

static void write_row(byte_buffer *out, const event_record *record, const series *metres,
                      size_t next[ELEMENT_COUNT])
{
    double time = next_time(record, next);
    html(out, "<tr><td class=number>%s", format_exact(time).text);
    for (element_id id = J_SPEED; id <= J_STABILITY_CONTROL; id++) {
        const element_data *data = &record->data[id];
        bool is_due = next[id] < data->samples.count && data->samples.items[next[id]].time == time;
        buffer_text(out, data->samples.count == 0 ? "" : "<td class=number>");
        if (is_due) {
            html_sample(out, id, &data->samples.items[next[id]], false);
        }
        if (id == J_SPEED && data->samples.count > 0) {
            html_number_cell(
                out, is_due && next[id] < metres->count ? metres->items[next[id]].value : NO_NUMBER,
                1);
        }
        next[id] += is_due;
    }
    html(out, "</tr>\n");
}

static void write_table(byte_buffer *out, const event_record *record)
{
    static const char *const headings[ELEMENT_COUNT] = {[J_SPEED] = "km/h|>To the last, m",
                                                        [J_ENGINE_SPEED] = "rpm",
                                                        [J_THROTTLE] = "Throttle, %",
                                                        [J_PEDAL] = "Pedal, %",
                                                        [J_STEERING] = "Steering, deg",
                                                        [J_BRAKE] = "Brake",
                                                        [J_TURN_SIGNAL] = "Turn signal",
                                                        [J_TORQUE] = "Torque, %",
                                                        [J_YAW_RATE] = "Yaw, deg/s",
                                                        [J_GEAR] = "Gear",
                                                        [J_ABS] = "ABS",
                                                        [J_TRACTION_CONTROL] = "Traction control",
                                                        [J_STABILITY_CONTROL] =
                                                            "Stability control"};
    byte_buffer heading = {0};
    buffer_text(&heading, ">Time, s");
    for (element_id id = J_SPEED; id <= J_STABILITY_CONTROL; id++) {
        if (record->data[id].samples.count > 0) {
            buffer_printf(&heading, "|>%s", headings[id]);
        }
    }
    series speeds = record_series(record, J_SPEED);
    series metres = metres_to_last(&speeds);
    html(out, "<div class=dense>");
    html_open_table(out, buffer_string(&heading));
    for (size_t next[ELEMENT_COUNT] = {0}; next_time(record, next) < INFINITY;) {
        write_row(out, record, &metres, next);
    }
    html_close_table(out);
    html(out, "</div>\n");
    out->failed |= heading.failed || metres.failed;
    buffer_free(&heading);
    free(speeds.items);
    free(metres.items);
}

void section_before_crash(byte_buffer *out, const event_record *record)
{
    html(out, "<h2>The seconds around time 0</h2>\n");
    if (next_time(record, (const size_t[ELEMENT_COUNT]){0}) == INFINITY) {
        html(out, "<p>No samples are reported.</p>\n");
        return;
    }
    draw_element(out, record, J_SPEED, 190, "Speed",
                 record->data[J_BRAKE].samples.count > 0
                     ? "Grey lies around the samples at which the brake switch is on."
                     : "");
    draw_element(
        out, record, record_state(record, J_PEDAL) == STATE_VALID ? J_PEDAL : J_THROTTLE, 80,
        record_state(record, J_PEDAL) == STATE_VALID ? "Throttle pedal" : "Engine throttle", "");
    draw_element(out, record, J_STEERING, 110, "Steering wheel", "Positive is to the right.");
    write_table(out, record);
    if (record->data[J_STEERING].note != NULL) {
        html(out, "<p class=aside><b>Steering.</b> %s</p>\n", record->data[J_STEERING].note);
    }
}
