/* Killing work at a chosen point, as a power cut or an impatient user would. */
#ifndef SUPPORT_KILLING_H
#define SUPPORT_KILLING_H

#include "support/support.h"

/* Does the work in a child, which is killed as it enters or leaves a system call: at that point,
 * counted from 0. Returns how many such points it passed. Work that is not killed must succeed. */
size_t work_until(size_t fatal_point, bool (*work)(void *context), void *context);

#endif
