/* A simulated unit's packets and credits, and the faults put on them. */
#include "sim/peripheral.h"

/* Real units lost packets 6 and 12 ms after credits, and none after 100. */
#define DEAFNESS MILLISECONDS(50)
#define NEVER INT64_MAX

enum {
    USUAL_MTU = 240,
    LEAST_MTU = 23,
    ATT_HEADER_SIZE = 3,
    DTCO_FIRST_CREDITS = 2,
    BULK_CREDITS = 32,
    BULK_LOW = 8
};

void sim_peripheral_init(sim_peripheral *peripheral, sim_unit *unit)
{
    const unit_faults *faults = &unit->options.faults;
    *peripheral = (sim_peripheral){.unit = unit,
                                   .faults = &faults->radio,
                                   .random = {~faults->seed},
                                   .subscribed_from = {NEVER, NEVER},
                                   .is_open = faults->radio.left_open};
}

static void shut(sim_peripheral *peripheral)
{
    peripheral->is_open = false;
    peripheral->has_missed_close = false;
    peripheral->own_credits = 0;
    peripheral->client_credits = 0;
    peripheral->due_count = 0;
    peripheral->frame.size = 0;
    peripheral->unit->queued = 0;
}

void sim_peripheral_subscribe(sim_peripheral *peripheral, its_characteristic which, bool is_on,
                              microseconds now)
{
    microseconds from = now + MILLISECONDS(peripheral->faults->late_subscription);
    peripheral->subscribed_from[which] =
        is_on ? LEAST(peripheral->subscribed_from[which], from) : NEVER;
}

void sim_peripheral_disconnect(sim_peripheral *peripheral)
{
    shut(peripheral);
    peripheral->wants_to_hang_up = false;
    peripheral->subscribed_from[ITS_CREDITS] = NEVER;
    peripheral->subscribed_from[ITS_FIFO] = NEVER;
}

static void breach(sim_peripheral *peripheral, const char *rule)
{
    peripheral->breaches++;
    peripheral->last_breach = rule;
}

static void give(sim_peripheral *peripheral, uint8_t value, microseconds at)
{
    peripheral->client_credits += value == 0xFF ? 0 : value;
    if (peripheral->due_count < COUNT_OF(peripheral->due)) {
        peripheral->due[peripheral->due_count++] = (struct due_credits){at, value};
    }
}

static void take_grant(sim_peripheral *peripheral, uint8_t count, microseconds now)
{
    bool is_bulk = peripheral->faults->is_se5000;
    peripheral->deaf_until = now + DEAFNESS;
    if (count == 0xFF) {
        shut(peripheral);
        return;
    }
    if (peripheral->faults->has_no_card) {
        give(peripheral, 0xFF, peripheral->deaf_until);
        return;
    }
    peripheral->grants++;
    peripheral->own_credits += count;
    if (peripheral->own_credits > UINT8_MAX && !peripheral->has_missed_close) {
        breach(peripheral, "it was given more credits than a byte can count");
    }
    if (!peripheral->is_open) {
        give(peripheral, is_bulk ? BULK_CREDITS : DTCO_FIRST_CREDITS, peripheral->deaf_until);
    } else if (!is_bulk) {
        give(peripheral, 0, peripheral->deaf_until);
    }
    peripheral->is_open = true;
}

static size_t longest_packet(const sim_peripheral *peripheral)
{
    unsigned mtu = peripheral->faults->mtu;
    return LEAST((mtu == 0 ? USUAL_MTU : MOST(mtu, LEAST_MTU)) - ATT_HEADER_SIZE, LONGEST_PACKET);
}

static void take_packet(sim_peripheral *peripheral, tacho_bytes packet, microseconds now)
{
    if (now < peripheral->deaf_until) {
        breach(peripheral, "a packet came too soon after credits, and was lost");
        return;
    }
    if (peripheral->client_credits == 0) {
        breach(peripheral, "a packet came without a credit");
        return;
    }
    peripheral->client_credits--;
    if (!peripheral->faults->is_se5000) {
        give(peripheral, 1, now);
    } else if (peripheral->client_credits == BULK_LOW) {
        give(peripheral, BULK_CREDITS - BULK_LOW, now);
    }
    if (!bytes_begin_with(packet, BYTES(1, 1)) || packet.size > longest_packet(peripheral)) {
        breach(peripheral, "a request was not one packet that begins with 01 01");
        return;
    }
    peripheral->requests++;
    sim_unit_receive_frame(peripheral->unit, bytes_from(packet, 2), now);
}

static bool is_lost(sim_peripheral *peripheral, its_characteristic which)
{
    const radio_faults *faults = peripheral->faults;
    return random_chance(&peripheral->random,
                         which == ITS_FIFO ? faults->lose_packets : faults->lose_credits);
}

void sim_peripheral_write(sim_peripheral *peripheral, its_characteristic target, tacho_bytes bytes,
                          microseconds now)
{
    if (is_lost(peripheral, target)) {
        peripheral->has_missed_close |= bytes_equal(bytes, BYTES(0xFF));
        return;
    }
    if (target == ITS_FIFO) {
        take_packet(peripheral, bytes, now);
    } else if (bytes.size == 1) {
        take_grant(peripheral, bytes.data[0], now);
    } else {
        breach(peripheral, "credits were not one byte");
    }
}

microseconds sim_peripheral_next_at(const sim_peripheral *peripheral)
{
    microseconds packet_at = peripheral->own_credits == 0 ? NEVER
                             : peripheral->frame.sent < peripheral->frame.size
                                 ? peripheral->frame.start
                                 : sim_unit_next_batch_at(peripheral->unit, 0);
    return peripheral->due_count > 0 ? LEAST(packet_at, peripheral->due[0].at) : packet_at;
}

static radio_value next_packet(sim_peripheral *peripheral, microseconds now)
{
    unit_burst *frame = &peripheral->frame;
    size_t room = longest_packet(peripheral) - 2;
    bool is_first = frame->sent == 0;
    peripheral->packet_number = is_first ? 1 : peripheral->packet_number + 1;
    radio_value value = {
        ITS_FIFO,
        {(uint8_t)(is_first ? (frame->size + room - 1) / room : 0), peripheral->packet_number},
        2};
    size_t size = bytes_copy(
        value.bytes + 2, bytes_slice((tacho_bytes){frame->bytes, frame->size}, frame->sent, room));
    value.size += size;
    frame->sent += size;
    peripheral->own_credits--;
    sim_unit_note_sent(peripheral->unit, now);
    peripheral->wants_to_hang_up = ++peripheral->packets_sent == peripheral->faults->hang_up_at ||
                                   random_chance(&peripheral->random, peripheral->faults->hang_up);
    return value;
}

static bool take_due(sim_peripheral *peripheral, microseconds now, radio_value *value)
{
    if (peripheral->due_count > 0 && peripheral->due[0].at <= now) {
        *value = radio_value_of(ITS_CREDITS, BYTES(peripheral->due[0].value));
        memmove(peripheral->due, peripheral->due + 1,
                --peripheral->due_count * sizeof peripheral->due[0]);
        return true;
    }
    unit_burst *frame = &peripheral->frame;
    if (peripheral->own_credits == 0 ||
        (frame->sent >= frame->size && !sim_unit_take_frame(peripheral->unit, now, frame))) {
        return false;
    }
    *value = next_packet(peripheral, now);
    return true;
}

bool sim_peripheral_indicate(sim_peripheral *peripheral, microseconds now, radio_value *value)
{
    while (!peripheral->wants_to_hang_up && take_due(peripheral, now, value)) {
        if (now >= peripheral->subscribed_from[value->characteristic] &&
            !is_lost(peripheral, value->characteristic)) {
            return true;
        }
    }
    value->size = 0;
    return false;
}
