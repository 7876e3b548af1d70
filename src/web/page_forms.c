/* The pages by which files come in and go out. */
#include "web/downloader.h"
#include "web/fields.h"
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
    html_option(
        &choice->options, device->name,
        phrase(choice->of_ports && !device->candidate ? tr("%s (built in)") : "%s", device->name)
            .text,
        device->candidate && !choice->has_selected ? device->name : NULL);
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
        html_open_select(out, of_card ? tr("Reader") : tr("Port"), of_card ? "reader" : "port");
        html_option(out, "", of_card ? tr("whichever holds a card") : tr("find the cable"), NULL);
        buffer_append(out, buffer_bytes(&choice.options));
        html_close_select(out);
    } else {
        html(out, "<p class=sentence><small>%s.</small></p>",
             status != TACHO_OK ? error.message
             : of_card          ? tr("no card reader is plugged in")
                                : tr("no cable is plugged in"));
    }
    html(out, "<button class=main id=download-%s>%s</button></form></section>", what,
         of_card ? tr("Download the card") : tr("Download the unit"));
    buffer_free(&choice.options);
}

static void write_devices(web_exchange *web)
{
    byte_buffer *out = &web->out;
    html(out, "<section><h2>%s</h2><p>%s</p>", tr("Driver card"),
         tr("Insert the card into the reader, and leave it there until the end."));
    write_download_form(web, true);
    html(out, "<section><h2>%s</h2><p>%s</p>", tr("Vehicle unit"),
         tr("Connect the cable, switch the ignition on and insert the company card. Only the days "
            "that the archive lacks are fetched."));
    write_download_form(web, false);
    html(out,
         "<section><h2>%s</h2><p>%s</p><form class=fields method=post action=/api/download/card>",
         tr("Over Bluetooth"),
         tr("For units of generation 2 version 2. The first time, choose Bluetooth and then "
            "pairing in the unit's menu."));
    html_hidden(out, "over", "bluetooth");
    html_input(out, tr("The unit's name, if several are near"), "name", "size=14", NULL);
    html(out,
         "<button id=bluetooth-card>%s</button><button id=bluetooth-unit "
         "formaction=/api/download/unit>%s</button></form></section>",
         tr("The card in the unit"), tr("The unit"));
}

tacho_status page_add(web_exchange *web)
{
    byte_buffer *out = &web->out;
    page_begin_headed(web, SECTION_ADD, tr("Download and add"), NULL);
    html(out,
         "<div class=\"cards pairs\"><section class=drop><h2>%s</h2><p>%s</p><div class=fields>"
         "<label class=\"button main picker\">%s<input type=file id=files multiple></label>"
         "<label class=\"button picker\">%s<input type=file id=folder "
         "webkitdirectory></label></div></section>",
         tr("Files"),
         tr("Drop downloads, folders, packed files or e-mails on any page, or choose them here. "
            "One that the archive already has is not added twice."),
         tr("Choose files"), tr("Choose a folder"));
    if (web_may(web, RIGHT_CHANGE)) {
        write_devices(web);
    }
    html(out, "</div>\n");
    page_end(web);
    return TACHO_OK;
}

static void write_selection_fields(web_exchange *web)
{
    html_input(&web->out, tr("Driver"), "driver", "list=drivers", NULL);
    html_input(&web->out, tr("Vehicle"), "vehicle", "list=vehicles", NULL);
    html_period_fields(&web->out, web->today - USUAL_INSPECTION_DAYS * DAY, web->today);
}

static void write_zip_form(web_exchange *web)
{
    byte_buffer *out = &web->out;
    html(out, "<h2>%s</h2><p>%s</p><form class=fields action=/inspection/contents>",
         tr("The zip for an inspector"),
         tr("The untouched originals that have data of the period, with a list of their checksums "
            "and of the days that they cover and lack."));
    write_selection_fields(web);
    html_open_select(out, tr("File names"), "names");
    html_option(out, "usual", tr("usual (.DDD)"), NULL);
    html_option(out, "france", tr("France (.C1B, .V1B)"), NULL);
    html_option(out, "spain", tr("Spain (.TGD)"), NULL);
    html_close_select(out);
    html(out, "<button class=main id=make-zip>%s</button></form>\n", tr("Make the zip"));
}

tacho_status page_inspection(web_exchange *web)
{
    byte_buffer *out = &web->out;
    subject_list known = {0};
    tacho_status status = archive_subjects(web->archive, &known, &web->error);
    page_begin_headed(web, SECTION_INSPECTION, tr("Inspection and export"),
                      tr("Leave driver and vehicle empty for the whole fleet."));
    write_zip_form(web);
    html(out, "<h2>%s</h2><p>%s</p><form class=fields action=/report>", tr("Reports and tables"),
         tr("A report has the drawings, the infringements and a letter for the driver to sign."));
    write_selection_fields(web);
    html(out, "<button>%s</button>", tr("Report to print"));
    html_export_fields(out);
    html(out, "</form>\n");
    html_subject_suggestions(out, &known, false);
    html_subject_suggestions(out, &known, true);
    page_end(web);
    subject_list_free(&known);
    return status;
}
