/* The report on a crash recorder's event: its head, source, restraints and limits. */
#include "report/incident_report.h"

static const char *const recorder_limits[] = {
    "Nothing here is signed.|NHTSA's tables are transcribed from recorders' printouts, and a "
    "record can be typed by anyone. Check what matters against the printout itself.",
    "Time 0 is not first contact.|It is when the recorder woke or triggered. The samples before "
    "the crash need not share a clock with the pulse, and often end before 0. So the last speed "
    "shown need not be the speed at any contact.",
    "Accuracy.|For light vehicles made for the United States since September 2012, 49 CFR 563 asks "
    "for speed within 1 km/h, delta-V within 10%, the time of its maximum within 3 ms, throttle "
    "and steering within 5%, and engine speed within 100 rpm. Other recorders promise nothing.",
    "Speed is the indicated one.|It comes from the wheels, and means little while they slip, lock "
    "or are off the ground. Many values were converted from miles, and so are not whole.",
    "A recorded delta-V wins.|One that is integrated from acceleration is often over 10% out, "
    "above "
    "all from samples 10 ms apart, which can miss the pulse's peaks.",
    "The filter.|CFC 60 is the four-pole phaseless Butterworth filter of SAE J211. It is applied "
    "only to samples under 4 ms apart. Its coefficients follow public implementations; J211 "
    "itself was not read.",
    "Switches are not people.|A buckled belt proves no occupant, and a time of deployment is that "
    "of the decision to fire.",
    "J1698 (2003) covers one frontal impact.|Impacts from behind or the side, rollovers and "
    "several events are shown, but lie outside it.",
    NULL};

static const char *const tachograph_limits[] = {
    "These data are said to come from a tachograph.|It has no crash sensor, and time 0 is an "
    "instant that someone chose. Its speed is that of the drive line, and may be 6 km/h out. For "
    "the verdict on its signatures and all its limits, make the incident report from the download.",
    NULL};

static void write_figures(byte_buffer *out, const tacho_edr_event *event)
{
    html(out, "<dl class=totals>");
    html_figure(out, "First recorded speed", event->first_speed_kmh, 1, "km/h");
    html_figure(out, "Last recorded speed", event->last_speed_kmh, 1, "km/h");
    html_figure(out, "Distance between them", event->distance_m, 1, "m");
    html_figure(out, "Longitudinal delta-V, stated", event->stated_max_delta_v_kmh, 1, "km/h");
    html_figure(out, "In its series", event->series_max_delta_v_kmh, 1, "km/h");
    html(out, "</dl>\n");
}

static void write_file(byte_buffer *out, const char *label, const record_file *file)
{
    facts_row(out, label);
    html(out, "%s%s%s", file->name, file->verdict == NULL ? "" : ", said to be ", file->verdict);
    if (file->sha256 != NULL) {
        html(out, "<br><small>SHA-256 <code>%s</code></small>", file->sha256);
    }
}

static void section_source(byte_buffer *out, const event_record *record)
{
    static const char *const sources[] = {
        [SOURCE_ENTERED] = "Entered by hand",
        [SOURCE_TACHOGRAPH] = "A tachograph's detailed speed",
        [SOURCE_NHTSA] = "Tables of the US National Highway Traffic Safety Administration"};
    bool is_read_back = record->read_from.name != NULL;
    html(out, "<h2>Source</h2>\n");
    facts_open(out, NULL);
    if (is_read_back) {
        write_file(out, "Read from the record", &record->read_from);
    }
    facts_row(out, is_read_back ? "Its source, as it says" : "Data");
    html(out, "%s", sources[record->source]);
    for (size_t i = 0; i < record->files.count; i++) {
        write_file(out,
                   i > 0          ? ""
                   : is_read_back ? "Files, as it says"
                                  : "Files",
                   &record->files.items[i]);
    }
    if (record->time_zero[0] != '\0') {
        facts_row(out, "Time 0");
        html(out, "%s", record->time_zero);
    }
    facts_close(out);
}

/* `place` names the seat and the device. */
static void write_at_seat(byte_buffer *out, const event_record *record, element_id id,
                          element_sample place)
{
    const element_sample *sample = record_sample_for(record, id, &place);
    html(out, "<td>");
    if (sample == NULL) {
        html(out, "<small>not reported</small>");
        return;
    }
    html_sample(out, id, sample, true);
    const element_sample *time = record_sample_for(record, J_SRS_TIME, &place);
    if (id == J_SRS_STATUS && sample->state == STATE_VALID && sample->value != NOT_DEPLOYED) {
        html(out, time == NULL ? ", time not known" : ", at ");
        if (time != NULL) {
            html_sample(out, J_SRS_TIME, time, true);
        }
    }
}

static void write_across_seats(byte_buffer *out, const event_record *record, const char *label,
                               element_id id, element_sample place)
{
    const element_data *seats = &record->data[J_SEAT];
    html(out, "<tr><th scope=row class=sentence>%s", label);
    for (size_t i = 0; i < seats->samples.count; i++) {
        place.seat = seats->samples.items[i].seat;
        write_at_seat(out, record, id, place);
    }
    html(out, "</tr>\n");
}

static bool is_first_of_its_device(const element_data *statuses, size_t index)
{
    const element_sample *samples = statuses->samples.items;
    for (size_t i = 0; i < index; i++) {
        if (strcmp(device_name_of(&samples[i]), device_name_of(&samples[index])) == 0) {
            return false;
        }
    }
    return true;
}

static void section_restraints(byte_buffer *out, const event_record *record)
{
    static const char *const sides[] = {"", "left", "centre", "right"};
    const element_data *seats = &record->data[J_SEAT];
    const element_data *statuses = &record->data[J_SRS_STATUS];
    html(out, "<h2>Restraints</h2>\n");
    if (seats->samples.count == 0) {
        html(out, "<p>None is reported.</p>\n");
        return;
    }
    facts_open(out, NULL);
    html(out, "<tr><th scope=row>");
    for (size_t i = 0; i < seats->samples.count; i++) {
        int seat = seats->samples.items[i].seat;
        html(out, "<th scope=col>Seat %d: row %d, %s", seat, seat / 10, sides[seat % 10]);
    }
    write_across_seats(out, record, "belt buckle switch", J_BUCKLE, (element_sample){0});
    write_across_seats(out, record, "seat foremost switch", J_SEAT_FOREMOST, (element_sample){0});
    for (int device = 0; device < DEVICE_COUNT; device++) {
        for (size_t i = 0; i < statuses->samples.count; i++) {
            const element_sample *status = &statuses->samples.items[i];
            if (status->device == device && is_first_of_its_device(statuses, i)) {
                write_across_seats(out, record, device_name_of(status), J_SRS_STATUS, *status);
            }
        }
    }
    facts_close(out);
    html(out,
         "<p class=aside>A buckle switch that is on means buckled. \"Another status\" is such as a "
         "second stage that was fired only to dispose of it. %s</p>\n",
         record->data[J_SRS_TIME].note);
}

void write_recorder_report(byte_buffer *out, const event_record *record,
                           const tacho_edr_event *event)
{
    const char *title = record->title[0] == '\0' ? "An event record" : record->title;
    evidence_begin(out, title);
    html(out, "<header><p class=kicker>Event data report</p><h1>%s</h1></header>\n", title);
    if (record->read_from.name != NULL) {
        html(out, "<p class=\"notice warn\"><b>Not proven.</b> This is made from a record, which "
                  "anyone can edit. Its codes match its values; nothing else is checked.</p>\n");
    }
    for (size_t i = 0; i < record->remarks.count; i++) {
        html(out, "<p class=\"notice warn\">%s</p>\n", record->remarks.items[i]);
    }
    write_figures(out, event);
    section_source(out, record);
    section_before_crash(out, record);
    section_crash_pulse(out, record, event);
    section_restraints(out, record);
    section_record(out, record);
    section_limits(out, record->source == SOURCE_TACHOGRAPH ? tachograph_limits : recorder_limits);
    evidence_end(out);
}
