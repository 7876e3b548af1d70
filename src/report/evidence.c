/* The frame and the small parts of the reports on incidents and recorders. */
#include "base/text.h"
#include "report/incident_report.h"
#include "text/local_forms.h"

extern const char asset_incident_css[];

enum {
    LONGEST_FOOT = 100
};

/* So that a printed page says what it is of. Only letters and digits go into the style sheet as
 * they are. */
static void write_running_foot(byte_buffer *out, const char *title)
{
    buffer_text(out, "@page { @bottom-left { font: 9px system-ui, sans-serif; content: \"");
    for (int count = 0; *title != '\0' && count < LONGEST_FOOT; count++) {
        uint32_t character = utf8_next_printable(&title);
        if ((character >= '0' && character <= '9') ||
            ((character | 0x20) >= 'a' && (character | 0x20) <= 'z')) {
            buffer_character(out, character);
        } else {
            buffer_printf(out, "\\%X ", (unsigned)character);
        }
    }
    buffer_text(out, "\"; } }\n");
}

void evidence_begin(byte_buffer *out, const char *title)
{
    html(out, "<!doctype html>\n<html lang=%s><head><meta charset=utf-8><title>%s</title>",
         language_code(language_now()), title);
    buffer_printf(out,
                  "<meta http-equiv=Content-Security-Policy content=\"%s\">"
                  "<meta name=viewport content=\"width=device-width\"><style>\n%s%s",
                  "default-src 'none'; style-src 'unsafe-inline'", asset_report_css,
                  asset_incident_css);
    write_running_foot(out, title);
    html(out, "</style></head><body><main>\n");
}

void evidence_end(byte_buffer *out)
{
    html(out, "<footer>%s</footer></main></body></html>\n",
         phrase(tr("Made by tacho %s. It shows recorded data and arithmetic on them. It is no "
                   "expert's opinion, and no legal advice."),
                tacho_version())
             .text);
}

void facts_open(byte_buffer *out, const char *headings)
{
    html(out, "<div class=facts>");
    if (headings == NULL) {
        html(out, "<div><table><tbody>\n");
    } else {
        html_open_table(out, headings);
    }
}

void facts_row(byte_buffer *out, const char *label)
{
    html(out, "<tr><th scope=row>%s<td>", label);
}

void facts_close(byte_buffer *out)
{
    html_close_table(out);
    html(out, "</div>\n");
}

void html_figure(byte_buffer *out, const char *label, double number, int places, const char *unit)
{
    html(out, "<div><dt>%s</dt><dd>%s %s</dd></div>", label,
         isnan(number) ? "–" : show_decimal(number, places).text, isnan(number) ? "" : unit);
}

void html_number_cell(byte_buffer *out, double number, int places)
{
    html(out, "<td class=number>%s", isnan(number) ? "–" : show_decimal(number, places).text);
}

void section_limits(byte_buffer *out, const char *const *limits)
{
    html(out, "<h2>%s</h2><ul class=limits>\n", tr("Limits"));
    for (; *limits != NULL; limits++) {
        const char *limit = tr(*limits);
        size_t heading = strcspn(limit, "|");
        html(out, "<li><b>%s</b> %s</li>\n", phrase("%.*s", (int)heading, limit).text,
             limit + heading + (limit[heading] == '|'));
    }
    html(out, "</ul>\n");
}
