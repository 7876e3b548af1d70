/* What else is recorded around an incident: events, the audit's findings, odometer and position. */
#include <stdlib.h>

#include "report/incident_report.h"
#include "text/local_forms.h"

static void write_age(byte_buffer *out, const incident_scene *scene, tacho_time time)
{
    tacho_time seconds = llabs(time - scene->at);
    size_t days = (size_t)(seconds / DAY);
    phrase_text age = seconds < 2 * MINUTE ? phrase(tr("%d s"), (int)seconds)
                      : seconds < 3 * DAY  ? phrase("%s", show_duration(seconds / MINUTE).text)
                                           : phrase(tr_count("%zu day", "%zu days", days), days);
    /* TRANSLATORS: A length of time, from the instant. */
    html(out, "%s", phrase(time > scene->at ? tr("%s after") : tr("%s before"), age.text).text);
}

static bool bears_on_speed(int32_t code)
{
    return (code >= EVENT_OVERSPEEDING && code <= EVENT_MOTION_CONFLICT) || code == FAULT_SENSOR ||
           code == FAULT_INTERNAL_SENSOR;
}

static void write_event(byte_buffer *out, const incident_scene *scene, const timeline_entry *event)
{
    html(out, "<tr><td>%s", meaning_in_words(event->description).text);
    buffer_printf(out, " (%02X)", (unsigned)event->code);
    if (event->kind == ENTRY_OVERSPEED) {
        html(out, ", %s", phrase(tr("up to %d km/h"), (int)event->highest_speed).text);
    }
    if (bears_on_speed(event->code)) {
        html(out, " <span class=\"badge warn\">%s</span>", tr("bears on speed"));
    }
    html(out, "<td class=whole>%s<td class=whole>%s<td class=whole>",
         show_second(scene->zone, event->start).text,
         event->end == TACHO_NO_TIME ? tr("not ended") : show_second(scene->zone, event->end).text);
    if (event->start <= scene->at && (event->end == TACHO_NO_TIME || event->end >= scene->at)) {
        html(out, "<b>%s</b>", tr("at the instant"));
    } else {
        write_age(out, scene,
                  event->start > scene->at ? event->start : MOST(event->start, event->end));
    }
    html(out, "</tr>\n");
}

static void write_events(byte_buffer *out, const incident_scene *scene)
{
    html(out, "<h3>%s</h3>\n", tr("Events and faults within an hour"));
    if (scene->events.count > 0) {
        html_open_columns(out, NULL,
                          COLUMNS(COLUMN(tr("Event or fault")), COLUMN(tr("Began")),
                                  COLUMN(tr("Ended")), COLUMN(tr("When"))));
        for (size_t i = 0; i < scene->events.count; i++) {
            write_event(out, scene, scene->events.items[i]);
        }
        html_close_table(out);
    }
    html(out, "<p>");
    if (scene->incident->events_until < scene->at) {
        html(out, "%s ", tr("The unit's events and faults were not downloaded after the instant."));
    } else if (scene->events.count == 0) {
        /* TRANSLATORS: No events or faults. */
        html(out, "%s ", tr("The files hold none."));
    }
    html(out, "%s</p>\n",
         tr("A unit keeps only the longest or the latest of a kind, so absence proves nothing."));
}

static void write_findings(byte_buffer *out, const incident_scene *scene)
{
    html(out, "<h3>%s</h3>\n", tr("What the audit finds within a day"));
    if (scene->findings.count == 0) {
        html(out, "<p>%s</p>\n", tr("Nothing, in the records that these files hold."));
        return;
    }
    html_open_columns(out, NULL,
                      COLUMNS(COLUMN(tr("Finding")), COLUMN(tr_in("whose records", "Of")),
                              COLUMN(tr("What was seen"))));
    for (size_t i = 0; i < scene->findings.count; i++) {
        const scene_finding *found = &scene->findings.items[i];
        const anomaly_wording *wording = &anomaly_wordings[found->seen.type];
        html(
            out,
            "<tr><td>%s <span class=\"badge %s\">%s</span><td>%s<td>%s<br><small>%s</small></tr>\n",
            tr(wording->title), found->seen.weight == TACHO_WARNING ? "warn" : "plain",
            tr(tacho_weight_name(found->seen.weight)), found->whose, found->seen.seen,
            tr(wording->innocent));
    }
    html_close_table(out);
    html(out, "<p class=aside>%s</p>\n", tr("No finding is proof against anyone."));
}

static void write_reading(byte_buffer *out, const incident_scene *scene, const char *label,
                          const odometer_reading *reading)
{
    facts_row(out, label);
    if (reading->time == TACHO_NO_TIME) {
        html(out, "%s", tr("None in these files"));
        return;
    }
    html(out, "%d km, ", (int)reading->km);
    write_age(out, scene, reading->time);
    html(out, " (%s: %s)", show_second(scene->zone, reading->time).text, tr(reading->occasion));
}

static void write_fix(byte_buffer *out, const incident_scene *scene, const char *label,
                      const timeline_entry *fix)
{
    facts_row(out, label);
    if (fix == NULL) {
        html(out, "%s", tr("None in these files"));
        return;
    }
    html(out, "%s° %s, %s° %s, ", show_decimal(magnitude(fix->latitude), 4).text,
         fix->latitude < 0 ? "S" : "N", show_decimal(magnitude(fix->longitude), 4).text,
         fix->longitude < 0 ? "W" : "E");
    write_age(out, scene, fix_time(fix));
    html(out, " (%s", show_second(scene->zone, fix_time(fix)).text);
    if (fix->authenticated == 1) {
        /* TRANSLATORS: Of a satellite fix. */
        html(out, ", %s", tr("authenticated"));
    }
    html(out, ")");
    if (fix == scene->place.position) {
        html(out, ". %s", tr("No movement is recorded between it and the instant."));
    }
}

static void write_place(byte_buffer *out, const incident_scene *scene)
{
    const scene_place *place = &scene->place;
    html(out, "<h3>%s</h3>\n", tr("Odometer and position"));
    facts_open(out, NULL);
    write_reading(out, scene, tr("Last reading before"), &place->readings[0]);
    write_reading(out, scene, tr("First reading after"), &place->readings[1]);
    facts_row(out, tr("Estimate at the instant"));
    html(out, "%s%s. %s", show_decimal(place->odometer, 0).text,
         isnan(place->odometer) ? tr_in("an estimate", "None") : " km", tr(place->odometer_method));
    write_fix(out, scene, tr("Last fix before"), place->fixes.before);
    write_fix(out, scene, tr("First fix after"), place->fixes.after);
    facts_close(out);
    html(out, "<p class=aside>%s</p>\n",
         tr("Only generation 2 units take fixes, at few moments and in steps of about 185 m. They "
            "do not show where the incident was."));
}

void section_scene_surroundings(byte_buffer *out, const incident_scene *scene)
{
    html(out, "<h2>%s</h2>\n", tr("Around the instant"));
    write_events(out, scene);
    write_findings(out, scene);
    write_place(out, scene);
}
