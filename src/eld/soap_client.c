/* The device's side of the web service. Elements go in the WSDL's order, which is alphabetical and
 * not the handbook's. */
#include "base/text.h"
#include "eld/soap.h"

#define MAY_HAVE_ARRIVED "; the request may have arrived, and is not sent again"

tacho_status soap_write_request(const eld_request *request, const char *url, byte_buffer *xml,
                                tacho_error *error)
{
    const char *operation = request->is_ping ? "Ping" : "Submit";
    bool is_whole = true;
    soap_open_header(xml, request->is_ping ? SERVICE_ACTION("Ping") : SERVICE_ACTION("Submit"));
    buffer_printf(xml, "<a:MessageID>urn:uuid:%s</a:MessageID>", eld_new_guid().text);
    xml_put_text(xml, "a:To s:mustUnderstand=\"1\"", url);
    soap_open_body(xml);
    buffer_printf(xml, "<%s xmlns=\"" SERVICE_NAMESPACE "\"><data>", operation);
    xml_put_text(xml, "ELDIdentifier", request->identifier);
    xml_put_text(xml, "ELDRegistrationId", request->registration_id);
    if (!request->is_ping) {
        is_whole = xml_put(xml, "OutputFileBody", request->file);
        xml_put_text(xml, "OutputFileComment", request->comment);
        xml_put_text(xml, "OutputFilename", request->file_name);
        xml_put_text(xml, "Test", request->is_test ? "true" : "false");
        xml_put_text(xml, "Version", "V1");
    }
    buffer_printf(xml, "</data></%s>", operation);
    soap_close(xml);
    return is_whole ? buffer_status(xml, error)
                    : error_set(error, TACHO_ERROR_INPUT,
                                "the file has bytes that XML cannot carry unchanged; see what "
                                "'tacho eld check' says");
}

static uint32_t number_of(soap_message *message, const xml_element *parent, const char *name)
{
    int64_t number = 0;
    parse_integer(xml_word(message, xml_child(parent, MODELS_NAMESPACE, name)), 0, INT32_MAX,
                  &number);
    return (uint32_t)number;
}

static void read_messages(soap_message *message, const xml_element *errors,
                          tacho_eld_receipt *receipt)
{
    for (const xml_element *one = xml_first(errors); one != NULL; one = xml_next(one)) {
        if (!xml_is(one, MODELS_NAMESPACE, "ValidationError") || xml_first(one) == NULL) {
            continue;
        }
        const char *detail = xml_text(message, xml_child(one, MODELS_NAMESPACE, "Detail"));
        eld_messages_add(
            &receipt->messages,
            (tacho_eld_message){
                eld_status_named(xml_word(message, xml_child(one, MODELS_NAMESPACE, "ErrorType"))),
                xml_text(message, xml_child(one, MODELS_NAMESPACE, "Message")),
                eld_receipt_words(receipt, detail), number_of(message, one, "Line"),
                number_of(message, one, "Start"), number_of(message, one, "End")});
    }
}

static const xml_element *member(const xml_element *parent, const char *name)
{
    return xml_child(parent, SERVICE_NAMESPACE, name);
}

static tacho_status read_result(soap_message *message, tacho_eld_receipt *receipt,
                                tacho_error *error)
{
    bool is_ping = receipt->is_of_ping;
    const xml_element *result = member(message->content, is_ping ? "PingResult" : "SubmitResult");
    const char *status = xml_word(message, member(result, "Status"));
    if (!xml_is(message->content, SERVICE_NAMESPACE, is_ping ? "PingResponse" : "SubmitResponse") ||
        status[0] == '\0') {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "the service's answer has no status" MAY_HAVE_ARRIVED);
    }
    /* The WSDL misspells a ping's. */
    const xml_element *broadcast = member(result, "Boradcast");
    broadcast = broadcast == NULL ? member(result, "Broadcast") : broadcast;
    tacho_eld_answer *answer = &receipt->answer;
    answer->broadcast = eld_receipt_text(receipt, xml_text(message, broadcast));
    answer->detail = eld_receipt_words(receipt, xml_text(message, member(result, "Detail")));
    answer->submission_id =
        eld_receipt_text(receipt, xml_word(message, member(result, "SubmissionId")));
    read_messages(message, member(result, "Errors"), receipt);
    return eld_receipt_finish(receipt, status, error);
}

tacho_status soap_read_answer(tacho_bytes xml, long http_status, tacho_eld_receipt *receipt,
                              tacho_error *error)
{
    soap_message message;
    tacho_error cause;
    tacho_status status = soap_message_read(&message, xml, &cause);
    if (status == TACHO_OK && xml_is(message.content, SOAP_NAMESPACE, "Fault")) {
        const xml_element *code = xml_child(message.content, SOAP_NAMESPACE, "Code");
        const xml_element *reason = xml_child(message.content, SOAP_NAMESPACE, "Reason");
        status =
            error_set(error, TACHO_ERROR_DEVICE, "the service answers with a fault (%s): %s",
                      xml_word(&message, xml_first(code)), xml_text(&message, xml_first(reason)));
    } else if (http_status != 200) {
        status = error_set(error, TACHO_ERROR_DEVICE, "the service answers with HTTP status %ld%s",
                           http_status,
                           http_status == 401 || http_status == 403
                               ? ", which usually means that it refuses the certificate"
                           : http_status >= 500 ? MAY_HAVE_ARRIVED
                                                : "");
    } else if (status != TACHO_OK) {
        status =
            error_set(error, TACHO_ERROR_DEVICE,
                      "the service's answer cannot be read: %s" MAY_HAVE_ARRIVED, cause.message);
    } else {
        status = read_result(&message, receipt, error);
    }
    soap_message_free(&message);
    return status;
}
