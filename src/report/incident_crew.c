/* The drivers at an incident's instant, and their hours before it. */
#include "report/incident_report.h"

enum {
    BAR_LEFT = 30,
    BAR_HEIGHT = 44,
    HOURS_PER_LABEL = 3
};

static void write_card(byte_buffer *out, const incident_scene *scene, const crew_member *member)
{
    const timeline_entry *insertion = member->insertion;
    if (insertion != NULL) {
        html(out, "%s%s<br>%s %s<br>in since %s", insertion->holder,
             insertion->is_driver_card ? "" : " (not a driver card)", insertion->card_nation,
             insertion->card, format_second(scene->zone, insertion->start).text);
    } else if (member->period == NULL) {
        html(out, "Not known: the files have no activities of this minute");
    } else {
        html(out, (member->period->flags & TACHO_CARD_OUT) != 0
                      ? "No card"
                      : "A card was in, but the files do not say whose");
    }
}

static void write_activity(byte_buffer *out, const incident_scene *scene,
                           const tacho_period *period)
{
    if (period == NULL) {
        html(out, "Not known");
        return;
    }
    html(out, "%s, since %s%s%s%s", tacho_activity_name(period->activity),
         format_minute(zone_local(scene->zone, period->start)).text,
         (period->flags & TACHO_CREW) != 0 ? ", as a crew" : "",
         (period->flags & TACHO_OUT_OF_SCOPE) != 0 ? ", out of scope" : "",
         (period->flags & TACHO_FERRY) != 0 ? ", on a ferry or train" : "");
}

static void draw_last_day(byte_buffer *out, const incident_scene *scene, const crew_member *member)
{
    const uint8_t *minutes = member->minutes + MINUTES_LOOKED_BACK - MINUTES_PER_DAY;
    tacho_time start = member->first_minute + (DAYS_LOOKED_BACK - 1) * DAY;
    html(out,
         "<figure class=speed><svg viewBox=\"0 0 %d %d\" role=img aria-label=\"The 24 hours "
         "before\">",
         MINUTES_PER_DAY + 2 * BAR_LEFT, BAR_HEIGHT + 26);
    for (int first = 0, end = 1; first < MINUTES_PER_DAY; end++) {
        if (end == MINUTES_PER_DAY || minutes[end] != minutes[first]) {
            /* As on a paper chart, the busier the taller. */
            int height = minutes[first] == TACHO_UNKNOWN ? BAR_HEIGHT / 4
                                                         : BAR_HEIGHT * (minutes[first] + 1) / 4;
            html(out, "<rect class=%s x=%d y=%d width=%d height=%d />",
                 tacho_activity_name(minutes[first]), BAR_LEFT + first, BAR_HEIGHT - height,
                 end - first, height);
            first = end;
        }
    }
    for (int minute = 0; minute <= MINUTES_PER_DAY; minute++) {
        tacho_time time = start + minute * MINUTE;
        if (zone_local(scene->zone, time) % (HOURS_PER_LABEL * HOUR) == 0) {
            html(out, "<path class=grid d=\"M%d %dv6\"/><text class=hour x=%d y=%d>%d:00</text>",
                 BAR_LEFT + minute, BAR_HEIGHT, BAR_LEFT + minute, BAR_HEIGHT + 23,
                 civil_from_time(zone_local(scene->zone, time)).hour);
        }
    }
    html(out, "</svg><figcaption>The 24 hours up to the instant. From tallest to lowest: driving, "
              "work, availability and rest. Unknown time is dashed.</figcaption></figure>\n");
}

static void write_totals(byte_buffer *out, const int minutes[TACHO_UNKNOWN + 1])
{
    static const tacho_activity order[] = {TACHO_DRIVING, TACHO_WORK, TACHO_AVAILABILITY,
                                           TACHO_REST, TACHO_UNKNOWN};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        html(out, "<td class=number>%s", format_duration(minutes[order[i]]).text);
    }
    html(out, "</tr>\n");
}

static void write_pause(byte_buffer *out, const incident_scene *scene, const crew_member *member,
                        const crew_pause *pause)
{
    int length = (int)((pause->span.end - pause->span.start) / MINUTE);
    if (length == 0) {
        html(out, "<tr><td colspan=6>No pause of %s in the 7 days before</tr>\n",
             format_duration(pause->least_minutes).text);
        return;
    }
    html(out, "<tr><td>Since the last pause of %s or more<br><small>%s%s until %s, ",
         format_duration(pause->least_minutes).text,
         pause->span.start == member->first_minute ? "at least " : "", format_duration(length).text,
         format_moment(scene->zone, pause->span.end).text);
    html(out, "%s recorded as rest</small>",
         pause->rest == length ? "all"
         : pause->rest == 0    ? "none"
                               : format_duration(pause->rest).text);
    write_totals(out, pause->since);
}

static void write_hours(byte_buffer *out, const incident_scene *scene, const crew_member *member)
{
    html(out, "<div class=together><h3>The hours before: %s</h3>\n",
         member->insertion == NULL ? "the driver's slot, whoever used it"
                                   : member->insertion->holder);
    draw_last_day(out, scene, member);
    html_open_table(out, "Up to the instant's minute|>Driving|>Work|>Availability|>Rest|>Unknown");
    for (size_t i = 0; i < COUNT_OF(member->pauses); i++) {
        const crew_pause *pause = &member->pauses[i];
        /* One that is also the last of the next length is told there. */
        if (i + 1 == COUNT_OF(member->pauses) || pause->span.end != pause[1].span.end ||
            pause->span.end == TACHO_NO_TIME) {
            write_pause(out, scene, member, pause);
        }
    }
    html(out, "<tr><td>The last 24 hours");
    write_totals(out, member->last_day);
    html(out, "<tr><td>The last 7 days");
    write_totals(out, member->last_week);
    html_close_table(out);
    html(out,
         "<p class=aside>%s A pause is rest or unknown time. Whether the rules on hours were kept "
         "is "
         "not judged here.</p></div>\n",
         member->card != NULL ? "From the driver's card and this unit."
         : member->insertion != NULL
             ? "From this unit alone, which knows nothing of other vehicles or of time with the "
               "card "
               "out. The driver's card would add those."
             : "Without a card's number, this time cannot be put down to any one person.");
}

void section_scene_crew(byte_buffer *out, const incident_scene *scene)
{
    const crew_member *crew = scene->crew;
    html(out, "<h2>Drivers</h2>\n");
    facts_open(out, NULL);
    html(out, "<tr><th scope=row><th scope=col>Driver's slot<th scope=col>Co-driver's slot");
    facts_row(out, "Card");
    write_card(out, scene, &crew[0]);
    html(out, "<td>");
    write_card(out, scene, &crew[1]);
    facts_row(out, "Activity in that minute");
    write_activity(out, scene, crew[0].period);
    html(out, "<td>");
    if (crew[1].period != NULL && (crew[1].period->flags & TACHO_CARD_OUT) != 0) {
        html(out, "–");
    } else {
        write_activity(out, scene, crew[1].period);
    }
    facts_close(out);
    html(out, "<p class=aside>A card in a slot does not prove who was at the wheel.</p>\n");
    for (size_t slot = 0; slot < COUNT_OF(scene->crew); slot++) {
        if (crew[slot].insertion != NULL || (slot == 0 && crew[slot].period != NULL)) {
            write_hours(out, scene, &crew[slot]);
        }
    }
}
