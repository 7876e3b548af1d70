/* Invented US logs, of one driver. */
#ifndef SUPPORT_LOGS_H
#define SUPPORT_LOGS_H

#include "support/support.h"

#define LOG_SUBJECT "US-IA-ZZ0000123"

/* Made at 09:15 on that day, with so many days before it. */
tacho_bytes invented_log_bytes(const char *day, unsigned days, uint64_t seed);
/* The first `part` becomes `other`, and the check values stay. */
tacho_bytes with_text_replaced(tacho_bytes log, const char *part, const char *other);

#endif
