/* Ten thousand seeded downloads over a bad line, in four shares that run side by side. */
#include <criterion/parameterized.h>
#include <unistd.h>

#include "support/simulated.h"

enum {
    SHARES = 4,
    DOWNLOADS = 10000
};

/* Half of the units have one or more awkward habits besides. */
static void add_habits(unit_faults *faults, seeded_random *random)
{
    static const unsigned rates[] = {19200, 57600, 115200, 115200};
    faults->counts_lone_frames = random_chance(random, 150);
    faults->keeps_generation_1 = random_chance(random, 150);
    faults->unready = random_chance(random, 150) ? 1 + random_below(random, 4) : 0;
    faults->left_at = random_chance(random, 100) ? rates[random_below(random, COUNT_OF(rates))] : 0;
    faults->slow = random_chance(random, 100) ? 1000 + random_below(random, 7000) : 0;
    faults->busy = random_chance(random, 50) ? 1 + random_below(random, 60) : 0;
    faults->when_busy = (busy_manner)random_below(random, BUSY_RESTARTS + 1);
    faults->lacks_company_card = random_chance(random, 5);
}

static unit_faults faults_for(uint64_t seed)
{
    seeded_random random = {seed};
    /* Most lines are a little bad, and one in ten is dreadful. */
    unsigned most = random_chance(&random, 100) ? 250 : 50;
    unit_faults faults = {.seed = seed, .no_data = 0xFA};
    unsigned *chances[] = {&faults.lose,   &faults.damage, &faults.disguise,
                           &faults.repeat, &faults.delay,  &faults.pend};
    for (size_t i = 0; i < COUNT_OF(chances); i++) {
        *chances[i] = random_chance(&random, 700) ? random_below(&random, most) : 0;
    }
    faults.drop = random_below(&random, most / 4);
    faults.extra_closing_part = random_chance(&random, 100);
    add_habits(&faults, &random);
    return faults;
}

/* With a day missing in the middle, so that a late refusal could be taken for the next day's. */
static const tacho_file *unit_with_gap(tacho_generation generation)
{
    story told = small_story(generation);
    told.unit_days = 4;
    const tacho_file *whole = parsed(invented(&told, TACHO_VEHICLE_UNIT), 0);
    const file_block *day = file_best_block(whole, TRANSFER_ACTIVITIES) + 1;
    return parsed(spliced(whole->bytes, day->about.offset, day->about.size, NO_BYTES), 0);
}

/* True for the exact bytes, false for a clear failure. Anything else fails the test. */
static bool judge(const unit_rig *rig, uint64_t seed)
{
    const download_outcome *outcome = &rig->outcome;
    const tacho_stored_file *stored = &outcome->result.files[0];
    byte_buffer bytes = {0};
    if (outcome->result.file_count > 0) {
        file_read(stored->path, TACHO_FILE_SIZE_LIMIT, &bytes, NULL);
        unlink(stored->path);
    }
    bool exact = bytes_equal(buffer_bytes(&bytes), rig->unit.file->bytes);
    buffer_free(&bytes);
    bool called_good = outcome->status == TACHO_OK && stored->verdict == TACHO_AUTHENTIC;
    bool explained = outcome->status == TACHO_OK
                         ? stored->reason[0] != '\0'
                         : outcome->error.message[0] != '\0' &&
                               (outcome->result.file_count == 0 || stored->partial);
    if (rig->unit.foreign_requests > 0) {
        cr_assert_fail("seed %lu: an older unit was sent TRTP 31", (unsigned long)seed);
    }
    if ((called_good ? !exact : !explained) || rig->line.now > SECONDS(3600)) {
        cr_assert_fail("seed %lu: %s\n%s", (unsigned long)seed,
                       called_good ? "a wrong file was called good" : "no clear end",
                       outcome->notes);
    }
    return called_good;
}

ParameterizedTestParameters(noisy_line, ends_in_the_exact_bytes_or_a_clear_failure)
{
    static unsigned shares[SHARES] = {0, 1, 2, 3};
    return cr_make_param_array(unsigned, shares, SHARES);
}

ParameterizedTest(unsigned *share, noisy_line, ends_in_the_exact_bytes_or_a_clear_failure)
{
    const tacho_file *units[] = {unit_with_gap(TACHO_GENERATION_1),
                                 unit_with_gap(TACHO_GENERATION_2_1),
                                 unit_with_gap(TACHO_GENERATION_2_2)};
    static unit_rig rig;
    size_t exact = 0;
    for (uint64_t seed = *share; seed < DOWNLOADS; seed += SHARES) {
        rig_init(&rig, units[seed % 3],
                 (sim_unit_options){.accepts_bursts = seed % 5 == 0, .faults = faults_for(seed)});
        rig_download(&rig, (tacho_download_options){.fast = seed % 10 < 2});
        exact += judge(&rig, seed);
        rig_free(&rig);
    }
    printf("noisy line: %zu of %d downloads exact, the others a clear failure\n", exact,
           DOWNLOADS / SHARES);
    /* Failing every time would be clear too. */
    cr_assert_gt(exact, DOWNLOADS / SHARES * 9 / 10);
}
