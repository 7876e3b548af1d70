#include "sim/unit.h"
#include "support/process.h"

Test(sim_vu, takes_the_faults_that_its_help_lists_and_no_others)
{
    unit_faults faults = {0};
    assert_ok(unit_faults_parse(
        "lose=1,damage=2,disguise=3,repeat=4,delay=5,pend=6,drop=1000,baud=38400,refuse=50",
        &faults, &error));
    cr_assert(faults.lose == 1 && faults.damage == 2 && faults.disguise == 3 &&
              faults.repeat == 4 && faults.delay == 5 && faults.pend == 6 && faults.drop == 1000 &&
              faults.highest_baud == 38400 && faults.refusal == 0x50);
    assert_ok(unit_faults_parse("slow=4000,when-busy=queue,count-lone,refuse-version=22", &faults,
                                &error));
    cr_assert(faults.slow == 4000 && faults.when_busy == BUSY_QUEUES && faults.counts_lone_frames &&
              faults.version_refusal == 0x22);
    const char *const wrong[] = {"lose",        "lose=1001",    "refuse=5050",
                                 "die-after=3", "count-lone=0", "when-busy"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_contains(expect_status(2, run_tacho("sim", "vu", "--faults", wrong[i])).err,
                        "is no fault");
    }
}

Test(sim_vu, puts_only_cards_in_its_slots)
{
    write_scratch("unit.ddd", invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    assert_contains(expect_status(3, run_tacho("sim", "vu", "--card", "unit.ddd", "-o", "out")).err,
                    "not the download of a card");
}

Test(sim, only_invented_files_are_signed_again)
{
    write_scratch("card.ddd", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1));
    assert_contains(expect_status(2, run_tacho("sim", "card", "card.ddd", "--last-download",
                                               "2026-10-01", "-o", "out"))
                        .err,
                    "takes no FILE");
    assert_contains(expect_status(2, run_tacho("sim", "card", "--too-long", "6F", "-o", "out")).err,
                    "a status such as 6F00");
}
