/* Repeatable chance, for invented data and injected faults; never for a real key. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

typedef struct seeded_random {
    uint64_t state;
} seeded_random;

/* SplitMix64. */
static inline uint64_t random_next(seeded_random *random)
{
    uint64_t mixed = random->state += 0x9E3779B97F4A7C15U;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    return mixed ^ mixed >> 31;
}

static inline uint32_t random_below(seeded_random *random, uint64_t limit)
{
    return limit == 0 ? 0 : (uint32_t)(random_next(random) % limit);
}

/* Both ends are possible. */
static inline int random_between(seeded_random *random, int least, int most)
{
    return least + (int)random_below(random, (uint64_t)((int64_t)most - least + 1));
}

static inline bool random_chance(seeded_random *random, unsigned per_thousand)
{
    return per_thousand > 0 && random_below(random, 1000) < per_thousand;
}

#endif
