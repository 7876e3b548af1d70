/* A review's drivers one by one, for work that differs from driver to driver. */
#ifndef REVIEW_ONE_DRIVER_H
#define REVIEW_ONE_DRIVER_H

#include "review/review.h"
#include "text/translate.h"

/* Of the member at `index`, below review_count. NULL unless it is a driver. */
const char *review_driver_at(const review *whole, size_t index);
const char *review_name_at(const review *whole, size_t index);
/* A review of that driver alone, with the same findings, in the thread's language. It must be
 * closed before `whole`, and in any case. */
tacho_status review_of_driver(const review *whole, size_t index, review **opened,
                              tacho_error *error);
/* What the driver's card prefers. It stays as it is if tacho lacks that language. */
tacho_status review_card_language(const review *whole, size_t index, language *preferred,
                                  tacho_error *error);

#endif
