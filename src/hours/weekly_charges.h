/* When infringements of the weekly rest are charged. One is certain once the best reading has it
 * even if the driver rested for good from then on. Readings that do without it are then dropped, so
 * that later weeks do not move what has been shown. */
#ifndef HOURS_WEEKLY_CHARGES_H
#define HOURS_WEEKLY_CHARGES_H

#include "hours/weekly_reading.h"

typedef struct weekly_charge {
    const weekly_fact *fact;
    tacho_time moment;
} weekly_charge;

typedef LIST_OF(weekly_charge) charge_list;

/* Charges what becomes certain between one rest of 9 h, which the readings have taken, and the
 * next. They are sorted by cost, and stay so. */
void charges_find(analysis *state, charge_list *charges, reading_list *readings, tacho_span duty);
/* Reports the facts of the reading that has won, each at the moment of its charge. */
void charges_report(analysis *state, charge_list *charges, const weekly_reading *best);

#endif
