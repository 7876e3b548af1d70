/* How the C library keeps freed memory. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

/* For a program that runs long with many threads; before the first of them starts. */
void heap_keep_small(void);

#endif
