/* What the inspector's zip would cover and lack, to be read before it is handed over. */
#include "archive/extract.h"
#include "web/layout.h"
#include "web/routes.h"

static void write_button(web_exchange *web)
{
    static const char *const kept[] = {"driver", "vehicle", "from", "to", "names"};
    html(&web->out, "<form action=/inspection.zip>");
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        html(&web->out, "<input type=hidden name=%s value=\"%s\">", kept[i],
             web_parameter(web, kept[i]));
    }
    html(&web->out, "<button class=main id=save-zip>%s</button></form>", tr("Save the zip"));
}

static void write_lines(byte_buffer *out, const char *lines)
{
    for (const char *line = lines + strspn(lines, "\n"); *line != '\0';) {
        size_t length = strcspn(line, "\n");
        html(out, "%s\n", path_printf("%.*s", (int)length, line).text);
        line += length + (line[length] == '\n');
    }
    html(out, "</p>\n");
}

static void write_page(web_exchange *web, extraction *work)
{
    byte_buffer *out = &web->out;
    zip_contents *contents = &work->contents;
    page_begin(web, SECTION_INSPECTION, tr("The zip for an inspector"));
    html(out, "<header class=split><div><h1>%s</h1><p>%s</p></div>", tr("The zip for an inspector"),
         phrase(tr("Originals in it: %zu. It also holds this list."), work->packed.files.count)
             .text);
    write_button(web);
    html(out, "</header>\n");
    if (contents->warnings.size == 0) {
        html_notice(out, "good", tr("Nothing is lacking."), NULL, NULL);
    } else {
        html(out, "<h2>%s</h2><p class=\"notice lines %s\">", tr("Warnings"),
             contents->lost > 0 ? "bad" : "warn");
        write_lines(out, buffer_string(&contents->warnings));
    }
    html(out, "<h2>%s</h2><p class=lines>", tr("Each driver and vehicle"));
    write_lines(out, buffer_string(&contents->subjects));
    page_end(web);
}

tacho_status page_zip_contents(web_exchange *web)
{
    tacho_selection selection;
    extraction work = {.archive = web->archive, .selection = &selection};
    tacho_status status = web_selection_with_logs(web, &selection);
    status = status == TACHO_OK ? extract_nothing(&work, &web->error) : status;
    if (status == TACHO_OK) {
        write_page(web, &work);
    }
    extraction_free(&work);
    return status;
}
