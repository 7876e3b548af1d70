/* The parts that measure the office page. */
#ifndef BENCH_OFFICE_H
#define BENCH_OFFICE_H

void bench_office(void);
void bench_small_office(void);

#endif
