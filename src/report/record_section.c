/* The J1698 record, as a section of a report. */
#include "base/text.h"
#include "report/incident_report.h"
#include "text/translate.h"

void html_sample(byte_buffer *out, element_id id, const element_sample *sample, bool with_unit)
{
    const char *unit = with_unit ? elements[id].unit : NULL;
    decimal_text number = format_exact(sample->value);
    const char *value = id == J_VIN                          ? sample->text
                        : isnan(sample->value)               ? NULL
                        : sample_meaning(id, sample) != NULL ? sample_meaning(id, sample)
                                                             : number.text;
    if (value == NULL) {
        html(out, "%s", state_names[sample->state]);
        return;
    }
    html(out, "%s%s%s", value, unit == NULL ? "" : " ", unit);
    if (sample->state == STATE_INVALID) {
        html(out, " (%s)",
             isnan(sample_number(id, sample)) ? tr("invalid") : tr("beyond J1698's range"));
    }
}

static void write_code(byte_buffer *out, element_id id, const element_sample *sample)
{
    code_text code = sample_code(id, sample);
    html(out, "<code>%s</code>%s%s", code.text, elements[id].coding == CODING_GUESSED ? " " : "",
         elements[id].coding == CODING_GUESSED ? tr("(our guess)")
         : elements[id].coding == CODING_NONE  ? tr_in("a code", "none")
         : code.text[0] == '\0'                ? tr("not known")
                                               : "");
}

static void write_series(byte_buffer *out, element_id id, const element_data *data)
{
    const element_sample *samples = data->samples.items;
    size_t valid = 0;
    for (size_t i = 0; i < data->samples.count; i++) {
        valid += samples[i].state == STATE_VALID;
    }

    /* TRANSLATORS: A number, two times and their unit. */
    html(
        out, "%s",
        phrase(tr_count("%zu sample, %s to %s %s", "%zu samples, %s to %s %s", data->samples.count),
               data->samples.count, format_exact(samples[0].time).text,
               format_exact(samples[data->samples.count - 1].time).text, time_unit_of(id))
            .text);
    if (valid < data->samples.count) {

        /* TRANSLATORS: Of samples. */
        html(out, "; %s", phrase(tr_count("%zu valid", "%zu valid", valid), valid).text);
    }
    html(out, "<td>");
    if (elements[id].form == SAMPLED_BY_MILLISECOND) {
        html(out, "%s",
             elements[id].coding == CODING_NONE ? tr_in("a code", "none")
                                                : tr("in the JSON record"));
        return;
    }
    for (size_t i = 0; i < data->samples.count; i++) {
        html(out, "<code>%s</code> ", sample_code(id, &samples[i]).text);
    }
}

static void write_row(byte_buffer *out, const event_record *record, element_id id, size_t index)
{
    const element *kind = &elements[id];
    const element_data *data = &record->data[id];
    const element_sample *sample = &data->samples.items[index];
    html(out, "<tr><td class=whole>%s<td>%s", kind->section == NULL ? tr("ours") : kind->section,
         kind->name);
    if (kind->form >= SAMPLED_BY_SEAT && id != J_SEAT) {
        html(out, ", %s%s%s", phrase(tr("seat %d"), sample->seat).text,
             kind->form == SAMPLED_BY_SEAT ? "" : ", ",
             kind->form == SAMPLED_BY_SEAT ? "" : device_name_of(sample));
    }
    html(out, "<td>");
    if (is_series(id)) {
        write_series(out, id, data);
    } else {
        html_sample(out, id, sample, true);
        html(out, "<td>");
        write_code(out, id, sample);
    }
    html(out, "<td class=whole>%s</tr>\n", tr(origin_names[data->origin]));
}

static void write_notes(byte_buffer *out, const event_record *record)
{
    for (element_id id = 0; id < ELEMENT_COUNT; id++) {
        if (record->data[id].note != NULL) {
            html(out, "<p class=aside><b>%s.</b> %s</p>\n", elements[id].name,
                 tr_again(record->data[id].note).text);
        }
    }
    html(out, "<p class=aside><b>%s</b>, %s", tr("Not available"),
         /* TRANSLATORS: Follows "Not available,". */
         tr("and coded so:"));
    const char *separator = " ";
    for (element_id id = 0; id < J1698_COUNT; id++) {
        if (record->data[id].samples.count == 0) {
            html(out, "%s%s %s", separator, elements[id].section, elements[id].name);
            separator = "; ";
        }
    }
    html(out, "%s.</p>\n",
         separator[0] == ' ' ? phrase(" %s", tr_in("elements", "none")).text : "");
}

void section_record(byte_buffer *out, const event_record *record)
{
    html(out, "<h2>%s</h2><p>%s %s</p><div class=\"dense record\">", tr("The J1698 record"),
         tr(RECORD_CLAIM), tr(record->time_zero));
    html_open_columns(out, NULL,
                      COLUMNS(COLUMN(tr("Section")), COLUMN(tr("Element")), COLUMN(tr("Value")),
                              COLUMN(tr("Code (hex)")), COLUMN(tr("Origin"))));
    for (element_id id = 0; id < ELEMENT_COUNT; id++) {
        size_t count = record->data[id].samples.count;
        for (size_t i = 0; i < (is_series(id) ? LEAST(count, 1) : count); i++) {
            write_row(out, record, id, i);
        }
    }
    html_close_table(out);
    html(out, "</div>\n");
    write_notes(out, record);
}
