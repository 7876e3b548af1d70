/* A simulated tachograph card, written from the card's side of Appendix 2. It serves the files and
 * signatures of a download, and is strict about order, offsets and lengths. */
#ifndef SIM_CARD_H
#define SIM_CARD_H

#include "ddd/file.h"

/* The ways in which real cards answer a read past the end. */
typedef enum read_past_end {
    PAST_END_6700,
    PAST_END_6CXX, /* the bytes that are left; 6C00 at the very end */
    PAST_END_6B00,
    PAST_END_6282, /* with the bytes that are left */
    PAST_END_6A86,
    PAST_END_6F00
} read_past_end;

typedef struct sim_card_options {
    bool t0;
    read_past_end past_end;
    size_t largest_read;        /* 0: 255, as in TCS_306 of Annex IB */
    uint16_t too_long;          /* its status for a longer one; 0: 6700, or 6Cxx as past the end */
    bool gives_responses_whole; /* GET RESPONSE must ask for all that is waiting */
    /* Its status when the generation 2 application is selected, after which it is in none. 0: it
     * opens the application if it has it. */
    uint16_t second_refusal;
    unsigned absent_file;
    uint16_t absence; /* its status when that is selected; 0: 6A82 */
    bool without_short_ids;
    bool is_bank_card;
    bool is_mute;               /* its answer to reset is no ATR */
    bool guards_identification; /* as a company card's first application may */
    size_t pulled_at;           /* the APDU, from 1, that gets no answer; 0 never */
    unsigned damaged_file;      /* its first `damaged_reads` readings have a wrong bit */
    unsigned damaged_reads;
    unsigned corrupted_file; /* reads of it are refused with 6400 */
    unsigned worn_file;      /* its hash is refused with 6581, and its data come with 6281 */
    bool has_corrupted_key;  /* signing is refused with 6581 */
} sim_card_options;

typedef struct sim_card {
    const tacho_file *file;
    sim_card_options options;
    tacho_generation application;
    const card_file *selected;
    const file_block *hashed;
    byte_buffer waiting; /* for GET RESPONSE */
    /* Card_Download in each application, and how often it was written. */
    uint8_t download_file[2][4];
    unsigned markings[2];
    size_t apdus;
    size_t longest_asked;
    size_t forbidden_reads; /* of Sensor_Installation_Data */
} sim_card;

/* Borrows the file. */
void sim_card_init(sim_card *card, const tacho_file *file, const sim_card_options *options);
void sim_card_free(sim_card *card);
void sim_card_reset(sim_card *card);
tacho_bytes sim_card_atr(const sim_card *card);
/* False if the card is pulled out instead. */
bool sim_card_answer(sim_card *card, tacho_bytes command, byte_buffer *response);

#endif
