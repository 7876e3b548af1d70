#include "download/card_directory.h"

#include "card/apdu.h"
#include "ddd/card_files.h"

static bool succeeds(card_link *link, apdu_exchange *exchange, tacho_bytes command, size_t expected)
{
    byte_buffer response = {0};
    apdu_begin(exchange, command, expected);
    while (link->calls->transmit(link, apdu_command(exchange), &response, NULL) == TACHO_OK &&
           !apdu_take(exchange, buffer_bytes(&response))) {
        response.size = 0;
    }
    buffer_free(&response);
    return exchange->status == SW_OK;
}

bool card_lists_second_application(card_link *link)
{
    byte_buffer atr = {0};
    apdu_exchange exchange;
    bool was_read =
        link->calls->reset(link, &atr, NULL) == TACHO_OK &&
        succeeds(link, &exchange,
                 BYTES(0x00, INS_SELECT, 0x02, 0x0C, 2, EF_DIRECTORY >> 8, EF_DIRECTORY & 0xFF),
                 0) &&
        succeeds(link, &exchange, BYTES(0x00, INS_READ_BINARY, 0, 0), DIRECTORY_SIZE);
    buffer_free(&atr);
    return was_read &&
           bytes_equal(bytes_from(apdu_data(&exchange), DIRECTORY_SIZE - APPLICATION_ID_SIZE),
                       card_application_id(TACHO_GENERATION_2_1));
}
