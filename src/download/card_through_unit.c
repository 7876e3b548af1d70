/* A card read by the unit that it is in (Appendix 7, section 4). The unit marks it (DDP_051). */
#include "download/unit_line.h"

enum {
    USUAL_CARD = 67000
};

static tacho_status fetch_card(unit_line *line, unsigned slot, byte_buffer *transfer,
                               tacho_error *error)
{
    line->bytes_expected = USUAL_CARD;
    line->bytes_after = 0;
    tacho_status status = unit_line_fetch(line, TRANSFER_CARD, slot, transfer, error);
    uint8_t refusal = line->master.refusal;
    bool wrong_form = status == TACHO_OK && transfer->size == 0 && kwp_means_unsupported(refusal);
    /* Generation 1 knows no slot byte and takes slot 1; a later unit may insist on one. */
    if (wrong_form && slot < 2) {
        return unit_line_fetch(line, TRANSFER_CARD, 1 - slot, transfer, error);
    }
    if (wrong_form && refusal != KWP_OUT_OF_RANGE) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "this unit cannot be asked for slot 2; "
                         "put the card in slot 1, or use a card reader");
    }
    return status;
}

tacho_status unit_line_take_card(unit_line *line, unsigned slot, bool is_extra, tacho_error *error)
{
    byte_buffer transfer = {0};
    tacho_status status = fetch_card(line, slot, &transfer, error);
    if (status == TACHO_OK && transfer.size <= TRANSFER_HEADER_SIZE) {
        status = transfer.size == 0 ? unit_line_refused(line, error)
                                    : error_set(error, TACHO_ERROR_DEVICE,
                                                "the unit sent an empty card; insert it again");
    }
    tacho_bytes card = bytes_from(buffer_bytes(&transfer), TRANSFER_HEADER_SIZE);
    if (status == TACHO_OK) {
        status = store_at_once(line->job, card, true, is_extra, error);
    } else if (card.size > 0) {
        /* It came once, so the unit has marked it; only fetching it again failed. */
        store_at_once(line->job, card, false, is_extra, NULL);
    }
    buffer_free(&transfer);
    return status;
}

tacho_status download_card_through_unit(download_job *job, serial_link *link, tacho_error *error)
{
    unit_line line;
    job->is_for_card_in_unit = true;
    if (job->options.no_mark) {
        job_note(job, "a unit marks the card itself; only a card reader can leave it untouched");
    }
    tacho_status status = unit_line_open(&line, job, link, error);
    if (status == TACHO_OK) {
        status = unit_line_take_card(&line, job->options.slot, false, error);
    }
    unit_line_close(&line);
    return status;
}
