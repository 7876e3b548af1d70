/* The investigator's report: its head, its tables of seconds and brakings, and its limits. */
#include "report/incident_report.h"

#include "text/local_forms.h"

static const char *const limits[] = {

    /* TRANSLATORS: Each limit is a heading and a text. Keep the bar between them. */
    TR_LATER(
        "No impact is identified.|The unit has no crash sensor, and this report does not say when "
        "or "
        "how fast anything was hit. Often that cannot be seen at all: a lorry of 40 t that hits a "
        "standing car of 1 t at 50 km/h loses 1.2 km/h, while braking at 5 m/s² loses 18 km/h from "
        "one sample to the next."),
    TR_LATER("Speed may be 6 km/h out.|That is the legal tolerance in use (Regulation (EU) "
             "2016/799, Annex "
             "IC, requirement 33; Annex 1B, 025). Its named parts are ±1 km/h for the unit at a "
             "constant 20 "
             "to 180 km/h, ±2 for tyres and other input, ±1 for calibration and ±0.5 for storage."),
    TR_LATER("Nothing is promised for hard braking.|The speed must be right within 2 s after a "
             "change of up "
             "to 2 m/s² (requirement 34; 025a). In harder braking it may lag."),
    TR_LATER("The sensor measures the drive line, not the ground.|It reads low under hard braking "
             "with ABS, "
             "and means nothing while wheels are locked, spinning or lifted. It has no sign, so "
             "reversing "
             "looks like going forward."),
    /* xgettext:no-c-format */
    TR_LATER("Distance is computed from speed.|Each second adds (v1 + v2) / 7.2 metres, so an "
             "error of 6 "
             "km/h "
             "adds 1.67 m for each second from the instant. The odometer may be 4% out in use, and "
             "2% at an "
             "inspection (requirement 30; 022)."),
    TR_LATER("Acceleration is a mean over a second.|It is (v2 − v1) / 3.6. Storing whole km/h "
             "alone makes "
             "it "
             "uncertain by 0.28 m/s², or 0.28 / n over n seconds. Over a stop of about 2 s the "
             "errors are "
             "large, and the true peak may be over twice the mean."),
    TR_LATER(
        "Gaps stay gaps.|Nothing is smoothed, and nothing is integrated across a second without "
        "one "
        "certain speed. A unit stores speed only for minutes with movement, so a gap is usually a "
        "halt, but it is shown as unknown and not as 0."),
    TR_LATER("The time is the unit's.|Its clock may drift by 1 s a day (requirement 41), or in "
             "generation 1 "
             "by 2 s (030). A generation 1 clock is not set by satellite, and may be minutes out."),
    TR_LATER(
        "Finer data may exist, briefly.|Some makers' units keep speed at 4 Hz around the last few "
        "hard "
        "brakings and stops. tacho cannot read them. They need the maker's own tool, and are soon "
        "overwritten."),
    TR_LATER("Speed data perish.|A unit need keep only the last 24 hours of movement, which is "
             "about three "
             "working days. Keep the original files: only they carry the signatures."),
    NULL};

static void write_navigation(byte_buffer *out, const incident_scene *scene,
                             const scene_links *links)
{
    static const int steps[] = {-60, -1, 1, 60};
    html(out, "<nav><a href=\"%s\">%s</a>", links->back, tr("Back to the vehicle"));
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        html(out, "<a href=\"%s%s\">%s</a>", links->instant, format_iso(scene->at + steps[i]).text,
             phrase(steps[i] < 0 ? tr("%d s earlier") : tr("%d s later"), MOST(steps[i], -steps[i]))
                 .text);
    }
    time_text at = format_iso(scene->at);
    html(out,
         "<a href=\"%s%s&amp;format=csv\">%s</a><a href=\"%s%s&amp;format=json\">%s</a></nav>\n",
         links->instant, at.text, tr("Table as CSV"), links->instant, at.text,
         tr("J1698 record as JSON"));
}

static void write_notice(byte_buffer *out, bool applies, const char *tone, const char *heading,
                         const char *text)
{
    if (applies) {
        html(out, "<p class=\"notice %s\"><b>%s</b> %s</p>\n", tone, heading, text);
    }
}

static void write_notices(byte_buffer *out, const incident_scene *scene)
{
    bool has_rivals = false;
    bool has_warning = false;
    bool is_beyond_tyres = false;
    for (size_t i = 0; i < scene->rows.count; i++) {
        has_rivals |= scene->rows.items[i].second.rival_count > 0;
    }
    for (size_t i = 0; i < scene->findings.count; i++) {
        has_warning |= scene->findings.items[i].seen.weight == TACHO_WARNING;
    }
    for (size_t i = 0; i < scene->phases.count; i++) {
        is_beyond_tyres |= scene->phases.items[i].greatest_fall > MOST_THAT_TYRES_GIVE;
    }
    write_notice(out, scene->standing == SPEED_ALTERED, "bad", tr("Not proven."),
                 tr("The signature over these speeds fails: they are not as the unit sent them."));
    write_notice(out, scene->standing == SPEED_UNPROVEN, "bad", tr("Not proven."),
                 tr("No valid signature ties these speeds to this vehicle, so they may have been "
                    "changed."));
    write_notice(out, scene_instant(scene)->second.state <= SECOND_UNSET, "warn",
                 tr("No speed data cover the instant itself."),
                 tr("So no distance to it is given. A unit stores none while the vehicle stands. "
                    "If it was moving: " DOWNLOAD_AT_ONCE "."));
    write_notice(
        out, has_rivals, "warn", tr("The records disagree."),
        tr("Some seconds are recorded with different speeds, as when a clock is set back or "
           "a file is changed. The table has the readings. Where signatures do not decide "
           "between them, none is used."));
    write_notice(out, scene->workshop.is_near, "warn", tr("A workshop had the unit within a day."),
                 tr("It is then fed test signals, which it records as speed."));
    write_notice(out, is_overdue(scene), "warn", tr("The inspection was overdue."),
                 tr("The tolerances below presume a unit that is inspected in time."));
    write_notice(out, has_warning, "warn", tr("The audit has a warning near this time."),
                 tr("It is listed with the events."));
    write_notice(
        out, is_beyond_tyres, "warn", tr("The speed falls faster than tyres allow."),
        tr("A fall of over 35 km/h in a second is an impact, wheel lock or loss of signal. "
           "These data cannot tell which."));
}

static void write_figures(byte_buffer *out, const incident_scene *scene)
{
    double highest = NO_NUMBER;
    double hardest = NO_NUMBER;
    for (size_t i = 0; i < scene->rows.count; i++) {
        const scene_row *row = &scene->rows.items[i];
        double slowing = row->acceleration > 0 ? 0 : 0 - row->acceleration;
        highest =
            row->time <= scene->at && (isnan(highest) || row->kmh > highest) ? row->kmh : highest;
        hardest = isnan(hardest) || slowing > hardest ? slowing : hardest;
    }
    html(out, "<dl class=totals>");
    html_figure(out, tr("Recorded at the chosen instant"), scene_instant(scene)->kmh, 0, "km/h");
    html_figure(out, tr("Highest shown before it"), highest, 0, "km/h");
    html_figure(out, tr("Greatest slowing in one second"), hardest, 2, "m/s²");
    html_figure(out, tr("Distance shown before it"), magnitude(scene->rows.items[0].metres), 0,
                "m");
    html(out, "</dl><p class=aside>%s</p>\n",
         tr("Speeds may be 6 km/h out, and more under hard braking. Read every figure with the "
            "limits at the end."));
}

static void write_phase(byte_buffer *out, const incident_scene *scene, const braking_phase *phase)
{
    tacho_braking remarked = {
        .to_kmh = braking_to(phase),
        .is_beyond_tyres = phase->greatest_fall > MOST_THAT_TYRES_GIVE,
        .is_cut = phase->is_cut,
        .is_proven = true,
        .doubt = phase->has_a_leap ? TR_LATER("beside a gain that no engine gives") : NULL};
    byte_buffer remarks = {0};
    braking_write_remarks(&remarked, &remarks);
    html(out, "<tr><td class=whole>%s<td class=number>%d<td class=number>%s<td class=number>%d",
         format_clock(scene->zone, phase->start).text, (int)(phase->start - scene->at),
         /* TRANSLATORS: Two speeds. */
         phrase(tr("%d to %d"), braking_from(phase), braking_to(phase)).text,
         braking_seconds(phase));
    html_number_cell(out, braking_metres(phase), 1);
    html(out, "<td class=number>%s ± %s", show_decimal(braking_mean(phase), 2).text,
         show_decimal(1 / KMH_PER_MS / braking_seconds(phase), 2).text);
    html_number_cell(out, phase->greatest_fall / KMH_PER_MS, 2);
    html(out, "<td>%s</tr>\n", buffer_string(&remarks));
    out->failed |= remarks.failed;
    buffer_free(&remarks);
}

static void section_phases(byte_buffer *out, const incident_scene *scene)
{
    html(out, "<h2>%s</h2>\n", tr("Braking phases"));
    if (scene->phases.count > 0) {
        html_open_columns(out, NULL,
                          COLUMNS(COLUMN(tr("Start")), NUMBER_COLUMN(tr("Offset, s")),
                                  NUMBER_COLUMN("km/h"), NUMBER_COLUMN(tr("Duration, s")),
                                  NUMBER_COLUMN(tr("Distance, m")), NUMBER_COLUMN(tr("Mean, m/s²")),
                                  NUMBER_COLUMN(tr("Greatest, m/s²")), COLUMN(tr("Remarks"))));
        for (size_t i = 0; i < scene->phases.count; i++) {
            write_phase(out, scene, &scene->phases.items[i]);
        }
        html_close_table(out);
    }
    html(out, "<p class=aside>");
    if (scene->phases.count == 0) {
        /* TRANSLATORS: No braking phase. */
        html(out, "%s ", tr("There is none in the seconds that have a speed."));
    }
    html(out, "%s</p>\n",
         tr("A phase is a fall of 5 km/h or more, by at least 2 km/h in each second. It shows "
            "slowing, not the use of the brake. The ± is that of storage alone."));
}

static void write_second(byte_buffer *out, const incident_scene *scene, const scene_row *row)
{
    html(out, "<tr%s><td class=whole>%s<td class=number>%d",
         row->time == scene->at ? " class=chosen"
         : isnan(row->kmh)      ? " class=gap"
                                : "",
         format_clock(scene->zone, row->time).text, (int)(row->time - scene->at));
    html_number_cell(out, row->kmh, 0);
    html_number_cell(out, row->kmh / KMH_PER_MS, 2);
    html_number_cell(out, magnitude(row->metres), 1);
    html_number_cell(out, row->acceleration, 2);
    html_number_cell(out, row->acceleration / STANDARD_GRAVITY, 2);
    tacho_text note = second_in_words(&row->second);
    bool is_unproven = row->second.state != SECOND_ABSENT && row->second.standing != SPEED_PROVEN;
    html(out, "<td>%s%s%s</tr>\n", is_unproven ? tr("not proven") : "",
         is_unproven && note.text[0] != '\0' ? "; " : "", note.text);
}

static void section_seconds(byte_buffer *out, const incident_scene *scene)
{
    html(out, "<h2>%s</h2><p class=aside>%s</p><div class=dense>", tr("Each second"),
         tr("Distance is to or from the instant. Acceleration is the mean since the row above."));
    html_open_columns(out, NULL,
                      COLUMNS(COLUMN(tr("Time")), NUMBER_COLUMN(tr("Offset, s")),
                              NUMBER_COLUMN("km/h"), NUMBER_COLUMN("m/s"),
                              NUMBER_COLUMN(tr("Distance, m")), NUMBER_COLUMN("m/s²"),
                              NUMBER_COLUMN("g"), COLUMN(tr("Note"))));
    for (size_t i = 0; i < scene->rows.count; i++) {
        write_second(out, scene, &scene->rows.items[i]);
    }
    html_close_table(out);
    html(out, "</div>\n");
}

void write_incident_report(byte_buffer *out, const incident_scene *scene, const scene_links *links)
{
    evidence_begin(out, tr_again(scene->record.title).text);
    if (links != NULL) {
        write_navigation(out, scene, links);
    }
    html(out, "<header><p class=kicker>%s</p><h1>%s</h1><p>%s</p></header>\n",
         tr("Incident report from a tachograph's speed data"), scene->vehicle->title,
         phrase(tr("VIN %s · around %s %s · times in %s"),
                scene->main->vin[0] == '\0' ? tr("not known") : scene->main->vin,
                show_weekday(zone_local(scene->zone, scene->at)),
                show_second(scene->zone, scene->at).text, zone_name(scene->zone))
             .text);
    write_notices(out, scene);
    write_figures(out, scene);
    section_scene_sources(out, scene);
    section_scene_instant(out, scene);
    section_scene_crew(out, scene);
    section_scene_calibration(out, scene);
    section_scene_charts(out, scene, links);
    section_seconds(out, scene);
    section_phases(out, scene);
    section_scene_surroundings(out, scene);
    section_record(out, &scene->record);
    section_limits(out, limits);
    evidence_end(out);
}
