#include "download/unit_line.h"

#include <stdio.h>

#include "base/calendar.h"
#include "base/spoken.h"
#include "base/text.h"
#include "download/arrival.h"
#include "download/unit_driving.h"
#include "text/local_forms.h"

/* Time to push a plug back in, from the unit's last byte. */
#define RECONNECT_PATIENCE SECONDS(25)
#define CLOSING_PATIENCE SECONDS(15)

enum {
    MOST_DROPS_OF_A_TRANSFER = 5,
    /* One plain start, and one after ending the old session. */
    LEAST_RECONNECTIONS = 2,
    /* A replay must reach the last start of any capture, and its time costs nothing. */
    LEAST_REPLAYED_RECONNECTIONS = 8
};

static bool is_drop(kwp_outcome outcome)
{
    return outcome == KWP_NO_ANSWER || outcome == KWP_BAD_ANSWERS || outcome == KWP_OUT_OF_STEP;
}

/* DDP_054 wants the overview in every session. This one is not stored: it only tells the unit. */
static kwp_outcome confirm_unit(unit_line *line, bool *is_other)
{
    kwp_master *master = &line->master;
    *is_other = false;
    for (unsigned fetch = 0; line->overview.size > 0 && fetch < MOST_FETCHES; fetch++) {
        kwp_master_transfer(master, TRANSFER_OVERVIEW, 0);
        kwp_outcome outcome = unit_line_drive(line);
        bool same =
            outcome == KWP_DONE && overviews_show_same_unit(buffer_bytes(&line->overview),
                                                            buffer_bytes(&master->transfer));
        master->transfer.size = 0;
        *is_other = !same &&
                    (outcome == KWP_DONE ||
                     (outcome == KWP_REFUSED && master->refusal == KWP_SUB_FUNCTION_NOT_SUPPORTED));
        if (outcome != KWP_DONE || same) {
            return outcome;
        }
    }
    return KWP_DONE;
}

/* A unit that is still in its last session ignores a start, or refuses it as out of turn. */
static bool may_be_in_old_session(const kwp_master *master, kwp_outcome outcome)
{
    return !master->in_session &&
           (is_drop(outcome) ||
            (outcome == KWP_REFUSED && master->refusal == KWP_CONDITIONS_NOT_CORRECT));
}

static tacho_status reconnect(unit_line *line, tacho_error *error)
{
    serial_link *link = line->link;
    kwp_master *master = &line->master;
    microseconds give_up =
        (line->link_is_gone ? unit_line_now(line) : master->exchange.last_heard_at) +
        RECONNECT_PATIENCE;
    unsigned least =
        line->job->options.replay != NULL ? LEAST_REPLAYED_RECONNECTIONS : LEAST_RECONNECTIONS;
    kwp_outcome outcome = KWP_NO_ANSWER;
    bool is_other = false;
    bool recovers = false;
    for (unsigned round = 0;
         (is_drop(outcome) || recovers) && (round < least || unit_line_now(line) < give_up) &&
         !link->is_spent && unit_line_report(line);
         round++) {
        /* Over Bluetooth silence may come from credits that the two sides count differently. */
        if (line->link_is_gone || (link->is_wireless && is_drop(master->outcome))) {
            line->link_is_gone = link->calls->reopen(link, &line->link_error) != TACHO_OK;
        }
        (recovers ? kwp_master_recover : kwp_master_open)(master);
        outcome = unit_line_drive(line);
        recovers = !recovers && !line->link_is_gone && may_be_in_old_session(master, outcome);
        outcome = outcome == KWP_DONE ? confirm_unit(line, &is_other) : outcome;
    }
    if (is_other) {
        return error_set(
            error, TACHO_ERROR_DEVICE,
            "after the line dropped, another unit answered; download each vehicle afresh");
    }
    return outcome == KWP_DONE ? TACHO_OK : unit_line_failed(line, outcome, error);
}

tacho_status unit_line_open(unit_line *line, download_job *job, serial_link *link,
                            tacho_error *error)
{
    kwp_master *master = &line->master;
    *line = (unit_line){.job = job, .link = link, .leave_by = INT64_MAX};
    TEXT_COPY(line->step, tr("the start of the download"));
    if (link->is_wireless) {
        kwp_master_init_wireless(master);
    } else {
        kwp_master_init(master, job->options.baud, job->options.fast);
    }
    line->next_report = unit_line_now(line);
    kwp_master_open(master);
    kwp_outcome outcome = unit_line_drive(line);
    if (may_be_in_old_session(master, outcome) && !line->link_is_gone && !job->cancelled) {
        job_note(job, "no session could be started; trying to end one that an earlier download may "
                      "have left open");
        kwp_master_recover(master);
        outcome = unit_line_drive(line);
    }
    bool is_there = master->exchange.has_heard || (link->is_wireless && line->link_is_gone);
    tacho_status status = outcome == KWP_DONE            ? TACHO_OK
                          : is_drop(outcome) && is_there ? reconnect(line, error)
                                                         : unit_line_failed(line, outcome, error);
    line->started = unit_line_now(line);
    return status;
}

void unit_line_close(unit_line *line)
{
    kwp_master *master = &line->master;
    if (!is_drop(master->outcome) || line->job->cancelled) {
        TEXT_COPY(line->step, tr("the end of the download"));
        line->leave_by = LEAST(line->leave_by, unit_line_now(line) + CLOSING_PATIENCE);
        kwp_master_close(master);
        unit_line_drive(line);
    }
    if (line->job->options.fast && !master->exchange.bursts && line->bytes_kept > 0) {
        job_note(line->job,
                 "the unit left a request unanswered, so the rest went at the regular pace");
    }
    kwp_master_free(master);
    buffer_free(&line->input);
    buffer_free(&line->overview);
}

bool unit_line_has_been_noisy(const unit_line *line)
{
    return line->master.exchange.retransmissions + line->master.exchange.strays > 0;
}

/* The unit answers in turn, so once it has closed the session it owes no answer to an earlier
 * request. */
static tacho_status reopen_session(unit_line *line, tacho_error *error)
{
    kwp_master_close(&line->master);
    unit_line_drive(line);
    return reconnect(line, error);
}

/* One arrival or refusal, whatever the line does meanwhile. */
static tacho_status request(unit_line *line, transfer_kind kind, uint32_t parameter,
                            unsigned *drops, tacho_error *error)
{
    kwp_master *master = &line->master;
    tacho_status status = master->exchange.may_owe_replies ? reopen_session(line, error) : TACHO_OK;
    for (bool reopened = false; status == TACHO_OK;) {
        /* The unit is there, since it has been reconnected; so it may only have been slow. */
        master->bears_p5 = *drops == 1;
        kwp_master_transfer(master, kind, parameter);
        kwp_outcome outcome = unit_line_drive(line);
        bool lost_session = master->refusal == KWP_CONDITIONS_NOT_CORRECT &&
                            (kind != TRANSFER_VERSION || unit_line_has_been_noisy(line));
        bool out_of_step =
            outcome == KWP_REFUSED && !reopened && (lost_session || master->refused_amid_message);
        if (outcome == KWP_DONE || (outcome == KWP_REFUSED && !out_of_step)) {
            return buffer_status(&master->transfer, error);
        }
        if (out_of_step || (outcome == KWP_OUT_OF_STEP && ++*drops <= MOST_DROPS_OF_A_TRANSFER)) {
            reopened |= out_of_step;
            status = reopen_session(line, error);
        } else if (!is_drop(outcome) || line->job->cancelled ||
                   ++*drops > MOST_DROPS_OF_A_TRANSFER) {
            return unit_line_failed(line, outcome, error);
        } else {
            job_note(line->job, "the line dropped during %s; reconnecting", line->step);
            master->highest_rate -=
                outcome == KWP_BAD_ANSWERS && *drops > 1 && master->highest_rate > 0;
            status = reconnect(line, error);
        }
    }
    return status;
}

static void name_step(unit_line *line, transfer_kind kind, uint32_t parameter)
{
    static const char *const names[] = {
        /* TRANSLATORS: The steps of a download. They stand alone and within sentences, so word
           those sentences to need no other case. */
        [TRANSFER_VERSION] = TR_LATER("the interface version"),
        [TRANSFER_OVERVIEW] = TR_LATER("the overview"),
        [TRANSFER_EVENTS] = TR_LATER("the events and faults"),
        [TRANSFER_SPEED] = TR_LATER("the detailed speed"),
        [TRANSFER_TECHNICAL] = TR_LATER("the technical data"),
        [TRANSFER_CARD] = TR_LATER("the card")};
    if (kind == TRANSFER_ACTIVITIES) {
        SPOKEN_PRINT(line->step, "the activities of %s", show_day(parameter).text);
    } else if (kind == TRANSFER_CARD && parameter != 0) {
        SPOKEN_PRINT(line->step, "the card in slot %d", parameter == 1 ? 1 : 2);
    } else {
        TEXT_COPY(line->step, tr(names[kind]));
    }
}

/* Without a root to check them by, certificates are believed once they have come twice alike. */
static bool confirms(transfer_kind kind, tacho_bytes kept, tacho_bytes arrived)
{
    return kind == TRANSFER_OVERVIEW ? overviews_share_certificates(kept, arrived)
           : kind == TRANSFER_CARD   ? cards_share_certificates(kept, arrived)
                                     : bytes_equal(kept, arrived);
}

tacho_status unit_line_fetch(unit_line *line, transfer_kind kind, uint32_t parameter,
                             byte_buffer *transfer, tacho_error *error)
{
    name_step(line, kind, parameter);
    transfer->size = 0;
    arrival kept = {.grade = ARRIVAL_MALFORMED};
    unsigned drops = 0;
    for (unsigned fetch = 1; fetch <= MOST_FETCHES && kept.grade != ARRIVAL_SOUND; fetch++) {
        tacho_status status = request(line, kind, parameter, &drops, error);
        if (status != TACHO_OK) {
            return status;
        }
        tacho_bytes arrived = buffer_bytes(&line->master.transfer);
        if (arrived.size == 0) {
            break;
        }
        arrival check =
            arrival_check(line->job->options.trust, buffer_bytes(&line->overview), arrived,
                          kind == TRANSFER_ACTIVITIES ? parameter : TACHO_NO_TIME);
        if (check.grade == ARRIVAL_UNTRUSTED && kept.grade == ARRIVAL_UNTRUSTED &&
            confirms(kind, buffer_bytes(transfer), arrived)) {
            kept.grade = ARRIVAL_SOUND;
        } else if (check.grade >= kept.grade) {
            kept = check;
            transfer->size = 0;
            buffer_append(transfer, arrived);
        }
        if (kept.grade < ARRIVAL_UNTRUSTED && fetch < MOST_FETCHES) {
            job_note(line->job, "fetching %s again: %s", line->step, tr_again(check.why).text);
        }
    }
    if (kind == TRANSFER_VERSION && transfer->size > 0 && kept.grade != ARRIVAL_SOUND) {
        /* No signature would ever show the damage. */
        return unit_line_failed(line, KWP_BAD_ANSWERS, error);
    }
    if (transfer->size > 0 && kept.grade < ARRIVAL_UNTRUSTED) {
        job_note(line->job, "storing %s as it came, though it keeps failing its check: %s",
                 line->step, tr_again(kept.why).text);
    }
    line->bytes_kept += transfer->size;
    line->master.transfer.size = 0;
    return buffer_status(transfer, error);
}
