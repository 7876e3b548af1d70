/* The stand-in's keys, its registry, and starting and stopping it. */
#include "eld/stand_in.h"

#include <stdlib.h>

#include "base/directory.h"
#include "base/files.h"
#include "base/text.h"
#include "eld/soap.h"

/* Escaping and two layers of base64 make a file larger. */
#define LARGEST_REQUEST (3 * TACHO_ELD_LARGEST_FILE)

static tacho_status own_key(const stand_in *service, const char *name, tacho_eld_key **key,
                            tacho_error *error)
{
    path_text secret = path_printf("%s.key", path_join(service->folder, name).text);
    path_text certificate = path_printf("%s.pem", path_join(service->folder, name).text);
    if (file_examine(secret.text).exists) {
        return tacho_eld_key_open(secret.text, NULL, NULL, key, error);
    }
    tacho_time now = clock_utc();
    path_text subject = path_printf("tacho's simulated ELD service: %s", name);
    certificate_plan plan = {subject.text,
                             !text_equal(name, "mailbox"),
                             text_equal(name, "server"),
                             {now - DAY, now + 3650 * DAY}};
    tacho_status status = eld_key_make(&plan, key, error);
    return status == TACHO_OK ? tacho_eld_key_save(*key, secret.text, certificate.text, error)
                              : status;
}

/* Takes the key over. */
static tacho_status enter(stand_in *service, registered_device device, tacho_error *error)
{
    LIST_PUSH(&service->devices, device);
    if (service->devices.failed) {
        tacho_eld_key_free(device.key);
        return error_no_memory(error);
    }
    return TACHO_OK;
}

tacho_status stand_in_open(stand_in *service, tacho_error *error)
{
    tacho_status status = directory_create(service->folder, error);
    status = status == TACHO_OK ? own_key(service, "server", &service->server_key, error) : status;
    status =
        status == TACHO_OK ? own_key(service, "mailbox", &service->mailbox_key, error) : status;
    if (status == TACHO_OK) {
        status = enter(service,
                       (registered_device){TEST_REGISTRATION, TEST_IDENTIFIER, NULL, false}, error);
    }
    return status == TACHO_OK ? own_key(service, "test", &service->devices.items[0].key, error)
                              : status;
}

tacho_status stand_in_register(stand_in *service, const char *device, const char *certificate,
                               tacho_error *error)
{
    registered_device entry = {.key = NULL};
    if (!stand_in_parse_device(device, &entry)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "'%s' is no device; it is 4 and 6 of A-Z and 0-9, such as ZZ01:INVENT",
                         device);
    }
    tacho_status status = tacho_eld_key_open(NULL, certificate, NULL, &entry.key, error);
    return status == TACHO_OK ? enter(service, entry, error) : status;
}

tacho_status stand_in_revoke(stand_in *service, const char *device, tacho_error *error)
{
    bool is_found = false;
    for (size_t i = 0; i < service->devices.count; i++) {
        registered_device *entry = &service->devices.items[i];
        if (text_equal(path_printf("%s:%s", entry->registration_id, entry->identifier).text,
                       device)) {
            entry->is_revoked = is_found = true;
        }
    }
    return is_found ? TACHO_OK
                    : error_set(error, TACHO_ERROR_ARGUMENT, "%s is not registered", device);
}

static bool take_mail(tacho_bytes mail, void *context)
{
    stand_in *service = context;
    byte_buffer reply = {0};
    bool is_taken = service->failure != FAILS_BY_HTTP && service->failure != FAILS_BY_FAULT &&
                    stand_in_answer_mail(service, mail, &reply, NULL) == TACHO_OK;
    buffer_free(&reply);
    stand_in_stall(service);
    return is_taken;
}

tacho_status stand_in_listen(stand_in *service, uint16_t web_port, uint16_t mail_port,
                             tacho_error *error)
{
    eld_certificate_pem(service->server_key, &service->server_pem[0]);
    eld_secret_pem(service->server_key, &service->server_pem[1]);
    service->web = (https_options){web_port,
                                   buffer_string(&service->server_pem[0]),
                                   buffer_string(&service->server_pem[1]),
                                   LARGEST_REQUEST,
                                   stand_in_answer_web,
                                   service};
    service->mailbox = (smtp_listener){.port = mail_port,
                                       .largest_message = LARGEST_REQUEST,
                                       .handle = take_mail,
                                       .context = service};
    tacho_status status = soap_load_parser(error);
    status =
        status == TACHO_OK ? https_listen(&service->web, &service->web_listener, error) : status;
    return status == TACHO_OK ? smtp_listen(&service->mailbox, error) : status;
}

void stand_in_close(stand_in *service)
{
    service->must_stop = true;
    https_stop(service->web_listener);
    smtp_stop(&service->mailbox);
    for (size_t i = 0; i < service->devices.count; i++) {
        tacho_eld_key_free(service->devices.items[i].key);
    }
    free(service->devices.items);
    tacho_eld_key_free(service->server_key);
    tacho_eld_key_free(service->mailbox_key);
    buffer_free(&service->server_pem[0]);
    eld_forget(&service->server_pem[1]);
}
