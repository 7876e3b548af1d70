#include "cli/sim.h"
#include "link/virtual_reader.h"
#include "sim/wiring.h"

static bool goes_on(void *context)
{
    (void)context;
    return !interrupted();
}

static exit_status serve(const arguments *given, const tacho_file *file)
{
    sim_card_options options = {.t0 = option_given(given, "t0"),
                                .past_end = (read_past_end)option_choice(given, "past-end"),
                                .is_bank_card = option_given(given, "bank-card"),
                                .is_mute = option_given(given, "mute"),
                                .pulled_at = (size_t)option_number(given, "pull-at", 0)};
    sim_card card;
    sim_card_init(&card, file, &options);
    catch_interrupts();
    say("a simulated %s goes into the virtual reader; Ctrl-C withdraws it",
        kind_in_words(file->kind));
    tacho_error error;
    tacho_status status = serve_card(&card, VIRTUAL_READER_PORT + option_choice(given, "slot"),
                                     goes_on, NULL, &error);
    if (status == TACHO_OK) {
        print_line("%zu APDUs; marked %u times", card.apdus, card.markings[0]);
    }
    sim_card_free(&card);
    return conclude(status, &error);
}

static exit_status run(const arguments *given)
{
    tacho_file *file = NULL;
    story told = story_from(given);
    exit_status status = open_served_file(
        given, &told, (tacho_kind)(TACHO_DRIVER_CARD + option_choice(given, "kind")), &file);
    if (status == EXIT_DONE) {
        status =
            option_given(given, "output") ? store_served_file(given, file) : serve(given, file);
    }
    tacho_file_free(file);
    return status;
}

const command sim_card_command = {
    .name = "sim card",
    .summary = "simulate a card behind the real pcscd",
    .operands = "[FILE]",
    .description = "Serves a card's download, or an invented one signed under the test roots, as a "
                   "strict card in the virtual reader of vsmartcard-vpcd on this machine. "
                   "'tacho sim vu --card' puts one in a unit.",
    .options =
        (const option_spec[]){
            OPTION("kind", "driver|workshop|control|company", "of the invented card"),
            GENERATION_OPTION, NUMBER_OPTION, TODAY_OPTION,
            OPTION("slot", "1|2", "of the virtual reader"),
            OPTION("t0", NULL, "speak T=0, not T=1"),
            OPTION("past-end", "6700|6Cxx|6B00|6282", "its answer to a read past the end"),
            OPTION("pull-at", "N", "withdraw it at this APDU"),
            OPTION("mute", NULL, "give no proper answer to reset"),
            OPTION("bank-card", NULL, "have no tachograph application"), ROOTS_OPTION,
            OUTPUT_OPTION("FILE", "write its download instead of serving it"), END_OF_OPTIONS},
    .example = "tacho sim card --roots roots &\n  sleep 1\n  tacho download card --trust roots",
    .run = run,
};
