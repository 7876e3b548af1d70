#include "download/unit_driving.h"

#include <stdio.h>

#include "base/spoken.h"
#include "text/translate.h"

#define REPORT_INTERVAL MILLISECONDS(100)
#define WAIT_WORTH_TELLING SECONDS(2)
/* After Ctrl-C: enough to abort and close with a unit that answers, and no more. */
#define LEAVING_PATIENCE MILLISECONDS(1300)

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

/* A log shows no progress, so a wait is also noted: each time it is twice the longest so far. */
static void note_wait(unit_line *line, microseconds waited)
{
    const kwp_master *master = &line->master;
    if (waited < 2 * line->longest_noted_wait) {
        return;
    }
    line->longest_noted_wait = waited;
    int seconds = (int)(waited / SECONDS(1));
    if (master->exchange.is_pending) {
        job_note(line->job, "the unit has been busy with %s for %d s; waiting up to %d minutes",
                 line->step, seconds, (int)(kwp_master_longest_busy(master) / SECONDS(60)));
    } else {
        job_note(line->job, "no answer for %s for %d s; the unit may be busy, so still waiting",
                 line->step, seconds);
    }
}

static void report_progress(unit_line *line, microseconds now)
{
    const kwp_master *master = &line->master;
    uint64_t bytes = line->bytes_kept + master->transfer.size;
    uint64_t left = expected_size(line) - master->transfer.size + line->bytes_after;
    microseconds waited = kwp_exchange_waited(&master->exchange, now);
    if (waited < WAIT_WORTH_TELLING) {
        job_progress(line->job, line->step, bytes, left, now - line->started);
        return;
    }
    /* Whether a unit is there at all is told otherwise. */
    if (master->in_session || master->exchange.is_pending) {
        note_wait(line, waited);
    }
    char step[sizeof line->step + 96];
    SPOKEN_PRINT(step,
                 master->exchange.is_pending ? tr("the unit has been busy for %d s: %s")
                                             : tr("no answer for %d s: %s"),
                 (int)(waited / SECONDS(1)), line->step);
    job_progress(line->job, step, bytes, left, 0);
}

bool unit_line_report(unit_line *line)
{
    microseconds now = unit_line_now(line);
    if (now >= line->next_report && !line->job->cancelled) {
        line->next_report = now + REPORT_INTERVAL;
        report_progress(line, now);
    }
    if (line->job->cancelled) {
        line->leave_by = LEAST(line->leave_by, now + LEAVING_PATIENCE);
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
    /* A replay reopens the session only where the captured download did. */
    const serial_link *replay = line->job->replayed_line;
    line->master.exchange.is_in_step = replay != NULL && !serial_replay_closes_next(replay);
    kwp_master_receive(&line->master, buffer_bytes(&line->input), unit_line_now(line));
    if (link->has_missed_request) {
        link->has_missed_request = false;
        kwp_exchange_missed(&line->master.exchange, unit_line_now(line));
    }
    return status;
}

kwp_outcome unit_line_drive(unit_line *line)
{
    kwp_master *master = &line->master;
    while (!line->link_is_gone) {
        /* Drawing on a slow terminal between two bytes of a request could break P4. */
        bool is_sending = master->exchange.phase == KWP_SENDING;
        if (!is_sending && !unit_line_report(line)) {
            kwp_master_abort(master, unit_line_now(line));
        }
        microseconds now = unit_line_now(line);
        if (!is_sending && now >= line->leave_by) {
            return KWP_ABORTED;
        }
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
