/* Reading outlines.inc: for each ring the number of its points, and the steps between them. */
#include "report/outlines.h"

#include <stdlib.h>

enum {
    LINE_LENGTH = 96,
    UNITS_PER_DEGREE = 100
};

static const char digits[] = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+-";
static const char lines[][LINE_LENGTH + 1] = {
#include "report/outlines.inc"
};

/* A digit has five bits, the lowest first, and a sixth if more follow. The number's lowest bit is
 * its sign. */
static int next_number(size_t *position)
{
    int number = 0;
    for (int shift = 0, digit = 32; digit >= 32; shift += 5, ++*position) {
        char character = lines[*position / LINE_LENGTH][*position % LINE_LENGTH];
        digit = (int)(strchr(digits, character) - digits);
        number |= digit % 32 << shift;
    }
    return number % 2 == 0 ? number / 2 : -(number + 1) / 2;
}

bool outlines_visit(outline_visitor *visit, void *context)
{
    LIST_OF(map_point) ring = {0};
    size_t position = 0;
    for (int count = 0; !ring.failed && (count = next_number(&position)) > 0; ring.count = 0) {
        for (int east = 0, north = 0; count-- > 0;) {
            east += next_number(&position);
            north += next_number(&position);
            LIST_PUSH(&ring, (map_point){(double)east / UNITS_PER_DEGREE,
                                         (double)north / UNITS_PER_DEGREE});
        }
        visit(ring.items, ring.count, context);
    }
    free(ring.items);
    return !ring.failed;
}
