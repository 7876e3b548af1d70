/* Reading the selected file to its end, as a state machine over READ BINARY (TCS_42, TCS_52). */
#ifndef CARD_FILE_READING_H
#define CARD_FILE_READING_H

#include "card/apdu.h"

/* What is learnt of a card and its reader stays from one file to the next. */
typedef struct file_reading {
    bool t0;
    size_t longest;    /* that any command asks for */
    size_t chunk;      /* the most that this card is asked for */
    size_t sure_chunk; /* the same, but for what is only being tried */
    /* The file has between `least` and `most` bytes. */
    size_t least;
    size_t most;
    size_t asked;
    unsigned odd_form;
    uint16_t last_refusal;
    bool may_be_corrupt;
    uint8_t short_id; /* selects the file with the first read, or 0 */
    byte_buffer contents;
} file_reading;

typedef enum read_result {
    READ_GOES_ON,
    READ_COMPLETE,
    READ_FAILED /* the exchange's status says why */
} read_result;

static inline file_reading file_reading_new(bool t0, size_t longest)
{
    return (file_reading){.t0 = t0, .longest = longest, .chunk = longest, .sure_chunk = longest};
}

/* Each of these leaves the next command in `exchange`. A size of 0 is that of a generation 2
 * certificate file, which must be probed. */
void file_reading_begin(file_reading *read, size_t size, uint8_t short_id, apdu_exchange *exchange);
read_result file_reading_take(file_reading *read, apdu_exchange *exchange);

#endif
