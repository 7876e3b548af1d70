/* The simulated unit's line: framing, the timing table, and the faults put on its frames. */
#include "kwp/frame.h" /* for the checksum alone */
#include "sim/unit.h"

#define P2_LEAST MILLISECONDS(20)
#define P3_LEAST MILLISECONDS(10)
#define P3_MOST MILLISECONDS(5000)
#define P4_LEAST MILLISECONDS(5)
#define P4_MOST MILLISECONDS(20)
#define TOLERANT_P4_MOST MILLISECONDS(300)
#define P3_FAULT "P3: a request began less than 10 ms after the line was last used"
#define LONG_AGO (INT64_MIN / 2)

void sim_unit_init(sim_unit *unit, const tacho_file *file, const sim_unit_options *options)
{
    *unit = (sim_unit){.file = file,
                       .options = *options,
                       .random = {options->faults.seed},
                       .baud = 9600,
                       .line_used_until = LONG_AGO,
                       .last_byte_at = LONG_AGO,
                       .dead_until = LONG_AGO,
                       .busy_until = LONG_AGO,
                       .last_sent_at = LONG_AGO};
    if (options->faults.left_at != 0) {
        unit->stage = UNIT_UPLOADING;
        unit->baud = options->faults.left_at;
    }
}

void sim_unit_free(sim_unit *unit)
{
    buffer_free(&unit->message);
}

static microseconds time_for(const sim_unit *unit, size_t bytes, unsigned baud)
{
    bool takes_none = unit->options.timing == TIMING_UNPACED || unit->options.is_wireless;
    return takes_none ? 0 : sim_byte_time(bytes, baud);
}

static microseconds end_of_queue(const sim_unit *unit)
{
    const unit_burst *last = &unit->queue[unit->queued - 1];
    return last->start + time_for(unit, last->size, last->baud);
}

static void enqueue(sim_unit *unit, unit_burst burst)
{
    if (unit->queued > 0) {
        burst.start = MOST(burst.start, end_of_queue(unit));
    }
    if (unit->queued < COUNT_OF(unit->queue)) {
        unit->queue[unit->queued++] = burst;
    }
}

static unit_burst frame_of(const sim_unit *unit, tacho_bytes data, microseconds start)
{
    unit_burst burst = {
        start, unit->baud, {0x80, 0xF0, 0xEE, (uint8_t)data.size}, 4 + data.size, 0};
    memcpy(burst.bytes + 4, data.data, data.size);
    burst.bytes[burst.size] = kwp_checksum((tacho_bytes){burst.bytes, burst.size});
    burst.size++;
    return burst;
}

static void damage(sim_unit *unit, unit_burst *burst)
{
    seeded_random *random = &unit->random;
    size_t place = random_below(random, burst->size);
    uint32_t manner = random_below(random, 4);
    if (manner == 0) {
        burst->size = MOST(place, 1);
    } else if (manner == 1) {
        memmove(burst->bytes + place, burst->bytes + place + 1, --burst->size - place);
    } else {
        burst->bytes[place] ^= (uint8_t)(1U << random_below(random, 8));
    }
}

static void disguise_damage(sim_unit *unit, unit_burst *burst)
{
    size_t data_size = burst->size - 5;
    if (data_size < 2) {
        return;
    }
    size_t first = random_below(&unit->random, data_size);
    size_t second = (first + 1 + random_below(&unit->random, data_size - 1)) % data_size;
    uint8_t amount = (uint8_t)random_between(&unit->random, 1, 255);
    burst->bytes[4 + first] += amount;
    burst->bytes[4 + second] -= amount;
}

void sim_unit_reply(sim_unit *unit, tacho_bytes data, microseconds now)
{
    const unit_faults *faults = &unit->options.faults;
    seeded_random *random = &unit->random;
    microseconds start = now + (unit->options.timing == TIMING_UNPACED ? 0 : P2_LEAST);
    if (data.data[0] == 0x76 && random_chance(random, faults->pend)) {
        enqueue(unit, frame_of(unit, BYTES(0x7F, unit->request[4], 0x78), start));
        start += MILLISECONDS(random_between(random, 100, 4900));
    } else if (random_chance(random, faults->delay)) {
        start += MILLISECONDS(random_between(random, 900, 2500));
    }
    unit_burst burst = frame_of(unit, data, start);
    unit->line_used_until = MOST(unit->line_used_until, start);
    if (++unit->frames_sent == faults->die_after + (size_t)1 && faults->die_after > 0) {
        unit->dead_until = INT64_MAX;
    } else if (random_chance(random, faults->drop)) {
        unit->dead_until = now + SECONDS(random_between(random, 4, 15));
    }
    if (now < unit->dead_until || random_chance(random, faults->lose)) {
        return;
    }
    unit_burst sound = burst;
    if (random_chance(random, faults->damage)) {
        damage(unit, &burst);
    } else if (random_chance(random, faults->disguise)) {
        disguise_damage(unit, &burst);
    }
    enqueue(unit, burst);
    if (random_chance(random, faults->repeat)) {
        sound.start += MILLISECONDS(random_between(random, 0, 120));
        enqueue(unit, sound);
    }
}

static bool line_carries(const sim_unit *unit, unsigned sent_at, unsigned read_at)
{
    unsigned highest = unit->options.faults.carried_baud;
    return sent_at == read_at && (highest == 0 || sent_at <= highest);
}

static microseconds next_byte_at(const sim_unit *unit)
{
    const unit_burst *burst = &unit->queue[0];
    return unit->queued == 0 ? INT64_MAX
                             : burst->start + time_for(unit, burst->sent + 1, burst->baud);
}

microseconds sim_unit_next_batch_at(const sim_unit *unit, microseconds batch)
{
    const unit_burst *burst = &unit->queue[0];
    return unit->queued == 0 ? INT64_MAX
                             : LEAST(next_byte_at(unit) + batch,
                                     burst->start + time_for(unit, burst->size, burst->baud));
}

void sim_unit_send(sim_unit *unit, microseconds now, unsigned baud, byte_buffer *bytes)
{
    while (next_byte_at(unit) <= now) {
        unit_burst *burst = &unit->queue[0];
        unit->line_used_until = MOST(unit->line_used_until, next_byte_at(unit));
        unit->last_sent_at = next_byte_at(unit);
        uint8_t byte = burst->bytes[burst->sent++];
        buffer_byte(bytes, line_carries(unit, burst->baud, baud) ? byte : 0x00);
        if (burst->sent == burst->size) {
            memmove(unit->queue, unit->queue + 1, --unit->queued * sizeof *burst);
        }
    }
}

/* DDP_022 */
static void check_timing(sim_unit *unit, microseconds now)
{
    bool exact = unit->options.timing == TIMING_EXACT;
    /* A pseudo-terminal delivers a byte as it is written, not when its stop bit would end. */
    microseconds began = now - (exact ? sim_byte_time(1, unit->baud) : 0);
    if (unit->request_size == 0) {
        unit->request_began = began;
        unit->request_fault = NULL;
        if (began - MOST(unit->last_sent_at, exact ? unit->last_byte_at : LONG_AGO) < P3_LEAST) {
            unit->request_fault = P3_FAULT;
        }
    } else if (exact && !unit->options.accepts_bursts && began - unit->last_byte_at < P4_LEAST) {
        unit->request_fault = "P4: less than 5 ms between two bytes of a request";
    }
}

static void end_request(sim_unit *unit, size_t header_size, microseconds now)
{
    tacho_bytes frame = {unit->request, unit->request_size};
    unit->request_size = 0;
    /* Under a scheduler only the frame as a whole shows whether its bytes were paced. */
    if (unit->options.timing == TIMING_TOLERANT && !unit->options.accepts_bursts &&
        !unit->options.is_wireless &&
        now - unit->request_began < (microseconds)(frame.size - 1) * P4_LEAST / 2) {
        unit->request_fault = "P4: a request came without pauses between its bytes";
    }
    if (unit->request_fault != NULL && unit->options.timing != TIMING_UNPACED) {
        unit->timing_faults++;
        unit->last_timing_fault = unit->request_fault;
    } else if (kwp_checksum(bytes_slice(frame, 0, frame.size - 1)) == frame.data[frame.size - 1] &&
               frame.data[1] == 0xEE && frame.data[2] == 0xF0 && frame.size > header_size + 1 &&
               !random_chance(&unit->random, unit->options.faults.lose)) {
        unit->line_used_until = MOST(unit->line_used_until, now);
        sim_unit_handle(unit, bytes_slice(frame, header_size, frame.size - header_size - 1), now);
    }
}

static void mind_session(sim_unit *unit, microseconds now)
{
    const unit_faults *faults = &unit->options.faults;
    /* A session that was left open is taken to have been left just before the first byte. */
    bool is_first = faults->left_at != 0 && unit->line_used_until == LONG_AGO;
    if (!is_first &&
        now - unit->line_used_until > (faults->session == 0 ? P3_MOST : SECONDS(faults->session))) {
        unit->stage = UNIT_ASLEEP;
        unit->baud = 9600;
    }
    if (faults->left_at != 0) {
        unit->line_used_until = MOST(unit->line_used_until, now);
    }
}

void sim_unit_receive(sim_unit *unit, uint8_t byte, unsigned baud, microseconds now)
{
    mind_session(unit, now);
    bool exact = unit->options.timing == TIMING_EXACT;
    if (unit->request_size > 0 &&
        now - unit->last_byte_at > (exact ? P4_MOST + sim_byte_time(1, baud) : TOLERANT_P4_MOST)) {
        unit->request_size = 0;
        unit->timing_faults++;
        unit->last_timing_fault = "P4: more than 20 ms between two bytes of a request";
    }
    /* A pseudo-terminal shows only its present rate, which may have changed since this byte. */
    bool switched_since = !exact && unit->agreed_baud != 0 && baud == unit->agreed_baud;
    bool heard =
        now >= unit->dead_until && (switched_since || line_carries(unit, baud, unit->baud));
    if (!heard || (unit->request_size == 0 && byte != 0x80 && byte != 0x81)) {
        unit->request_size = 0;
        return;
    }
    check_timing(unit, now);
    unit->last_byte_at = now;
    unit->request[unit->request_size++] = byte;
    size_t header_size = unit->request[0] == 0x81 ? 3 : 4;
    size_t data_size = header_size == 3 ? 1 : unit->request[3];
    if (unit->request_size > header_size && unit->request_size == header_size + data_size + 1) {
        end_request(unit, header_size, now);
    }
}

void sim_unit_receive_frame(sim_unit *unit, tacho_bytes frame, microseconds now)
{
    mind_session(unit, now);
    uint32_t format = bytes_number(frame, 0, 1);
    size_t header_size = format == 0x81 ? 3 : 4;
    size_t data_size = format == 0x81 ? 1 : bytes_number(frame, 3, 1);
    if ((format == 0x80 || format == 0x81) && frame.size == header_size + data_size + 1 &&
        now >= unit->dead_until) {
        unit->request_size = bytes_copy(unit->request, frame);
        unit->request_fault = now - unit->last_sent_at < P3_LEAST ? P3_FAULT : NULL;
        end_request(unit, header_size, now);
    }
}

bool sim_unit_take_frame(sim_unit *unit, microseconds now, unit_burst *frame)
{
    if (next_byte_at(unit) > now) {
        return false;
    }
    *frame = unit->queue[0];
    memmove(unit->queue, unit->queue + 1, --unit->queued * sizeof *frame);
    return true;
}

void sim_unit_note_sent(sim_unit *unit, microseconds now)
{
    unit->line_used_until = MOST(unit->line_used_until, now);
    unit->last_sent_at = now;
}
