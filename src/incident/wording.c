/* Times, brakings and missing data, in words and as JSON. */
#include <stdio.h>

#include "base/json.h"
#include "base/text.h"
#include "incident/incident.h"
#include "incident/json_decimal.h"
#include "text/local_forms.h"

time_text format_clock(const tacho_zone *zone, tacho_time utc)
{
    time_text clock;
    civil_time civil = civil_from_time(zone_local(zone, utc));
    snprintf(clock.text, sizeof clock.text, "%02d:%02d:%02d", civil.hour, civil.minute,
             civil.second);
    return clock;
}

time_text show_second(const tacho_zone *zone, tacho_time utc)
{
    time_text whole;
    snprintf(whole.text, sizeof whole.text, "%.10s %.8s", show_day(zone_local(zone, utc)).text,
             format_clock(zone, utc).text);
    return whole;
}

static void describe_period(byte_buffer *text, bool is_before, tacho_span period,
                            const tacho_zone *zone)
{
    buffer_byte(text, ' ');
    buffer_printf(text,
                  is_before ?
                            /* TRANSLATORS: "Some" is speed data, and "it" the instant asked for. */
                      tr("The last period with some before it runs from %s to %s.")
                            : tr("The first period with some after it runs from %s to %s."),
                  show_second(zone, period.start).text, show_second(zone, period.end - 1).text);
}

tacho_status incident_refuse_uncovered(const tacho_incident *incident, tacho_time time,
                                       const tacho_zone *zone, tacho_error *error)
{
    const speed_periods *periods = &incident->track.periods;
    size_t next = 0;
    while (next < periods->count && periods->items[next].start <= time) {
        next++;
    }
    byte_buffer nearest = {0};
    if (next > 0) {
        describe_period(&nearest, true, periods->items[next - 1], zone);
    }
    if (next < periods->count) {
        describe_period(&nearest, false, periods->items[next], zone);
    }
    if (periods->count == 0 || (next > 0 && next < periods->count)) {
        buffer_printf(&nearest, " %s",
                      periods->count == 0 ?
                                          /* TRANSLATORS: "None" is no speed data. */
                          tr("These files hold none, and cards never do.")
                                          : tr("A unit stores none while the vehicle stands."));
    }
    tacho_status status =
        error_set(error, TACHO_ERROR_INPUT,
                  /* TRANSLATORS: A moment, a time zone, and further sentences. */
                  "no speed data cover %s (%s).%s " DOWNLOAD_AT_ONCE, show_second(zone, time).text,
                  zone_name(zone), buffer_string(&nearest));
    buffer_free(&nearest);
    return status;
}

static void add_remark(byte_buffer *text, bool applies, const char *remark)
{
    if (applies) {
        buffer_printf(text, "%s%s", text->size == 0 ? "" : "; ", remark);
    }
}

void braking_write_remarks(const tacho_braking *braking, byte_buffer *text)
{
    add_remark(text, braking->to_kmh == 0, tr("ended at rest"));
    add_remark(text, braking->is_beyond_tyres,
               tr("more than tyres give: impact, wheel lock or signal loss"));
    add_remark(text, braking->is_cut, tr("the data begin or break off within it"));
    add_remark(text, !braking->is_proven, tr("not proven by a signature"));
    if (braking->doubt != NULL) {
        const char *doubt = text_equal(braking->doubt, "disputed")
                                ? tr("other speeds are recorded for these seconds")
                            : text_equal(braking->doubt, "workshop")
                                ? tr("near a workshop's visit, so it may be a test signal")
                                : tr(braking->doubt);
        add_remark(text, true, phrase(tr("in doubt: %s"), doubt).text);
    }
    for (size_t i = 0; i < braking->event_count; i++) {
        const tacho_nearby_event *event = &braking->events[i];

        /* TRANSLATORS: An event and its code. */
        add_remark(
            text, true,
            phrase(tr("%s (%02X) nearby"), tr(event->description), (unsigned)event->code).text);
    }
}

void braking_write_json_members(const tacho_braking *braking, byte_buffer *json)
{
    json_put_time(json, "start", braking->start);
    json_put_time(json, "end", braking->end);
    json_put_number(json, "fromKmh", braking->from_kmh);
    json_put_number(json, "toKmh", braking->to_kmh);
    json_put_decimal(json, "greatestDeceleration",
                     format_decimal(braking->greatest_deceleration, 2));
    json_put_decimal(json, "meanDeceleration", format_decimal(braking->mean_deceleration, 2));
    json_put_decimal(json, "distanceM", format_decimal(braking->distance_m, 1));
    json_put_bool(json, "endedAtRest", braking->to_kmh == 0);
    json_put_bool(json, "beyondTyres", braking->is_beyond_tyres);
    json_put_bool(json, "cut", braking->is_cut);
    json_put_bool(json, "proven", braking->is_proven);
    json_put_string(json, "doubt", braking->doubt);
    json_put_text(json, "subject", braking->subject);
    json_put_text(json, "name", braking->name);
    json_open_array(json, "events");
    for (size_t i = 0; i < braking->event_count; i++) {
        json_open_object(json, NULL);
        json_put_number(json, "code", braking->events[i].code);
        json_put_string(json, "name", braking->events[i].description);
        json_put_time(json, "start", braking->events[i].start);
        json_put_time(json, "end", braking->events[i].end);
        json_close_object(json);
    }
    json_close_array(json);
}
