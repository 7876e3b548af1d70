/* Granting and spending credits, with what a DTCO is reported to do. */
#include "kwp/channel.h"

/* A DTCO loses a packet that follows credits closely. It shows with 00 that it listens again, which
 * other makes may not. Both spans have worked in the field. */
#define SHORTEST_DEAFNESS MILLISECONDS(100)
#define LONGEST_DEAFNESS MILLISECONDS(350)
/* Times the number of the attempt. */
#define OPENING_PATIENCE MILLISECONDS(2500)
#define PROMPT_RECEIPT SECONDS(1)
/* Short enough to ask twice more before P3 max ends the session. */
#define TELLING_SILENCE SECONDS(2)
#define STARVATION SECONDS(5)

enum {
    MOST_OPENINGS = 3,
    /* Two full answers at the least MTU. */
    LOW_CREDITS = 32,
    /* Each grant costs a pause, so it is large; but a second must fit on top, in case the first was
     * lost, since a unit may count in a byte. */
    GRANT = 110,
    MOST_CREDITS = ITS_CLOSE - 1
};

static tacho_bytes bytes_of_packet(const request_packet *packet)
{
    return (tacho_bytes){packet->bytes, packet->size};
}

bool channel_send(its_channel *channel, tacho_bytes frame, microseconds now)
{
    request_packet packet = packet_of_request(frame);
    size_t count = channel->waiting_count;
    bool is_waiting = count > 0 && bytes_equal(bytes_of_packet(&channel->waiting[count - 1]),
                                               bytes_of_packet(&packet));
    if (packet.size > 0 && !is_waiting && count < COUNT_OF(channel->waiting)) {
        channel->waiting_since = count == 0 ? now : channel->waiting_since;
        channel->waiting[channel->waiting_count++] = packet;
    }
    return packet.size > 0;
}

static void hear_grant_answered(its_channel *channel)
{
    channel->deaf_until = LEAST(channel->deaf_until, channel->granted_at + SHORTEST_DEAFNESS);
    channel->is_least_doubtful = false;
}

static void take_credits(its_channel *channel, uint8_t count, microseconds now)
{
    bool is_opening = channel->stage == CHANNEL_OPENING;
    if (count == ITS_CLOSE) {
        channel->stage = is_opening ? CHANNEL_REFUSED : CHANNEL_ENDED;
    } else if (count == 0 && is_opening) {
        /* It takes ours for a later grant: the answer to a first one was lost, or went to a
         * download that was killed. */
        channel->stage_ends = LEAST(channel->stage_ends, now + LONGEST_DEAFNESS);
    } else if (count == 0) {
        hear_grant_answered(channel);
    } else if (is_opening) {
        channel->stage = CHANNEL_OPEN;
        channel->credits = count;
        channel->waiting_since = now;
        hear_grant_answered(channel);
    } else {
        channel->gives_receipts =
            count == 1 && channel->is_unheeded && now - channel->written_at < PROMPT_RECEIPT;
        channel->credits = LEAST(channel->credits + count, UINT16_MAX);
        channel->is_unheeded = false;
    }
}

static tacho_bytes take_packet(its_channel *channel, tacho_bytes packet, microseconds now)
{
    packet_data data = packet_take(&channel->order, packet);
    channel->unit_has_least -= channel->unit_has_least > 0;
    channel->unit_has_most -= channel->unit_has_most > 0;
    channel->is_least_doubtful |= !data.is_in_turn;
    channel->is_unheeded = false;
    channel->last_packet_at = now;
    return data.bytes;
}

tacho_bytes channel_receive(its_channel *channel, its_characteristic source, tacho_bytes value,
                            microseconds now)
{
    if (source == ITS_FIFO && channel->stage == CHANNEL_OPEN) {
        return take_packet(channel, value, now);
    }
    if (source == ITS_CREDITS && value.size == 1 &&
        (channel->stage == CHANNEL_OPENING || channel->stage == CHANNEL_OPEN)) {
        take_credits(channel, value.data[0], now);
    }
    return NO_BYTES;
}

static channel_action wait_until(microseconds until)
{
    return (channel_action){.kind = CHANNEL_WAIT, .until = until};
}

static channel_action write_credits(its_channel *channel, uint8_t value)
{
    channel->grant = value;
    channel->has_just_granted = true;
    return (channel_action){CHANNEL_WRITE, 0, ITS_CREDITS, {&channel->grant, 1}};
}

static channel_action grant(its_channel *channel)
{
    channel->unit_has_least += GRANT;
    channel->unit_has_most += GRANT;
    channel->is_least_doubtful = true;
    return write_credits(channel, GRANT);
}

static channel_action step_shut(its_channel *channel, microseconds now)
{
    if (channel->must_close) {
        channel->must_close = false;
        return write_credits(channel, ITS_CLOSE);
    }
    if (now < channel->deaf_until) {
        return wait_until(channel->deaf_until);
    }
    channel->stage = CHANNEL_OPENING;
    channel->stage_ends = now + OPENING_PATIENCE * ++channel->openings;
    channel->unit_has_least = 0;
    channel->unit_has_most = 0;
    return grant(channel);
}

static channel_action step_opening(its_channel *channel, microseconds now)
{
    if (now < channel->stage_ends) {
        return wait_until(channel->stage_ends);
    }
    if (channel->openings >= MOST_OPENINGS) {
        channel->stage = CHANNEL_UNANSWERED;
        return (channel_action){.kind = CHANNEL_FAILED};
    }
    channel->stage = CHANNEL_SHUT;
    return write_credits(channel, ITS_CLOSE);
}

static channel_action write_request(its_channel *channel, microseconds now)
{
    channel->written = channel->waiting[0];
    memmove(channel->waiting, channel->waiting + 1,
            --channel->waiting_count * sizeof channel->written);
    channel->credits--;
    channel->is_unheeded = true;
    channel->order = (packet_order){0};
    channel->written_at = now;
    channel->waiting_since = now;
    channel->last_packet_at = now;
    return (channel_action){CHANNEL_WRITE, 0, ITS_FIFO, bytes_of_packet(&channel->written)};
}

/* Silence shows a lost packet only where a credit for it was due: from a unit that returns each
 * one, or from any that has left us none for the next request. */
static bool may_take_credit_back(const its_channel *channel)
{
    return channel->is_unheeded &&
           (channel->gives_receipts || (channel->credits == 0 && channel->waiting_count > 0));
}

static microseconds silence_tells_at(const its_channel *channel)
{
    return MOST(channel->last_packet_at, channel->granted_at) + TELLING_SILENCE;
}

/* When the next thing falls due that needs no indication. */
static microseconds next_moment(const its_channel *channel)
{
    microseconds next = INT64_MAX;
    if (may_take_credit_back(channel) || channel->is_least_doubtful ||
        (packet_is_due(&channel->order) && channel->unit_has_least > 0)) {
        next = silence_tells_at(channel);
    }
    if (channel->waiting_count > 0) {
        next = LEAST(next, channel->credits > 0 ? channel->deaf_until
                                                : channel->waiting_since + STARVATION);
    }
    return next;
}

/* True if the last request was lost, and no other waits. */
static bool read_silence(its_channel *channel)
{
    /* The unit may be silent for want of credits that we believe it to have. */
    if (channel->is_least_doubtful || packet_is_due(&channel->order)) {
        channel->unit_has_least = 0;
        channel->is_least_doubtful = false;
    }
    if (!may_take_credit_back(channel)) {
        return false;
    }
    channel->credits++;
    channel->is_unheeded = false;
    return channel->waiting_count == 0;
}

static channel_action step_open(its_channel *channel, microseconds now)
{
    if (now >= silence_tells_at(channel) && read_silence(channel)) {
        return (channel_action){.kind = CHANNEL_MISSED};
    }
    if (channel->unit_has_least < LOW_CREDITS && channel->unit_has_most + GRANT <= MOST_CREDITS) {
        return grant(channel);
    }
    if (channel->waiting_count > 0 && channel->credits > 0 && now >= channel->deaf_until) {
        return write_request(channel, now);
    }
    if (channel->waiting_count > 0 && channel->credits == 0 &&
        now >= channel->waiting_since + STARVATION) {
        channel->stage = CHANNEL_STARVED;
        return (channel_action){.kind = CHANNEL_FAILED};
    }
    return wait_until(next_moment(channel));
}

channel_action channel_step(its_channel *channel, microseconds now)
{
    /* The time is taken after the write, so a late write cannot shorten the pause. */
    if (channel->has_just_granted) {
        channel->has_just_granted = false;
        channel->granted_at = now;
        channel->deaf_until = now + LONGEST_DEAFNESS;
    }
    switch (channel->stage) {
    case CHANNEL_SHUT:
        return step_shut(channel, now);
    case CHANNEL_OPENING:
        return step_opening(channel, now);
    case CHANNEL_OPEN:
        return step_open(channel, now);
    default:
        return (channel_action){.kind = CHANNEL_FAILED};
    }
}

bool channel_needs_closing(const its_channel *channel)
{
    return channel->must_close ||
           (channel->stage > CHANNEL_SHUT && channel->stage < CHANNEL_REFUSED);
}

void channel_reopen(its_channel *channel, bool closes_first)
{
    *channel = (its_channel){.must_close = closes_first, .gives_receipts = channel->gives_receipts};
}
