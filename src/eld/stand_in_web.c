/* The service's side of SOAP. It is strict about names and their order. */
#include <openssl/err.h>
#include <strings.h>

#include "base/text.h"
#include "eld/soap.h"
#include "eld/stand_in.h"

typedef struct member_walk {
    soap_message *message;
    const xml_element *next;
    const char *missing; /* the first that was not in its place */
} member_walk;

static const xml_element *take(member_walk *walk, const char *name, bool is_optional)
{
    const xml_element *member = walk->next;
    if (!xml_is(member, SERVICE_NAMESPACE, name)) {
        walk->missing = walk->missing == NULL && !is_optional ? name : walk->missing;
        return NULL;
    }
    walk->next = xml_next(member);
    return member;
}

static const char *take_text(member_walk *walk, const char *name)
{
    return xml_text(walk->message, take(walk, name, false));
}

/* False if a value is none of its type's. */
static bool read_submission(member_walk *walk, eld_request *request)
{
    static const char *const truths[] = {"false", "true", "0", "1"};
    request->file = bytes_of_text(take_text(walk, "OutputFileBody"));
    request->comment = take_text(walk, "OutputFileComment");
    request->file_name = take_text(walk, "OutputFilename");
    const xml_element *test = take(walk, "Test", true);
    int truth =
        test == NULL ? 0 : text_index(truths, COUNT_OF(truths), xml_word(walk->message, test));
    request->is_test = truth % 2 == 1;
    return text_equal(take_text(walk, "Version"), "V1") && truth >= 0;
}

static tacho_status read_request(soap_message *message, eld_request *request, tacho_error *error)
{
    const char *action =
        xml_word(message, xml_child(message->header, ADDRESSING_NAMESPACE, "Action"));
    request->is_ping = text_equal(action, SERVICE_ACTION("Ping"));
    if ((!request->is_ping && !text_equal(action, SERVICE_ACTION("Submit"))) ||
        !xml_is(message->content, SERVICE_NAMESPACE, request->is_ping ? "Ping" : "Submit")) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "its Action '%.200s' is not that of Submit or Ping, or not its body's",
                         action);
    }
    member_walk walk = {message, xml_first(xml_child(message->content, SERVICE_NAMESPACE, "data")),
                        NULL};
    request->identifier = take_text(&walk, "ELDIdentifier");
    request->registration_id = take_text(&walk, "ELDRegistrationId");
    bool has_values = request->is_ping || read_submission(&walk, request);
    if (walk.missing != NULL) {
        return error_set(error, TACHO_ERROR_INPUT, "%s is missing, or not in the WSDL's order",
                         walk.missing);
    }
    return has_values && walk.next == NULL
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT, "%s",
                           has_values ? "it has an element too many"
                                      : "Version must be V1, and Test true or false");
}

static void open_answer(byte_buffer *xml, const char *action, soap_message *request)
{
    const xml_element *id = xml_child(request->header, ADDRESSING_NAMESPACE, "MessageID");
    soap_open_header(xml, action);
    if (id != NULL) {
        xml_put_text(xml, "a:RelatesTo", xml_word(request, id));
    }
    soap_open_body(xml);
}

static void write_fault(https_exchange *exchange, soap_message *request, const tacho_error *cause)
{
    bool is_senders = cause->status == TACHO_ERROR_INPUT;
    byte_buffer *xml = &exchange->answer;
    exchange->status = is_senders ? 400 : 500;
    open_answer(xml, ADDRESSING_NAMESPACE "/soap/fault", request);
    buffer_printf(xml, "<s:Fault><s:Code><s:Value>s:%s</s:Value></s:Code><s:Reason>",
                  is_senders ? "Sender" : "Receiver");
    xml_put_text(xml, "s:Text xml:lang=\"en\"", cause->message);
    buffer_text(xml, "</s:Reason></s:Fault>");
}

static void write_message(byte_buffer *xml, const tacho_eld_message *one)
{
    byte_buffer snippet = {0};
    buffer_markup(&snippet, one->detail);
    buffer_text(xml, "<m:ValidationError>");
    xml_put(xml, "m:Detail", buffer_bytes(&snippet));
    buffer_printf(xml, "<m:End>%u</m:End><m:ErrorType>%s</m:ErrorType><m:Line>%u</m:Line>",
                  one->end, tacho_eld_status_name(one->severity), one->line);
    xml_put_text(xml, "m:Message", one->message);
    buffer_printf(xml, "<m:Start>%u</m:Start></m:ValidationError>", one->start);
    buffer_free(&snippet);
}

static void write_result(byte_buffer *xml, soap_message *request, const tacho_eld_receipt *receipt)
{
    const tacho_eld_answer *answer = &receipt->answer;
    const char *operation = receipt->is_of_ping ? "Ping" : "Submit";
    open_answer(xml, path_printf(SERVICE_ACTION("%sResponse"), operation).text, request);
    buffer_printf(xml,
                  "<%sResponse xmlns=\"" SERVICE_NAMESPACE
                  "\" xmlns:i=\"http://www.w3.org/2001/XMLSchema-instance\"><%sResult>",
                  operation, operation);
    xml_put_text(xml,
                 path_printf("%s%s", receipt->is_of_ping ? "Boradcast" : "Broadcast",
                             answer->broadcast[0] == '\0' ? " i:nil=\"true\"" : "")
                     .text,
                 answer->broadcast);
    if (receipt->is_of_ping) {
        buffer_printf(xml, "<Detail i:nil=\"true\"/><Status>%s</Status>", answer->status);
    } else {
        buffer_printf(xml, "<ErrorCount>%zu</ErrorCount><Errors xmlns:m=\"" MODELS_NAMESPACE "\">",
                      answer->message_count);
        for (size_t i = 0; i < answer->message_count; i++) {
            write_message(xml, &answer->messages[i]);
        }
        buffer_printf(xml, "</Errors><Status>%s</Status><SubmissionId>%s</SubmissionId>",
                      answer->status, answer->submission_id);
    }
    buffer_printf(xml, "</%sResult></%sResponse>", operation, operation);
}

static void answer_soap(stand_in *service, https_exchange *exchange)
{
    tacho_error error;
    soap_message message;
    eld_request request = {.comment = "", .file_name = ""};
    tacho_eld_receipt *receipt = NULL;
    const uint8_t *der = exchange->certificate.data;
    X509 *certificate = der == NULL ? NULL : d2i_X509(NULL, &der, (long)exchange->certificate.size);
    tacho_status status = soap_message_read(&message, exchange->body, &error);
    status = status == TACHO_OK ? read_request(&message, &request, &error) : status;
    if (status == TACHO_OK && service->failure == FAILS_BY_FAULT) {
        status = error_set(&error, TACHO_ERROR_SYSTEM, "the stand-in was told to fail");
    }
    status = status == TACHO_OK ? eld_receipt_new(request.is_ping, &receipt, &error) : status;
    status = status == TACHO_OK ? stand_in_judge(service, &request, certificate, receipt, &error)
                                : status;
    if (status == TACHO_OK) {
        write_result(&exchange->answer, &message, receipt);
    } else {
        write_fault(exchange, &message, &error);
    }
    soap_close(&exchange->answer);
    exchange->answer_type = SOAP_TYPE;
    tacho_eld_receipt_free(receipt);
    soap_message_free(&message);
    X509_free(certificate);
    ERR_clear_error();
}

void stand_in_answer_web(https_exchange *exchange, void *context)
{
    stand_in *service = context;
    exchange->status = 200;
    exchange->answer_type = "text/plain; charset=utf-8";
    if (!exchange->is_post) {
        exchange->answer_type = "text/xml; charset=utf-8";
        wsdl_write(stand_in_url(service).text, &exchange->answer);
        return;
    }
    if (service->failure == FAILS_BY_HTTP) {
        exchange->status = 503;
        buffer_text(&exchange->answer, "The stand-in was told to fail.\n");
    } else if (strncasecmp(exchange->type, SOAP_TYPE, strcspn(SOAP_TYPE, ";")) != 0) {
        exchange->status = 415;
        buffer_text(&exchange->answer, "The Content-Type must be " SOAP_TYPE ".\n");
    } else {
        answer_soap(service, exchange);
    }
    stand_in_stall(service);
}
