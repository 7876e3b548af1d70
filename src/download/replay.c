#include "download/replay.h"

#include "kwp/frame.h"

static bool was_asked(const serial_link *replay, transfer_kind kind, tacho_bytes parameter)
{
    bool asked = false;
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
         generation++) {
        uint8_t request[8] = {KWP_TRANSFER_DATA, transfer_trep(kind, generation)};
        for (size_t i = 0; i < parameter.size; i++) {
            request[2 + i] = parameter.data[i];
        }
        asked |= serial_replay_has_request(replay, (tacho_bytes){request, 2 + parameter.size});
    }
    return asked;
}

static tacho_time begin_replayed_days(void *replay, const tacho_summary *overview, tacho_time first)
{
    (void)replay;
    (void)overview;
    (void)first;
    return TACHO_NO_TIME;
}

static bool day_was_asked(void *replay, tacho_time day)
{
    return was_asked(
        replay, TRANSFER_ACTIVITIES,
        BYTES((uint8_t)(day >> 24), (uint8_t)(day >> 16), (uint8_t)(day >> 8), (uint8_t)day));
}

static void ignore_day(void *replay, tacho_time day)
{
    (void)replay;
    (void)day;
}

day_filter replayed_days(serial_link *replay)
{
    return (day_filter){begin_replayed_days, day_was_asked, ignore_day, replay};
}

void follow_capture(download_job *job, const serial_link *replay)
{
    tacho_download_options *options = &job->options;
    options->baud = KWP_FIRST_RATE;
    for (size_t rate = 1; rate < KWP_RATE_COUNT; rate++) {
        if (serial_replay_has_request(replay, KWP_RATE_OFFER(rate))) {
            options->baud = kwp_rates[rate];
        }
    }
    options->no_speed |= was_asked(replay, TRANSFER_TECHNICAL, NO_BYTES) &&
                         !was_asked(replay, TRANSFER_SPEED, NO_BYTES);
    options->with_cards = was_asked(replay, TRANSFER_CARD, NO_BYTES);
    for (unsigned slot = 1; options->slot == 0 && slot <= 2; slot++) {
        options->slot = was_asked(replay, TRANSFER_CARD, BYTES((uint8_t)slot)) ? slot : 0;
    }
}
