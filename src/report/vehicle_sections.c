/* A vehicle's drivers, its driving without a card, and calibrations. */
#include "base/text.h"
#include "report/drawings.h"
#include "report/html.h"
#include "report/sections.h"
#include "report/table.h"
#include "text/local_forms.h"

enum {
    MOST_DRIVERS_OF_A_DAY = 32
};

typedef struct day_driver {
    const char *card;
    size_t slot;
    int driving;
    int other;
} day_driver;

static const char *holder_of(const tacho_timeline *timeline, const char *card)
{
    const entry_list *insertions = &timeline->entries[ENTRY_INSERTION];
    for (size_t i = 0; i < insertions->count; i++) {
        if (insertions->items[i].card != NULL && text_equal(insertions->items[i].card, card)) {
            return insertions->items[i].holder;
        }
    }
    return NULL;
}

static size_t drivers_of_day(const tacho_timeline *timeline, tacho_span day,
                             day_driver drivers[MOST_DRIVERS_OF_A_DAY])
{
    size_t count = 0;
    for (size_t slot = 0; slot < 2; slot++) {
        const period_list *periods = &timeline->periods[slot];
        for (size_t i = periods_find(periods, day.start);
             i < periods->count && periods->items[i].start < day.end; i++) {
            const tacho_period *period = &periods->items[i];
            if (period->card == NULL || period->activity == TACHO_REST ||
                (period->flags & TACHO_PRESUMED) != 0) {
                continue;
            }
            size_t index = 0;
            while (index < count && (drivers[index].slot != slot ||
                                     !text_equal(drivers[index].card, period->card))) {
                index++;
            }
            if (index == count && count < MOST_DRIVERS_OF_A_DAY) {
                drivers[count++] = (day_driver){period->card, slot, 0, 0};
            }
            if (index < count) {
                *(period->activity == TACHO_DRIVING ? &drivers[index].driving
                                                    : &drivers[index].other) +=
                    (int)((LEAST(period->end, day.end) - MOST(period->start, day.start)) / MINUTE);
            }
        }
    }
    return count;
}

/* Tables open at their first row, so that an empty one is a sentence instead. */
typedef struct lazy_table {
    byte_buffer *out;
    const html_column *columns;
    const tacho_zone *zone;
    size_t rows;
} lazy_table;

static void begin_row(lazy_table *rows)
{
    if (rows->rows++ == 0) {
        html_open_columns(rows->out, "folded", rows->columns);
    }
}

static void end_table_of_activities(const lazy_table *rows, const tacho_timeline *timeline,
                                    const view_range *range)
{
    if (rows->rows == 0) {
        html_none_in_activities(rows->out, timeline, range);
    } else {
        html_close_table(rows->out);
    }
}

void html_none_of_entries(byte_buffer *out, const tacho_timeline *timeline, entry_kind kind)
{
    html_paragraph(out,
                   (timeline->kinds_read & 1U << kind) == 0
                       ? tr("This cannot be told: the files were downloaded without these data.")
                       : tr("The files hold none for this period."));
}

void section_drivers_by_day(byte_buffer *out, const tacho_timeline *timeline,
                            const view_range *range)
{
    lazy_table rows = {out,
                       COLUMNS(COLUMN(tr("Day")), COLUMN(tr("Driver")), COLUMN(tr("Card")),
                               NUMBER_COLUMN(tr("Slot")), NUMBER_COLUMN(tr("Driving")),
                               NUMBER_COLUMN(tr("Work and availability"))),
                       range->zone, 0};
    tacho_span shown = {0, 0};
    html_heading(out, tr("Drivers by day"));
    shown_days(timeline, range, &shown);
    for (tacho_time date = shown.start; date < shown.end; date += DAY) {
        day_driver drivers[MOST_DRIVERS_OF_A_DAY];
        size_t count = drivers_of_day(
            timeline, (tacho_span){zone_utc(range->zone, date), zone_utc(range->zone, date + DAY)},
            drivers);
        for (size_t i = 0; i < count; i++) {
            begin_row(&rows);
            html(out,
                 "<tr><td class=whole>%s %s</td><td>%s</td><td>%s</td><td class=number>%zu</td>"
                 "<td class=number>%s</td><td class=number>%s</td></tr>\n",
                 i == 0 ? show_weekday(date) : "", i == 0 ? show_day(date).text : "",
                 holder_of(timeline, drivers[i].card), drivers[i].card, drivers[i].slot + 1,
                 show_duration(drivers[i].driving).text, show_duration(drivers[i].other).text);
        }
    }
    end_table_of_activities(&rows, timeline, range);
}

void section_driving_without_card(byte_buffer *out, const tacho_timeline *timeline,
                                  const view_range *range)
{
    lazy_table rows = {out,
                       COLUMNS(COLUMN(tr("From")), COLUMN(tr("To")), NUMBER_COLUMN(tr("Duration"))),
                       range->zone, 0};
    html_heading(out, tr("Driving without a card"));
    for (size_t i = 0; i < timeline->periods[0].count; i++) {
        const tacho_period *period = &timeline->periods[0].items[i];
        if (is_driving_without_card(period) && range_touches(range, period->start, period->end)) {
            begin_row(&rows);
            html(out, "<tr><td>%s</td><td>%s</td><td class=number>%s</td></tr>\n",
                 show_moment(range->zone, period->start).text,
                 show_moment(range->zone, period->end).text,
                 show_duration((period->end - period->start) / MINUTE).text);
        }
    }
    end_table_of_activities(&rows, timeline, range);
}

static void write_number_cell(byte_buffer *out, int32_t number)
{
    if (number == UNKNOWN_NUMBER) {
        html(out, "<td></td>");
    } else {
        html(out, "<td class=number>%d</td>", (int)number);
    }
}

static void write_calibration(const table_row *row, void *context)
{
    lazy_table *rows = context;
    const timeline_entry *made = &row->entry;
    begin_row(rows);
    html(rows->out, "<tr><td class=whole>%s</td><td>%s</td><td>%s</td><td>%s</td>",
         show_day(zone_local(rows->zone, made->start)).text,
         meaning_in_words(made->description).text, made->holder, made->vehicle);
    write_number_cell(rows->out, made->k_constant);
    html(rows->out, "<td>%s</td>", made->tyre_size);
    write_number_cell(rows->out, made->highest_speed);
    html(rows->out, "<td class=whole>%s</td></tr>\n",
         made->next_calibration == TACHO_NO_TIME ? "" : show_day(made->next_calibration).text);
}

/* The one in force may be older than the period, so all up to its end are shown. */
void section_calibrations(byte_buffer *out, const tacho_timeline *timeline, const view_range *range)
{
    lazy_table rows = {out,
                       COLUMNS(COLUMN(tr("Day")), COLUMN(tr("Purpose")), COLUMN(tr("Workshop")),
                               COLUMN(tr("Plate")), NUMBER_COLUMN("k"), COLUMN(tr("Tyres")),
                               NUMBER_COLUMN(tr("Limiter")), COLUMN(tr("Next due"))),
                       range->zone, 0};
    html_heading(out, tr("Calibrations"));
    entries_visit(1U << ENTRY_CALIBRATION, timeline,
                  &(view_range){TACHO_NO_TIME, range->to, range->zone}, write_calibration, &rows);
    if (rows.rows > 0) {
        html_close_table(out);
    } else {
        html_none_of_entries(out, timeline, ENTRY_CALIBRATION);
    }
}
