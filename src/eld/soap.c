/* Writing and reading an envelope. */
#include "eld/soap.h"

#include <libxml/parser.h>

#include "base/lazy_library.h"
#include "base/text.h"
#include "base/threads.h"

#define FUNCTIONS(F) F(xmlInitParser) F(xmlReadMemory) F(xmlFreeDoc)

static struct {
    FUNCTIONS(LAZY_POINTER)
} libxml;

static const char *const function_names[] = {FUNCTIONS(LAZY_NAME) NULL};
static lazy_library library = {LIBXML2_SONAME, function_names, &libxml, false};

void soap_open_header(byte_buffer *xml, const char *action)
{
    buffer_text(xml, "<s:Envelope xmlns:s=\"" SOAP_NAMESPACE "\" xmlns:a=\"" ADDRESSING_NAMESPACE
                     "\"><s:Header>");
    xml_put_text(xml, "a:Action s:mustUnderstand=\"1\"", action);
}

void soap_open_body(byte_buffer *xml)
{
    buffer_text(xml, "</s:Header><s:Body>");
}

void soap_close(byte_buffer *xml)
{
    buffer_text(xml, "</s:Body></s:Envelope>");
}

bool xml_put(byte_buffer *xml, const char *tag, tacho_bytes text)
{
    bool is_utf8 = utf8_is_valid(text);
    bool is_whole = true;
    buffer_printf(xml, "<%s>", tag);
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = text.data[i];
        bool is_no_character = byte == 0xEF && bytes_number(text, i, 3) >> 1 == 0xEFBFBE >> 1;
        if (byte == '\r' || byte == '<' || byte == '>' || byte == '&') {
            buffer_printf(xml, "&#%u;", byte);
        } else if ((byte < ' ' && byte != '\n' && byte != '\t') || (byte > 0x7F && !is_utf8) ||
                   is_no_character) {
            buffer_character(xml, REPLACEMENT_CHARACTER);
            i += is_no_character ? 2 : 0;
            is_whole = false;
        } else {
            buffer_byte(xml, byte);
        }
    }
    buffer_printf(xml, "</%.*s>", (int)strcspn(tag, " "), tag);
    return is_whole;
}

static const xml_element *element_from(const xmlNode *node)
{
    while (node != NULL && node->type != XML_ELEMENT_NODE) {
        node = node->next;
    }
    return (const xml_element *)node;
}

const xml_element *xml_first(const xml_element *parent)
{
    return parent == NULL ? NULL : element_from(((const xmlNode *)parent)->children);
}

const xml_element *xml_next(const xml_element *element)
{
    return element == NULL ? NULL : element_from(((const xmlNode *)element)->next);
}

bool xml_is(const xml_element *element, const char *space, const char *name)
{
    const xmlNode *node = (const xmlNode *)element;
    return node != NULL && node->ns != NULL && node->ns->href != NULL &&
           text_equal((const char *)node->ns->href, space) &&
           text_equal((const char *)node->name, name);
}

const xml_element *xml_child(const xml_element *parent, const char *space, const char *name)
{
    const xml_element *child = xml_first(parent);
    while (child != NULL && !xml_is(child, space, name)) {
        child = xml_next(child);
    }
    return child;
}

const char *xml_text(soap_message *message, const xml_element *element)
{
    byte_buffer text = {0};
    for (const xmlNode *node = element == NULL ? NULL : ((const xmlNode *)element)->children;
         node != NULL; node = node->next) {
        if ((node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE) &&
            node->content != NULL) {
            buffer_text(&text, (const char *)node->content);
        }
    }
    message->texts.failed |= text.failed;
    const char *kept = arena_text(&message->texts, buffer_string(&text));
    buffer_free(&text);
    return kept;
}

const char *xml_word(soap_message *message, const xml_element *element)
{
    const char *text = xml_text(message, element);
    text += strspn(text, " \t\r\n");
    return arena_printf(&message->texts, "%.*s", (int)strcspn(text, " \t\r\n"), text);
}

static void start_parser(void)
{
    libxml.xmlInitParser();
}

tacho_status soap_load_parser(tacho_error *error)
{
    static thread_once once = THREAD_ONCE_INIT;
    tacho_status status = lazy_library_load(&library, error);
    if (status == TACHO_OK) {
        thread_run_once(&once, start_parser);
    }
    return status;
}

static bool has_doctype(tacho_bytes xml)
{
    for (size_t i = 0; i < xml.size; i++) {
        if (xml.data[i] == '<' &&
            bytes_begin_with(bytes_from(xml, i), bytes_of_text("<!DOCTYPE"))) {
            return true;
        }
    }
    return false;
}

/* SOAP forbids a DOCTYPE. Without one there are no entities, and the parser's limits can go, which
 * a large file would exceed; the encoding is fixed so that none can hide. */
tacho_status soap_message_read(soap_message *message, tacho_bytes xml, tacho_error *error)
{
    *message = (soap_message){.document = NULL};
    tacho_status status = soap_load_parser(error);
    if (status != TACHO_OK) {
        return status;
    }
    if (xml.size > 0 && xml.size < INT32_MAX && !has_doctype(xml) && utf8_is_valid(xml) &&
        memchr(xml.data, 0, xml.size) == NULL) {
        message->document =
            libxml.xmlReadMemory((const char *)xml.data, (int)xml.size, NULL, "UTF-8",
                                 XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                     XML_PARSE_HUGE | XML_PARSE_IGNORE_ENC);
    }
    const xmlDoc *document = message->document;
    const xml_element *envelope = document == NULL ? NULL : element_from(document->children);
    message->header = xml_child(envelope, SOAP_NAMESPACE, "Header");
    message->content = xml_first(xml_child(envelope, SOAP_NAMESPACE, "Body"));
    if (!xml_is(envelope, SOAP_NAMESPACE, "Envelope") || message->content == NULL) {
        return error_set(error, TACHO_ERROR_INPUT, "it is %s",
                         document == NULL ? "not well-formed XML in UTF-8 without a DOCTYPE"
                                          : "no SOAP 1.2 envelope with a body");
    }
    return TACHO_OK;
}

void soap_message_free(soap_message *message)
{
    if (message->document != NULL) {
        libxml.xmlFreeDoc(message->document);
    }
    arena_free(&message->texts);
    message->document = NULL;
}
