/* Events and faults, with those that are alike in one row. */
#include <stdlib.h>

#include "base/text.h"
#include "report/html.h"
#include "report/sections.h"
#include "report/table.h"
#include "text/local_forms.h"

enum {
    MOST_NAMED = 3
};

typedef struct listed_event {
    size_t first_alike; /* its own position, if it is the first */
    size_t position;
    entry_kind kind;
    char code[8];
    const char *description;
    const char *whose; /* the card, or on a card the vehicle; or "" */
    tacho_time start;
    int32_t minutes;
    int32_t speed;
} listed_event;

typedef LIST_OF(listed_event) event_list;

static bool are_alike(const listed_event *a, const listed_event *b)
{
    return a->kind == b->kind && text_equal(a->code, b->code) &&
           text_equal(a->description, b->description);
}

static void gather(const table_row *row, void *context)
{
    event_list *events = context;
    const timeline_entry *entry = &row->entry;
    const char *whose = entry->card != NULL ? entry->card : entry->vehicle;
    listed_event event = {.position = events->count,
                          .kind = entry->kind,
                          .description = entry->description == NULL ? "" : entry->description,
                          .whose = whose == NULL ? "" : whose,
                          .start = entry->start,
                          .minutes = row->duration,
                          .speed = entry->kind == ENTRY_OVERSPEED ? entry->highest_speed
                                                                  : UNKNOWN_NUMBER};
    TEXT_COPY(event.code, row->code_hex == NULL ? "" : row->code_hex);
    while (event.first_alike < events->count &&
           !are_alike(&events->items[event.first_alike], &event)) {
        event.first_alike++;
    }
    LIST_PUSH(events, event);
}

static int by_group(const void *a, const void *b)
{
    const listed_event *first = a;
    const listed_event *second = b;
    return first->first_alike != second->first_alike
               ? ORDER_OF(first->first_alike, second->first_alike)
               : ORDER_OF(first->position, second->position);
}

static void write_speed(byte_buffer *out, int32_t speed)
{
    if (speed != UNKNOWN_NUMBER) {
        html(out, ", %s", phrase(tr("up to %d km/h"), (int)speed).text);
    }
}

static void write_each(byte_buffer *out, const tacho_zone *zone, const listed_event *group,
                       size_t count)
{
    html(out, "<details class=each><summary>%s</summary><ul>", tr("Each one"));
    for (const listed_event *event = group; event < group + count; event++) {
        html(out, "<li>%s", show_moment(zone, event->start).text);
        if (event->minutes >= 0) {
            html(out, ", %s", show_duration(event->minutes).text);
        }
        write_speed(out, event->speed);
        html(out, "%s%s</li>", event->whose[0] == '\0' ? "" : ", ", event->whose);
    }
    html(out, "</ul></details>");
}

static void write_whose(byte_buffer *out, const listed_event *group, size_t count)
{
    const char *named[MOST_NAMED];
    size_t names = 0;
    for (size_t i = 0; i < count; i++) {
        if (group[i].whose[0] == '\0' || text_index(named, names, group[i].whose) >= 0) {
            continue;
        }
        if (names == MOST_NAMED) {
            html(out, ", …");
            return;
        }
        html(out, "%s%s", names == 0 ? "" : ", ", group[i].whose);
        named[names++] = group[i].whose;
    }
}

static void write_group(byte_buffer *out, const tacho_zone *zone, const listed_event *group,
                        size_t count)
{
    int64_t minutes = 0;
    size_t timed = 0;
    int32_t speed = UNKNOWN_NUMBER;
    for (size_t i = 0; i < count; i++) {
        minutes += MOST(group[i].minutes, 0);
        timed += group[i].minutes >= 0;
        speed = MOST(speed, group[i].speed);
    }
    html(out, "<tr><td class=whole>%s", show_moment(zone, group->start).text);
    if (count > 1) {
        html(out, "<br><small>%s</small>",
             phrase(tr("last: %s"), show_moment(zone, group[count - 1].start).text).text);
    }
    bool hides_fault = group->kind == ENTRY_FAULT && strstr(group->description, "fault") == NULL;
    html(out, "</td><td>%s</td><td>%s", group->code,
         hides_fault ? phrase(tr("%s (fault)"), meaning_in_words(group->description).text).text
                     : meaning_in_words(group->description).text);
    write_speed(out, speed);
    if (count > 1) {
        write_each(out, zone, group, count);
    }
    html(out, "</td><td class=number>%zu</td><td class=number>%s%s</td><td>", count,
         timed > 0 && timed < count ? "≥ " : "", timed == 0 ? "" : show_duration(minutes).text);
    write_whose(out, group, count);
    html(out, "</td></tr>\n");
}

void section_events(byte_buffer *out, const tacho_timeline *timeline, const view_range *range)
{
    event_list events = {0};
    html_heading(out, tr("Events and faults"));
    entries_visit(1U << ENTRY_EVENT | 1U << ENTRY_FAULT | 1U << ENTRY_OVERSPEED, timeline, range,
                  gather, &events);
    out->failed |= events.failed;
    if (events.count == 0) {
        html_none_of_entries(out, timeline, ENTRY_EVENT);
        return;
    }
    LIST_SORT(&events, by_group);
    html_open_columns(
        out, "folded",
        COLUMNS(COLUMN(tr("Began")), COLUMN(tr("Code")), COLUMN(tr("What")),
                NUMBER_COLUMN(tr_in("how often", "Times")), NUMBER_COLUMN(tr("Duration")),
                COLUMN(timeline->kind == TACHO_VEHICLE_UNIT ? tr("Card") : tr("Vehicle"))));
    for (size_t first = 0, end = 0; first < events.count; first = end) {
        while (end < events.count &&
               events.items[end].first_alike == events.items[first].first_alike) {
            end++;
        }
        write_group(out, range->zone, events.items + first, end - first);
    }
    html_close_table(out);
    free(events.items);
}
