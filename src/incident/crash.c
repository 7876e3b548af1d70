/* A record's pulses, and its figures. */
#include "incident/crash.h"

#include <stdlib.h>

#include "incident/json_decimal.h"

#define LONGEST_G_STEP_MS 50
/* Delta-V that falls to exactly 0 from so much within a sample, and stays there, has ended. */
#define LEAST_FALL_TO_PADDING 5

const crash_axis crash_axes[] = {
    {"longitudinal", J_DELTA_V_LONGITUDINAL, OWN_RAW_DELTA_V_LONGITUDINAL, J_G_LONGITUDINAL,
     OWN_RAW_G_LONGITUDINAL, J_MAX_DELTA_V, J_MAX_DELTA_V_TIME},
    {"lateral", J_DELTA_V_LATERAL, OWN_RAW_DELTA_V_LATERAL, J_G_LATERAL, OWN_RAW_G_LATERAL,
     OWN_MAX_DELTA_V_LATERAL, OWN_MAX_DELTA_V_LATERAL_TIME}};

series record_series(const event_record *record, element_id id)
{
    series points = {0};
    for (size_t i = 0; i < record->data[id].samples.count; i++) {
        const element_sample *sample = &record->data[id].samples.items[i];
        LIST_PUSH(&points, (series_point){sample->time, sample_number(id, sample)});
    }
    return points;
}

/* What the source gave, and nothing that was derived from it. */
static series source_series(const event_record *record, element_id id, element_id raw)
{
    id = record->data[raw].samples.count > 0 ? raw : id;
    series points =
        record->data[id].origin == ORIGIN_DERIVED ? (series){0} : record_series(record, id);
    points.count = series_known(&points).end > series_known(&points).first ? points.count : 0;
    return points;
}

static size_t drop_padding(series *delta_v)
{
    series_part known = series_known(delta_v);
    size_t end = known.end;
    while (end > known.first && delta_v->items[end - 1].value == 0) {
        end--;
    }
    if (end == known.end || end == known.first ||
        !(magnitude(delta_v->items[end - 1].value) >= LEAST_FALL_TO_PADDING)) {
        return 0;
    }
    delta_v->count = end;
    return known.end - end;
}

static series filtered_copy(const series *points)
{
    series copy = {0};
    for (size_t i = 0; i < points->count; i++) {
        LIST_PUSH(&copy, points->items[i]);
    }
    copy.count = series_filter_cfc60(&copy) ? copy.count : 0;
    return copy;
}

bool pulse_read(crash_pulse *pulse, const event_record *record, const crash_axis *axis)
{
    pulse->recorded = source_series(record, axis->delta_v, axis->raw_delta_v);
    pulse->padding = drop_padding(&pulse->recorded);
    pulse->raw_g = source_series(record, axis->g, axis->raw_g);
    pulse->filtered_g = filtered_copy(&pulse->raw_g);
    pulse->integrated = series_integral(&pulse->raw_g, 0, KMH_PER_G_MS, LONGEST_G_STEP_MS);
    /* Filtering after the integral loses nothing of what the filter spreads to before time 0. */
    pulse->filtered = filtered_copy(&pulse->integrated);
    return !pulse->recorded.failed && !pulse->filtered_g.failed && !pulse->integrated.failed &&
           !pulse->filtered.failed;
}

void pulse_free(crash_pulse *pulse)
{
    free(pulse->recorded.items);
    free(pulse->raw_g.items);
    free(pulse->filtered_g.items);
    free(pulse->integrated.items);
    free(pulse->filtered.items);
}

/* False if memory ran out. */
static bool summarise_speed(const event_record *record, tacho_edr_event *event)
{
    series speeds = record_series(record, J_SPEED);
    series_part known = series_known(&speeds);
    series_point first = known.first < speeds.count ? speeds.items[known.first] : NO_POINT;
    series_point last = known.first < speeds.count ? speeds.items[known.end - 1] : NO_POINT;
    series metres = series_integral(&speeds, first.time, 1 / 3.6, LONGEST_SPEED_STEP_S);
    for (size_t i = 0; i < speeds.count; i++) {
        event->speed_samples += isnan(speeds.items[i].value) ? 0 : 1;
    }
    event->first_time_s = first.time;
    event->first_speed_kmh = first.value;
    event->last_time_s = last.time;
    event->last_speed_kmh = last.value;
    event->distance_m = metres.count > 0 && metres.count == known.end - known.first
                            ? metres.items[metres.count - 1].value
                            : NO_NUMBER;
    free(speeds.items);
    free(metres.items);
    return !metres.failed;
}

static void summarise_pulse(const event_record *record, const crash_pulse *pulse,
                            tacho_edr_event *event)
{
    const series *best = pulse_best_delta_v(pulse);
    event->stated_max_delta_v_kmh = record_number(record, J_MAX_DELTA_V);
    event->series_max_delta_v_kmh = series_extreme(&pulse->recorded).value;
    event->integrated_max_delta_v_kmh = series_extreme(&pulse->integrated).value;
    event->filtered_max_delta_v_kmh = series_extreme(&pulse->filtered).value;
    event->peak_g =
        series_extreme(pulse->filtered_g.count > 0 ? &pulse->filtered_g : &pulse->raw_g).value;
    series_find_pulse(best, &event->t0_ms, &event->tend_ms);
    /* J1698's stand-in, where the recording breaks off within the pulse. */
    double stated_time = record_number(record, J_MAX_DELTA_V_TIME);
    if (!isnan(event->t0_ms) && isnan(event->tend_ms) &&
        stated_time > best->items[series_known(best).end - 1].time) {
        event->tend_ms = stated_time;
    }
}

tacho_status crash_summarise(const event_record *record, tacho_edr_event *event, tacho_error *error)
{
    *event = (tacho_edr_event){.case_id = record->keys[KEY_CASE],
                               .vehicle = record->keys[KEY_VEHICLE],
                               .module = record->keys[KEY_MODULE],
                               .event = record->keys[KEY_EVENT],
                               .title = record->title};
    crash_pulse pulse;
    bool is_whole = pulse_read(&pulse, record, &crash_axes[0]) && summarise_speed(record, event);
    summarise_pulse(record, &pulse, event);
    pulse_free(&pulse);
    return is_whole ? TACHO_OK : error_no_memory(error);
}

void crash_write_json_members(const tacho_edr_event *event, byte_buffer *json)
{
    const int64_t keys[] = {event->case_id, event->vehicle, event->module, event->event};
    for (size_t i = 0; i < KEY_COUNT; i++) {
        json_put_decimal(json, key_names[i],
                         format_exact(keys[i] < 0 ? NO_NUMBER : (double)keys[i]));
    }
    json_put_text(json, "title", event->title);
    json_put_number(json, "speedSamples", (int64_t)event->speed_samples);
    json_put_decimal(json, "firstTimeS", format_exact(event->first_time_s));
    json_put_decimal(json, "firstSpeedKmh", format_exact(event->first_speed_kmh));
    json_put_decimal(json, "lastTimeS", format_exact(event->last_time_s));
    json_put_decimal(json, "lastSpeedKmh", format_exact(event->last_speed_kmh));
    json_put_decimal(json, "distanceM", format_decimal(event->distance_m, 2));
    json_put_decimal(json, "statedMaxDeltaVKmh", format_exact(event->stated_max_delta_v_kmh));
    json_put_decimal(json, "seriesMaxDeltaVKmh", format_exact(event->series_max_delta_v_kmh));
    json_put_decimal(json, "integratedMaxDeltaVKmh",
                     format_decimal(event->integrated_max_delta_v_kmh, 2));
    json_put_decimal(json, "filteredMaxDeltaVKmh",
                     format_decimal(event->filtered_max_delta_v_kmh, 2));
    json_put_decimal(json, "peakG", format_decimal(event->peak_g, 2));
    json_put_decimal(json, "t0Ms", format_exact(event->t0_ms));
    json_put_decimal(json, "tendMs", format_exact(event->tend_ms));
}
