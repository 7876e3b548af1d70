#include "sim/card_storage.h"

static const card_file sensor_installation_data = {.id = EF_SENSOR_INSTALLATION};
static const card_file directory = {.id = 0x2F00};

bool sim_is_download_file(const card_file *file)
{
    return file->id == EF_DRIVER_DOWNLOAD || file->id == EF_WORKSHOP_DOWNLOAD;
}

const file_block *sim_card_block(const sim_card *card, const card_file *file)
{
    return file_card_block(card->file, file->id, card->application);
}

tacho_bytes sim_card_contents(const sim_card *card)
{
    /* TCS_145 */
    static const uint8_t applications[] = {0x61, 0x08, 0x4F, 0x06, 0xFF, 0x54, 0x41,
                                           0x43, 0x48, 0x4F, 0x61, 0x08, 0x4F, 0x06,
                                           0xFF, 0x53, 0x4D, 0x52, 0x44, 0x54};
    if (card->selected == &directory) {
        return BYTES_OF(applications);
    }
    if (sim_is_download_file(card->selected)) {
        return (tacho_bytes){card->download_file[card->application > TACHO_GENERATION_1],
                             card->selected->id == EF_DRIVER_DOWNLOAD ? 4 : 2};
    }
    const file_block *block = sim_card_block(card, card->selected);
    return block == NULL ? NO_BYTES : block->contents;
}

static bool has_file(const sim_card *card, const card_file *file)
{
    bool in_place =
        (file->role == CARD_FILE_COMMON) == (card->application == TACHO_GENERATION_NONE);
    return in_place && card_file_belongs(file, card->file->kind, card->application) &&
           (sim_is_download_file(file) || sim_card_block(card, file) != NULL);
}

uint16_t sim_card_select(sim_card *card, unsigned id, unsigned short_id)
{
    if (id == EF_SENSOR_INSTALLATION && card->file->kind == TACHO_WORKSHOP_CARD) {
        card->selected = &sensor_installation_data;
        return 0x9000;
    }
    if (id == directory.id && card->application == TACHO_GENERATION_NONE &&
        card->file->generation > TACHO_GENERATION_1) {
        card->selected = &directory;
        return 0x9000;
    }
    for (size_t i = 0; i < card_file_count && !card->options.is_bank_card; i++) {
        const card_file *file = &card_files[i];
        if ((short_id == 0 ? file->id == id : file->short_id == short_id) && has_file(card, file)) {
            if (file->id == card->options.absent_file) {
                return card->options.absence == 0 ? 0x6A82 : card->options.absence;
            }
            card->selected = file;
            return 0x9000;
        }
    }
    return 0x6A82;
}

uint16_t sim_card_check_readable(sim_card *card)
{
    if (card->selected == NULL) {
        return 0x6986;
    }
    card->forbidden_reads += card->selected == &sensor_installation_data;
    bool guarded = card->options.guards_identification && card->selected->id == EF_IDENTIFICATION &&
                   card->application == TACHO_GENERATION_1;
    if (card->selected == &sensor_installation_data || guarded) {
        return 0x6982;
    }
    return card->selected->id == card->options.corrupted_file ? 0x6400 : 0x9000;
}
