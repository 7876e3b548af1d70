/* The demo's US log: invented, checked, and submitted to the stand-in. */
#include "base/directory.h"
#include "cli/eld.h"
#include "eld/invent.h"
#include "eld/stand_in.h"

static tacho_status show_log(const tacho_eld *log, const char *folder, tacho_error *error)
{
    tacho_eld_path stored;
    tacho_us_hours *hours = NULL;
    tacho_status status = tacho_eld_store(log, folder, NULL, &stored, error);
    status = status == TACHO_OK ? tacho_eld_hours(&log, 1, NULL, &hours, error) : status;
    if (status == TACHO_OK) {
        print_log_check(log, path_name(stored.text));
        print_line("Hours of service:");
        print_violations(hours, (tacho_span){0, END_OF_TIME});
    }
    tacho_us_hours_free(hours);
    return status;
}

static tacho_status submit(const tacho_eld *log, const tacho_eld_key *key, const char *certificate,
                           const char *folder, tacho_error *error)
{
    stand_in service = {.folder = folder};
    tacho_eld_receipt *receipt = NULL;
    tacho_status status = stand_in_open(&service, error);
    if (status == TACHO_OK) {
        status = stand_in_register(&service, INVENTED_REGISTRATION ":" INVENTED_IDENTIFIER,
                                   certificate, error);
    }
    status = status == TACHO_OK ? stand_in_listen(&service, 0, 0, error) : status;
    if (status == TACHO_OK) {
        path_text url = stand_in_url(&service);
        path_text authority = path_join(folder, "server.pem");
        tacho_eld_service way = {.url = url.text, .authorities = authority.text, .key = key};
        status = tacho_eld_submit(log, &way, &receipt, error);
    }
    if (status == TACHO_OK) {
        print_text("Sent over TLS to the stand-in for FMCSA on this machine, and ");
        print_answer(tacho_eld_answered(receipt));
    }
    tacho_eld_receipt_free(receipt);
    stand_in_close(&service);
    return status;
}

tacho_status demonstrate_eld(const char *folder, tacho_error *error)
{
    path_text home = path_join(folder, "eld");
    path_text secret = path_join(home.text, "maker.key");
    path_text certificate = path_join(home.text, "maker.pem");
    tacho_eld_key *key = NULL;
    tacho_eld *log = NULL;
    tacho_status status = directory_create(home.text, error);
    if (status == TACHO_OK && tacho_eld_key_open(secret.text, NULL, NULL, &key, NULL) != TACHO_OK) {
        status = tacho_eld_key_generate("Invented Devices", true, 365, &key, error);
        status = status == TACHO_OK ? tacho_eld_key_save(key, secret.text, certificate.text, error)
                                    : status;
    }
    if (status == TACHO_OK) {
        status = eld_invent(&(invented_log){day_of(clock_utc()), 7, 1, key}, &log, error);
    }
    status = status == TACHO_OK ? show_log(log, home.text, error) : status;
    if (status == TACHO_OK) {
        status = submit(log, key, certificate.text, path_join(home.text, "fmcsa").text, error);
    }
    tacho_eld_free(log);
    tacho_eld_key_free(key);
    return status;
}
