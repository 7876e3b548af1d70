#include "support/simulated.h"

#include <stdlib.h>

void rig_init(unit_rig *rig, const tacho_file *file, sim_unit_options options)
{
    sim_unit_init(&rig->unit, file, &options);
    virtual_line_open(&rig->line, &rig->unit);
    sim_peripheral_init(&rig->peripheral, &rig->unit);
    virtual_radio_open(&rig->radio, &rig->peripheral);
    rig->outcome = (download_outcome){.status = TACHO_OK};
}

void rig_free(unit_rig *rig)
{
    serial_close(&rig->line.link);
    sim_unit_free(&rig->unit);
}

static void release_rig(void *rig)
{
    rig_free(rig);
    free(rig);
}

unit_rig *rig_new(const tacho_file *file, sim_unit_options options)
{
    unit_rig *rig = malloc(sizeof *rig);
    rig_init(rig, file, options);
    free_at_exit(release_rig, rig);
    return rig;
}

static void take_note(const char *text, void *context)
{
    download_outcome *outcome = context;
    size_t used = strlen(outcome->notes);
    snprintf(outcome->notes + used, sizeof outcome->notes - used, "%s\n", text);
}

static bool take_progress(const tacho_progress *progress, void *context)
{
    download_outcome *outcome = context;
    outcome->last_progress = *progress;
    return outcome->cancel_at == 0 || progress->bytes < outcome->cancel_at;
}

static void begin(download_job *job, tacho_download_options options, bool of_card,
                  download_outcome *outcome)
{
    static const char *folder;
    folder = folder == NULL ? scratch("out/") : folder;
    options.output = options.output == NULL ? folder : options.output;
    options.trust = options.trust == NULL ? test_trust() : options.trust;
    options.note = take_note;
    options.progress = options.progress == NULL ? take_progress : options.progress;
    options.context = outcome;
    if (job_begin(job, &options, &outcome->result, &outcome->error) != TACHO_OK ||
        (options.bluetooth == NULL &&
         job_begin_capture(job, of_card, of_card ? "a simulated card" : "a simulated unit",
                           &outcome->error) != TACHO_OK)) {
        cr_assert_fail("%s", outcome->error.message);
    }
}

static const download_outcome *over_line(unit_rig *rig, tacho_download_options options,
                                         serial_download *download)
{
    download_job job;
    serial_recorder recorder;
    options.bluetooth = rig->unit.options.is_wireless ? "" : NULL;
    begin(&job, options, false, &rig->outcome);
    serial_link *link =
        job.capturing ? serial_record(&recorder, &rig->line.link, &job.writer) : &rig->line.link;
    rig->outcome.status =
        options.bluetooth == NULL
            ? download(&job, link, &rig->outcome.error)
            : download_over_radio(&job, &rig->radio.link, download, &rig->outcome.error);
    job_end(&job);
    return &rig->outcome;
}

const download_outcome *rig_download(unit_rig *rig, tacho_download_options options)
{
    return over_line(rig, options, download_unit_over);
}

const download_outcome *rig_download_card(unit_rig *rig, tacho_download_options options)
{
    return over_line(rig, options, download_card_through_unit);
}

void download_direct(sim_card *card, tacho_download_options options, download_outcome *outcome)
{
    download_job job;
    direct_card direct;
    card_recorder recorder;
    bool is_foreign = false;
    begin(&job, options, true, outcome);
    job.card_manner = outcome->card_manner;
    card_link *link = direct_card_open(&direct, card);
    outcome->status =
        download_card_over(&job, job.capturing ? card_record(&recorder, link, &job.writer) : link,
                           &is_foreign, &outcome->error);
    job_end(&job);
    sim_card_free(card);
}

tacho_bytes stored_bytes(const download_outcome *outcome)
{
    cr_assert_eq(outcome->status, TACHO_OK, "%s", outcome->error.message);
    cr_assert_eq(outcome->result.file_count, 1);
    cr_assert_not(outcome->result.files[0].partial);
    return contents_of(outcome->result.files[0].path);
}

void assert_same_card(const tacho_file *original, tacho_bytes copy)
{
    const tacho_file *downloaded = parsed(copy, 0);
    size_t expected = 0;
    for (size_t i = 0; i < original->blocks.count; i++) {
        const file_block *block = &original->blocks.items[i];
        /* Card_Download is taken only with its signature, and once. */
        if (block->about.id != EF_DRIVER_DOWNLOAD ||
            (block->has_signature && !block->about.superseded)) {
            const file_block *other =
                file_card_block(downloaded, block->about.id, block->about.generation);
            cr_assert(bytes_equal(whole_block(original, block), whole_block(downloaded, other)),
                      "%s differs", block_title(original, block).text);
            expected += whole_block(original, block).size;
        }
    }
    cr_assert_eq(copy.size, expected);
}

void assert_same_unit(const tacho_file *original, tacho_bytes copy)
{
    bool adds_version =
        original->generation == TACHO_GENERATION_2_2 && original->blocks.items[0].about.id != 0;
    cr_assert(bytes_equal(copy, adds_version ? joined(hex("76 00 01 01"), original->bytes)
                                             : original->bytes));
}
