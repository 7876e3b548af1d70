/* Invented downloads changed as real equipment would have given them, and signed again. */
#ifndef SIM_RETOUCH_H
#define SIM_RETOUCH_H

#include "ddd/file.h"

#define RETOUCH_LOCK_HOLDER "Another Invented Firm"

/* A driver card that has a signed Card_Download with this time in each application. */
void retouch_download_date(tacho_file *card, tacho_time date, byte_buffer *retouched);
/* A unit that is locked by another company, and gives its first `days` without activities. */
void retouch_withheld_days(tacho_file *unit, size_t days, byte_buffer *retouched);

#endif
