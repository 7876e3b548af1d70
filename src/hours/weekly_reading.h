/* One way of reading a driver's rests under Article 8(6), (6a), (6b), (7) and (9): which are the
 * weekly ones, the weeks that they count in, and what compensates each reduction. */
#ifndef HOURS_WEEKLY_READING_H
#define HOURS_WEEKLY_READING_H

#include "hours/analysis.h"

enum {
    REGULAR_WEEKLY_REST = HOURS(45),
    REDUCED_WEEKLY_REST = HOURS(24),
    LONGEST_WORKING_WEEK = HOURS(6 * 24),
    LONGEST_POSTPONEMENT = HOURS(12 * 24),
    MOST_DEBTS = 6,
    /* Three weeks back for the international derogation, this one, and the next. */
    THIS_WEEK = 3,
    KEPT_WEEKS = 5
};

typedef enum weekly_fact_kind {
    FACT_LATE,
    FACT_SHORT,
    FACT_TOO_FEW,
    FACT_UNCOMPENSATED,
    FACT_POSTPONEMENT /* no infringement */
} weekly_fact_kind;

/* Readings share the facts of their common past. Sentences are written only for the best. */
typedef struct weekly_fact {
    weekly_fact_kind kind;
    tacho_infringement found;
    const struct weekly_fact *earlier;
} weekly_fact;

typedef struct weekly_debt {
    const rest_block *reduced;
    tacho_time deadline;
    int minutes;
    int most_spared;       /* by any one rest so far */
    bool before_next_rest; /* one of two in a row, under the international derogation */
} weekly_debt;

typedef struct week_rests {
    uint8_t all;
    uint8_t regular;
} week_rests;

typedef struct weekly_reading {
    int64_t cost;
    int64_t cost_to_come; /* its next rest is late already */
    const weekly_fact *facts;
    const rest_block *last_rest;
    bool last_was_regular;
    bool has_passed_over; /* a rest of 24 h since then */
    int last_rest_week;
    int week; /* that of weeks[THIS_WEEK] */
    week_rests weeks[KEPT_WEEKS];
    int longest[KEPT_WEEKS]; /* of the rests that count in each */
    int excused_until;       /* pairs ending by this week were charged as late, or were postponed */
    weekly_debt debts[MOST_DEBTS];
    size_t debt_count;
} weekly_reading;

typedef LIST_OF(weekly_reading) reading_list;

/* How a rest is counted: as none, one or two weekly rests. */
typedef struct rest_claim {
    size_t count;
    struct {
        int week;
        bool regular;
    } parts[2];
    unsigned debts_paid; /* a bit for each */
    bool after_postponement;
} rest_claim;

/* One infringement outweighs any likely number of the grade below. Less than a minor one only
 * settles ties. */
#define SEVERITY_COST(severity) ((int64_t)1 << (12 + 8 * (severity)))
/* For a reading that is to be taken only when there is no other. */
#define LAST_RESORT_COST SEVERITY_COST(TACHO_MOST_SERIOUS)

/* Negative if the first has the lighter infringements or, where they weigh the same, the later. */
int reading_compare(const weekly_reading *first, const weekly_reading *second);
/* Closes the weeks and deadlines that lie before a rest. */
void reading_advance(analysis *state, weekly_reading *reading, const rest_block *rest);
/* False if the rest is not long enough for the claim. */
bool reading_take(analysis *state, weekly_reading *reading, const rest_block *rest,
                  const rest_claim *claim);
/* A rest that holds a whole week, or reaches beyond the data, serves every purpose. */
void reading_take_long_rest(analysis *state, weekly_reading *reading, const rest_block *rest);

#endif
