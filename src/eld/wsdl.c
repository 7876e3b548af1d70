/* The WSDL that the stand-in serves, made from the names, types and order of FMCSA's. */
#include "base/text.h"
#include "eld/soap.h"

#define SCHEMA "http://www.w3.org/2001/XMLSchema"

typedef struct schema_member {
    const char *name;
    const char *type;
    const char *attributes;
} schema_member;

#define NILLABLE " nillable=\"true\""
#define MAY_LACK " minOccurs=\"0\""
#define TEXT_MEMBER(name, attributes)                                                              \
    {                                                                                              \
        name, "xs:string", NILLABLE attributes                                                     \
    }
#define MEMBERS(...) ((const schema_member[]){__VA_ARGS__, {NULL, NULL, NULL}})
#define VALUES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Without a name it is an element's own. */
static void write_sequence(byte_buffer *xml, const char *name, const schema_member *members)
{
    buffer_printf(xml, "<xs:complexType%s%s%s><xs:sequence>\n", name == NULL ? "" : " name=\"",
                  name == NULL ? "" : name, name == NULL ? "" : "\"");
    for (; members->name != NULL; members++) {
        buffer_printf(xml, "  <xs:element name=\"%s\" type=\"%s\"%s/>\n", members->name,
                      members->type, members->attributes);
    }
    buffer_text(xml, "</xs:sequence></xs:complexType>\n");
}

static void write_enumeration(byte_buffer *xml, const char *name, const char *const *values)
{
    buffer_printf(xml, "<xs:simpleType name=\"%s\"><xs:restriction base=\"xs:string\">\n", name);
    for (; *values != NULL; values++) {
        buffer_printf(xml, "  <xs:enumeration value=\"%s\"/>\n", *values);
    }
    buffer_text(xml, "</xs:restriction></xs:simpleType>\n");
}

static void write_wrapper(byte_buffer *xml, const char *name, const char *member, const char *type)
{
    buffer_printf(xml, "<xs:element name=\"%s\">", name);
    write_sequence(xml, NULL, MEMBERS({member, type, NILLABLE MAY_LACK}));
    buffer_text(xml, "</xs:element>\n");
}

static void open_schema(byte_buffer *xml, const char *space)
{
    buffer_printf(xml,
                  "<xs:schema xmlns:xs=\"" SCHEMA "\" xmlns:e=\"" SERVICE_NAMESPACE
                  "\" xmlns:m=\"" MODELS_NAMESPACE
                  "\" elementFormDefault=\"qualified\" targetNamespace=\"%s\">\n",
                  space);
}

static void write_models(byte_buffer *xml)
{
    open_schema(xml, MODELS_NAMESPACE);
    write_enumeration(xml, "FileVersion", VALUES("V1"));
    write_enumeration(xml, "ValidationStatus",
                      VALUES("Valid", "Error", "Warning", "Information", "NotValidated"));
    write_sequence(xml, "ValidationError",
                   MEMBERS(TEXT_MEMBER("Detail", ""), {"End", "xs:int", ""},
                           {"ErrorType", "m:ValidationStatus", ""}, {"Line", "xs:int", ""},
                           TEXT_MEMBER("Message", ""), {"Start", "xs:int", ""}));
    write_sequence(xml, "ArrayOfValidationError",
                   MEMBERS({"ValidationError", "m:ValidationError",
                            NILLABLE MAY_LACK " maxOccurs=\"unbounded\""}));
    buffer_text(xml, "</xs:schema>\n");
}

static void write_service_types(byte_buffer *xml)
{
    open_schema(xml, SERVICE_NAMESPACE);
    buffer_text(xml, "<xs:import namespace=\"" MODELS_NAMESPACE "\"/>\n"
                     "<xs:simpleType name=\"guid\"><xs:restriction base=\"xs:string\"><xs:pattern "
                     "value=\"[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\"/>"
                     "</xs:restriction></xs:simpleType>\n");
    write_sequence(xml, "ELDSubmission",
                   MEMBERS(TEXT_MEMBER("ELDIdentifier", ""), TEXT_MEMBER("ELDRegistrationId", ""),
                           TEXT_MEMBER("OutputFileBody", ""), TEXT_MEMBER("OutputFileComment", ""),
                           TEXT_MEMBER("OutputFilename", ""), {"Test", "xs:boolean", MAY_LACK},
                           {"Version", "m:FileVersion", ""}));
    write_sequence(xml, "ELDSubmissionResponse",
                   MEMBERS(TEXT_MEMBER("Broadcast", MAY_LACK), {"ErrorCount", "xs:int", ""},
                           {"Errors", "m:ArrayOfValidationError", NILLABLE MAY_LACK},
                           {"Status", "m:ValidationStatus", ""}, {"SubmissionId", "e:guid", ""}));
    write_sequence(xml, "DiagnosticRequest",
                   MEMBERS(TEXT_MEMBER("ELDIdentifier", ""), TEXT_MEMBER("ELDRegistrationId", "")));
    write_sequence(xml, "DiagnosticResponse",
                   MEMBERS(TEXT_MEMBER("Boradcast", MAY_LACK), TEXT_MEMBER("Detail", MAY_LACK),
                           {"Status", "e:DiagnosticResponseStatus", ""}));
    write_enumeration(xml, "DiagnosticResponseStatus",
                      VALUES("Success", "InvalidRegistrationData", "ELDDecertified",
                             "UnexpectedError", "ExpiredCertificate"));
    write_wrapper(xml, "Submit", "data", "e:ELDSubmission");
    write_wrapper(xml, "SubmitResponse", "SubmitResult", "e:ELDSubmissionResponse");
    write_wrapper(xml, "Ping", "data", "e:DiagnosticRequest");
    write_wrapper(xml, "PingResponse", "PingResult", "e:DiagnosticResponse");
    buffer_text(xml, "</xs:schema>\n");
}

/* With the operation's name in the place of each '$'. */
static void write_for_each_operation(byte_buffer *xml, const char *pattern)
{
    for (const char *const *name = VALUES("Submit", "Ping"); *name != NULL; name++) {
        for (const char *at = pattern; *at != '\0'; at++) {
            buffer_append(xml, *at == '$' ? bytes_of_text(*name) : BYTES((uint8_t)*at));
        }
    }
}

void wsdl_write(const char *url, byte_buffer *xml)
{
    buffer_text(
        xml, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
             "<definitions name=\"ELDSubmissionService\" xmlns=\"http://schemas.xmlsoap.org/wsdl/\""
             " xmlns:soap=\"http://schemas.xmlsoap.org/wsdl/soap12/\""
             " xmlns:w=\"http://www.w3.org/2006/05/addressing/wsdl\""
             " xmlns:e=\"" SERVICE_NAMESPACE "\" targetNamespace=\"" SERVICE_NAMESPACE "\">\n"
             "<types>\n");
    write_models(xml);
    write_service_types(xml);
    buffer_text(xml, "</types>\n");
    write_for_each_operation(
        xml, "<message name=\"$\"><part name=\"parameters\" element=\"e:$\"/></message>\n"
             "<message name=\"$Response\"><part name=\"parameters\" "
             "element=\"e:$Response\"/></message>\n");
    buffer_text(xml, "<portType name=\"IELDSubmissionService\">\n");
    write_for_each_operation(
        xml, "<operation name=\"$\"><input message=\"e:$\" w:Action=\"" SERVICE_ACTION(
                 "$") "\"/>"
                      "<output message=\"e:$Response\" w:Action=\"" SERVICE_ACTION(
                          "$Response") "\"/></operation>\n");
    buffer_text(
        xml,
        "</portType>\n"
        "<binding name=\"CustomBinding_IELDSubmissionService\" type=\"e:IELDSubmissionService\">"
        "<w:UsingAddressing/><soap:binding transport=\"http://schemas.xmlsoap.org/soap/http\"/>\n");
    write_for_each_operation(
        xml,
        "<operation name=\"$\"><soap:operation style=\"document\" soapAction=\"" SERVICE_ACTION(
            "$") "\"/>"
                 "<input><soap:body use=\"literal\"/></input><output><soap:body "
                 "use=\"literal\"/></output></operation>\n");
    buffer_text(xml, "</binding>\n<service name=\"ELDSubmissionService\">"
                     "<port name=\"CustomBinding_IELDSubmissionService\" "
                     "binding=\"e:CustomBinding_IELDSubmissionService\"><soap:address location=\"");
    buffer_markup(xml, url);
    buffer_text(xml, "\"/></port></service></definitions>\n");
}
