/* One day's page: the header block above the grid, and the events below it. */
#include "base/text.h"
#include "eld/wording.h"
#include "report/eld_report.h"
#include "report/html.h"

typedef struct day_rows {
    eld_row *const *first;
    eld_row *const *end;
} day_rows;

size_t eld_first_row_from(const tacho_eld *log, tacho_time utc)
{
    size_t low = 0;
    for (size_t high = log->chronicle.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (log->chronicle.items[middle]->time < eld_local(log, utc)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void item(byte_buffer *out, const char *name, const char *value)
{
    html(out, "<div><dt>%s</dt><dd>%s</dd></div>", name, value);
}

static void item_of_two(byte_buffer *out, const char *name, const char *first, const char *between,
                        const char *second)
{
    html(out, "<div><dt>%s</dt><dd>%s%s%s</dd></div>", name, first,
         first[0] != '\0' && second[0] != '\0' ? between : "", second);
}

static const eld_row *vehicle_row(const tacho_eld *log, const eld_row *row)
{
    return row->kind == ELD_ENGINE ? row : eld_is_event(row) ? log->vehicles[row->vehicle] : NULL;
}

/* The values that the day's rows have, each once; on the file's last day, the header's too. */
static void item_of_the_day(byte_buffer *out, const eld_day_sheet *sheet, day_rows rows,
                            const char *name, eld_field field)
{
    const tacho_eld *log = sheet->log;
    const char *seen[8];
    size_t count = 0;
    const eld_row *current = sheet->date != log->summary.last_day ? NULL
                             : field == FIELD_SHIPPING            ? log->header[ELD_SHIPPING]
                                                                  : log->header[ELD_POWER_UNIT];
    html(out, "<div><dt>%s</dt><dd>", name);
    for (eld_row *const *at = rows.first; at <= rows.end && count < COUNT_OF(seen); at++) {
        const char *value = eld_text(at == rows.end ? current : vehicle_row(log, *at), field);
        if (value[0] != '\0' && text_index(seen, count, value) < 0) {
            html(out, "%s%s", count > 0 ? ", " : "", value);
            seen[count++] = value;
        }
    }
    html(out, "</dd></div>");
}

static void items_of_totals(byte_buffer *out, day_rows rows)
{
    int odometer[2] = {-1, -1};
    const char *hours[2] = {"", ""};
    for (eld_row *const *at = rows.first; at < rows.end; at++) {
        const char *total = eld_text(*at, FIELD_TOTAL_HOURS);
        odometer[1] = (*at)->odometer >= 0 ? (*at)->odometer : odometer[1];
        odometer[0] = odometer[0] < 0 ? odometer[1] : odometer[0];
        hours[1] = total[0] != '\0' ? total : hours[1];
        hours[0] = hours[0][0] == '\0' ? hours[1] : hours[0];
    }
    html(out, "<div><dt>Start and end odometer</dt><dd>");
    if (odometer[0] >= 0) {
        html(out, "%d – %d", odometer[0], odometer[1]);
    }
    html(out, "</dd></div>");
    item_of_two(out, "Start and end engine hours", hours[0], " – ", hours[1]);
}

static const char *whether_noted(const eld_day_sheet *sheet, day_rows rows, const char *type,
                                 eld_field flag)
{
    for (size_t i = 0; i < sheet->log->notes.count; i++) {
        const tacho_eld_note *note = &sheet->log->notes.items[i];
        if (note->span.start < sheet->span.end && note->span.end >= sheet->span.start &&
            text_equal(note->type, type)) {
            return "Yes";
        }
    }
    for (eld_row *const *at = rows.first; at < rows.end; at++) {
        if (text_equal(eld_text(*at, flag), "1")) {
            return "Yes";
        }
    }
    return "No";
}

static void write_people(byte_buffer *out, const eld_day_sheet *sheet)
{
    const tacho_eld_summary *summary = &sheet->log->summary;
    bool is_driver = sheet->totals != NULL;
    item(out, "Driver", is_driver ? summary->name : "Unidentified");
    item(out, "Driver ID", is_driver ? summary->username : "");
    item_of_two(out, "Driver's license state and number", is_driver ? summary->licence_state : "",
                " ", is_driver ? summary->licence_number : "");
    item_of_two(out, "Latest co-driver and ID", is_driver ? summary->co_driver : "", " · ",
                is_driver ? eld_text(sheet->log->header[ELD_CO_DRIVER], FIELD_USERNAME) : "");
}

static void write_header_block(byte_buffer *out, const eld_day_sheet *sheet, day_rows rows)
{
    const tacho_eld *log = sheet->log;
    const tacho_eld_summary *summary = &log->summary;
    const eld_row *created = log->header[ELD_CREATED];
    html(out, "<dl class=eld-header>");
    item(out, "Record date", format_day(sheet->date).text);
    item_of_two(out, "24-hour period starts, offset from UTC",
                eld_format_clock(summary->day_start).text, ", ",
                eld_format_iso(sheet->span.start, summary->utc_offset).text + ISO_TIME_LENGTH - 1);
    item(out, "Carrier", summary->carrier);
    item(out, "USDOT number", summary->usdot_number);
    write_people(out, sheet);
    item_of_the_day(out, sheet, rows, "Truck tractor ID", FIELD_POWER_UNIT);
    item_of_the_day(out, sheet, rows, "Truck tractor VIN", FIELD_VIN);
    item_of_the_day(out, sheet, rows, "Trailer ID", FIELD_TRAILERS);
    item_of_the_day(out, sheet, rows, "Shipping ID", FIELD_SHIPPING);
    items_of_totals(out, rows);
    html(out, "<div><dt>Miles driven today</dt><dd>");
    if (sheet->totals != NULL && sheet->totals->miles >= 0) {
        html(out, "%d", sheet->totals->miles);
    }
    html(out, "</dd></div>");
    item(out, "Certified by the driver",
         sheet->totals != NULL && sheet->totals->is_certified ? "Yes" : "No");
    item(out, "Unidentified driving",
         whether_noted(sheet, rows, "unidentified-driving", FIELD_COUNT));
    item(out, "Exempt driver", summary->is_exempt ? "Yes" : "No");
    item(out, "ELD malfunction", whether_noted(sheet, rows, "malfunction", FIELD_MALFUNCTION));
    item(out, "Data diagnostic", whether_noted(sheet, rows, "diagnostic", FIELD_DIAGNOSTIC));
    item_of_two(out, "ELD ID, provider's registration", summary->identifier, ", ",
                summary->registration_id);
    item(out, "File comment", summary->comment);
    item(out, "File made",
         summary->created == TACHO_NO_TIME ? "" : format_minute(created->time).text);
    html(out,
         "<div><dt>Location; odometer; engine hours then</dt><dd>%s, %s; %s; %s</dd></div></dl>\n",
         eld_text(created, FIELD_LATITUDE), eld_text(created, FIELD_LONGITUDE),
         eld_text(created, FIELD_TOTAL_MILES), eld_text(created, FIELD_TOTAL_HOURS));
}

static void write_location(byte_buffer *out, const eld_row *row, day_rows notes)
{
    const char *latitude = eld_text(row, FIELD_LATITUDE);
    for (eld_row *const *at = notes.first; at < notes.end; at++) {
        if (eld_text(*at, FIELD_PLACE)[0] != '\0') {
            html(out, "<td>%s", eld_text(*at, FIELD_PLACE));
            return;
        }
    }
    if (latitude[0] != '\0' && latitude[1] != '\0') {
        html(out, "<td class=whole>%s, %s", latitude, eld_text(row, FIELD_LONGITUDE));
    } else {
        html(out, "<td>%s",
             latitude[0] == 'X'   ? "no fix"
             : latitude[0] == 'E' ? "positioning failed"
             : latitude[0] == 'M' ? "entered by hand"
                                  : latitude);
    }
}

static void write_meaning(byte_buffer *out, const eld_row *row)
{
    const char *meaning = row->kind == ELD_ANNOTATION ? "Annotation" : eld_meaning(row);
    tacho_time certified = eld_read_date(eld_value(row, FIELD_CERTIFIED_DATE));
    html(out, "<td>%s", meaning == NULL ? "Unknown event" : meaning);
    if (row->kind == ELD_FAULT) {
        html(out, ": %s", eld_fault_name(row));
    } else if (certified != TACHO_NO_TIME) {
        html(out, " of %s", format_day(certified).text);
    } else if (eld_is_event(row) && row->status != STATUS_ACTIVE) {
        html(out, " (%s)", eld_status_name(row) == NULL ? "unknown status" : eld_status_name(row));
    }
    html(out, "%s<td>%s", row->fails_line_check ? " (fails its line check)" : "",
         eld_is_event(row)                                   ? eld_origin_name(row)
         : row->kind == ELD_CERTIFICATION                    ? "Driver"
         : row->kind == ELD_ENGINE || row->kind == ELD_FAULT ? "Auto"
                                                             : eld_text(row, FIELD_USERNAME));
}

static void write_event(byte_buffer *out, const eld_row *row, day_rows notes)
{
    const char *miles = eld_text(row, FIELD_MILES);
    const char *hours = eld_text(row, FIELD_HOURS);
    html(out, "<tr%s><td>%s<td>%s",
         eld_is_event(row) && row->status != STATUS_ACTIVE ? " class=inactive" : "",
         eld_format_clock(row->time).text, eld_text(row, FIELD_ID));
    write_location(out, row, notes);
    if (row->odometer >= 0) {
        html(out, "<td class=number>%d", row->odometer);
    } else {
        html(out, "<td class=number>%s%s", miles[0] == '\0' ? "" : "+", miles);
    }
    html(out, "<td class=number>%s%s%s", hours[0] == '\0' ? "" : "+", hours,
         eld_text(row, FIELD_TOTAL_HOURS));
    write_meaning(out, row);
    html(out, "<td>");
    for (eld_row *const *at = notes.first; at < notes.end; at++) {
        if (eld_text(*at, FIELD_COMMENT)[0] != '\0') {
            html(out, "%s <small>(%s)</small> ", eld_text(*at, FIELD_COMMENT),
                 eld_text(*at, FIELD_USERNAME));
        }
    }
    html(out, "</tr>\n");
}

static bool is_listed(const eld_day_sheet *sheet, const eld_row *row)
{
    return (row->kind == ELD_UNIDENTIFIED) == (sheet->totals == NULL) &&
           (row->kind != ELD_FAULT || row->time >= sheet->oldest_listed[eld_is_malfunction(row)]);
}

/* An annotation of an event that is not in the file is a row of its own. */
static void write_events(byte_buffer *out, const eld_day_sheet *sheet, day_rows rows)
{
    html_open_table(out, "Time|ID|Location|>Odometer|>Engine hours|Event|Origin|Comment");
    for (eld_row *const *at = rows.first; at < rows.end;) {
        const eld_row *row = *at++;
        day_rows notes = {row->kind == ELD_ANNOTATION ? at - 1 : at, at};
        while (at < rows.end && (*at)->kind == ELD_ANNOTATION && eld_rows_match(row, *at)) {
            notes.end = ++at;
        }
        if (is_listed(sheet, row)) {
            write_event(out, row, notes);
        }
    }
    html_close_table(out);
}

/* So that the driver's miles of that day are not put down to the unidentified profile. */
static day_rows around_unidentified(day_rows rows)
{
    while (rows.first < rows.end && rows.first[0]->kind != ELD_UNIDENTIFIED) {
        rows.first++;
    }
    while (rows.first < rows.end && rows.end[-1]->kind != ELD_UNIDENTIFIED) {
        rows.end--;
    }
    return rows;
}

void eld_write_day(byte_buffer *out, const eld_day_sheet *sheet)
{
    const tacho_eld *log = sheet->log;
    day_rows rows = {log->chronicle.items + eld_first_row_from(log, sheet->span.start),
                     log->chronicle.items + eld_first_row_from(log, sheet->span.end)};
    html(out, "<section class=eld-day><h2>%s %s · %s</h2>\n", weekday_name(sheet->date),
         format_day(sheet->date).text,
         sheet->totals == NULL ? "Unidentified driver profile" : log->summary.name);
    write_header_block(out, sheet, sheet->totals == NULL ? around_unidentified(rows) : rows);
    eld_draw_grid(out, sheet);
    if (rows.first < rows.end) {
        write_events(out, sheet, rows);
    }
    html(out, "</section>\n");
}
