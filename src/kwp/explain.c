#include "kwp/explain.h"

#include "base/calendar.h"
#include "ddd/transfers.h"
#include "text/translate.h"

static const struct refusal {
    uint8_t code;
    const char *name;
    const char *advice;
} refusals[] = {
    {KWP_GENERAL_REJECT, TR_LATER("general reject"),
     TR_LATER("switch the ignition off and on, then try again")},
    {KWP_SERVICE_NOT_SUPPORTED, TR_LATER("service not supported"),
     TR_LATER("check that the cable is a download cable, not one for calibration")},
    {KWP_SUB_FUNCTION_NOT_SUPPORTED, TR_LATER("sub-function not supported"),
     TR_LATER("this unit does not offer that data; report it with a --capture")},
    {KWP_INCORRECT_LENGTH, TR_LATER("incorrect message length"),
     TR_LATER(
         "check the cable and try a lower --baud; if it persists, report it with a --capture")},
    {KWP_CONDITIONS_NOT_CORRECT, TR_LATER("conditions not correct or request sequence error"),
     TR_LATER("keep the vehicle still with the ignition on, wait ten seconds, then try again")},
    {KWP_OUT_OF_RANGE, TR_LATER("request out of range"),
     TR_LATER("ask for a day or slot that the unit has")},
    {KWP_UPLOAD_NOT_ACCEPTED, TR_LATER("upload not accepted"),
     TR_LATER("insert a valid company, control or workshop card and wait until the unit has read "
              "it; if one "
              "is in, check that it has not expired or been replaced by a newer one")},
    {KWP_RESPONSE_PENDING, TR_LATER("response pending"),
     TR_LATER("the unit stayed busy; wait until it has finished with its cards or printer, then "
              "try again")},
    {KWP_DATA_NOT_AVAILABLE, TR_LATER("data not available"),
     TR_LATER("check that the right card is in the unit, and that it may read this data")},
    {0, TR_LATER("a code that the regulation does not have"),
     TR_LATER("report it with a --capture")},
};

static const struct refusal *find_refusal(uint8_t code)
{
    const struct refusal *refusal = refusals;
    while (refusal->code != code && refusal->code != 0) {
        refusal++;
    }
    return refusal;
}

const char *kwp_refusal_name(uint8_t code)
{
    return find_refusal(code)->name;
}

const char *kwp_refusal_advice(uint8_t code)
{
    return find_refusal(code)->advice;
}

static const char *service_name(unsigned service)
{
    switch (service) {
    case KWP_START_COMMUNICATION:
        return "Start Communication";
    case KWP_START_SESSION:
        return "Start Diagnostic Session";
    case KWP_LINK_CONTROL:
        return "Link Control";
    case KWP_REQUEST_UPLOAD:
        return "Request Upload";
    case KWP_TRANSFER_DATA:
        return "Transfer Data";
    case KWP_TRANSFER_EXIT:
        return "Request Transfer Exit";
    case KWP_STOP_COMMUNICATION:
        return "Stop Communication";
    case KWP_ACKNOWLEDGE:
        return "Acknowledge";
    default:
        return "Unknown service";
    }
}

static void explain_request(tacho_bytes data, byte_buffer *text)
{
    uint32_t service = bytes_number(data, 0, 1);
    uint32_t parameter = bytes_number(data, 1, 1);
    buffer_text(text, service_name(service));
    if (service == KWP_LINK_CONTROL) {
        uint32_t rate = bytes_number(data, 3, 1);
        if (parameter == KWP_VERIFY_RATE && rate >= 1 && rate <= KWP_RATE_COUNT) {
            buffer_printf(text, ": verify %u Bd", kwp_rates[rate - 1]);
        } else {
            buffer_text(text, parameter == KWP_SWITCH_RATE ? ": switch now" : ": unknown request");
        }
    } else if (service == KWP_TRANSFER_DATA) {
        buffer_printf(text, ": %s (TRTP %02X)", transfer_name(transfer_kind_of(parameter)),
                      parameter);
        if (data.size == 6) {
            buffer_printf(text, " of %s", format_day(bytes_number(data, 2, 4)).text);
        } else if (data.size == 3) {
            buffer_printf(text, " in slot %u", bytes_number(data, 2, 1));
        }
    } else if (service == KWP_ACKNOWLEDGE && bytes_number(data, 2, 2) == KWP_ABORT_COUNTER) {
        buffer_text(text, ": abort");
    } else if (service == KWP_ACKNOWLEDGE) {
        buffer_printf(text, ": send part %u", bytes_number(data, 2, 2));
    }
}

void kwp_explain(tacho_bytes data, bool *in_parts, byte_buffer *text)
{
    uint32_t service = bytes_number(data, 0, 1);
    uint32_t parameter = bytes_number(data, 1, 1);
    if (service == KWP_NEGATIVE) {
        uint8_t code = (uint8_t)bytes_number(data, 2, 1);
        buffer_printf(text, "%s %s: %s (%02X)", service_name(parameter),
                      code == KWP_RESPONSE_PENDING ? "must wait" : "refused",
                      kwp_refusal_name(code), code);
    } else if (service == KWP_TRANSFER_DATA + KWP_POSITIVE) {
        *in_parts = *in_parts || data.size == KWP_LONGEST_DATA;
        buffer_printf(text, "%s (TREP %02X)", transfer_name(transfer_kind_of(parameter)),
                      parameter);
        if (*in_parts) {
            buffer_printf(text, ", part %u%s", bytes_number(data, 2, 2),
                          data.size < KWP_LONGEST_DATA ? ", the last" : "");
        }
        buffer_printf(text, ": %zu bytes", bytes_from(data, *in_parts ? 4 : 2).size);
    } else if ((service & KWP_POSITIVE) != 0) {
        buffer_printf(text, "%s accepted", service_name(service - KWP_POSITIVE));
    } else {
        *in_parts = *in_parts && service == KWP_ACKNOWLEDGE;
        explain_request(data, text);
    }
}
