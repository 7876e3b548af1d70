/* SOAP 1.2 envelopes with WS-Addressing. libxml2 reads them, and is loaded at first use. */
#ifndef ELD_SOAP_H
#define ELD_SOAP_H

#include "eld/transfer.h"

/* Names, which nothing ever fetches. */
#define SOAP_NAMESPACE "http://www.w3.org/2003/05/soap-envelope"
#define ADDRESSING_NAMESPACE "http://www.w3.org/2005/08/addressing"
#define SERVICE_NAMESPACE "http://www.fmcsa.dot.gov/schemas/FMCSA.ELD.Infrastructure"
#define MODELS_NAMESPACE "http://www.fmcsa.dot.gov/schemas/FMCSA.ELD.Models"
#define SERVICE_ACTION(operation) SERVICE_NAMESPACE "/IELDSubmissionService/" operation
#define SOAP_TYPE "application/soap+xml; charset=utf-8"

/* soap.c */

/* Up to the end of the Action; the caller adds its own headers. */
void soap_open_header(byte_buffer *xml, const char *action);
void soap_open_body(byte_buffer *xml);
void soap_close(byte_buffer *xml);
/* `tag` may have attributes. A CR is written as a reference, since a parser makes LF of a bare one.
 * False if XML cannot hold the text, of which it then has a replacement. */
bool xml_put(byte_buffer *xml, const char *tag, tacho_bytes text);

static inline bool xml_put_text(byte_buffer *xml, const char *tag, const char *text)
{
    return xml_put(xml, tag, bytes_of_text(text));
}

typedef struct xml_element xml_element;

typedef struct soap_message {
    void *document;
    const xml_element *header;  /* or NULL */
    const xml_element *content; /* the body's first element */
    memory_arena texts;
} soap_message;

tacho_status soap_load_parser(tacho_error *error);
/* TACHO_ERROR_INPUT: it is no SOAP 1.2 message. soap_message_free follows in any case. */
tacho_status soap_message_read(soap_message *message, tacho_bytes xml, tacho_error *error);
void soap_message_free(soap_message *message);

/* All of these take NULL for an element. */
bool xml_is(const xml_element *element, const char *space, const char *name);
const xml_element *xml_first(const xml_element *parent);
const xml_element *xml_next(const xml_element *element);
const xml_element *xml_child(const xml_element *parent, const char *space, const char *name);
/* It lives as long as the message. */
const char *xml_text(soap_message *message, const xml_element *element);
/* The same without the white space around it. */
const char *xml_word(soap_message *message, const xml_element *element);

/* soap_client.c */

tacho_status soap_write_request(const eld_request *request, const char *url, byte_buffer *xml,
                                tacho_error *error);
/* TACHO_ERROR_DEVICE: a fault, or no answer to this request. */
tacho_status soap_read_answer(tacho_bytes xml, long http_status, tacho_eld_receipt *receipt,
                              tacho_error *error);

/* wsdl.c */

void wsdl_write(const char *url, byte_buffer *xml);

#endif
