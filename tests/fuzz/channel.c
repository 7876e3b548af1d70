/* The channel against any indications, and the simulated peripheral against any writes. The input
 * is a run of pieces: a mode, a length, and that many bytes. */
#include "fuzz/fuzz.h"
#include "sim/peripheral.h"

static its_characteristic characteristic_of(uint8_t mode)
{
    return mode % 2 == 0 ? ITS_CREDITS : ITS_FIFO;
}

static tacho_bytes take_value(byte_cursor *input, uint8_t mode)
{
    return cursor_take(input, mode % 4 == 0 ? 1 : cursor_u8(input) % 24);
}

/* It must come to rest, with something to wait for that lies ahead. */
static void settle(its_channel *channel, microseconds now)
{
    for (int steps = 0; steps < 100; steps++) {
        unsigned credits = channel->credits + channel->is_unheeded;
        channel_action action = channel_step(channel, now);
        bool spends = action.kind == CHANNEL_WRITE && action.target == ITS_FIFO;
        if ((spends && (credits == 0 || now < channel->deaf_until)) ||
            channel->unit_has_most >= ITS_CLOSE) {
            abort();
        }
        if (action.kind == CHANNEL_WAIT && action.until > now) {
            return;
        }
        if (action.kind == CHANNEL_FAILED) {
            channel_reopen(channel, channel_needs_closing(channel));
        }
    }
    abort();
}

static void fuzz_channel(tacho_bytes bytes)
{
    its_channel channel = {0};
    microseconds now = 0;
    for (byte_cursor input = cursor_over(bytes); !input.overrun;) {
        uint8_t mode = cursor_u8(&input);
        tacho_bytes value = take_value(&input, mode);
        if (mode % 8 == 7) {
            channel_send(&channel, value, now);
        } else {
            channel_receive(&channel, characteristic_of(mode), value, now);
        }
        now += MILLISECONDS(mode / 8 * (mode / 8) * 4);
        settle(&channel, now);
    }
}

static void fuzz_peripheral(tacho_bytes bytes)
{
    static const tacho_file empty = {.generation = TACHO_GENERATION_2_2};
    sim_unit_options options = {.is_wireless = true, .cards = {bytes}};
    options.faults.radio.mtu = (unsigned)bytes.size;
    sim_unit unit;
    sim_peripheral peripheral;
    sim_unit_init(&unit, &empty, &options);
    sim_peripheral_init(&peripheral, &unit);
    sim_peripheral_subscribe(&peripheral, ITS_FIFO, true, 0);
    microseconds now = 0;
    for (byte_cursor input = cursor_over(bytes); !input.overrun; now += MILLISECONDS(60)) {
        uint8_t mode = cursor_u8(&input);
        radio_value value;
        sim_peripheral_write(&peripheral, characteristic_of(mode), take_value(&input, mode), now);
        while (sim_peripheral_indicate(&peripheral, now + MILLISECONDS(30), &value)) {
        }
    }
    sim_unit_free(&unit);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_channel((tacho_bytes){data, size});
    fuzz_peripheral((tacho_bytes){data, size});
    return 0;
}
