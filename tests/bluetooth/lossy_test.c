/* Two thousand seeded downloads with lost packets and credits, in shares that run side by side. */
#include <criterion/criterion.h>
#include <criterion/parameterized.h>
#include <unistd.h>

#include "support/private_bus.h"
#include "support/simulated.h"

enum {
    SHARES = 2,
    DOWNLOADS = 2000,
    REPLAYED = 60
};

static sim_unit_options unit_for(uint64_t seed)
{
    static const unsigned mtus[] = {240, 240, 240, 517, 100, 23};
    seeded_random random = {seed};
    /* Most connections are a little bad, and one in ten is dreadful. */
    unsigned most = random_chance(&random, 100) ? 200 : 30;
    unit_faults faults = {.seed = seed};
    radio_faults *radio = &faults.radio;
    radio->mtu = mtus[random_below(&random, COUNT_OF(mtus))];
    radio->lose_packets = 1 + random_below(&random, most) * LEAST(radio->mtu, 240) / 240;
    radio->lose_credits = 1 + random_below(&random, most);
    radio->hang_up = random_chance(&random, 200) ? random_below(&random, most / 4) : 0;
    radio->late_subscription = random_chance(&random, 100) ? random_below(&random, 2000) : 0;
    radio->left_open = random_chance(&random, 100);
    radio->is_se5000 = random_chance(&random, 300);
    unsigned *chances[] = {&faults.disguise, &faults.repeat, &faults.delay, &faults.pend};
    for (size_t i = 0; i < COUNT_OF(chances); i++) {
        *chances[i] = random_chance(&random, 200) ? random_below(&random, most) : 0;
    }
    faults.busy = random_chance(&random, 200) ? 1 + random_below(&random, 60) : 0;
    faults.when_busy = (busy_manner)random_below(&random, BUSY_RESTARTS + 1);
    return (sim_unit_options){.is_wireless = true, .faults = faults, .cards = {bluetooth_card()}};
}

static bool holds(const char *path, tacho_bytes original)
{
    byte_buffer bytes = {0};
    bool is_exact = file_read(path, TACHO_FILE_SIZE_LIMIT, &bytes, NULL) == TACHO_OK &&
                    bytes_equal(buffer_bytes(&bytes), original);
    buffer_free(&bytes);
    unlink(path);
    return is_exact;
}

/* True for the exact bytes, false for a clear failure. Anything else fails the test. */
static bool run(const tacho_file *unit, uint64_t seed, const char *capture_path)
{
    static unit_rig rig;
    bool of_card = seed / SHARES % 2 == 0;
    rig_init(&rig, unit, unit_for(seed));
    const download_outcome *ended = (of_card ? rig_download_card : rig_download)(
        &rig, (tacho_download_options){.capture = capture_path});
    const tacho_stored_file *stored = &ended->result.files[0];
    bool is_exact = holds(stored->path, of_card ? bluetooth_card() : unit->bytes);
    bool is_called_good = ended->status == TACHO_OK && stored->verdict == TACHO_AUTHENTIC;
    bool is_clear = ended->status == TACHO_OK ? stored->reason[0] != '\0'
                                              : ended->error.message[0] != '\0' &&
                                                    (stored->partial || stored->path[0] == '\0');
    if (!(is_called_good ? is_exact : is_clear) || rig.radio.now > SECONDS(7200)) {
        cr_assert_fail("seed %lu ended neither exact nor clearly:\n%s", (unsigned long)seed,
                       ended->notes);
    }
    if (rig.peripheral.breaches > 0) {
        cr_assert_fail("seed %lu: %s", (unsigned long)seed, rig.peripheral.last_breach);
    }
    rig_free(&rig);
    return is_called_good;
}

ParameterizedTestParameters(lossy, a_download_ends_in_the_exact_bytes_or_a_clear_failure)
{
    static unsigned shares[SHARES] = {0, 1};
    return cr_make_param_array(unsigned, shares, SHARES);
}

ParameterizedTest(unsigned *share, lossy, a_download_ends_in_the_exact_bytes_or_a_clear_failure)
{
    const tacho_file *unit = parsed(bluetooth_unit(), 0);
    size_t exact = 0;
    for (uint64_t seed = *share; seed < DOWNLOADS; seed += SHARES) {
        exact += run(unit, seed, NULL);
    }
    printf("lossy Bluetooth: %zu of %d downloads exact, the others a clear failure\n", exact,
           DOWNLOADS / SHARES);
    cr_assert_gt(exact, DOWNLOADS / SHARES * 8 / 10, "failing every time would be clear too");
}

Test(lossy, the_capture_of_such_a_download_replays_to_the_same_file)
{
    const tacho_file *unit = parsed(bluetooth_unit(), 0);
    size_t replayed = 0;
    for (uint64_t seed = 0; seed < REPLAYED; seed++) {
        tacho_download_options options = {.replay = scratch(formatted("trace-%lu", seed)),
                                          .output = scratch("again/"),
                                          .trust = test_trust()};
        if (run(unit, seed, options.replay)) {
            bool of_card = seed / SHARES % 2 == 0;
            tacho_download_result again;
            tacho_error error = {TACHO_OK, ""};
            (of_card ? tacho_download_card : tacho_download_unit)(&options, &again, &error);
            cr_assert(holds(again.files[0].path, of_card ? bluetooth_card() : unit->bytes),
                      "seed %lu: %s", (unsigned long)seed, error.message);
            replayed++;
        }
    }
    cr_assert_gt(replayed, REPLAYED / 2);
}
