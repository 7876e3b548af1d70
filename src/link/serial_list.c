#include <libserialport.h>

#include "link/serial.h"
#include "text/translate.h"

tacho_status tacho_list_ports(tacho_device_visitor *visit, void *context, tacho_error *error)
{
    struct sp_port **ports = NULL;
    enum sp_return result = sp_list_ports(&ports);
    if (result == SP_ERR_MEM) {
        return error_no_memory(error);
    }
    /* Any other failure is a system without a list of ports, such as a container. */
    for (size_t i = 0; result == SP_OK && ports[i] != NULL; i++) {
        const char *description = sp_get_port_description(ports[i]);
        tacho_device device = {sp_get_port_name(ports[i]), description == NULL ? "" : description,
                               sp_get_port_transport(ports[i]) != SP_TRANSPORT_NATIVE};
        visit(&device, context);
    }
    if (result == SP_OK) {
        sp_free_port_list(ports);
    }
    return TACHO_OK;
}

void port_choice_consider(const tacho_device *device, void *context)
{
    port_choice *choice = context;
    if (device->candidate && !choice->among_adapters) {
        choice->among_adapters = true;
        choice->count = 0;
        choice->names.size = 0;
    }
    if (device->candidate || !(choice->among_adapters || choice->adapters_only)) {
        buffer_printf(&choice->names, "%s%s", choice->count++ == 0 ? "" : ", ", device->name);
    }
}

tacho_status port_choice_settle(port_choice *choice, path_text *port, tacho_error *error)
{
    tacho_status status = TACHO_OK;
    if (choice->count == 0) {
        status = error_set(error, TACHO_ERROR_DEVICE,
                           choice->adapters_only ? tr("no adapter was found; " ADAPTER_CURE)
                                                 : tr("no serial port was found; " ADAPTER_CURE));
    } else if (choice->count > 1 && !choice->among_adapters) {
        status = error_set(error, TACHO_ERROR_ARGUMENT,
                           "no adapter was found; " ADAPTER_CURE ". Or choose one with --port, "
                           "since there are several ports built in (%s)",
                           buffer_string(&choice->names));
    } else if (choice->count > 1) {
        status = error_set(error, TACHO_ERROR_ARGUMENT,
                           "there are several ports (%s); choose one with --port",
                           buffer_string(&choice->names));
    } else {
        *port = path_printf("%s", buffer_string(&choice->names));
    }
    buffer_free(&choice->names);
    return status;
}
