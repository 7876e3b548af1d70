/* The master at work on a link: sessions that outlive a dropped line, and checked transfers. */
#ifndef DOWNLOAD_UNIT_LINE_H
#define DOWNLOAD_UNIT_LINE_H

#include "download/job.h"
#include "kwp/master.h"

typedef struct unit_line {
    download_job *job;
    serial_link *link;
    kwp_master master;
    byte_buffer input;
    bool link_is_gone;
    tacho_error link_error;
    /* Kept by the caller once it has one: it checks later transfers, and tells the unit again. */
    byte_buffer overview;
    /* For progress */
    char step[128];
    uint64_t bytes_kept;
    uint64_t bytes_expected; /* of the transfer in hand */
    uint64_t bytes_after;    /* expected of the later ones */
    microseconds started;
    microseconds next_report;
    microseconds longest_noted_wait;
    /* No operation goes on beyond this. */
    microseconds leave_by;
} unit_line;

/* unit_line_close follows in any case. */
tacho_status unit_line_open(unit_line *line, download_job *job, serial_link *link,
                            tacho_error *error);
/* Ends the session in order, where the unit still listens. */
void unit_line_close(unit_line *line);

/* Fetches a transfer until it passes its check, or keeps the best attempt and says so. A refusal
 * is no failure: it leaves `transfer` empty, and its code in the master. After a failure,
 * `transfer` has the best earlier attempt, if any. */
tacho_status unit_line_fetch(unit_line *line, transfer_kind kind, uint32_t parameter,
                             byte_buffer *transfer, tacho_error *error);

/* The last refusal as an error that says what to do. */
tacho_status unit_line_refused(const unit_line *line, tacho_error *error);
/* The same for any way in which an operation has ended badly. */
tacho_status unit_line_failed(const unit_line *line, kwp_outcome outcome, tacho_error *error);
/* Whether any frame has been lost, damaged or out of turn. */
bool unit_line_has_been_noisy(const unit_line *line);

/* Fetches the card in a slot, or with 0 the unit's own choice, and stores it (DDP_050). */
tacho_status unit_line_take_card(unit_line *line, unsigned slot, bool is_extra, tacho_error *error);

#endif
