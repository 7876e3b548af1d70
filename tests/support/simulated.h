/* Downloads from the simulators within the test's own process, the unit's on a virtual clock. */
#ifndef SUPPORT_SIMULATED_H
#define SUPPORT_SIMULATED_H

#include "download/job.h"
#include "sim/peripheral.h"
#include "sim/wiring.h"
#include "support/support.h"

typedef struct download_outcome {
    tacho_status status;
    tacho_error error;
    tacho_download_result result;
    char notes[4096];
    /* Cancels the download once it has this many bytes; 0 never. */
    uint64_t cancel_at;
    card_manner card_manner; /* for download_direct to ask in */
    tacho_progress last_progress;
} download_outcome;

typedef struct unit_rig {
    sim_unit unit;
    virtual_line line;
    /* In its place, if the unit is wireless */
    sim_peripheral peripheral;
    virtual_radio radio;
    download_outcome outcome;
} unit_rig;

/* The rig is freed when the test ends. */
unit_rig *rig_new(const tacho_file *file, sim_unit_options options);
void rig_init(unit_rig *rig, const tacho_file *file, sim_unit_options options);
void rig_free(unit_rig *rig);

/* Unless the options say otherwise, these trust the test roots and write to "out" in the scratch
 * folder. */
const download_outcome *rig_download(unit_rig *rig, tacho_download_options options);
const download_outcome *rig_download_card(unit_rig *rig, tacho_download_options options);
void download_direct(sim_card *card, tacho_download_options options, download_outcome *outcome);

/* The one whole file that the download stored. */
tacho_bytes stored_bytes(const download_outcome *outcome);

/* Each file that a download takes from the card is in the copy with the same bytes and signature,
 * and nothing else is. */
void assert_same_card(const tacho_file *original, tacho_bytes copy);
/* The same for transfers, in order. The copy may begin with the interface version. */
void assert_same_unit(const tacho_file *original, tacho_bytes copy);

#endif
