/* Detailed speed that no vehicle can have had, or that the activities deny. */
#include "audit/checks.h"
#include "text/local_forms.h"

enum {
    IMPOSSIBLE_KMH = 200,
    /* Within a second. These are 0.7 g and 1.4 g, beyond any lorry's engine and brakes. */
    IMPOSSIBLE_GAIN = 25,
    IMPOSSIBLE_LOSS = 50,
    /* In a day. Fewer are a glitch. */
    TELLING_SECONDS = 5,
    ROAD_SPEED = 20,
    TELLING_MINUTES = 5
};

/* What one day has shown. */
typedef struct tally {
    tacho_span span;
    int count;
    int before; /* the first impossible step */
    int after;
} tally;

static void count_in(tally *day, tacho_time time, tacho_time length)
{
    day->span = (tacho_span){day->count++ == 0 ? time : day->span.start, time + length};
}

static bool is_impossible(int before, int after)
{
    if (after == UNKNOWN_SPEED) {
        return false;
    }
    return after > IMPOSSIBLE_KMH ||
           (before != UNKNOWN_SPEED &&
            (after - before > IMPOSSIBLE_GAIN || before - after > IMPOSSIBLE_LOSS));
}

static bool is_standing(const tacho_period *period)
{
    return is_known_time(period) && period->activity != TACHO_DRIVING;
}

/* Each block alone, since one need not continue the last to the second. */
static void examine_block(const subject_audit *audit, const timeline_entry *block,
                          tally *impossible, tally *undriven)
{
    size_t on_the_road = 0;
    int before = UNKNOWN_SPEED;
    for (size_t second = 0; second < block->speeds.size; second++) {
        int speed = block->speeds.data[second];
        if (is_impossible(before, speed)) {
            impossible->before = impossible->count == 0 ? before : impossible->before;
            impossible->after = impossible->count == 0 ? speed : impossible->after;
            count_in(impossible, block->start + (tacho_time)second, 1);
        }
        on_the_road += speed >= ROAD_SPEED && speed != UNKNOWN_SPEED;
        before = speed;
    }
    tacho_span around = {block->start - MINUTE, block->start + 2 * MINUTE};
    if (2 * on_the_road > block->speeds.size &&
        periods_minutes(&audit->timeline->periods[0], around, is_standing) == 3) {
        count_in(undriven, block->start, MINUTE);
    }
}

/* Downloads overlap. */
static bool is_news(const subject_audit *audit, anomaly_type type, const tally *day)
{
    return !is_near_workshop(audit, day->span.start) && !is_reported(audit, type, day->span);
}

static void report_day(subject_audit *audit, const tally *impossible, const tally *undriven)
{
    if (impossible->count > 0 && is_news(audit, ANOMALY_IMPOSSIBLE_SPEED, impossible)) {
        observation found =
            observation_of(ANOMALY_IMPOSSIBLE_SPEED,
                           warning_if(impossible->count >= TELLING_SECONDS), impossible->span);
        audit_report(audit, found,
                     tr_count("On %s the speed went from %d to %d km/h within a second. That day "
                              "has %d second that no vehicle can have had.",
                              "On %s the speed went from %d to %d km/h within a second. That day "
                              "has %d seconds that no vehicle can have had.",
                              (size_t)impossible->count),
                     WHEN(audit, found.span.start),
                     impossible->before == UNKNOWN_SPEED ? 0 : impossible->before,
                     impossible->after, impossible->count);
    }
    if (undriven->count >= TELLING_MINUTES &&
        is_news(audit, ANOMALY_SPEED_WITHOUT_DRIVING, undriven)) {
        audit_report(
            audit, observation_of(ANOMALY_SPEED_WITHOUT_DRIVING, TACHO_WARNING, undriven->span),
            "The unit has %s of road speed between %s and %s for which it recorded no driving.",
            show_duration(undriven->count).text, WHEN(audit, undriven->span.start),
            WHEN(audit, undriven->span.end));
    }
}

static void check_overspeeds(subject_audit *audit)
{
    const entry_list *events = &audit->timeline->entries[ENTRY_OVERSPEED];
    for (size_t i = 0; i < events->count; i++) {
        const timeline_entry *event = &events->items[i];
        if (event->highest_speed > IMPOSSIBLE_KMH && event->highest_speed != UNKNOWN_SPEED &&
            !is_near_workshop(audit, event->start)) {
            observation found = observation_of(ANOMALY_IMPOSSIBLE_SPEED,
                                               warning_if(is_current(audit, event->start)),
                                               (tacho_span){event->start, event->end});
            audit_report(audit, found, "An overspeeding event of %s reaches %d km/h.",
                         WHEN(audit, event->start), (int)event->highest_speed);
        }
    }
}

static void check_blocks(subject_audit *audit, const entry_list *blocks)
{
    tally impossible = {.count = 0};
    tally undriven = {.count = 0};
    for (size_t i = 0; i < blocks->count; i++) {
        const timeline_entry *block = &blocks->items[i];
        examine_block(audit, block, &impossible, &undriven);
        if (i + 1 == blocks->count || day_of(block[1].start) != day_of(block->start)) {
            report_day(audit, &impossible, &undriven);
            impossible = undriven = (tally){.count = 0};
        }
    }
}

void check_speeds(subject_audit *audit)
{
    check_blocks(audit, &audit->timeline->entries[ENTRY_SPEEDS]);
    check_overspeeds(audit);
}

void audit_speeds_of_file(subject_audit *audit, tacho_file *file)
{
    file_block *block = file_best_block(file, TRANSFER_SPEED);
    tacho_timeline *speeds = NULL;
    if (block == NULL || (block->failed && audit->timeline->proven_only)) {
        return;
    }
    if (tacho_timeline_new(&speeds, NULL) == TACHO_OK) {
        speeds->left_out = 0;
        timeline_take_entries(speeds, file, block, 0);
    }
    if (speeds == NULL || timeline_settle(speeds, NULL) != TACHO_OK || file->arena.failed) {
        audit->failed = true;
    } else {
        check_blocks(audit, &speeds->entries[ENTRY_SPEEDS]);
    }
    tacho_timeline_free(speeds);
}
