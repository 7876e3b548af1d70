/* The world's countries: to about 2 km in and around Europe, and to 30 km elsewhere. */
#ifndef REPORT_OUTLINES_H
#define REPORT_OUTLINES_H

#include "base/buffer.h"

typedef struct map_point {
    double longitude;
    double latitude;
} map_point;

typedef void outline_visitor(const map_point *ring, size_t count, void *context);

/* Each country's mainland and islands. False if memory ran out. */
bool outlines_visit(outline_visitor *visit, void *context);

#endif
