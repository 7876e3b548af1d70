/* Reads a capture, explains it, and runs a download's first steps from it. */
#include "download/replay.h"
#include "download/unit_line.h"
#include "fuzz/fuzz.h"

static void replay_unit(const capture *trace)
{
    serial_link *link = NULL;
    if (serial_replay(trace, &link, NULL) != TACHO_OK) {
        return;
    }
    download_job job = {.options = {.trust = fuzz_trust()}};
    unit_line line;
    byte_buffer transfer = {0};
    tacho_status status = unit_line_open(&line, &job, link, NULL);
    for (transfer_kind kind = TRANSFER_VERSION; status == TACHO_OK && kind <= TRANSFER_OVERVIEW;
         kind++) {
        status = unit_line_fetch(&line, kind, 0, &transfer, NULL);
    }
    buffer_free(&transfer);
    unit_line_close(&line);
    serial_close(link);
}

static void replay_card(const capture *trace)
{
    card_link *link = NULL;
    byte_buffer response = {0};
    tacho_status status = card_replay(trace, &link, NULL);
    status = status == TACHO_OK ? link->calls->reset(link, &response, NULL) : status;
    card_session session;
    download_job job = {.replay = *trace};
    follow_card_capture(&job);
    card_session_init(&session, status == TACHO_OK && link->t0, job.card_manner);
    card_session_download(&session);
    while (status == TACHO_OK && card_session_command(&session).size > 0) {
        response.size = 0;
        status = link->calls->transmit(link, card_session_command(&session), &response, NULL);
        card_session_take(&session, buffer_bytes(&response));
    }
    card_session_free(&session);
    buffer_free(&response);
    card_close(link);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    capture trace;
    if (capture_parse("input", (tacho_bytes){data, size}, &trace, NULL) == TACHO_OK) {
        byte_buffer text = {0};
        capture_explain(&trace, true, &text);
        buffer_free(&text);
        (trace.of_card ? replay_card : replay_unit)(&trace);
    }
    capture_free(&trace);
    return 0;
}
