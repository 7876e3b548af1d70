/* The three check values of Appendix A 4.4.5, and the VIN's check digit. */
#ifndef ELD_CHECK_VALUES_H
#define ELD_CHECK_VALUES_H

#include "eld/layout.h"

/* Table 3. */
static inline unsigned eld_weight_of(uint8_t character)
{
    bool counts = (uint8_t)(character - '0') < 10 || (uint8_t)((character | 0x20) - 'a') < 26;
    return counts ? character - (unsigned)'0' : 0;
}

unsigned eld_weight(tacho_bytes text);
/* Of the row's own fields; the power unit number and the username count too. */
bool eld_counts_in_event_check(eld_field field);

uint8_t eld_event_check(unsigned weight);
/* The low byte of the weight that gives this event check. */
uint8_t eld_event_weight(uint8_t check);
uint8_t eld_line_check(unsigned weight);
uint16_t eld_file_check(unsigned sum_of_line_checks);

/* What the ninth character must be; 0 unless the text is 17 characters that a VIN may have. */
char vin_check_digit(tacho_bytes vin);

#endif
