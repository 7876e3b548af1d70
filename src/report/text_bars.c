#include "report/drawings.h"
#include "text/translate.h"

/* The glyph's height tells the activity without colour. */
static const struct {
    const char *glyph;
    int colour;
} looks[] = {[TACHO_REST] = {"▁", 32},
             [TACHO_AVAILABILITY] = {"▃", 36},
             [TACHO_WORK] = {"▅", 33},
             [TACHO_DRIVING] = {"█", 31},
             [TACHO_UNKNOWN] = {"·", 90}};

static void draw_cell(byte_buffer *out, tacho_activity activity, bool in_colour)
{
    if (in_colour) {
        buffer_printf(out, "\033[%dm%s\033[0m", looks[activity].colour, looks[activity].glyph);
    } else {
        buffer_text(out, looks[activity].glyph);
    }
}

void draw_day_as_text(byte_buffer *out, const period_list *periods, tacho_span day, int minutes,
                      bool in_colour)
{
    for (tacho_time start = day.start; start < day.start + DAY; start += minutes * MINUTE) {
        tacho_time end = start + minutes * MINUTE;
        tacho_time seconds[TACHO_UNKNOWN + 1] = {0};
        for (size_t i = periods_find(periods, start);
             i < periods->count && periods->items[i].start < end; i++) {
            const tacho_period *period = &periods->items[i];
            seconds[recorded_activity(period)] +=
                LEAST(period->end, end) - MOST(period->start, start);
        }
        tacho_activity most = TACHO_UNKNOWN;
        for (int activity = TACHO_DRIVING; activity >= 0; activity--) {
            most = seconds[activity] > seconds[most] ? (tacho_activity)activity : most;
        }
        draw_cell(out, most, in_colour);
    }
}

void draw_legend_as_text(byte_buffer *out, bool in_colour)
{
    static const tacho_activity order[] = {TACHO_DRIVING, TACHO_WORK, TACHO_AVAILABILITY,
                                           TACHO_REST, TACHO_UNKNOWN};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        buffer_text(out, "  ");
        draw_cell(out, order[i], in_colour);
        buffer_printf(out, " %s", tr(tacho_activity_name(order[i])));
    }
    buffer_byte(out, '\n');
}
