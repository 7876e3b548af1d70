/* Bringing a recorder's data into the form that J1698 prescribes, and remarking on them. */
#include <stdlib.h>

#include "incident/crash.h"

/* The stated maximum is nearly always so close to the series'. */
#define USUAL_DISAGREEMENT_KMH 2

static void put_series(event_record *record, element_id id, const series *points, const char *note)
{
    record->data[id].samples.count = 0;
    record->data[id].samples.failed |= points->failed;
    record->data[id].note = note;
    for (size_t i = 0; i < points->count; i++) {
        record_add(record, id, ORIGIN_DERIVED,
                   (element_sample){.state = isnan(points->items[i].value) ? STATE_NOT_AVAILABLE
                                                                           : STATE_VALID,
                                    .value = points->items[i].value,
                                    .time = points->items[i].time});
    }
}

static void put_in_slots(event_record *record, element_id id, const series *points,
                         const char *note)
{
    series slots = series_in_slots(points);
    put_series(record, id, &slots, note);
    free(slots.items);
}

static void keep_as_raw(event_record *record, element_id id, element_id raw)
{
    const element_data *data = &record->data[id];
    for (size_t i = 0; record->data[raw].samples.count == i && i < data->samples.count; i++) {
        element_sample sample = data->samples.items[i];
        sample.state = isnan(sample_number(id, &sample)) ? sample.state : STATE_VALID;
        record_add(record, raw, data->origin, sample);
    }
}

static bool is_faster_than_slots(const series *points)
{
    for (size_t i = 1; i < points->count; i++) {
        if (points->items[i].time - points->items[i - 1].time < SLOT_MS - 1e-6) {
            return true;
        }
    }
    return false;
}

static void complete_g(event_record *record, const crash_axis *axis, const crash_pulse *pulse)
{
    if (pulse->filtered_g.count > 0) {
        keep_as_raw(record, axis->g, axis->raw_g);
        put_series(record, axis->g, &pulse->filtered_g, "Filtered by CFC 60 of SAE J211.");
    } else if (pulse->raw_g.count > 0 && record->data[axis->g].note == NULL) {
        record->data[axis->g].note =
            "Not filtered: CFC 60 needs an unbroken series at even steps of under 4 ms.";
    }
}

/* A recorded delta-V wins over an integrated one. */
static void complete_delta_v(event_record *record, const crash_axis *axis, const crash_pulse *pulse)
{
    if (is_faster_than_slots(&pulse->recorded)) {
        keep_as_raw(record, axis->delta_v, axis->raw_delta_v);
        put_in_slots(record, axis->delta_v, &pulse->recorded, "Averaged into slots of 10 ms.");
    } else if (pulse->recorded.count == 0 && pulse->filtered.count > 0) {
        put_in_slots(record, axis->delta_v, &pulse->filtered,
                     "Integrated from the acceleration from time 0, filtered by CFC 60, and "
                     "averaged into slots of 10 ms.");
    } else if (pulse->recorded.count == 0 && pulse->integrated.count > 0) {
        put_in_slots(record, axis->delta_v, &pulse->integrated,
                     "Integrated from the unfiltered acceleration from time 0.");
    }
}

/* The delta-V of greatest size, by the best source that there is. */
static double remark_on_axis(event_record *record, const crash_axis *axis, const crash_pulse *pulse)
{
    double stated = record_number(record, axis->stated);
    double in_series = series_extreme(&pulse->recorded).value;
    if (magnitude(stated - in_series) > USUAL_DISAGREEMENT_KMH) {
        record_remark(record,
                      "The stated maximum of %s delta-V, %s km/h, is not that of its series, %s "
                      "km/h.",
                      axis->name, format_decimal(stated, 1).text,
                      format_decimal(in_series, 1).text);
    }
    if (pulse->padding > 0) {
        record_remark(record,
                      "After %s ms the %s delta-V drops to exactly 0 and stays there. That is "
                      "taken for the end of the recording, and is neither drawn nor used.",
                      format_exact(pulse->recorded.items[pulse->recorded.count - 1].time).text,
                      axis->name);
    }
    return isnan(stated) ? series_extreme(pulse_best_delta_v(pulse)).value : stated;
}

static void remark_on_direction(event_record *record, double longitudinal, double lateral)
{
    if (longitudinal > 0) {
        record_remark(record, "The longitudinal delta-V is positive: a push from behind. That is "
                              "outside J1698 (2003), which covers one frontal impact.");
    }
    if (magnitude(lateral) > magnitude(longitudinal)) {
        record_remark(record, "The lateral delta-V is the greater: a side impact. That is outside "
                              "J1698 (2003), which covers one frontal impact.");
    }
}

/* One for each time that either axis has. */
static void derive_timestamps(event_record *record)
{
    const element_data *along = &record->data[J_G_LONGITUDINAL];
    const element_data *across = &record->data[J_G_LATERAL];
    for (size_t a = 0, b = 0; a < along->samples.count || b < across->samples.count;) {
        double first = a < along->samples.count ? along->samples.items[a].time : INFINITY;
        double second = b < across->samples.count ? across->samples.items[b].time : INFINITY;
        double time = LEAST(first, second);
        record_add(record, J_G_TIME, ORIGIN_DERIVED,
                   (element_sample){.state = STATE_VALID, .value = time, .time = time});
        a += first == time;
        b += second == time;
    }
}

static void derive_seats(event_record *record)
{
    for (element_id id = J_BUCKLE; id <= J_SRS_TIME; id++) {
        for (size_t i = 0; i < record->data[id].samples.count; i++) {
            int number = record->data[id].samples.items[i].seat;
            element_sample seat = {.state = STATE_VALID, .value = number, .seat = number};
            if (record_sample_for(record, J_SEAT, &seat) == NULL) {
                record_add(record, J_SEAT, record->data[id].origin, seat);
            }
        }
    }
}

tacho_status crash_complete(event_record *record, tacho_error *error)
{
    double greatest[COUNT_OF(crash_axes)];
    bool is_whole = true;
    for (size_t i = 0; i < COUNT_OF(crash_axes); i++) {
        crash_pulse pulse;
        is_whole &= pulse_read(&pulse, record, &crash_axes[i]);
        complete_g(record, &crash_axes[i], &pulse);
        complete_delta_v(record, &crash_axes[i], &pulse);
        greatest[i] = remark_on_axis(record, &crash_axes[i], &pulse);
        pulse_free(&pulse);
    }
    remark_on_direction(record, greatest[0], greatest[1]);
    if (record->data[J_G_TIME].samples.count == 0) {
        derive_timestamps(record);
    }
    derive_seats(record);
    return is_whole ? record_status(record, error) : error_no_memory(error);
}
