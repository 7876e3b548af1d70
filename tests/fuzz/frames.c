/* The master against any answers, and the simulated unit against any requests. The input is a run
 * of pieces: a mode, a length, and that many bytes, which an even mode wraps in a sound frame. */
#include "fuzz/fuzz.h"
#include "kwp/explain.h"
#include "kwp/master.h"
#include "sim/story_records.h"
#include "sim/unit.h"

static kwp_frame take_piece(byte_cursor *input, uint8_t target, uint8_t *mode)
{
    *mode = cursor_u8(input);
    size_t length = cursor_u8(input);
    kwp_frame frame = {
        {0x80, target, target ^ (KWP_IDE_ADDRESS ^ KWP_UNIT_ADDRESS), (uint8_t)length},
        *mode % 2 == 0 ? 4 : 0};
    for (size_t i = 0; i < length; i++) {
        frame.bytes[frame.size++] = i < (size_t)(*mode >> 3) ? cursor_u8(input) : 0;
    }
    frame.bytes[frame.size] = kwp_checksum(kwp_frame_bytes(&frame));
    frame.size += *mode % 2 == 0;
    return frame;
}

static void run_operation(kwp_master *master, byte_cursor *input, microseconds *now)
{
    for (size_t steps = 0; steps < 1000000; steps++) {
        kwp_action action = kwp_master_step(master, *now);
        if (action.kind == KWP_FINISHED) {
            return;
        }
        if (action.kind == KWP_WAIT && master->exchange.phase == KWP_AWAITING && !input->overrun) {
            uint8_t mode = 0;
            kwp_frame frame = take_piece(input, KWP_IDE_ADDRESS, &mode);
            *now = (mode & 6) == 2 ? action.until : *now + MILLISECONDS(20);
            if (mode == 0xFC) {
                kwp_master_abort(master, *now);
            }
            kwp_master_receive(master, kwp_frame_bytes(&frame), *now);
        } else if (action.kind == KWP_WAIT) {
            *now = action.until;
        }
    }
    abort();
}

static void fuzz_master(tacho_bytes bytes)
{
    byte_cursor input = cursor_over(bytes);
    microseconds now = 0;
    kwp_master master;
    kwp_master_init(&master, bytes.size % 2 == 0 ? 9600 : 0, true);
    (bytes.size % 3 == 0 ? kwp_master_recover : kwp_master_open)(&master);
    run_operation(&master, &input, &now);
    for (transfer_kind kind = TRANSFER_VERSION; kind <= TRANSFER_CARD; kind++) {
        kwp_master_transfer(&master, kind, 1);
        run_operation(&master, &input, &now);
    }
    kwp_master_close(&master);
    run_operation(&master, &input, &now);
    kwp_master_free(&master);
}

static void fuzz_unit(tacho_bytes bytes)
{
    static tacho_file *file;
    if (file == NULL) {
        byte_buffer invented = {0};
        story told = story_usual(1, TACHO_GENERATION_2_2, 1790000000);
        told.speed_minutes = 20;
        invent_unit(&told, &invented);
        file_adopt(&invented, "", 0, &file, NULL);
    }
    sim_unit unit;
    sim_unit_init(&unit, file,
                  &(sim_unit_options){.timing = TIMING_UNPACED, .cards = {file->bytes}});
    byte_buffer out = {0};
    bool in_parts = false;
    for (byte_cursor input = cursor_over(bytes); !input.overrun;) {
        uint8_t mode = 0;
        kwp_frame frame = take_piece(&input, KWP_UNIT_ADDRESS, &mode);
        for (size_t i = 0; i < frame.size; i++) {
            sim_unit_receive(&unit, frame.bytes[i], unit.baud, 0);
        }
        sim_unit_send(&unit, 0, unit.baud, &out);
        kwp_explain(bytes_from(kwp_frame_bytes(&frame), 4), &in_parts, &out);
        out.size = 0;
    }
    buffer_free(&out);
    sim_unit_free(&unit);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_master((tacho_bytes){data, size});
    fuzz_unit((tacho_bytes){data, size});
    return 0;
}
