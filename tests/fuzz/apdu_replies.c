/* A simulated card answers, but for the replies that the input replaces: each is the number of
 * APDUs to let pass, a length, and that many bytes. The input also goes to the card as commands. */
#include "card/session.h"
#include "fuzz/fuzz.h"
#include "sim/card.h"
#include "sim/story_records.h"

static const tacho_file *invented_card(size_t which)
{
    static tacho_file *files[4];
    if (files[which] == NULL) {
        byte_buffer bytes = {0};
        story told =
            story_usual(1, which == 0 ? TACHO_GENERATION_2_1 : TACHO_GENERATION_2_2, 1790000000);
        invent_card(&told, (tacho_kind)(TACHO_DRIVER_CARD + which), &bytes);
        file_adopt(&bytes, "", 0, &files[which], NULL);
    }
    return files[which];
}

static void run_operation(card_session *session, sim_card *card, byte_cursor *input)
{
    byte_buffer response = {0};
    size_t to_pass = cursor_u8(input);
    for (size_t apdus = 0; card_session_command(session).size > 0; apdus++) {
        response.size = 0;
        sim_card_answer(card, card_session_command(session), &response);
        tacho_bytes reply = buffer_bytes(&response);
        if (to_pass-- == 0 && !input->overrun) {
            reply = cursor_take(input, cursor_u8(input));
            to_pass = cursor_u8(input);
            sim_card other = {.file = card->file,
                              .options = card->options,
                              .application = card->application,
                              .selected = card->selected};
            sim_card_answer(&other, reply, &response);
            sim_card_free(&other);
            apdu_explain_command(reply, &response);
            apdu_explain_response(reply, &response);
        }
        card_session_take(session, reply);
        if (apdus > 1000000) {
            abort();
        }
    }
    buffer_free(&response);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    byte_cursor input = cursor_over((tacho_bytes){data, size});
    uint8_t mode = cursor_u8(&input);
    sim_card card;
    sim_card_init(
        &card, invented_card(mode & 3),
        &(sim_card_options){.t0 = (mode & 4) != 0,
                            .past_end = (read_past_end)((mode >> 3 & 7) % (PAST_END_6F00 + 1))});
    card_session session;
    card_session_init(&session, card.options.t0, (card_manner){.reads_256 = mode >> 7 != 0});
    card_session_download(&session);
    run_operation(&session, &card, &input);
    size_t again = session.item_count == 0 ? 0 : mode % session.item_count;
    if (session.outcome == CARD_DONE && session.items[again].generation != TACHO_GENERATION_NONE &&
        session.items[again].refusal == SW_OK) {
        card_session_read_again(&session, again);
        run_operation(&session, &card, &input);
        card_session_mark(&session, 1);
        run_operation(&session, &card, &input);
    }
    byte_buffer file = {0};
    card_session_write(&session, &file);
    buffer_free(&file);
    card_session_free(&session);
    sim_card_free(&card);
    return 0;
}
