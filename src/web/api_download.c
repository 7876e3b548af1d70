/* Devices and downloads as JSON. */
#include "base/json.h"
#include "base/text.h"
#include "web/downloader.h"
#include "web/routes.h"

static void write_device(const tacho_device *device, void *json)
{
    json_open_object(json, NULL);
    json_put_string(json, "name", device->name);
    json_put_text(json, "description", device->description);
    json_put_bool(json, "candidate", device->candidate);
    json_close_object(json);
}

static void write_devices(web_exchange *web, bool readers)
{
    tacho_error error;
    json_open_array(&web->out, readers ? "readers" : "ports");
    tacho_status status =
        downloader_devices(web->downloads, readers, write_device, &web->out, &error);
    json_close_array(&web->out);
    json_put_string(&web->out, readers ? "readersError" : "portsError",
                    status == TACHO_OK ? NULL : error.message);
}

/* Only those that are known already, since a search would hold up the answer. */
static void write_bluetooth_units(web_exchange *web)
{
    tacho_error error;
    json_open_array(&web->out, "bluetooth");
    tacho_status status = tacho_list_bluetooth_units(0, write_device, &web->out, &error);
    json_close_array(&web->out);
    json_put_string(&web->out, "bluetoothError", status == TACHO_OK ? NULL : error.message);
}

tacho_status api_devices(web_exchange *web)
{
    json_open_object(&web->out, NULL);
    write_devices(web, false);
    write_devices(web, true);
    write_bluetooth_units(web);
    json_close_line(&web->out);
    return TACHO_OK;
}

tacho_status api_download(web_exchange *web)
{
    downloader_write_json(web->downloads, &web->out);
    return TACHO_OK;
}

typedef struct device_search {
    const char *wanted;
    path_text *found;
} device_search;

static void match_device(const tacho_device *device, void *context)
{
    const device_search *search = context;
    if (text_equal(device->name, search->wanted)) {
        *search->found = path_printf("%s", device->name);
    }
}

/* A port is a path, so a request can only pick one from our own list. */
static tacho_status pick_device(web_exchange *web, download_order *order)
{
    const char *kind = order->of_card ? "reader" : "port";
    device_search search = {web_parameter(web, kind), &order->device};
    if (search.wanted == NULL && !order->of_card) {
        search.wanted = web->options->serial_port;
    }
    if (search.wanted != NULL) {
        downloader_devices(web->downloads, order->of_card, match_device, &search, NULL);
        if (order->device.text[0] == '\0') {
            return web_refuse(
                web, HTTP_BAD_REQUEST, "%s",
                order->of_card ? tr("that reader is not there; plug it in, and load the page again")
                               : tr("that port is not there; plug it in, and load the page again"));
        }
    }
    return TACHO_OK;
}

static tacho_status pick_unit(web_exchange *web, download_order *order)
{
    const char *name = web_parameter(web, "name");
    order->over_bluetooth = true;
    text_copy_printable(order->device.text, sizeof order->device.text, name == NULL ? "" : name);
    return TACHO_OK;
}

static tacho_status start(web_exchange *web, bool of_card)
{
    const char *digits = web_parameter(web, "digits");
    if (digits != NULL) {
        return downloader_confirm(web->downloads, digits)
                   ? api_download(web)
                   : web_refuse(web, HTTP_CONFLICT, "%s", tr("no pairing waits for those digits"));
    }
    static const char *const ways[] = {"cable", "bluetooth"};
    unsigned way = 0;
    download_order order = {.of_card = of_card, .speaks = language_now()};
    tacho_status status = web_choice(web, "over", ways, COUNT_OF(ways), &way);
    status = status == TACHO_OK ? (way == 0 ? pick_device : pick_unit)(web, &order) : status;
    if (status != TACHO_OK) {
        return status;
    }
    status = downloader_start(web->downloads, &order, &web->error);
    web->status = status == TACHO_OK               ? HTTP_ACCEPTED
                  : status == TACHO_ERROR_ARGUMENT ? HTTP_CONFLICT
                                                   : HTTP_FAILED;
    if (status != TACHO_OK) {
        return status;
    }
    web->deed = of_card ? "started a card's download" : "started a unit's download";
    return api_download(web);
}

tacho_status api_download_card(web_exchange *web)
{
    return start(web, true);
}

tacho_status api_download_unit(web_exchange *web)
{
    return start(web, false);
}

tacho_status api_download_cancel(web_exchange *web)
{
    downloader_cancel(web->downloads);
    web->deed = "cancelled the download";
    return api_download(web);
}
