/* The pages by which files come in and go out. */
#include "web/downloader.h"
#include "web/layout.h"
#include "web/lookup.h"
#include "web/routes.h"

enum {
    USUAL_INSPECTION_DAYS = 56
};

typedef struct device_choice {
    byte_buffer options;
    size_t count;
    bool of_ports;
    bool has_selected;
} device_choice;

static void add_option(const tacho_device *device, void *context)
{
    device_choice *choice = context;
    html(&choice->options, "<option value=\"%s\"%s>%s%s</option>", device->name,
         device->candidate && !choice->has_selected ? " selected" : "", device->name,
         choice->of_ports && !device->candidate ? " (built in)" : "");
    choice->has_selected |= device->candidate;
    choice->count++;
}

/* The button is there even without a device, which may be plugged in after the page was made. */
static void write_download_form(web_exchange *web, bool of_card)
{
    /* No reader is chosen beforehand, since the card may yet go into any. */
    device_choice choice = {.of_ports = !of_card, .has_selected = of_card};
    tacho_error error;
    tacho_status status = downloader_devices(web->downloads, of_card, add_option, &choice, &error);
    byte_buffer *out = &web->out;
    const char *what = of_card ? "card" : "unit";
    html(out, "<form class=fields method=post action=/api/download/%s>", what);
    if (choice.count > 0) {
        html(out, "<label>%s<select name=%s><option value=\"\">%s</option>",
             of_card ? "Reader" : "Port", of_card ? "reader" : "port",
             of_card ? "whichever holds a card" : "find the cable");
        buffer_append(out, buffer_bytes(&choice.options));
        html(out, "</select></label>");
    } else {
        html(out, "<p class=sentence><small>%s.</small></p>",
             status != TACHO_OK ? error.message
             : of_card          ? "no card reader is plugged in"
                                : "no cable is plugged in");
    }
    html(out, "<button class=main id=download-%s>Download the %s</button></form>", what, what);
    buffer_free(&choice.options);
}

tacho_status page_add(web_exchange *web)
{
    byte_buffer *out = &web->out;
    page_begin(web, SECTION_ADD, "Download and add");
    html(out, "<h1>Download and add</h1><div class=cards><section><h2>Driver card</h2>"
              "<p>Insert the card into the reader, and leave it there until the end.</p>");
    write_download_form(web, true);
    html(out,
         "</section><section><h2>Vehicle unit</h2><p>Connect the cable, switch the ignition "
         "on and insert the company card. Only the days that the archive lacks are fetched.</p>");
    write_download_form(web, false);
    html(out, "</section><section><h2>Over Bluetooth</h2><p>For units of generation 2 version 2. "
              "The first time, choose Bluetooth and then pairing in the unit's menu.</p>"
              "<form class=fields method=post action=/api/download/card>"
              "<input type=hidden name=over value=bluetooth>"
              "<label>The unit's name, if several are near<input name=name></label>"
              "<button id=bluetooth-card>The card in the unit</button>"
              "<button id=bluetooth-unit formaction=/api/download/unit>The unit</button></form>");
    html(out, "</section><section class=drop><h2>Files</h2><p>Drop downloads or a zip on any page, "
              "or choose them here. One that the archive already has is not added twice.</p>"
              "<label>Files to add<input type=file id=files multiple></label></section></div>\n");
    page_end(web);
    return TACHO_OK;
}

static void write_suggestions(byte_buffer *out, const subject_list *known, bool of_vehicles)
{
    html(out, "<datalist id=%ss>", subject_word(of_vehicles));
    for (size_t i = 0; i < known->subjects.count; i++) {
        const archive_subject *who = &known->subjects.items[i];
        if (who->is_vehicle == of_vehicles) {
            html(out, "<option value=\"%s\">%s</option>", who->subject, who->name);
        }
    }
    html(out, "</datalist>\n");
}

static void write_selection_fields(web_exchange *web)
{
    html(&web->out, "<label>Driver<input name=driver list=drivers></label>"
                    "<label>Vehicle<input name=vehicle list=vehicles></label>");
    html_period_fields(&web->out, web->today - USUAL_INSPECTION_DAYS * DAY, web->today);
}

tacho_status page_inspection(web_exchange *web)
{
    byte_buffer *out = &web->out;
    subject_list known = {0};
    tacho_status status = archive_subjects(web->archive, &known, &web->error);
    page_begin(web, SECTION_INSPECTION, "Inspection and export");
    html(out,
         "<header><h1>Inspection and export</h1><p>Leave driver and vehicle empty for the "
         "whole fleet.</p></header><h2>The zip for an inspector</h2><p>The untouched originals "
         "that have data of the period, with a list of their checksums.</p>"
         "<form class=fields action=/inspection.zip>");
    write_selection_fields(web);
    html(out, "<label>File names<select name=names><option value=usual>usual (.DDD)</option>"
              "<option value=france>France (.C1B, .V1B)</option>"
              "<option value=spain>Spain (.TGD)</option></select></label>"
              "<button class=main id=make-zip>Make the zip</button></form>\n"
              "<h2>Reports and tables</h2><p>A report has the drawings, the infringements and a "
              "letter for the driver to sign.</p><form class=fields action=/report>");
    write_selection_fields(web);
    html(out, "<button>Report to print</button>");
    html_export_fields(out);
    html(out, "</form>\n");
    write_suggestions(out, &known, false);
    write_suggestions(out, &known, true);
    page_end(web);
    subject_list_free(&known);
    return status;
}
