/* What a carrier must look at beyond the limits, and what puts the hours in doubt. */
#include "base/text.h"
#include "eld/reach.h"
#include "eld/wording.h"

enum {
    MOST_ROW_NOTES = 1000
};

static void note(tacho_eld *log, const char *type, tacho_span span, bool casts_doubt,
                 const char *explanation)
{
    LIST_PUSH(&log->notes, (tacho_eld_note){type, explanation, span, casts_doubt});
}

static tacho_span moment_of(const tacho_eld *log, const eld_row *row)
{
    return (tacho_span){eld_utc(log, row->time), eld_utc(log, row->time)};
}

/* The last day is still running. */
static void note_uncertified_days(tacho_eld *log)
{
    const tacho_eld_day *days = log->days.items;
    for (size_t first = 0, end = 0; end < log->days.count; end++) {
        if (days[end].is_certified || end + 1 == log->days.count) {
            if (first < end) {
                note(log, "not-certified",
                     (tacho_span){days[first].span.start, days[end - 1].span.end}, false,
                     arena_printf(&log->arena, "the driver has not certified %zu day%s from %s",
                                  end - first, plural(end - first),
                                  format_day(days[first].date).text));
            }
            first = end + 1;
        }
    }
}

static bool is_driving(const eld_row *row)
{
    return row->kind == ELD_EVENT && row->type == TYPE_DUTY_STATUS && row->code == CODE_DRIVING;
}

static void note_edit(tacho_eld *log, const eld_row *row)
{
    const char *meaning = eld_meaning(row);
    if (row->kind == ELD_EVENT && row->status == STATUS_REQUESTED) {
        note(log, "pending-edit", moment_of(log, row), false,
             arena_printf(&log->arena, "the driver has yet to accept or reject '%s' (line %u)",
                          meaning == NULL ? "an edit" : meaning, row->line));
    } else if (is_driving(row) && row->status == STATUS_REPLACED) {
        note(log, "edited-driving", moment_of(log, row), false,
             arena_printf(&log->arena, "a record of driving was replaced (line %u)", row->line));
    } else if (is_driving(row) && row->status == STATUS_ACTIVE &&
               (row->origin == ORIGIN_DRIVER || row->origin == ORIGIN_CARRIER)) {
        note(log, "edited-driving", moment_of(log, row), false,
             arena_printf(&log->arena, "driving was entered by hand (line %u)", row->line));
    }
}

static void note_unidentified_driving(tacho_eld *log)
{
    for (size_t i = 0; i < log->unidentified.count; i++) {
        const tacho_period *driven = &log->unidentified.items[i];
        note(log, "unidentified-driving", (tacho_span){driven->start, driven->end}, false,
             arena_printf(&log->arena,
                          "%s was driven with nobody logged in; assign or explain it (395.32)",
                          driven->vehicle == NULL ? "a vehicle" : driven->vehicle));
    }
}

/* One that is only cleared in the file began before it. */
static void note_faults(tacho_eld *log)
{
    size_t open[2][UINT8_MAX + 1] = {{0}}; /* the number of each code's note, from 1 */
    for (size_t i = 0; i < log->chronicle.count && !log->notes.failed; i++) {
        const eld_row *row = log->chronicle.items[i];
        if (row->kind != ELD_FAULT || eld_meaning(row) == NULL) {
            continue;
        }
        bool is_malfunction = eld_is_malfunction(row);
        bool begins = row->code == '1' || row->code == '3';
        char code = eld_text(row, FIELD_FAULT_CODE)[0];
        size_t *number = &open[is_malfunction][(uint8_t)code];
        tacho_span span = moment_of(log, row);
        if (*number != 0) {
            log->notes.items[*number - 1].span.end =
                begins ? log->notes.items[*number - 1].span.end : span.end;
        } else {
            span.start = begins ? span.start : LEAST(span.start, log->summary.covered.start);
            span.start = span.start == TACHO_NO_TIME ? span.end : span.start;
            span.end = begins ? MOST(span.end, log->summary.covered.end) : span.end;
            note(log, is_malfunction ? "malfunction" : "diagnostic", span,
                 is_malfunction && code != '\0' && strchr("PETR", code) != NULL,
                 arena_printf(&log->arena, "the device reports a %s: %s",
                              is_malfunction ? "malfunction" : "data diagnostic",
                              eld_fault_name(row)));
            *number = log->notes.count;
        }
        *number = begins ? *number : 0;
    }
}

/* Where most event checks are wrong the maker is at fault, and they say nothing of one row. */
static void note_doubtful_row(tacho_eld *log, const eld_row *row)
{
    bool trusts_event_checks = log->check.bad_event_checks * 2 < log->check.events;
    bool has_time = row->time != TACHO_NO_TIME;
    tacho_span span = has_time ? moment_of(log, row) : log->summary.covered;
    if (!has_time || eld_meaning(row) == NULL || eld_status_name(row) == NULL) {
        note(log, "unreadable-event", span, true,
             arena_printf(&log->arena, "the event of line %u cannot be read", row->line));
    } else if (row->fails_line_check || (row->fails_event_check && trusts_event_checks)) {
        note(log, "failed-check", span, true,
             arena_printf(&log->arena, "the event of line %u fails its %s check", row->line,
                          row->fails_line_check ? "line" : "event"));
    } else if (log->summary.created != TACHO_NO_TIME && span.start > log->summary.created) {
        note(log, "after-end", span, false,
             arena_printf(&log->arena, "the event of line %u is later than the file", row->line));
    }
}

static tacho_time sunday_from(int year, int month, int day)
{
    tacho_time date = civil_to_time((civil_time){.year = year, .month = month, .day = day});
    return date + (6 - weekday_of(date)) * DAY;
}

/* The file has one offset, though the rule has each time kept as it was in effect (4.4.3). */
static void note_clock_changes(tacho_eld *log)
{
    tacho_span covered = log->summary.covered;
    for (int year = civil_from_time(covered.start).year; year <= civil_from_time(covered.end).year;
         year++) {
        tacho_time changes[] = {sunday_from(year, 3, 8), sunday_from(year, 11, 1)};
        for (size_t i = 0; i < COUNT_OF(changes); i++) {
            tacho_time change = eld_utc(log, changes[i] + 2 * HOUR);
            if (change > covered.start && change < covered.end) {
                note(log, "clock-change", (tacho_span){change, change}, true,
                     "clocks changed in most of the US; times across it may be an hour out");
            }
        }
    }
}

/* The last status is carried on to the header's time, though the file's period may have ended or
 * the device have stopped. A moving vehicle is logged every hour (4.5.1.2). */
static void note_open_status(tacho_eld *log)
{
    const tacho_period *last =
        log->periods.count == 0 ? NULL : &log->periods.items[log->periods.count - 1];
    if (last == NULL || (last->activity != TACHO_DRIVING && last->activity != TACHO_WORK)) {
        return;
    }
    bool drives = last->activity == TACHO_DRIVING;
    tacho_span silence = {eld_last_event(log, last->end), last->end};
    if (silence.end - silence.start > (drives ? 2 * HOUR : DAY)) {
        note(log, "open-status", (tacho_span){silence.start + 1, silence.end}, true,
             arena_printf(&log->arena, "the last status, %s, runs on for %s without any event",
                          drives ? "driving" : "on duty",
                          format_duration((silence.end - silence.start) / MINUTE).text));
    }
}

static void note_failed_header_line(tacho_eld *log, const eld_row *row)
{
    if (row != NULL && row->fails_line_check) {
        note(log, "failed-check", log->summary.covered, true,
             arena_printf(&log->arena, "line %u, of the header, fails its line check", row->line));
    }
}

static void note_header(tacho_eld *log)
{
    tacho_span covered = log->summary.covered;
    const eld_row *carrier = log->header[ELD_CARRIER];
    if (log->summary.is_exempt) {
        note(log, "exempt", covered, true,
             "the carrier has set the driver up as exempt from using an ELD");
    }
    if (log->summary.cycle_days == 0 || eld_read_time(eld_value(carrier, FIELD_DAY_START)) < 0) {
        note(log, "unreadable-header", covered, true,
             "the header does not give the cycle or the start of the day");
    }
    if (log->summary.utc_offset == 0) {
        note(log, "unreadable-header", covered, true,
             "the header does not give the offset from UTC, so its times are taken for UTC");
    }
    note_failed_header_line(log, log->header[ELD_DRIVER]);
    note_failed_header_line(log, carrier);
    note_failed_header_line(log, log->header[ELD_CREATED]);
    if (!log->check.file_check_ok) {
        note(log, "failed-check", covered, true,
             "the file check is wrong or missing, so lines may be lost");
    }
}

static int by_start(const void *a, const void *b)
{
    const tacho_eld_note *first = a;
    const tacho_eld_note *second = b;
    return first->span.start != second->span.start
               ? ORDER_OF(first->span.start, second->span.start)
               : strcmp(first->explanation, second->explanation);
}

void eld_find_notes(tacho_eld *log)
{
    if (!log->check.has_segments) {
        return;
    }
    for (size_t i = 0; i < log->rows.count && log->notes.count < MOST_ROW_NOTES; i++) {
        if (log->rows.items[i].kind == ELD_EVENT) {
            note_doubtful_row(log, &log->rows.items[i]);
        }
    }
    if (log->notes.count >= MOST_ROW_NOTES) {
        note(log, "failed-check", log->summary.covered, true,
             "more events are in doubt than are listed");
    }
    for (size_t i = 0; i < log->chronicle.count; i++) {
        note_edit(log, log->chronicle.items[i]);
    }
    note_header(log);
    note_open_status(log);
    note_uncertified_days(log);
    note_unidentified_driving(log);
    note_faults(log);
    note_clock_changes(log);
    LIST_SORT(&log->notes, by_start);
}
