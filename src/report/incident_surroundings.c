/* What else is recorded around an incident: events, the audit's findings, odometer and position. */
#include <stdlib.h>

#include "report/incident_report.h"

static void write_age(byte_buffer *out, const incident_scene *scene, tacho_time time)
{
    tacho_time seconds = llabs(time - scene->at);
    if (seconds < 2 * MINUTE) {
        html(out, "%d s", (int)seconds);
    } else if (seconds < 3 * DAY) {
        html(out, "%s", format_duration(seconds / MINUTE).text);
    } else {
        html(out, "%d days", (int)(seconds / DAY));
    }
    html(out, time > scene->at ? " after" : " before");
}

static bool bears_on_speed(int32_t code)
{
    return (code >= EVENT_OVERSPEEDING && code <= EVENT_MOTION_CONFLICT) || code == FAULT_SENSOR ||
           code == FAULT_INTERNAL_SENSOR;
}

static void write_event(byte_buffer *out, const incident_scene *scene, const timeline_entry *event)
{
    html(out, "<tr><td>%s", event->description);
    buffer_printf(out, " (%02X)", (unsigned)event->code);
    if (event->kind == ENTRY_OVERSPEED) {
        html(out, ", up to %d km/h", (int)event->highest_speed);
    }
    if (bears_on_speed(event->code)) {
        html(out, " <span class=\"badge warn\">bears on speed</span>");
    }
    html(out, "<td class=whole>%s<td class=whole>%s<td class=whole>",
         format_second(scene->zone, event->start).text,
         event->end == TACHO_NO_TIME ? "not ended" : format_second(scene->zone, event->end).text);
    if (event->start <= scene->at && (event->end == TACHO_NO_TIME || event->end >= scene->at)) {
        html(out, "<b>at the instant</b>");
    } else {
        write_age(out, scene,
                  event->start > scene->at ? event->start : MOST(event->start, event->end));
    }
    html(out, "</tr>\n");
}

static void write_events(byte_buffer *out, const incident_scene *scene)
{
    html(out, "<h3>Events and faults within an hour</h3>\n");
    if (scene->events.count > 0) {
        html_open_table(out, "Event or fault|Began|Ended|When");
        for (size_t i = 0; i < scene->events.count; i++) {
            write_event(out, scene, scene->events.items[i]);
        }
        html_close_table(out);
    }
    html(out,
         "<p>%sA unit keeps only the longest or the latest of a kind, so absence proves "
         "nothing.</p>\n",
         scene->incident->events_until < scene->at
             ? "The unit's events and faults were not downloaded after the instant. "
         : scene->events.count == 0 ? "The files hold none. "
                                    : "");
}

static void write_findings(byte_buffer *out, const incident_scene *scene)
{
    html(out, "<h3>What the audit finds within a day</h3>\n");
    if (scene->findings.count == 0) {
        html(out, "<p>Nothing, in the records that these files hold.</p>\n");
        return;
    }
    html_open_table(out, "Finding|Of|What was seen");
    for (size_t i = 0; i < scene->findings.count; i++) {
        const scene_finding *found = &scene->findings.items[i];
        const anomaly_wording *wording = &anomaly_wordings[found->seen.type];
        html(
            out,
            "<tr><td>%s <span class=\"badge %s\">%s</span><td>%s<td>%s<br><small>%s</small></tr>\n",
            wording->title, found->seen.weight == TACHO_WARNING ? "warn" : "plain",
            tacho_weight_name(found->seen.weight), found->whose, found->seen.seen,
            wording->innocent);
    }
    html_close_table(out);
    html(out, "<p class=aside>No finding is proof against anyone.</p>\n");
}

static void write_reading(byte_buffer *out, const incident_scene *scene, const char *label,
                          const odometer_reading *reading)
{
    facts_row(out, label);
    if (reading->time == TACHO_NO_TIME) {
        html(out, "None in these files");
        return;
    }
    html(out, "%d km, ", (int)reading->km);
    write_age(out, scene, reading->time);
    html(out, " (%s: %s)", format_second(scene->zone, reading->time).text, reading->occasion);
}

static void write_fix(byte_buffer *out, const incident_scene *scene, const char *label,
                      const timeline_entry *fix)
{
    facts_row(out, label);
    if (fix == NULL) {
        html(out, "None in these files");
        return;
    }
    html(out, "%s° %s, %s° %s, ", format_decimal(magnitude(fix->latitude), 4).text,
         fix->latitude < 0 ? "S" : "N", format_decimal(magnitude(fix->longitude), 4).text,
         fix->longitude < 0 ? "W" : "E");
    write_age(out, scene, fix_time(fix));
    html(out, " (%s%s)%s", format_second(scene->zone, fix_time(fix)).text,
         fix->authenticated == 1 ? ", authenticated" : "",
         fix == scene->place.position ? ". No movement is recorded between it and the instant."
                                      : "");
}

static void write_place(byte_buffer *out, const incident_scene *scene)
{
    const scene_place *place = &scene->place;
    html(out, "<h3>Odometer and position</h3>\n");
    facts_open(out, NULL);
    write_reading(out, scene, "Last reading before", &place->readings[0]);
    write_reading(out, scene, "First reading after", &place->readings[1]);
    facts_row(out, "Estimate at the instant");
    html(out, "%s%s. %s", format_decimal(place->odometer, 0).text,
         isnan(place->odometer) ? "None" : " km", place->odometer_method);
    write_fix(out, scene, "Last fix before", place->fixes.before);
    write_fix(out, scene, "First fix after", place->fixes.after);
    facts_close(out);
    html(out, "<p class=aside>Only generation 2 units take fixes, at few moments and in steps of "
              "about 185 m. They do not show where the incident was.</p>\n");
}

void section_scene_surroundings(byte_buffer *out, const incident_scene *scene)
{
    html(out, "<h2>Around the instant</h2>\n");
    write_events(out, scene);
    write_findings(out, scene);
    write_place(out, scene);
}
