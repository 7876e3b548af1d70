/* The APDUs of a card's download against the fewest that its files' sizes allow. */
#include "base/calendar.h"
#include "bench/bench.h"
#include "sim/retouch.h"
#include "sim/wiring.h"

enum {
    /* Annex IB allows 255 bytes (TCS_306); with its status, this much fits one block of T=1. */
    LONGEST_READ = 252,
    /* Beyond this offset only the odd READ BINARY reaches, which wraps its data in three bytes. */
    EVEN_REACH = 0x8000,
    LONGEST_ODD_READ = LONGEST_READ - 3,
    APPLICATIONS = 2,
    /* UPDATE BINARY by short identifier; then SELECT twice and UPDATE BINARY in generation 1. */
    MARKING = 4
};

static size_t reads_for(size_t size)
{
    size_t even = LEAST(size, EVEN_REACH);
    return (even + LONGEST_READ - 1) / LONGEST_READ +
           (size - even + LONGEST_ODD_READ - 1) / LONGEST_ODD_READ;
}

/* For a reader that knew every size beforehand. A signed file takes SELECT, PERFORM HASH OF FILE
 * and COMPUTE DIGITAL SIGNATURE (DDP_038). Any other takes SELECT, unless it is of generation 2 and
 * so has a short identifier. */
static size_t fewest_apdus(const tacho_file *file)
{
    size_t count = APPLICATIONS + MARKING;
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        count += reads_for(block->contents.size);
        count += block->has_signature ? 3 : block->about.generation > TACHO_GENERATION_1 ? 0 : 1;
    }
    return count;
}

static size_t apdus_sent(const tacho_file *file, bool t0)
{
    sim_card card;
    direct_card direct;
    download_job job;
    tacho_download_result result;
    tacho_error error;
    bool is_foreign = false;
    sim_card_init(&card, file, &(sim_card_options){.t0 = t0});
    begin_download(&job, (tacho_download_options){0}, &result);
    require_ok(download_card_over(&job, direct_card_open(&direct, &card), &is_foreign, &error),
               &error);
    end_download(&job, file);
    if (!result.files[0].marked) {
        give_up("the card was not marked as downloaded");
    }
    size_t sent = card.apdus;
    sim_card_free(&card);
    return sent;
}

void bench_card(void)
{
    story told = story_usual(1, TACHO_GENERATION_2_2, BENCH_NOW);
    tacho_file *undated = invent_file(&told, TACHO_DRIVER_CARD);
    byte_buffer bytes = {0};
    tacho_file *file = NULL;
    tacho_error error;
    retouch_download_date(undated, BENCH_NOW - 4 * WEEK, &bytes);
    require_ok(file_adopt(&bytes, "the invented card", 0, &file, &error), &error);
    tacho_file_free(undated);
    double fewest = (double)fewest_apdus(file);
    print_heading("A Gen2 v2 driver card of %zu bytes, read and marked", file->bytes.size);
    print_figure((figure){"APDUs with T=1 / the fewest", "", 0, (double)apdus_sent(file, false),
                          fewest, .most_ratio = 1.05});
    print_figure((figure){"APDUs with T=0 / the fewest", "", 0, (double)apdus_sent(file, true),
                          fewest, .most_ratio = 1.05});
    tacho_file_free(file);
}
