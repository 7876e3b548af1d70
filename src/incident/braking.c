/* Finding braking phases. */
#include "incident/braking.h"

enum {
    CRAWL_KMH = 3,
    CRAWL_SECONDS = 3,
    /* 0.7 g, as in the audit. */
    IMPOSSIBLE_GAIN = 25
};

static bool is_known(tacho_bytes speeds, size_t index)
{
    return index < speeds.size && speeds.data[index] <= FASTEST_RECORDED_KMH;
}

/* From that second to the next; 0 unless both are known. */
static int fall_after(tacho_bytes speeds, size_t index)
{
    return is_known(speeds, index) && is_known(speeds, index + 1)
               ? speeds.data[index] - speeds.data[index + 1]
               : 0;
}

static size_t with_crawl(tacho_bytes speeds, size_t last)
{
    for (size_t i = last;
         i <= last + CRAWL_SECONDS && is_known(speeds, i) && speeds.data[i] <= CRAWL_KMH; i++) {
        if (speeds.data[i] == 0) {
            return i;
        }
    }
    return last;
}

bool braking_next(tacho_time start, tacho_bytes speeds, size_t *index, int least_fall,
                  braking_phase *phase)
{
    size_t first = *index;
    while (first < speeds.size && fall_after(speeds, first) < least_fall) {
        first++;
    }
    if (first >= speeds.size) {
        return false;
    }
    *phase = (braking_phase){.start = start + (tacho_time)first};
    size_t last = first;
    for (; fall_after(speeds, last) >= least_fall; last++) {
        phase->greatest_fall = MOST(phase->greatest_fall, fall_after(speeds, last));
    }
    *index = last = with_crawl(speeds, last);
    phase->speeds = bytes_slice(speeds, first, last - first + 1);
    phase->is_cut = first == 0 || !is_known(speeds, first - 1) ||
                    (speeds.data[last] > 0 && !is_known(speeds, last + 1));
    phase->has_a_leap = fall_after(speeds, last) < -IMPOSSIBLE_GAIN ||
                        (first > 0 && fall_after(speeds, first - 1) < -IMPOSSIBLE_GAIN);
    return true;
}

double braking_metres(const braking_phase *phase)
{
    double metres = 0;
    for (size_t i = 1; i < phase->speeds.size; i++) {
        metres += metres_between(phase->speeds.data[i - 1], phase->speeds.data[i]);
    }
    return metres;
}
