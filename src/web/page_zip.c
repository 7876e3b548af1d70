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
    html(&web->out, "<button class=main id=save-zip>Save the zip</button></form>");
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
    page_begin(web, SECTION_INSPECTION, "The zip for an inspector");
    html(out,
         "<header class=split><div><h1>The zip for an inspector</h1><p>Originals in it: %zu. "
         "It also holds this list.</p></div>",
         work->packed.files.count);
    write_button(web);
    html(out, "</header>\n");
    if (contents->warnings.size == 0) {
        html(out, "<p class=\"notice good\">Nothing is lacking.</p>\n");
    } else {
        html(out, "<h2>Warnings</h2><p class=\"notice lines %s\">",
             contents->lost > 0 ? "bad" : "warn");
        write_lines(out, buffer_string(&contents->warnings));
    }
    html(out, "<h2>Each driver and vehicle</h2><p class=lines>");
    write_lines(out, buffer_string(&contents->subjects));
    page_end(web);
}

tacho_status page_zip_contents(web_exchange *web)
{
    tacho_selection selection;
    extraction work = {.archive = web->archive, .selection = &selection};
    tacho_status status = web_selection(web, &selection);
    status = status == TACHO_OK ? extract_nothing(&work, &web->error) : status;
    if (status == TACHO_OK) {
        write_page(web, &work);
    }
    extraction_free(&work);
    return status;
}
