/* Commands and status words in words (Appendix 2, TCS_29). */
#include "card/apdu.h"
#include "ddd/card_files.h"
#include "text/translate.h"

const char *card_status_name(uint16_t status)
{
    static const struct {
        uint16_t status;
        const char *name;
    } names[] = {
        {SW_OK, "done"},
        {SW_BROKEN, TR_LATER("a malformed answer")},
        {SW_DATA_MAY_BE_CORRUPT, TR_LATER("the data may be corrupted")},
        {SW_END_OF_FILE, TR_LATER("the file ends here")},
        {SW_MEMORY_UNCHANGED, TR_LATER("the card's memory is corrupted")},
        {SW_MEMORY_CHANGED, TR_LATER("the card's memory is corrupted")},
        {0x6581, TR_LATER("memory failure")},
        {SW_WRONG_LENGTH, TR_LATER("wrong length")},
        {SW_NOT_ALLOWED, TR_LATER("forbidden command")},
        {SW_SECURITY_NOT_SATISFIED, TR_LATER("it needs authentication")},
        {0x6985, TR_LATER("conditions of use not satisfied")},
        {0x6986, TR_LATER("no file is selected")},
        {SW_FILE_NOT_FOUND, TR_LATER("no such file")},
        {0x6A86, TR_LATER("wrong parameters")},
        {0x6A88, TR_LATER("referenced data not found")},
        {SW_WRONG_OFFSET, TR_LATER("offset outside the file")},
        {0x6D00, TR_LATER("instruction not supported")},
        {0x6E00, TR_LATER("class not supported")},
        {0x6F00, TR_LATER("an error that the card does not name")},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i].status == status) {
            return names[i].name;
        }
    }
    return status_class(status) == SW_MORE_DATA ? TR_LATER("a response is waiting")
           : status_class(status) == SW_EXACT_LENGTH
               ? TR_LATER("wrong length; the card names the right one")
               : TR_LATER("an unknown status");
}

static void explain_select(tacho_bytes command, byte_buffer *text)
{
    tacho_bytes name = bytes_from(command, 5);
    if (bytes_number(command, 2, 1) == 0x04) {
        buffer_printf(text, "Select %s application",
                      bytes_equal(name, card_application_id(TACHO_GENERATION_1)) ? "the Gen1"
                      : bytes_equal(name, card_application_id(TACHO_GENERATION_2_1))
                          ? "the Gen2"
                          : "an unknown");
        return;
    }
    uint32_t id = bytes_number(name, 0, 2);
    const card_file *file = card_file_find(id, TACHO_KIND_UNKNOWN, TACHO_GENERATION_1);
    file = file != NULL ? file : card_file_find(id, TACHO_KIND_UNKNOWN, TACHO_GENERATION_2_2);
    buffer_printf(text, "Select EF %04X %s", id,
                  file != NULL         ? file->name
                  : id == EF_DIRECTORY ? "DIR"
                                       : "(unknown)");
}

void apdu_explain_command(tacho_bytes command, byte_buffer *text)
{
    uint32_t parameters = bytes_number(command, 2, 2);
    uint32_t length = bytes_number(command, 4, 1);
    uint32_t expected = length == 0 ? APDU_LONGEST_DATA : length;
    switch (bytes_number(command, 1, 1)) {
    case INS_SELECT:
        explain_select(command, text);
        break;
    case INS_READ_BINARY:
        if (parameters >= 0x8000) {
            buffer_printf(text, "Read %u bytes of the file with short identifier %u", expected,
                          parameters >> 8 & 0x1F);
        } else {
            buffer_printf(text, "Read %u bytes at %u", expected, parameters);
        }
        break;
    case INS_READ_BINARY_ODD:
        buffer_printf(text, "Read at %u (odd instruction)",
                      bytes_number(command, 7, LEAST(bytes_number(command, 6, 1), 4)));
        break;
    case INS_GET_RESPONSE:
        buffer_printf(text, "Get %u bytes of response", expected);
        break;
    case INS_UPDATE_BINARY:
        buffer_printf(text, "Write %u bytes at %u", length, parameters);
        break;
    case INS_SECURITY_OPERATION:
        buffer_text(text, parameters == 0x9E9A ? "Compute the signature" : "Hash the file");
        break;
    default:
        buffer_text(text, "Unknown command");
        break;
    }
}

void apdu_explain_response(tacho_bytes response, byte_buffer *text)
{
    size_t size = response.size - LEAST(response.size, 2);
    uint16_t status = (uint16_t)bytes_number(response, size, 2);
    if (size > 0) {
        buffer_printf(text, "%zu bytes, ", size);
    }
    buffer_printf(text, "%s (%04X)", card_status_name(status), status);
}
