/* A unit's download against the least time that Appendix 7 allows. The least is worked out from
 * the regulation's numbers, and shares none with the master or the simulator. */
#include <stdatomic.h>

#include "base/calendar.h"
#include "base/threads.h"
#include "bench/bench.h"
#include "sim/wiring.h"

/* The lower limits of DDP_019, in seconds. That of P1 is 0. */
#define P2 0.020
#define P3 0.010
#define P4 0.005
#define BITS_PER_BYTE 11.0
#define FIRST_BAUD 9600.0
#define TOP_BAUD 115200.0

enum {
    FRAMING = 5, /* the header and the checksum */
    FULL_DATA_FIELD = 255,
    PART_HEADER = 4, /* SID, TREP and the counter */
    ACKNOWLEDGEMENT = FRAMING + 4,
    DAYS = 14
};

static double request_time(size_t frame, double baud)
{
    return (double)frame * BITS_PER_BYTE / baud + (double)(frame - 1) * P4;
}

static double exchange_time(size_t request_frame, size_t response_frame, double baud)
{
    return request_time(request_frame, baud) + P2 + (double)response_frame * BITS_PER_BYTE / baud +
           P3;
}

/* The last sub-message is never full (DDP_004), and need not be acknowledged (DDP_017). */
static double transfer_time(const tacho_block *transfer)
{
    size_t request = FRAMING + (transfer->day == TACHO_NO_TIME ? 2 : 6);
    if (transfer->size < FULL_DATA_FIELD) {
        return exchange_time(request, FRAMING + transfer->size, TOP_BAUD);
    }
    double time = 0;
    size_t left = transfer->size - 2;
    for (; left >= FULL_DATA_FIELD - PART_HEADER; left -= FULL_DATA_FIELD - PART_HEADER) {
        time += exchange_time(request, FRAMING + FULL_DATA_FIELD, TOP_BAUD);
        request = ACKNOWLEDGEMENT;
    }
    return time + exchange_time(request, FRAMING + PART_HEADER + left, TOP_BAUD);
}

/* The frames' sizes are those of the table in 2.2.2. */
static double least_time(const tacho_file *file)
{
    double time = exchange_time(5, 8, FIRST_BAUD) +   /* start communication */
                  exchange_time(7, 7, FIRST_BAUD) +   /* start diagnostic session */
                  exchange_time(9, 7, FIRST_BAUD) +   /* verify baud rate */
                  request_time(8, FIRST_BAUD) + P3 +  /* transition, which has no response */
                  exchange_time(15, 8, TOP_BAUD) +    /* request upload */
                  exchange_time(6, 6, TOP_BAUD) +     /* transfer exit */
                  exchange_time(6, 6, TOP_BAUD) - P3; /* stop communication */
    for (size_t i = 0; i < tacho_file_block_count(file); i++) {
        time += transfer_time(tacho_file_block(file, i));
    }
    return time;
}

static double download_over(serial_link *link, const tacho_file *file, bool fast)
{
    download_job job;
    tacho_download_result result;
    tacho_error error;
    begin_download(&job,
                   (tacho_download_options){.fast = fast, .from = BENCH_NOW - (DAYS - 1) * DAY},
                   &result);
    microseconds began = link->calls->now(link);
    require_ok(download_unit_over(&job, link, &error), &error);
    microseconds taken = link->calls->now(link) - began;
    end_download(&job, file);
    serial_close(link);
    return (double)taken / 1e6;
}

static void end_unit(sim_unit *unit)
{
    if (unit->timing_faults > 0) {
        give_up("%zu requests broke the timing table, the last by %s", unit->timing_faults,
                unit->last_timing_fault);
    }
    sim_unit_free(unit);
}

static double time_on_virtual_clock(const tacho_file *file, bool fast)
{
    sim_unit unit;
    virtual_line line;
    sim_unit_init(&unit, file, &(sim_unit_options){.timing = TIMING_EXACT, .accepts_bursts = fast});
    double taken = download_over(virtual_line_open(&line, &unit), file, fast);
    end_unit(&unit);
    return taken;
}

typedef struct served_unit {
    sim_unit unit;
    pseudo_terminal terminal;
    atomic_bool done;
} served_unit;

static bool goes_on(void *context)
{
    return !atomic_load(&((served_unit *)context)->done);
}

static void *serve(void *context)
{
    served_unit *served = context;
    serve_unit(&served->unit, &served->terminal, goes_on, served);
    return NULL;
}

static double time_over_terminal(const tacho_file *file, bool fast)
{
    served_unit served = {.done = false};
    sim_unit_init(&served.unit, file,
                  &(sim_unit_options){.timing = TIMING_TOLERANT, .accepts_bursts = fast});
    tacho_error error;
    serial_link *link = NULL;
    thread_handle thread;
    require_ok(pseudo_terminal_create(&served.terminal, NULL, &error), &error);
    require_ok(serial_open(served.terminal.device.text, &link, &error), &error);
    if (!thread_start(&thread, serve, &served)) {
        give_up("cannot start the simulated unit's thread");
    }
    double taken = download_over(link, file, fast);
    atomic_store(&served.done, true);
    thread_join(thread);
    pseudo_terminal_destroy(&served.terminal);
    end_unit(&served.unit);
    return taken;
}

static void compare(const char *line, double (*time_of)(const tacho_file *file, bool fast))
{
    story told = story_usual(1, TACHO_GENERATION_2_2, BENCH_NOW);
    told.unit_days = DAYS;
    tacho_file *file = invent_file(&told, TACHO_VEHICLE_UNIT);
    print_heading("A Gen2 v2 unit of %zu bytes %s; a broken timing rule ends the run",
                  file->bytes.size, line);
    double regular = time_of(file, false);
    print_figure((figure){"download / the timing table's least", "s", 2, regular, least_time(file),
                          .most_ratio = 1.03});
    print_figure((figure){"--fast / the download above", "s", 2, time_of(file, true), regular,
                          .least_speedup = 1.6});
    tacho_file_free(file);
}

void bench_unit(void)
{
    compare("on a virtual clock", time_on_virtual_clock);
}

void bench_terminal(void)
{
    compare("over a pseudo-terminal", time_over_terminal);
}
