/* What an incident's report rests on: the files, the clock and the calibration. */
#include <stdlib.h>

#include "base/text.h"
#include "report/incident_report.h"

static void write_transfer(byte_buffer *out, const speed_transfer *transfer, size_t seconds)
{
    static const char *const checks[] = {[TACHO_NEVER_SIGNED] = "missing",
                                         [TACHO_SIGNATURE_MISSING] = "missing",
                                         [TACHO_SIGNATURE_UNCHECKED] = "unchecked",
                                         [TACHO_SIGNATURE_INVALID] = "invalid",
                                         [TACHO_SIGNATURE_VALID] = "valid"};
    facts_row(out, "The speed transfer's own signature");
    html(out,
         "<span class=\"badge %s\">%s</span> over the %zu bytes at offset %zu, which give %zu of "
         "the seconds used here.",
         transfer->standing == SPEED_PROVEN ? "good" : "bad", checks[transfer->check],
         transfer->size, transfer->offset, seconds);
    if (transfer->check == TACHO_SIGNATURE_VALID && transfer->standing != SPEED_PROVEN) {
        html(out, " But the file does not prove that they are this vehicle's.");
    }
    if (transfer->undated > 0) {
        html(out, " %zu of its blocks have no time, and cannot be placed.", transfer->undated);
    }
}

static void write_verdict(byte_buffer *out, const incident_file *file)
{
    html_verdict(out, file->verdict);
    html(out, " %s", file->reason);
}

static void write_speed_file(byte_buffer *out, const incident_scene *scene, size_t transfer)
{
    const incident_file *file =
        &scene->incident->files.items[scene->incident->transfers.items[transfer].file];
    facts_open(out, NULL);
    facts_row(out, "File");
    html(out, "%s, %zu bytes", path_name(file->name), file->size);
    facts_row(out, "SHA-256");
    html(out, "<code>%s</code>", file->sha256);
    facts_row(out, "Verdict on all its signatures");
    write_verdict(out, file);
    write_transfer(out, &scene->incident->transfers.items[transfer], scene->seconds_used[transfer]);
    facts_row(out, "Vehicle");
    html(out, "%s, VIN %s", file->plate[0] == '\0' ? "Plate not known" : file->plate,
         file->vin[0] == '\0' ? "not known" : file->vin);
    facts_row(out, "Unit");
    html(out, "Generation %s; %s", tacho_generation_name(file->generation),
         file->unit[0] == '\0' ? "the file has no technical data" : file->unit);
    facts_row(out, "Downloaded, by its clock");
    html(out, "%s",
         file->downloaded == TACHO_NO_TIME ? "not known"
                                           : format_second(scene->zone, file->downloaded).text);
    facts_close(out);
}

/* A unit's file that gives none of the speeds, or the card of someone in a slot. */
static bool is_background(const incident_scene *scene, size_t index)
{
    const tacho_incident *incident = scene->incident;
    const incident_file *file = &incident->files.items[index];
    bool is_used = file->is_unit;
    for (size_t i = 0; i < incident->transfers.count; i++) {
        is_used &= incident->transfers.items[i].file != index || scene->seconds_used[i] == 0;
    }
    for (size_t slot = 0; !file->is_unit && slot < COUNT_OF(scene->crew); slot++) {
        const tacho_timeline *card = scene->crew[slot].card;
        is_used |= card != NULL && text_equal(card->subject, file->subject);
    }
    return is_used;
}

void section_scene_sources(byte_buffer *out, const incident_scene *scene)
{
    const tacho_incident *incident = scene->incident;
    html(out, "<h2>Source</h2>\n");
    for (size_t i = 0; i < incident->transfers.count; i++) {
        if (scene->seconds_used[i] > 0) {
            write_speed_file(out, scene, i);
        }
    }
    size_t listed = 0;
    bool has_doubtful = false;
    for (size_t i = 0; i < incident->files.count; i++) {
        const incident_file *file = &incident->files.items[i];
        bool is_listed = is_background(scene, i);
        has_doubtful |= (is_listed || file->is_unit) && file->verdict != TACHO_AUTHENTIC;
        if (is_listed) {
            buffer_text(out, listed++ == 0
                                 ? "<h3>Also read, for all but the speed</h3><ul class=sources>"
                                 : "");
            html(out, "<li>%s ", path_name(file->name));
            write_verdict(out, file);
            html(out, "<br>SHA-256 <code>%s</code></li>\n", file->sha256);
        }
    }
    buffer_text(out, listed > 0 ? "</ul>\n" : "");
    if (has_doubtful) {
        html(out, "<p class=\"notice warn\">Not every file is authentic. What this report says of "
                  "drivers, calibration, events and places may rest on one that is not.</p>\n");
    }
}

static void write_clock_setting(byte_buffer *out, const incident_scene *scene, const char *label,
                                const timeline_entry *set)
{
    facts_row(out, label);
    if (set == NULL) {
        html(out, "None in these files");
        return;
    }
    html(out, "%s", format_second(scene->zone, set->start).text);
    if (set->clock_before != TACHO_NO_TIME) {
        html(out, ", %s by %zu s from %s", set->start < set->clock_before ? "back" : "forward",
             (size_t)llabs(set->start - set->clock_before),
             format_second(scene->zone, set->clock_before).text);
    }
    html(out, "%s%s", set->holder == NULL ? "" : ", by ", set->holder);
}

void section_scene_instant(byte_buffer *out, const incident_scene *scene)
{
    const scene_workshop *workshop = &scene->workshop;
    const timeline_entry *conflicts[] = {workshop->time_conflicts.before,
                                         workshop->time_conflicts.after};
    html(out, "<h2>The instant</h2><p>The user of this program chose it. The unit marks no crash, "
              "and nothing here says that one happened then.</p>\n");
    facts_open(out, NULL);
    facts_row(out, "By the unit's clock");
    html(out, "%s UTC", format_second(NULL, scene->at).text);
    facts_row(out, "Local time");
    if (scene->zone == NULL) {
        html(out, "No zone was given");
    } else {
        html(out, "%s in %s (%s)", format_second(scene->zone, scene->at).text,
             zone_name(scene->zone), format_zoned_iso(scene->zone, scene->at).text);
    }
    write_clock_setting(out, scene, "Clock last set before it", workshop->clock_settings.before);
    write_clock_setting(out, scene, "Clock next set after it", workshop->clock_settings.after);
    facts_row(out, "Conflicts with satellite time");
    for (size_t i = 0; i < COUNT_OF(conflicts); i++) {
        if (conflicts[i] != NULL) {
            html(out, "The nearest %s it began %s. ", i == 0 ? "before" : "after",
                 format_second(scene->zone, conflicts[i]->start).text);
        }
    }
    if (conflicts[0] == NULL && conflicts[1] == NULL) {
        html(out, scene->main->generation == TACHO_GENERATION_1
                      ? "A generation 1 unit has no receiver, and its clock may be minutes out"
                      : "None in these files");
    }
    facts_close(out);
}

typedef enum calibration_fact {
    CALIBRATION_DATE,
    CALIBRATION_WORKSHOP,
    CALIBRATION_W,
    CALIBRATION_K,
    CALIBRATION_L,
    CALIBRATION_TYRES,
    CALIBRATION_LIMITER,
    CALIBRATION_FACT_COUNT
} calibration_fact;

static void write_fact(byte_buffer *out, const incident_scene *scene, const timeline_entry *made,
                       calibration_fact fact)
{
    const int32_t numbers[CALIBRATION_FACT_COUNT] = {[CALIBRATION_W] = made->w_constant,
                                                     [CALIBRATION_K] = made->k_constant,
                                                     [CALIBRATION_L] = made->tyre_circumference,
                                                     [CALIBRATION_LIMITER] = made->highest_speed};
    const char *text = fact == CALIBRATION_WORKSHOP ? made->holder
                       : fact == CALIBRATION_TYRES  ? made->tyre_size
                                                    : NULL;
    if (fact == CALIBRATION_DATE) {
        html(out, "%s, %s", format_minute(zone_local(scene->zone, made->start)).text,
             made->description == NULL ? "for an unknown purpose" : made->description);
    } else if (numbers[fact] > 0) {
        html(out, "%d", (int)numbers[fact]);
    } else {
        html(out, "%s", text == NULL ? "not recorded" : text);
    }
}

static void write_calibrations(byte_buffer *out, const incident_scene *scene)
{
    static const char *const labels[] = {"Made",
                                         "Workshop",
                                         "w, of the vehicle, imp/km",
                                         "k, of the unit, imp/km",
                                         "l, around the tyre, mm",
                                         "Tyre size",
                                         "Authorised speed, km/h"};
    static const char *const headings[] = {"Inspection in force", "Last record before the instant",
                                           "Next inspection after it"};
    const timeline_entry *columns[] = {scene->workshop.inspections.before, scene->workshop.amended,
                                       scene->workshop.inspections.after};
    facts_open(out, NULL);
    html(out, "<tr><th scope=row>");
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        if (columns[i] != NULL) {
            html(out, "<th scope=col>%s", headings[i]);
        }
    }
    for (calibration_fact fact = 0; fact < CALIBRATION_FACT_COUNT; fact++) {
        html(out, "<tr><th scope=row>%s", labels[fact]);
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            if (columns[i] != NULL) {
                html(out, "<td>");
                write_fact(out, scene, columns[i], fact);
            }
        }
    }
    facts_close(out);
}

void section_scene_calibration(byte_buffer *out, const incident_scene *scene)
{
    const scene_workshop *workshop = &scene->workshop;
    html(out, "<h2>Calibration</h2>\n");
    if (workshop->inspections.before == NULL) {
        html(out, "<p class=\"notice warn\">These files hold no installation or inspection from "
                  "before the instant. They come with the unit's technical data.</p>\n");
    }
    if (workshop->inspections.before != NULL || workshop->amended != NULL ||
        workshop->inspections.after != NULL) {
        write_calibrations(out, scene);
    }
    if (workshop->due != TACHO_NO_TIME) {
        html(out, "<p>The next inspection was due on %s, so at the instant it was <b>%s</b>.</p>\n",
             format_day(workshop->due).text, is_overdue(scene) ? "overdue" : "not yet due");
    }
}
