/* The speed on a vehicle's page, from which an incident's instant is chosen. */
#include <stdlib.h>

#include "archive/incidents.h"
#include "incident/scene.h"
#include "report/html.h"
#include "text/local_forms.h"
#include "web/page_incident.h"

enum {
    PLOT_LEFT = 50,
    PLOT_WIDTH = 1440,
    PLOT_BASE = 210,
    HIGHEST_SHOWN = 130,
    KMH_PER_LINE = 40,
    MOST_LISTED = 20
};

typedef struct speed_section {
    web_exchange *web;
    tacho_incident *incident;
    const view_range *range;
    tacho_span span;
    const char *address;
    LIST_OF(tacho_time) days; /* the local ones that have speed */
    LIST_OF(const char *) rows;
} speed_section;

static tacho_time local_day(const speed_section *section, tacho_time time)
{
    return day_of(zone_local(section->range->zone, time));
}

static void find_days(speed_section *section)
{
    const speed_periods *periods = &section->incident->track.periods;
    for (size_t i = 0; i < periods->count; i++) {
        for (tacho_time day = local_day(section, periods->items[i].start);
             day <= local_day(section, periods->items[i].end - 1); day += DAY) {
            if (range_has_day(section->range, day) &&
                (section->days.count == 0 || day > section->days.items[section->days.count - 1])) {
                LIST_PUSH(&section->days, day);
            }
        }
    }
}

static void write_day_links(const speed_section *section, tacho_time shown)
{
    byte_buffer *out = &section->web->out;
    html(out, "<p>%s", tr("Days with speed data:"));
    for (size_t i = 0; i < section->days.count; i++) {
        time_text day = show_day(section->days.items[i]);
        if (section->days.items[i] == shown) {
            html(out, " <b class=whole>%s</b>", day.text);
        } else {
            html(out, " <a class=whole href=\"?from=%s&amp;to=%s&amp;speed=%s#speed\">%s</a>",
                 format_day(section->range->from).text, format_day(section->range->to).text,
                 format_day(section->days.items[i]).text, day.text);
        }
    }
    html(out, "</p>\n");
}

typedef struct speed_minute {
    int highest;       /* negative without a certain speed */
    tacho_time middle; /* the second with data that is nearest to its middle */
    bool is_unproven;
} speed_minute;

static speed_minute minute_at(const speed_track *track, tacho_time start)
{
    speed_minute minute = {.highest = -1};
    tacho_time middle = start + MINUTE / 2;
    for (tacho_time time = start; time < start + MINUTE; time++) {
        speed_second second = track_second(track, time);
        if (second.state != SECOND_ABSENT) {
            minute.highest =
                MOST(minute.highest, second.state == SECOND_MEASURED ? second.kmh : -1);
            minute.middle =
                llabs(time - middle) < llabs(minute.middle - middle) ? time : minute.middle;
            minute.is_unproven |= second.standing != SPEED_PROVEN;
        }
    }
    return minute;
}

/* The whole hours of a day that have speed, so that each minute is as wide as it can be. */
static tacho_span hours_with_speed(const speed_section *section, tacho_time day)
{
    const speed_track *track = &section->incident->track;
    tacho_span span = {zone_utc(section->range->zone, day),
                       zone_utc(section->range->zone, day + DAY)};
    while (span.end - span.start > HOUR &&
           !track_touches(track, (tacho_span){span.start, span.start + HOUR})) {
        span.start += HOUR;
    }
    while (span.end - span.start > HOUR &&
           !track_touches(track, (tacho_span){span.end - HOUR, span.end})) {
        span.end -= HOUR;
    }
    return span;
}

static double x_of(tacho_span span, tacho_time time)
{
    return PLOT_LEFT + (double)(time - span.start) * PLOT_WIDTH / (double)(span.end - span.start);
}

static int height_of(int kmh)
{
    return LEAST(kmh, HIGHEST_SHOWN) * 3 / 2;
}

static void draw_grid(byte_buffer *out, const tacho_zone *zone, tacho_span span)
{
    for (int kmh = 0; kmh <= HIGHEST_SHOWN; kmh += KMH_PER_LINE) {
        int y = PLOT_BASE - height_of(kmh);
        html(out,
             "<text class=\"figure faint\" x=%d y=%d>%d</text><path class=grid d=\"M%d %dh%d\"/>",
             PLOT_LEFT - 8, y + 6, kmh, PLOT_LEFT, y, PLOT_WIDTH);
    }
    for (tacho_time time = span.start; time <= span.end; time += HOUR) {
        html(out, "<text class=hour x=%s y=%d>%d:00</text>",
             format_decimal(x_of(span, time), 0).text, PLOT_BASE + 24,
             civil_from_time(zone_local(zone, time)).hour);
    }
}

/* Each minute is a link, which needs no script. The keyboard has the form instead. */
static void draw_day(const speed_section *section, tacho_time day)
{
    byte_buffer *out = &section->web->out;
    byte_buffer links = {0};
    bool is_unproven = false;
    tacho_span span = hours_with_speed(section, day);
    decimal_text width = format_decimal(x_of(span, span.start + MINUTE) - PLOT_LEFT, 2);
    html(out,
         "<figure class=speed><figcaption><b>%s %s</b> %s</figcaption><svg viewBox=\"0 0 %d %d\" "
         "aria-hidden=true>",
         show_weekday(day), show_day(day).text,
         tr("The highest speed of each minute, in km/h. A click opens the report on that time."),
         PLOT_LEFT + PLOT_WIDTH + 30, PLOT_BASE + 30);
    draw_grid(out, section->range->zone, span);
    html(out, "<path class=trace d=\"");
    for (tacho_time time = span.start; time < span.end; time += MINUTE) {
        speed_minute minute = minute_at(&section->incident->track, time);
        decimal_text x = format_decimal(x_of(span, time), 2);
        is_unproven |= minute.is_unproven;
        if (minute.middle != TACHO_NO_TIME) {
            html(out, "M%s %dv-%dh%sV%dz", x.text, PLOT_BASE, MOST(height_of(minute.highest), 2),
                 width.text, PLOT_BASE);
            html(&links,
                 "<a tabindex=-1 href=\"%s%s#speed\"><rect x=%s width=%s "
                 "height=%d><title>%s</title></rect></a>",
                 section->address, format_iso(minute.middle).text, x.text, width.text, PLOT_BASE,
                 format_clock(section->range->zone, minute.middle).text);
        }
    }
    html(out, "\"/><g fill-opacity=0>");
    buffer_append(out, buffer_bytes(&links));
    html(out, "</g></svg></figure>\n");
    if (is_unproven) {
        html(out, "<p class=\"notice bad\">%s</p>\n",
             tr("No valid signature proves all of these speeds."));
    }
    out->failed |= links.failed;
    buffer_free(&links);
}

static void keep_braking(const tacho_braking *braking, void *context)
{
    speed_section *section = context;
    byte_buffer remarks = {0};
    byte_buffer row = {0};
    if (braking->end < section->span.start || braking->start >= section->span.end) {
        return;
    }
    braking_write_remarks(braking, &remarks);
    html(&row,
         "<tr><td class=whole><a href=\"%s%s\">%s</a><td class=number>%s<td class=number>%d"
         "<td class=number>%s<td>%s</tr>\n",
         section->address, format_iso(braking->start).text,
         show_second(section->range->zone, braking->start).text,
         phrase(tr("%d to %d"), (int)braking->from_kmh, (int)braking->to_kmh).text,
         (int)(braking->end - braking->start), show_decimal(braking->greatest_deceleration, 1).text,
         buffer_string(&remarks));
    LIST_PUSH(&section->rows, arena_text(&section->web->arena, buffer_string(&row)));
    section->rows.failed |= remarks.failed || row.failed;
    buffer_free(&remarks);
    buffer_free(&row);
}

static void write_brakings(const speed_section *section)
{
    byte_buffer *out = &section->web->out;
    size_t count = section->rows.count;
    if (count == 0) {
        html(out, "<p>%s</p>\n", tr("No braking in those data reaches 3 m/s²."));
        return;
    }
    html_open_columns(out, NULL,
                      COLUMNS(COLUMN(tr("Hard braking from")), NUMBER_COLUMN("km/h"),
                              NUMBER_COLUMN(tr("Seconds")), NUMBER_COLUMN(tr("Most, m/s²")),
                              COLUMN(tr("Remarks"))));
    for (size_t i = count; i > count - LEAST(count, MOST_LISTED); i--) {
        buffer_text(out, section->rows.items[i - 1]);
    }
    html_close_table(out);
    if (count > MOST_LISTED) {
        html(out, "<p>%s</p>\n",
             phrase(tr("These are the latest %d of %zu; a shorter period shows others."),
                    MOST_LISTED, count)
                 .text);
    }
}

static void write_form(web_exchange *web, const char *subject)
{
    html(&web->out,
         "<form class=fields action=\"/vehicles/%s/incident\"><label>%s<input type=datetime-local "
         "step=1 name=at required></label><label>%s<input type=number name=before min=0 max=3600 "
         "value=%d></label><label>%s<input type=number name=after min=0 max=3600 "
         "value=%d></label><button>%s</button></form>\n",
         web_encoded(web, subject), phrase(tr("Instant, in %s"), zone_name(web->zone)).text,
         tr("Seconds before"), USUAL_SECONDS_BEFORE, tr("Seconds after"), USUAL_SECONDS_AFTER,
         tr("Incident report"));
}

static tacho_status write_speed(speed_section *section)
{
    web_exchange *web = section->web;
    tacho_status status =
        tacho_incident_find(section->incident, 0, keep_braking, section, &web->error);
    find_days(section);
    if (status != TACHO_OK || section->days.count == 0) {
        html(&web->out, "<p>%s</p>\n",
             phrase(tr("No file has speed data of this period. After a collision: %s."),
                    tr(DOWNLOAD_AT_ONCE))
                 .text);
        return status;
    }
    tacho_time asked = TACHO_NO_TIME;
    tacho_time day = section->days.items[section->days.count - 1];
    status = web_day(web, "speed", &asked);
    for (size_t i = 0; i < section->days.count; i++) {
        day = section->days.items[i] == asked ? asked : day;
    }
    write_day_links(section, day);
    draw_day(section, day);
    write_brakings(section);
    return status;
}

tacho_status section_speed(web_exchange *web, const char *subject, const file_list *files,
                           const view_range *range)
{
    speed_section section = {.web = web,
                             .range = range,
                             .span = {range_start(range), range_end(range)},
                             .address = incident_address(web, subject)};
    html(&web->out, "<h2 id=speed>%s</h2>\n", tr("Speed and incidents"));
    write_form(web, subject);
    tacho_status status = tacho_incident_new(&section.incident, &web->error);
    if (status == TACHO_OK) {
        status = archive_load_speeds(web->archive, files->files.items, files->files.count,
                                     section.span, section.incident, &web->error);
    }
    if (status != TACHO_OK && status != TACHO_ERROR_SYSTEM) {
        html(&web->out, "<p class=\"notice bad\">%s</p>\n", web->error.message);
        status = TACHO_OK;
    } else if (status == TACHO_OK) {
        status = write_speed(&section);
    }
    web->out.failed |= section.days.failed || section.rows.failed;
    free(section.days.items);
    free(section.rows.items);
    tacho_incident_free(section.incident);
    return status;
}
