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
    job->replayed_line = replay;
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

/* Release 1.0 asked for 256 bytes at a time, and selected Card_Download only to write it. */
void follow_card_capture(download_job *job)
{
    bool marks = false;
    bool selected_date = false;
    bool was_told_length = false;
    job->card_manner = (card_manner){.without_date = true};
    for (size_t i = 0; i < job->replay.events.count; i++) {
        const capture_event *event = &job->replay.events.items[i];
        tacho_bytes command = event->kind == CAPTURE_SENT ? event->bytes : NO_BYTES;
        uint32_t instruction = bytes_number(command, 1, 1);
        uint32_t length = bytes_number(command, 4, 1);
        if (instruction == INS_READ_BINARY) {
            job->card_manner.reads_256 |=
                length == 0 || (length > APDU_LONGEST_READ && !was_told_length);
            job->card_manner.without_date &= !selected_date;
        }
        marks |= instruction == INS_UPDATE_BINARY;
        selected_date |= instruction == INS_SELECT &&
                         bytes_number(command, 4, 3) == (2 << 16 | EF_DRIVER_DOWNLOAD);
        was_told_length = event->bytes.size == 2 && event->bytes.data[0] == SW_EXACT_LENGTH >> 8;
    }
    job->options.no_mark |= !marks;
}
