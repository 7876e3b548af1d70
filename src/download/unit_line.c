#include "download/unit_line.h"

#include <stdio.h>

#include "base/calendar.h"
#include "base/text.h"
#include "download/arrival.h"
#include "kwp/explain.h"

#define REPORT_INTERVAL MILLISECONDS(100)
/* Time to push a plug back in. */
#define RECONNECT_PATIENCE SECONDS(25)

enum {
    MOST_DROPS_OF_A_TRANSFER = 5
};

static microseconds now_on(const unit_line *line)
{
    return line->link->calls->now(line->link);
}

/* Detailed speed, by far the largest transfer, announces its size. */
static uint64_t expected_size(const unit_line *line)
{
    tacho_bytes so_far = buffer_bytes(&line->master.transfer);
    if (line->master.kind != TRANSFER_SPEED || so_far.size == 0) {
        return MOST(line->bytes_expected, so_far.size);
    }
    size_t blocks = bytes_number(so_far, line->master.generation == TACHO_GENERATION_1 ? 2 : 5, 2);
    return MOST(blocks * type_named("VuDetailedSpeedBlock", TACHO_GENERATION_1)->size, so_far.size);
}

static bool report_progress(unit_line *line, microseconds now)
{
    if (now >= line->next_report) {
        line->next_report = now + REPORT_INTERVAL;
        size_t so_far = line->master.transfer.size;
        job_progress(line->job, line->step, line->bytes_kept + so_far,
                     expected_size(line) - so_far + line->bytes_after, now - line->started);
    }
    return !line->job->cancelled;
}

static tacho_status perform(unit_line *line, kwp_action action, microseconds now)
{
    serial_link *link = line->link;
    if (action.kind == KWP_SEND) {
        return link->calls->write(link, action.bytes, &line->link_error);
    }
    if (action.kind == KWP_SET_BAUD) {
        return link->calls->set_baud(link, action.baud, &line->link_error);
    }
    line->input.size = 0;
    tacho_status status = link->calls->read(link, LEAST(action.until, now + REPORT_INTERVAL),
                                            &line->input, &line->link_error);
    kwp_master_receive(&line->master, buffer_bytes(&line->input), now_on(line));
    return status;
}

/* Runs the master's operation to its end. */
static kwp_outcome drive(unit_line *line)
{
    kwp_master *master = &line->master;
    while (!line->link_is_gone) {
        /* Drawing on a slow terminal between two bytes of a request could break P4. */
        if (master->exchange.phase != KWP_SENDING && !report_progress(line, now_on(line))) {
            kwp_master_abort(master, now_on(line));
        }
        microseconds now = now_on(line);
        kwp_action action = kwp_master_step(master, now);
        if (action.kind == KWP_FINISHED) {
            return master->outcome;
        }
        line->link_is_gone = perform(line, action, now) != TACHO_OK;
        if (line->link_is_gone && action.kind == KWP_SET_BAUD && master->highest_rate > 0 &&
            action.baud > KWP_FIRST_RATE) {
            master->highest_rate--;
        }
    }
    return KWP_NO_ANSWER;
}

tacho_status unit_line_refused(const unit_line *line, tacho_error *error)
{
    uint8_t code = line->master.refusal;
    return error_set(error, TACHO_ERROR_DEVICE, "the unit refused %s: %s (%02X); %s", line->step,
                     kwp_refusal_name(code), code, kwp_refusal_advice(code));
}

static tacho_status explain_failure(const unit_line *line, kwp_outcome outcome, tacho_error *error)
{
    if (line->job->cancelled) {
        return job_interrupted(error);
    }
    if (line->link_is_gone) {
        return error_copy(error, &line->link_error);
    }
    if (outcome == KWP_REFUSED) {
        return unit_line_refused(line, error);
    }
    if (outcome == KWP_STAYED_BUSY) {
        return error_set(error, TACHO_ERROR_DEVICE, "no answer came for %s: %s", line->step,
                         kwp_refusal_advice(KWP_RESPONSE_PENDING));
    }
    if (outcome == KWP_BAD_ANSWERS) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "the unit's answers for %s keep arriving damaged; "
                         "check the cable, or try a lower --baud",
                         line->step);
    }
    if (line->master.has_answered) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "the unit stopped answering during %s; check the cable and the ignition, "
                         "then download again",
                         line->step);
    }
    return error_set(error, TACHO_ERROR_DEVICE,
                     "%s: the unit does not answer; switch the ignition on, and check that the "
                     "cable is in the unit's six-pin socket",
                     line->link->name);
}

static bool is_drop(kwp_outcome outcome)
{
    return outcome == KWP_NO_ANSWER || outcome == KWP_BAD_ANSWERS;
}

/* DDP_054 wants the overview in every session. This one is not stored: it only tells the unit. */
static kwp_outcome confirm_unit(unit_line *line, bool *is_other)
{
    kwp_master *master = &line->master;
    *is_other = false;
    for (unsigned fetch = 0; line->overview.size > 0 && fetch < MOST_FETCHES; fetch++) {
        kwp_master_transfer(master, TRANSFER_OVERVIEW, 0);
        kwp_outcome outcome = drive(line);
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

static tacho_status reconnect(unit_line *line, tacho_error *error)
{
    serial_link *link = line->link;
    microseconds give_up = now_on(line) + RECONNECT_PATIENCE;
    kwp_outcome outcome = KWP_NO_ANSWER;
    bool is_other = false;
    while (is_drop(outcome) && now_on(line) < give_up && report_progress(line, now_on(line))) {
        if (line->link_is_gone) {
            line->link_is_gone = link->calls->reopen(link, &line->link_error) != TACHO_OK;
        }
        kwp_master_open(&line->master);
        outcome = drive(line);
        outcome = outcome == KWP_DONE ? confirm_unit(line, &is_other) : outcome;
    }
    if (is_other) {
        return error_set(
            error, TACHO_ERROR_DEVICE,
            "after the line dropped, another unit answered; download each vehicle afresh");
    }
    return outcome == KWP_DONE ? TACHO_OK : explain_failure(line, outcome, error);
}

tacho_status unit_line_open(unit_line *line, download_job *job, serial_link *link,
                            tacho_error *error)
{
    *line = (unit_line){.job = job, .link = link, .step = "the start of the download"};
    kwp_master_init(&line->master, job->options.baud, job->options.fast);
    line->next_report = now_on(line);
    kwp_master_open(&line->master);
    kwp_outcome outcome = drive(line);
    tacho_status status = outcome == KWP_DONE ? TACHO_OK
                          : is_drop(outcome) && line->master.has_answered
                              ? reconnect(line, error)
                              : explain_failure(line, outcome, error);
    line->started = now_on(line);
    return status;
}

void unit_line_close(unit_line *line)
{
    kwp_master *master = &line->master;
    if (!is_drop(master->outcome) || line->job->cancelled) {
        TEXT_COPY(line->step, "the end of the download");
        kwp_master_close(master);
        drive(line);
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

/* One arrival or refusal, whatever the line does meanwhile. */
static tacho_status request(unit_line *line, transfer_kind kind, uint32_t parameter,
                            unsigned *drops, tacho_error *error)
{
    kwp_master *master = &line->master;
    for (bool reopened = false;;) {
        kwp_master_transfer(master, kind, parameter);
        kwp_outcome outcome = drive(line);
        bool lost_session = master->refusal == KWP_CONDITIONS_NOT_CORRECT &&
                            (kind != TRANSFER_VERSION || unit_line_has_been_noisy(line));
        bool out_of_step =
            outcome == KWP_REFUSED && !reopened && (lost_session || master->refused_amid_message);
        if (outcome == KWP_DONE || (outcome == KWP_REFUSED && !out_of_step)) {
            return buffer_status(&master->transfer, error);
        }
        if (out_of_step) {
            reopened = true;
            kwp_master_close(master);
            drive(line);
        } else if (!is_drop(outcome) || line->job->cancelled ||
                   ++*drops > MOST_DROPS_OF_A_TRANSFER) {
            return explain_failure(line, outcome, error);
        } else {
            job_note(line->job, "the line dropped during %s; reconnecting", line->step);
            master->highest_rate -=
                outcome == KWP_BAD_ANSWERS && *drops > 1 && master->highest_rate > 0;
        }
        tacho_status status = reconnect(line, error);
        if (status != TACHO_OK) {
            return status;
        }
    }
}

static void name_step(unit_line *line, transfer_kind kind, uint32_t parameter)
{
    static const char *const names[] = {"the interface version",
                                        "the overview",
                                        "the activities of ",
                                        "the events and faults",
                                        "the detailed speed",
                                        "the technical data",
                                        "the card"};
    snprintf(line->step, sizeof line->step, "%s%s", names[kind],
             kind == TRANSFER_ACTIVITIES ? format_day(parameter).text
             : kind == TRANSFER_CARD && parameter != 0
                 ? (parameter == 1 ? " in slot 1" : " in slot 2")
                 : "");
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
            job_note(line->job, "fetching %s again: %s", line->step, check.why);
        }
    }
    if (kind == TRANSFER_VERSION && transfer->size > 0 && kept.grade != ARRIVAL_SOUND) {
        /* No signature would ever show the damage. */
        return explain_failure(line, KWP_BAD_ANSWERS, error);
    }
    if (transfer->size > 0 && kept.grade < ARRIVAL_UNTRUSTED) {
        job_note(line->job, "storing %s as it came, though it keeps failing its check: %s",
                 line->step, kept.why);
    }
    line->bytes_kept += transfer->size;
    line->master.transfer.size = 0;
    return buffer_status(transfer, error);
}
