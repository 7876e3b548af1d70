/* One day's graph grid, as SVG. */
#include "eld/wording.h"
#include "report/eld_report.h"
#include "report/html.h"

enum {
    ROWS = 4,
    WIDTH = 11200,
    LEFT = 1000,
    GRID_WIDTH = 9360,
    TOP = 260,
    ROW_HEIGHT = 600,
    BOTTOM = TOP + ROWS * ROW_HEIGHT,
    TEXT_RISE = 50,
    DRIVING_ROW = 2
};

static int x_of(const eld_day_sheet *sheet, tacho_time time)
{
    tacho_time within = MOST(LEAST(time, sheet->span.end) - sheet->span.start, 0);
    return LEFT + (int)(within * GRID_WIDTH / DAY);
}

static int y_of(int row)
{
    return TOP + row * ROW_HEIGHT + ROW_HEIGHT / 2;
}

/* Negative for unknown time. */
static int row_of(const tacho_period *period)
{
    return period->activity == TACHO_UNKNOWN   ? -1
           : period->activity == TACHO_DRIVING ? DRIVING_ROW
           : period->activity == TACHO_WORK    ? 3
                                               : (period->flags & TACHO_SLEEPER_BERTH) != 0;
}

static void label_hour(byte_buffer *out, int x, int hour)
{
    if (hour % 12 == 0) {
        html(out, "<text class=word x=%d y=%d>%s</text>", x, TOP - 70,
             hour == 0 ? "Midnight" : "Noon");
    } else {
        html(out, "<text x=%d y=%d>%d</text>", x, TOP - 70, hour % 12);
    }
}

static void draw_ruling(byte_buffer *out, const eld_day_sheet *sheet)
{
    const tacho_time quarter = 15 * MINUTE;
    tacho_time start = eld_local(sheet->log, sheet->span.start);
    tacho_time first = (start + quarter - 1) / quarter * quarter;
    html(out, "<path class=ruling d=\"M%d %dV%dM%d %dV%d", LEFT, TOP, BOTTOM, LEFT + GRID_WIDTH,
         TOP, BOTTOM);
    for (int row = 0; row <= ROWS; row++) {
        html(out, "M%d %dh%d", LEFT, TOP + row * ROW_HEIGHT, GRID_WIDTH);
    }
    for (tacho_time mark = first; mark <= start + DAY; mark += quarter) {
        int length = mark % HOUR == 0 ? ROW_HEIGHT : mark % (2 * quarter) == 0 ? 170 : 90;
        html(out, "M%d %dv%d", x_of(sheet, eld_utc(sheet->log, mark)), TOP, length);
        for (int row = 1; row < ROWS; row++) {
            html(out, "m0 %dv%d", ROW_HEIGHT - length, length);
        }
    }
    html(out, "\"/>\n");
    for (tacho_time mark = first; mark <= start + DAY; mark += quarter) {
        if (mark % HOUR == 0) {
            label_hour(out, x_of(sheet, eld_utc(sheet->log, mark)), (int)(mark % DAY / HOUR));
        }
    }
}

static void shade(byte_buffer *out, const eld_day_sheet *sheet, const char *style, tacho_span span,
                  int top, int height)
{
    if (span.start < LEAST(span.end, sheet->span.end) && span.end > sheet->span.start) {
        html(out, "<rect class=%s x=%d y=%d width=%d height=%d />", style, x_of(sheet, span.start),
             top, MOST(x_of(sheet, span.end) - x_of(sheet, span.start), 10), height);
    }
}

static void draw_period(byte_buffer *out, const eld_day_sheet *sheet, const tacho_period *period,
                        int row_before)
{
    int start = x_of(sheet, period->start);
    int end = x_of(sheet, period->end);
    int y = y_of(row_of(period));
    const char *special = (period->flags & TACHO_PERSONAL_CONVEYANCE) != 0 ? "PC"
                          : (period->flags & TACHO_YARD_MOVE) != 0         ? "YM"
                                                                           : NULL;
    if (row_before >= 0 && row_before != row_of(period)) {
        html(out, "<path class=change d=\"M%d %dV%d\"/>", start, y_of(row_before), y);
    }
    html(out, "<path class=\"status%s\" d=\"M%d %dH%d\"/>", special == NULL ? "" : " dashed", start,
         y, end);
    if (special != NULL) {
        html(out, "<text class=special x=%d y=%d>%s</text>", (start + end) / 2, y + 200, special);
    }
}

/* Returns the minutes drawn. */
static int draw_periods(byte_buffer *out, const eld_day_sheet *sheet, const eld_periods *periods)
{
    int row_before = -1;
    tacho_time seconds = 0;
    for (size_t i = 0; i < periods->count && periods->items[i].start < sheet->span.end; i++) {
        const tacho_period *period = &periods->items[i];
        if (period->end <= sheet->span.start) {
            continue;
        }
        if (row_of(period) < 0) {
            shade(out, sheet, "blank", (tacho_span){period->start, period->end}, TOP, BOTTOM - TOP);
        } else {
            draw_period(out, sheet, period, row_before);
            seconds += LEAST(period->end, sheet->span.end) - MOST(period->start, sheet->span.start);
        }
        row_before = row_of(period);
    }
    return (int)(seconds / MINUTE);
}

static void write_total(byte_buffer *out, int y, const char *label, int minutes)
{
    html(out, "<text class=total x=%d y=%d>%s%d:%d%d</text>", WIDTH - 20, y, label, minutes / 60,
         minutes % 60 / 10, minutes % 10);
}

static void label_rows(byte_buffer *out, const tacho_eld_day *day)
{
    static const char *const names[ROWS] = {"Off duty", "Sleeper", "Driving", "On duty"};
    int totals[ROWS] = {day->off_duty, day->sleeper, day->driving, day->on_duty};
    int sum = 0;
    for (int row = 0; row < ROWS; row++) {
        html(out, "<text class=row x=0 y=%d>%d. %s</text>", y_of(row) + TEXT_RISE, row + 1,
             names[row]);
        write_total(out, y_of(row) + TEXT_RISE, "", totals[row]);
        sum += totals[row];
    }
    write_total(out, BOTTOM + 220, "Total hours ", sum);
    if (day->unknown > 0) {
        html(out, "<text class=row x=%d y=%d>Grey: the file gives no status (%s)</text>", LEFT,
             BOTTOM + 220, format_duration(day->unknown).text);
    }
}

void eld_draw_grid(byte_buffer *out, const eld_day_sheet *sheet)
{
    const tacho_eld *log = sheet->log;
    size_t count = 0;
    const tacho_us_violation *found =
        sheet->hours == NULL ? NULL : tacho_us_violations(sheet->hours, &count);
    html(out,
         "<svg class=duty-grid viewBox=\"0 0 %d %d\" role=img aria-label=\"Duty statuses on %s\">",
         WIDTH, BOTTOM + 280, format_day(sheet->date).text);
    for (size_t i = 0; i < count; i++) {
        shade(out, sheet, "beyond", found[i].span, TOP + DRIVING_ROW * ROW_HEIGHT, ROW_HEIGHT);
    }
    draw_ruling(out, sheet);
    if (sheet->totals == NULL) {
        label_rows(out, &(tacho_eld_day){.driving = draw_periods(out, sheet, &log->unidentified)});
    } else {
        tacho_span covered = log->summary.covered;
        shade(out, sheet, "blank", (tacho_span){sheet->span.start, covered.start}, TOP,
              BOTTOM - TOP);
        draw_periods(out, sheet, &log->periods);
        label_rows(out, sheet->totals);
    }
    html(out, "</svg>\n");
}
