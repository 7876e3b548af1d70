/* The drivers at an incident's instant, and their hours before it. */
#include "report/incident_report.h"
#include "text/local_forms.h"

enum {
    BAR_LEFT = 30,
    BAR_HEIGHT = 44,
    HOURS_PER_LABEL = 3
};

static void write_card(byte_buffer *out, const incident_scene *scene, const crew_member *member)
{
    const timeline_entry *insertion = member->insertion;
    if (insertion != NULL) {

        /* TRANSLATORS: The card has been in its slot since then. */
        html(out, "%s%s%s<br>%s %s<br>%s", insertion->holder, insertion->is_driver_card ? "" : " ",
             insertion->is_driver_card ? "" : tr("(not a driver card)"), insertion->card_nation,
             insertion->card,
             phrase(tr("in since %s"), show_second(scene->zone, insertion->start).text).text);
    } else if (member->period == NULL) {
        html(out, "%s", tr("Not known: the files have no activities of this minute"));
    } else {
        html(out, "%s",
             (member->period->flags & TACHO_CARD_OUT) != 0
                 ? tr("No card")
                 : tr("A card was in, but the files do not say whose"));
    }
}

static void write_activity(byte_buffer *out, const incident_scene *scene,
                           const tacho_period *period)
{
    if (period == NULL) {
        html(out, "%s", tr("Not known"));
        return;
    }
    static const struct {
        unsigned flag;
        const char *words;
    } conditions[] = {{TACHO_CREW, TR_LATER("as a crew")},
                      {TACHO_OUT_OF_SCOPE, TR_LATER("out of scope")},
                      {TACHO_FERRY, TR_LATER("on a ferry or train")}};
    /* TRANSLATORS: An activity and a moment. */
    html(out, "%s",
         phrase(tr("%s, since %s"), tr(tacho_activity_name(period->activity)),
                show_minute(zone_local(scene->zone, period->start)).text)
             .text);
    for (size_t i = 0; i < COUNT_OF(conditions); i++) {
        if ((period->flags & conditions[i].flag) != 0) {
            html(out, ", %s", tr(conditions[i].words));
        }
    }
}

static void draw_last_day(byte_buffer *out, const incident_scene *scene, const crew_member *member)
{
    const uint8_t *minutes = member->minutes + MINUTES_LOOKED_BACK - MINUTES_PER_DAY;
    tacho_time start = member->first_minute + (DAYS_LOOKED_BACK - 1) * DAY;
    html(out, "<figure class=speed><svg viewBox=\"0 0 %d %d\" role=img aria-label=\"%s\">",
         MINUTES_PER_DAY + 2 * BAR_LEFT, BAR_HEIGHT + 26, tr("The 24 hours before"));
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
    html(out, "</svg><figcaption>%s</figcaption></figure>\n",
         tr("The 24 hours up to the instant. From tallest to lowest: driving, work, availability "
            "and rest. Unknown time is dashed."));
}

static void write_totals(byte_buffer *out, const int minutes[TACHO_UNKNOWN + 1])
{
    static const tacho_activity order[] = {TACHO_DRIVING, TACHO_WORK, TACHO_AVAILABILITY,
                                           TACHO_REST, TACHO_UNKNOWN};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        html(out, "<td class=number>%s", show_duration(minutes[order[i]]).text);
    }
    html(out, "</tr>\n");
}

static void write_pause(byte_buffer *out, const incident_scene *scene, const crew_member *member,
                        const crew_pause *pause)
{
    int length = (int)((pause->span.end - pause->span.start) / MINUTE);
    if (length == 0) {
        html(out, "<tr><td colspan=6>%s</tr>\n",
             phrase(tr("No pause of %s in the 7 days before"),
                    show_duration(pause->least_minutes).text)
                 .text);
        return;
    }

    /* TRANSLATORS: A duration and a moment. */
    phrase_text lasted = phrase(
        pause->span.start == member->first_minute ? tr("at least %s until %s") : tr("%s until %s"),
        show_duration(length).text, show_moment(scene->zone, pause->span.end).text);
    html(out, "<tr><td>%s<br><small>%s, %s</small>",
         phrase(tr("Since the last pause of %s or more"), show_duration(pause->least_minutes).text)
             .text,
         lasted.text,
         pause->rest == length ? tr("all recorded as rest")
         : pause->rest == 0
             ? tr("none recorded as rest")
             : phrase(tr("%s recorded as rest"), show_duration(pause->rest).text).text);
    write_totals(out, pause->since);
}

static void write_hours(byte_buffer *out, const incident_scene *scene, const crew_member *member)
{
    html(out, "<div class=together><h3>%s</h3>\n",
         phrase(tr("The hours before: %s"),
                member->insertion == NULL           ? tr("the driver's slot, whoever used it")
                : member->insertion->holder == NULL ? ""
                                                    : member->insertion->holder)
             .text);
    draw_last_day(out, scene, member);
    html_open_columns(out, NULL,
                      COLUMNS(COLUMN(tr("Up to the instant's minute")),
                              NUMBER_COLUMN(tr("Driving")), NUMBER_COLUMN(tr("Work")),
                              NUMBER_COLUMN(tr("Availability")), NUMBER_COLUMN(tr("Rest")),
                              NUMBER_COLUMN(tr("Unknown"))));
    for (size_t i = 0; i < COUNT_OF(member->pauses); i++) {
        const crew_pause *pause = &member->pauses[i];
        /* One that is also the last of the next length is told there. */
        if (i + 1 == COUNT_OF(member->pauses) || pause->span.end != pause[1].span.end ||
            pause->span.end == TACHO_NO_TIME) {
            write_pause(out, scene, member, pause);
        }
    }
    html(out, "<tr><td>%s", tr("The last 24 hours"));
    write_totals(out, member->last_day);
    html(out, "<tr><td>%s", tr("The last 7 days"));
    write_totals(out, member->last_week);
    html_close_table(out);
    html(out, "<p class=aside>%s %s</p></div>\n",
         member->card != NULL ? tr("From the driver's card and this unit.")
         : member->insertion != NULL
             ? tr("From this unit alone, which knows nothing of other vehicles or of time with the "
                  "card "
                  "out. The driver's card would add those.")
             : tr("Without a card's number, this time cannot be put down to any one person."),
         tr("A pause is rest or unknown time. Whether the rules on hours were kept is not judged "
            "here."));
}

void section_scene_crew(byte_buffer *out, const incident_scene *scene)
{
    const crew_member *crew = scene->crew;
    html(out, "<h2>%s</h2>\n", tr("Drivers"));
    facts_open(out, NULL);
    html(out, "<tr><th scope=row><th scope=col>%s<th scope=col>%s", tr("Driver's slot"),
         tr("Co-driver's slot"));
    facts_row(out, tr("Card"));
    write_card(out, scene, &crew[0]);
    html(out, "<td>");
    write_card(out, scene, &crew[1]);
    facts_row(out, tr("Activity in that minute"));
    write_activity(out, scene, crew[0].period);
    html(out, "<td>");
    if (crew[1].period != NULL && (crew[1].period->flags & TACHO_CARD_OUT) != 0) {
        html(out, "–");
    } else {
        write_activity(out, scene, crew[1].period);
    }
    facts_close(out);
    html(out, "<p class=aside>%s</p>\n",
         tr("A card in a slot does not prove who was at the wheel."));
    for (size_t slot = 0; slot < COUNT_OF(scene->crew); slot++) {
        if (crew[slot].insertion != NULL || (slot == 0 && crew[slot].period != NULL)) {
            write_hours(out, scene, &crew[slot]);
        }
    }
}
