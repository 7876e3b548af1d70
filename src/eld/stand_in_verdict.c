/* What the stand-in makes of a request, however it came: the handbook's 4.1 and Table 4-2. */
#include "base/directory.h"
#include "base/files.h"
#include "base/text.h"
#include "eld/draft.h"
#include "eld/stand_in.h"

static bool is_value(eld_field field, const char *text)
{
    return text[0] != '\0' &&
           eld_value_problem(&eld_fields[field], NULL, bytes_of_text(text)) == PROBLEM_NONE;
}

bool stand_in_parse_device(const char *text, registered_device *device)
{
    size_t length = strcspn(text, ":");
    text_copy(device->registration_id, LEAST(length + 1, sizeof device->registration_id), text);
    TEXT_COPY(device->identifier, text + length + (text[length] == ':'));
    return is_value(FIELD_REGISTRATION, device->registration_id) &&
           is_value(FIELD_IDENTIFIER, device->identifier);
}

/* A certificate is known by equality, and not by a chain. The test's goes with any device. */
const registered_device *stand_in_device(const stand_in *service, const eld_request *request,
                                         const X509 *certificate)
{
    const registered_device *devices = service->devices.items;
    bool is_of_test =
        certificate != NULL && X509_cmp(certificate, devices[0].key->certificate) == 0;
    for (size_t i = 0; i < service->devices.count; i++) {
        if (text_equal(devices[i].registration_id, request->registration_id) &&
            text_equal(devices[i].identifier, request->identifier) &&
            (certificate == NULL || is_of_test ||
             X509_cmp(certificate, devices[i].key->certificate) == 0)) {
            return is_of_test ? &devices[0] : &devices[i];
        }
    }
    return NULL;
}

static const char *ping_status(const stand_in *service, const registered_device *device,
                               const X509 *certificate, const tacho_eld_receipt *receipt)
{
    if (device == NULL || text_equal(device->registration_id, TEST_REGISTRATION)) {
        return "InvalidRegistrationData";
    }
    if (service->failure == FAILS_TO_VALIDATE || receipt->messages.status == TACHO_ELD_ERROR) {
        return "UnexpectedError";
    }
    return device->is_revoked                        ? "ELDDecertified"
           : eld_certificate_is_current(certificate) ? "Success"
                                                     : "ExpiredCertificate";
}

static void judge_sender(const registered_device *device, const eld_request *request,
                         const X509 *certificate, eld_messages *messages)
{
    if (device == NULL) {
        eld_report(messages, PROBLEM_REGISTRATION, WHOLE_FILE,
                   "no device %.10s:%.10s is registered with this certificate",
                   request->registration_id, request->identifier);
        return;
    }
    if (device->is_revoked) {
        eld_report(messages, PROBLEM_REVOKED, WHOLE_FILE, "the device's registration is revoked");
    }
    if (!eld_certificate_is_current(certificate)) {
        eld_report(messages, PROBLEM_EXPIRED, WHOLE_FILE, "the certificate is not valid today");
    }
    if (request->is_test) {
        eld_report(messages, PROBLEM_TEST, WHOLE_FILE, "a test reaches no officer");
    } else if (text_equal(device->registration_id, TEST_REGISTRATION)) {
        eld_report(messages, PROBLEM_TEST_IDENTITY, WHOLE_FILE,
                   "the test identity is only for tests");
    }
}

static void compare(const eld_request *request, const tacho_eld *log, eld_field field,
                    const char *given, eld_messages *messages)
{
    byte_buffer spelt = {0};
    const char *in_file = eld_text(log->header[ELD_DEVICE], field);
    eld_spell(given, &spelt);
    if (log->header[ELD_DEVICE] != NULL && !text_equal(given, in_file) &&
        !text_equal(buffer_string(&spelt), in_file)) {
        eld_report(messages, request->is_test ? PROBLEM_MISMATCH_IN_TEST : PROBLEM_MISMATCH,
                   WHOLE_FILE, "the %s is '%.80s', and in the file '%.80s'", eld_fields[field].name,
                   given, in_file);
    }
    buffer_free(&spelt);
}

static tacho_status keep(const stand_in *service, const tacho_eld *log, const char *id,
                         tacho_error *error)
{
    path_text folder = path_join(path_join(service->folder, KEPT_FOLDER).text, id);
    tacho_status status = directory_create(folder.text, error);
    return status == TACHO_OK ? tacho_eld_store(log, folder.text, NULL, NULL, error) : status;
}

static tacho_status judge_file(const stand_in *service, const eld_request *request,
                               tacho_eld_receipt *receipt, tacho_error *error)
{
    eld_messages *messages = &receipt->messages;
    tacho_eld *log = NULL;
    tacho_status status =
        tacho_eld_parse(request->file.data, request->file.size, NULL, &log, error);
    if (status != TACHO_OK) {
        return status;
    }
    compare(request, log, FIELD_REGISTRATION, request->registration_id, messages);
    compare(request, log, FIELD_IDENTIFIER, request->identifier, messages);
    compare(request, log, FIELD_COMMENT, request->comment, messages);
    for (size_t i = 0; i < log->check.message_count; i++) {
        eld_messages_add(messages, log->check.messages[i]);
    }
    if (messages->status < TACHO_ELD_ERROR && request->is_test) {
        eld_report(messages, PROBLEM_RECEIVED, WHOLE_FILE, "the file has no error");
    } else if (messages->status < TACHO_ELD_ERROR) {
        status = keep(service, log, receipt->answer.submission_id, error);
    }
    tacho_eld_free(log);
    return status;
}

tacho_status stand_in_judge(stand_in *service, const eld_request *request, const X509 *certificate,
                            tacho_eld_receipt *receipt, tacho_error *error)
{
    static thread_lock lock = THREAD_LOCK_INIT;
    const registered_device *device =
        certificate == NULL ? NULL : stand_in_device(service, request, certificate);
    const char *verdict = tacho_eld_status_name(TACHO_ELD_NOT_VALIDATED);
    tacho_status status = TACHO_OK;
    receipt->answer.broadcast = service->broadcast == NULL ? "" : service->broadcast;
    receipt->answer.submission_id = eld_receipt_text(receipt, eld_new_guid().text);
    if (request->is_ping) {
        verdict = ping_status(service, device, certificate, receipt);
    } else if (service->failure != FAILS_TO_VALIDATE) {
        if (certificate != NULL || receipt->messages.list.count == 0) {
            judge_sender(device, request, certificate, &receipt->messages);
        }
        status =
            request->file.data == NULL ? TACHO_OK : judge_file(service, request, receipt, error);
        verdict = tacho_eld_status_name(receipt->messages.status);
    }
    status = status == TACHO_OK ? eld_receipt_finish(receipt, verdict, error) : status;
    if (status == TACHO_OK && service->observe != NULL) {
        lock_acquire(&lock);
        service->observe(request, &receipt->answer);
        lock_release(&lock);
    }
    return status;
}

void stand_in_stall(const stand_in *service)
{
    microseconds end = clock_monotonic() + service->stall;
    while (!service->must_stop && clock_monotonic() < end) {
        clock_sleep(MILLISECONDS(20));
    }
}
