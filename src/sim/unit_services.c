/* The simulated unit's answers (Appendix 7, 2.2.2). */
#include "base/calendar.h"
#include "sim/unit.h"

enum {
    PART_SIZE = 251,
    /* 76 and the TREP leave 253, but a full data field would pass for a sub-message. */
    LONGEST_SINGLE = 252
};

/* Reading a card takes a unit longer than P2. */
#define CARD_READING_TIME MILLISECONDS(1500)

static void refuse(sim_unit *unit, tacho_bytes request, uint8_t code, microseconds now)
{
    sim_unit_reply(unit, BYTES(0x7F, request.data[0], code), now);
}

/* When it is done. */
static microseconds stay_busy(sim_unit *unit, microseconds now, microseconds span)
{
    if (span > 0) {
        unit->busy_until = now + span;
    }
    return now + span;
}

static void send_part(sim_unit *unit, size_t number, microseconds now)
{
    tacho_bytes contents = bytes_from(buffer_bytes(&unit->message), 1);
    bool single = contents.size <= LONGEST_SINGLE;
    tacho_bytes part =
        single ? contents : bytes_slice(contents, (number - 1) * PART_SIZE, PART_SIZE);
    uint8_t data[255] = {0x76, unit->message.data[0], (uint8_t)(number >> 8), (uint8_t)number};
    bool counted = !single || (unit->options.faults.counts_lone_frames && part.size < PART_SIZE);
    size_t header_size = counted ? 4 : 2;
    if (part.size > 0) {
        memcpy(data + header_size, part.data, part.size);
    }
    unit->last_part = single ? 0 : number;
    sim_unit_reply(unit, (tacho_bytes){data, header_size + part.size}, now);
    if (single && unit->options.faults.extra_closing_part) {
        sim_unit_reply(unit, BYTES(0x76, data[1], 0x00, 0x02), now + MILLISECONDS(60));
    }
}

/* DDP_017 */
static void acknowledge(sim_unit *unit, tacho_bytes request, microseconds now)
{
    size_t wanted = bytes_number(request, 2, 2);
    size_t parts = (unit->message.size - LEAST(unit->message.size, 1)) / PART_SIZE + 1;
    if (request.size != 4) {
        refuse(unit, request, 0x13, now);
    } else if (wanted == 0xFFFF) {
        unit->aborts += unit->last_part > 0;
        unit->last_part = 0;
    } else if (unit->last_part == 0 || request.data[1] != 0x76) {
        refuse(unit, request, 0x22, now);
    } else if (wanted != 1 && wanted != unit->last_part && wanted != unit->last_part + 1) {
        refuse(unit, request, 0x31, now);
    } else if (wanted <= parts) {
        bool pauses = unit->message.data[0] == 0x06 && wanted == 2 && unit->last_part == 1;
        send_part(unit, wanted,
                  stay_busy(unit, now, pauses ? SECONDS(unit->options.faults.card_pause) : 0));
    }
}

static const file_block *find_transfer(const sim_unit *unit, unsigned trtp, tacho_time day)
{
    for (size_t i = 0; i < unit->file->blocks.count; i++) {
        const file_block *block = &unit->file->blocks.items[i];
        if (block->about.id == trtp && block->about.day == day) {
            return block;
        }
    }
    return NULL;
}

static uint8_t look_up_card(const sim_unit *unit, tacho_bytes request, tacho_bytes *contents)
{
    size_t slot = request.size == 3 ? request.data[2] : unit->options.cards[0].size > 0 ? 1 : 2;
    if (request.size > (unit->file->generation == TACHO_GENERATION_1 ? 2U : 3U)) {
        return 0x13;
    }
    if (slot < 1 || slot > 2) {
        return 0x31;
    }
    if (unit->options.faults.lacks_consent) {
        return 0x50;
    }
    *contents = unit->options.cards[slot - 1];
    return contents->size == 0 ? 0xFA : 0;
}

/* The code with which to refuse, or 0. */
static uint8_t look_up(const sim_unit *unit, tacho_bytes request, tacho_bytes *contents)
{
    static const uint8_t version[] = {0x01, 0x01};
    static const uint8_t offered[][5] = {
        {0}, {1, 2, 3, 4, 5}, {0x21, 0x22, 0x23, 0x24, 0x25}, {0x31, 0x32, 0x33, 0x24, 0x35}};
    uint8_t trtp = request.data[1];
    if (trtp == 0x06) {
        return look_up_card(unit, request, contents);
    }
    const unit_faults *faults = &unit->options.faults;
    if (trtp == 0x00 && faults->version_refusal != 0) {
        return faults->version_refusal;
    }
    bool asks_version = trtp == 0x00 && unit->file->generation == TACHO_GENERATION_2_2;
    if (!asks_version && memchr(offered[unit->file->generation], trtp, sizeof offered[0]) == NULL) {
        return faults->keeps_generation_1 && trtp >= 1 && trtp <= 5 ? 0xFA : 0x12;
    }
    if (faults->lacks_company_card) {
        return 0x50;
    }
    bool asks_day = (trtp & 0x0F) == 2;
    if (request.size != (asks_day ? 6U : 2U)) {
        return 0x13;
    }
    const file_block *block =
        find_transfer(unit, trtp, asks_day ? day_of(bytes_number(request, 2, 4)) : 0);
    *contents = block != NULL ? block->contents : BYTES_OF(version);
    if (block != NULL || asks_version) {
        return 0;
    }
    return asks_day && faults->no_data != 0 ? faults->no_data : 0xFA;
}

static void transfer(sim_unit *unit, tacho_bytes request, microseconds now)
{
    unit_faults *faults = &unit->options.faults;
    tacho_bytes contents = NO_BYTES;
    uint8_t code = request.size < 2       ? 0x13
                   : faults->refusal != 0 ? faults->refusal
                                          : look_up(unit, request, &contents);
    transfer_kind kind = transfer_kind_of(bytes_number(request, 1, 1));
    code = faults->rejects_events && kind == TRANSFER_EVENTS ? 0x10 : code;
    if (faults->unready > 0) {
        faults->unready--;
        code = 0x22;
    }
    unit->requests[kind]++;
    unit->foreign_requests +=
        bytes_number(request, 1, 1) == 0x31 && unit->file->generation < TACHO_GENERATION_2_2;
    unit->last_part = 0;
    if (code != 0) {
        if (code != 0x12 || !faults->ignores_unknown) {
            refuse(unit, request, code, now);
        }
        return;
    }
    unit->message.size = 0;
    buffer_byte(&unit->message, request.data[1]);
    buffer_append(&unit->message, contents);
    if (faults->busy > 0 && (kind == TRANSFER_OVERVIEW || kind == TRANSFER_CARD)) {
        refuse(unit, request, 0x78, now);
        now = stay_busy(unit, now, SECONDS(faults->busy));
    } else if (kind == TRANSFER_CARD) {
        refuse(unit, request, 0x78, now);
        now += unit->options.timing == TIMING_UNPACED ? 0 : CARD_READING_TIME;
    }
    if (!unit->message.failed) {
        send_part(unit, 1, now);
    }
}

/* DDP_052 */
static void control_link(sim_unit *unit, tacho_bytes request, microseconds now)
{
    static const unsigned rates[] = {0, 9600, 19200, 38400, 57600, 115200};
    unsigned highest = unit->options.faults.highest_baud;
    size_t code = bytes_number(request, 3, 1);
    if (bytes_equal(request, BYTES(0x87, 0x02, 0x03)) && unit->agreed_baud != 0) {
        unit->baud = unit->agreed_baud;
        unit->agreed_baud = 0;
    } else if (request.size != 4 || !bytes_begin_with(request, BYTES(0x87, 0x01, 0x01))) {
        refuse(unit, request, 0x22, now);
    } else if (code == 0 || code >= COUNT_OF(rates) || (highest != 0 && rates[code] > highest)) {
        refuse(unit, request, 0x31, now);
    } else {
        unit->agreed_baud = rates[code];
        sim_unit_reply(unit, BYTES(0xC7, 0x01), now);
    }
}

static void move_on(sim_unit *unit, tacho_bytes request, tacho_bytes expected, unit_stage to,
                    tacho_bytes reply, microseconds now)
{
    if (bytes_equal(request, expected)) {
        unit->stage = to;
        unit->last_part = 0;
        sim_unit_reply(unit, reply, now);
    } else {
        refuse(unit, request, request.size == expected.size ? 0x12 : 0x13, now);
    }
}

static bool is_in_turn(const sim_unit *unit, uint8_t service)
{
    switch (service) {
    case 0x10:
        return unit->stage <= UNIT_IN_SESSION;
    case 0x87:
    case 0x35:
        return unit->stage == UNIT_IN_SESSION;
    case 0x36:
    case 0x37:
    case 0x83:
        return unit->stage == UNIT_UPLOADING;
    default:
        return true;
    }
}

static void dispatch(sim_unit *unit, tacho_bytes data, microseconds now)
{
    uint8_t service = data.data[0];
    if (service == 0x81 && unit->options.faults.ignored_starts > 0) {
        unit->options.faults.ignored_starts--;
    } else if (service == 0x81) {
        unit->agreed_baud = 0;
        move_on(unit, data, BYTES(0x81), UNIT_COMMUNICATING, BYTES(0xC1, 0xEA, 0x8F), now);
    } else if (unit->stage == UNIT_ASLEEP) {
        return; /* DDP_021 */
    } else if (!is_in_turn(unit, service)) {
        refuse(unit, data, 0x22, now);
    } else if (service == 0x10) {
        move_on(unit, data, BYTES(0x10, 0x81), UNIT_IN_SESSION, BYTES(0x50, 0x81), now);
    } else if (service == 0x87 && !unit->options.is_wireless) {
        control_link(unit, data, now);
    } else if (service == 0x35) {
        move_on(unit, data, BYTES(0x35, 0, 0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF), UNIT_UPLOADING,
                BYTES(0x75, 0x00, 0xFF), now);
    } else if (service == 0x36) {
        transfer(unit, data, now);
    } else if (service == 0x83 && unit->options.faults.rejected_day_parts > 0 &&
               transfer_kind_of(bytes_number(buffer_bytes(&unit->message), 0, 1)) ==
                   TRANSFER_ACTIVITIES) {
        unit->options.faults.rejected_day_parts--;
        refuse(unit, data, 0x10, now);
    } else if (service == 0x83) {
        acknowledge(unit, data, now);
    } else if (service == 0x37) {
        move_on(unit, data, BYTES(0x37), UNIT_IN_SESSION, BYTES(0x77), now);
    } else if (service == 0x82) {
        move_on(unit, data, BYTES(0x82), UNIT_ASLEEP, BYTES(0xC2), now);
        unit->baud = 9600;
        unit->sessions_closed++;
    } else {
        refuse(unit, data, 0x11, now);
    }
}

void sim_unit_handle(sim_unit *unit, tacho_bytes data, microseconds now)
{
    const unit_faults *faults = &unit->options.faults;
    if (now < unit->busy_until && faults->when_busy == BUSY_IGNORES) {
        return;
    }
    if (now < unit->busy_until && faults->when_busy == BUSY_RESTARTS) {
        unit->queued = 0;
        unit->busy_until = now;
    }
    bool is_slow = data.data[0] == 0x36 ||
                   (faults->slow_at_all && !bytes_equal(data, BYTES(0x87, 0x02, 0x03)));
    now = MOST(now, unit->busy_until);
    dispatch(unit, data, stay_busy(unit, now, is_slow ? MILLISECONDS(faults->slow) : 0));
}
