/* What an incident's report rests on: the files, the clock and the calibration. */
#include <stdlib.h>

#include "base/text.h"
#include "report/incident_report.h"
#include "text/local_forms.h"

static void write_transfer(byte_buffer *out, const speed_transfer *transfer, size_t seconds)
{
    bool is_signed =
        transfer->check != TACHO_NEVER_SIGNED && transfer->check != TACHO_SIGNATURE_MISSING;
    const char *check =
        !is_signed                                     ? tr_in("a signature", "missing")
        : transfer->check == TACHO_SIGNATURE_UNCHECKED ? tr_in("a signature", "unchecked")
        : transfer->check == TACHO_SIGNATURE_VALID     ? tr_in("a signature", "valid")
                                                       : tr_in("a signature", "invalid");
    facts_row(out, tr("The speed transfer's own signature"));

    /* TRANSLATORS: Follows what is found of a signature, such as "valid". */
    html(out, "<span class=\"badge %s\">%s</span> %s",
         transfer->standing == SPEED_PROVEN ? "good" : "bad", check,
         phrase(tr("over the %zu bytes at offset %zu, which give %zu of the seconds used here."),
                transfer->size, transfer->offset, seconds)
             .text);
    if (transfer->check == TACHO_SIGNATURE_VALID && transfer->standing != SPEED_PROVEN) {
        html(out, " %s", tr("But the file does not prove that they are this vehicle's."));
    }
    if (transfer->undated > 0) {
        html(out, " %s",
             phrase(tr_count("%zu of its blocks have no time, and cannot be placed.",
                             "%zu of its blocks have no time, and cannot be placed.",
                             transfer->undated),
                    transfer->undated)
                 .text);
    }
}

static void write_verdict(byte_buffer *out, const incident_file *file)
{
    html_verdict(out, file->verdict);
    html(out, " %s", tr_again(file->reason).text);
}

static void write_speed_file(byte_buffer *out, const incident_scene *scene, size_t transfer)
{
    const incident_file *file =
        &scene->incident->files.items[scene->incident->transfers.items[transfer].file];
    facts_open(out, NULL);
    facts_row(out, tr("File"));
    html(out, "%s, %s", path_name(file->name),
         phrase(tr_count("%zu byte", "%zu bytes", file->size), file->size).text);
    facts_row(out, "SHA-256");
    html(out, "<code>%s</code>", file->sha256);
    facts_row(out, tr("Verdict on all its signatures"));
    write_verdict(out, file);
    write_transfer(out, &scene->incident->transfers.items[transfer], scene->seconds_used[transfer]);
    facts_row(out, tr("Vehicle"));
    html(out, "%s, VIN %s", file->plate[0] == '\0' ? tr("Plate not known") : file->plate,
         file->vin[0] == '\0' ? tr("not known") : file->vin);
    facts_row(out, tr("Unit"));
    html(out, "%s",
         phrase(tr("Generation %s; %s"), tacho_generation_name(file->generation),
                file->unit[0] == '\0' ? tr("the file has no technical data") : file->unit)
             .text);
    facts_row(out, tr("Downloaded, by its clock"));
    html(out, "%s",
         file->downloaded == TACHO_NO_TIME ? tr("not known")
                                           : show_second(scene->zone, file->downloaded).text);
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
    html(out, "<h2>%s</h2>\n", tr("Source"));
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
            if (listed++ == 0) {
                html(out, "<h3>%s</h3><ul class=sources>", tr("Also read, for all but the speed"));
            }
            html(out, "<li>%s ", path_name(file->name));
            write_verdict(out, file);
            html(out, "<br>SHA-256 <code>%s</code></li>\n", file->sha256);
        }
    }
    buffer_text(out, listed > 0 ? "</ul>\n" : "");
    if (has_doubtful) {
        html(out, "<p class=\"notice warn\">%s</p>\n",
             tr("Not every file is authentic. What this report says of drivers, calibration, "
                "events and places may rest on one that is not."));
    }
}

static void write_clock_setting(byte_buffer *out, const incident_scene *scene, const char *label,
                                const timeline_entry *set)
{
    facts_row(out, label);
    if (set == NULL) {
        html(out, "%s", tr("None in these files"));
        return;
    }
    html(out, "%s", show_second(scene->zone, set->start).text);
    if (set->clock_before != TACHO_NO_TIME) {

        /* TRANSLATORS: The clock was set so. */
        html(out, ", %s",
             phrase(set->start < set->clock_before ? tr("back by %zu s from %s")
                                                   : tr("forward by %zu s from %s"),
                    (size_t)llabs(set->start - set->clock_before),
                    show_second(scene->zone, set->clock_before).text)
                 .text);
    }
    if (set->holder != NULL) {
        /* TRANSLATORS: The workshop that set a clock. */
        html(out, ", %s", phrase(tr("by %s"), set->holder).text);
    }
}

void section_scene_instant(byte_buffer *out, const incident_scene *scene)
{
    const scene_workshop *workshop = &scene->workshop;
    const timeline_entry *conflicts[] = {workshop->time_conflicts.before,
                                         workshop->time_conflicts.after};
    html(out, "<h2>%s</h2><p>%s</p>\n", tr("The instant"),
         tr("The user of this program chose it. The unit marks no crash, and nothing here says "
            "that one happened then."));
    facts_open(out, NULL);
    facts_row(out, tr("By the unit's clock"));
    html(out, "%s UTC", show_second(NULL, scene->at).text);
    facts_row(out, tr("Local time"));
    if (scene->zone == NULL) {
        html(out, "%s", tr("No zone was given"));
    } else {

        /* TRANSLATORS: A moment, a time zone, and the moment in ISO 8601. */
        html(out, "%s",
             phrase(tr("%s in %s (%s)"), show_second(scene->zone, scene->at).text,
                    zone_name(scene->zone), format_zoned_iso(scene->zone, scene->at).text)
                 .text);
    }
    write_clock_setting(out, scene, tr("Clock last set before it"),
                        workshop->clock_settings.before);
    write_clock_setting(out, scene, tr("Clock next set after it"), workshop->clock_settings.after);
    facts_row(out, tr("Conflicts with satellite time"));
    for (size_t i = 0; i < COUNT_OF(conflicts); i++) {
        if (conflicts[i] != NULL) {

            /* TRANSLATORS: A conflict of time, before or after the instant. */
            html(out, "%s ",
                 phrase(i == 0 ? tr("The nearest before it began %s.")
                               : tr("The nearest after it began %s."),
                        show_second(scene->zone, conflicts[i]->start).text)
                     .text);
        }
    }
    if (conflicts[0] == NULL && conflicts[1] == NULL) {
        html(out, "%s",
             scene->main->generation == TACHO_GENERATION_1
                 ? tr("A generation 1 unit has no receiver, and its clock may be minutes out")
                 : tr("None in these files"));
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
        html(out, "%s, %s", show_minute(zone_local(scene->zone, made->start)).text,
             made->description == NULL ? tr("for an unknown purpose")
                                       : meaning_in_words(made->description).text);
    } else if (numbers[fact] > 0) {
        html(out, "%d", (int)numbers[fact]);
    } else {
        html(out, "%s", text == NULL ? tr("not recorded") : text);
    }
}

static void write_calibrations(byte_buffer *out, const incident_scene *scene)
{
    static const char *const labels[] = {/* TRANSLATORS: When a calibration was made. */
                                         TR_LATER("Made"),
                                         TR_LATER("Workshop"),
                                         TR_LATER("w, of the vehicle, imp/km"),
                                         TR_LATER("k, of the unit, imp/km"),
                                         TR_LATER("l, around the tyre, mm"),
                                         TR_LATER("Tyre size"),
                                         TR_LATER("Authorised speed, km/h")};
    static const char *const headings[] = {TR_LATER("Inspection in force"),
                                           TR_LATER("Last record before the instant"),
                                           TR_LATER("Next inspection after it")};
    const timeline_entry *columns[] = {scene->workshop.inspections.before, scene->workshop.amended,
                                       scene->workshop.inspections.after};
    facts_open(out, NULL);
    html(out, "<tr><th scope=row>");
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        if (columns[i] != NULL) {
            html(out, "<th scope=col>%s", tr(headings[i]));
        }
    }
    for (calibration_fact fact = 0; fact < CALIBRATION_FACT_COUNT; fact++) {
        html(out, "<tr><th scope=row>%s", tr(labels[fact]));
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
    html(out, "<h2>%s</h2>\n", tr("Calibration"));
    if (workshop->inspections.before == NULL) {
        html(out, "<p class=\"notice warn\">%s</p>\n",
             tr("These files hold no installation or inspection from before the instant. They come "
                "with the unit's technical data."));
    }
    if (workshop->inspections.before != NULL || workshop->amended != NULL ||
        workshop->inspections.after != NULL) {
        write_calibrations(out, scene);
    }
    if (workshop->due != TACHO_NO_TIME) {

        /* TRANSLATORS: The state, overdue or not yet due, follows in bold. */
        html(out, "<p>%s <b>%s</b>.</p>\n",
             phrase(tr("The next inspection was due on %s, so at the instant it was"),
                    show_day(workshop->due).text)
                 .text,
             is_overdue(scene) ? tr_in("an inspection was", "overdue")
                               : tr_in("an inspection was", "not yet due"));
    }
}
