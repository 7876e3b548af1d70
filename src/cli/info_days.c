#include "base/text.h"
#include "cli/info.h"
#include "report/drawings.h"
#include "text/local_forms.h"

enum {
    MINUTES_PER_CHARACTER = 30
};

static void draw_day(byte_buffer *out, const tacho_timeline *timeline, const tacho_day *day)
{
    const char *weekday = show_weekday(day->date);
    buffer_printf(out, "  %s%*s%s ", weekday, 4 - (int)utf8_length(weekday), "",
                  show_day(day->date).text);
    draw_day_as_text(out, &timeline->periods[0], (tacho_span){day->date, day->date + DAY},
                     MINUTES_PER_CHARACTER, prints_colour());
    buffer_printf(out, " %2d:%02d", day->minutes[TACHO_DRIVING] / 60,
                  day->minutes[TACHO_DRIVING] % 60);
    if (day->distance_km >= 0) {
        buffer_printf(out, " %4d", day->distance_km);
    }
    buffer_byte(out, '\n');
}

tacho_status print_days(tacho_file *file, tacho_verdict verdict, tacho_time since,
                        tacho_error *error)
{
    tacho_timeline *timeline = NULL;
    if (tacho_file_summary(file)->days == 0) {
        return TACHO_OK;
    }
    tacho_status status = tacho_timeline_new(&timeline, error);
    status = status == TACHO_OK ? tacho_timeline_add(timeline, file, verdict, error) : status;
    status = status == TACHO_OK ? timeline_settle(timeline, error) : status;
    if (status == TACHO_OK) {
        byte_buffer out = {0};
        buffer_printf(
            &out, "\n  %-15s%-12s%-12s%-12s%-12s%s\n", "UTC", "0", "6", "12", "18",
            /* TRANSLATORS: The headings of two columns in a terminal. Keep their width. */
            tr(" drive   km"));
        for (size_t i = 0; i < timeline->days.count; i++) {
            if (timeline->days.items[i].date >= since) {
                draw_day(&out, timeline, &timeline->days.items[i]);
            }
        }
        buffer_text(&out, "  ");
        draw_legend_as_text(&out, prints_colour());
        buffer_byte(&out, '\n');
        status = buffer_status(&out, error);
        if (status == TACHO_OK) {
            print_buffer(&out);
        }
        buffer_free(&out);
    }
    tacho_timeline_free(timeline);
    return status;
}
