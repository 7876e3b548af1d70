/* The table that the benchmark prints. */
#include <stdarg.h>
#include <stdio.h>

#include "bench/bench.h"

#define COLUMNS "  %-46s %11s %11s %7s  %s\n"

typedef struct cell {
    char text[48];
} cell;

void print_heading(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    putchar('\n');
    vprintf(format, arguments);
    va_end(arguments);
    printf("\n" COLUMNS, "", "measured", "baseline", "ratio", "target");
}

static cell amount(double value, int decimals, const char *unit)
{
    cell written = {""};
    if (value > 0) {
        snprintf(written.text, sizeof written.text, "%.*f%s%s", decimals, value,
                 unit[0] == '\0' ? "" : " ", unit);
    }
    return written;
}

static const char *outcome(bool met)
{
    return met ? "met" : "MISSED";
}

void print_figure(figure row)
{
    double ratio = row.baseline > 0 ? row.measured / row.baseline : 0;
    cell target = {""};
    if (row.least_speedup > 0) {
        ratio = row.baseline / row.measured;
        snprintf(target.text, sizeof target.text, "at least %g x quicker: %s", row.least_speedup,
                 outcome(ratio >= row.least_speedup));
    } else if (row.most_ratio > 0) {
        snprintf(target.text, sizeof target.text, "at most %g x: %s", row.most_ratio,
                 outcome(ratio <= row.most_ratio));
    } else if (row.most > 0) {
        snprintf(target.text, sizeof target.text, "at most %g %s: %s", row.most, row.unit,
                 outcome(row.measured <= row.most));
    }
    printf(COLUMNS, row.name, amount(row.measured, row.decimals, row.unit).text,
           amount(row.baseline, row.decimals, row.unit).text, amount(ratio, 3, "").text,
           target.text);
    fflush(stdout);
}
