/* Keeping what people have entered about drivers' time. An entry is never changed, but marked as
 * undone; it goes only with the driver's last file. */
#ifndef ARCHIVE_EXPLANATIONS_H
#define ARCHIVE_EXPLANATIONS_H

#include "archive/archive.h"

/* TACHO_ERROR_ARGUMENT unless the words fit exactly one driver. */
tacho_status archive_one_driver(tacho_archive *archive, const char *words, tacho_text *subject,
                                tacho_error *error);

/* Stores all or none, and gives each its number. One that is there already, in kind, time and
 * reason, gets that one's; numbers above `*known_up_to` are new. */
tacho_status archive_add_explanations(tacho_archive *archive, explanation_list *entries,
                                      int64_t *known_up_to, tacho_error *error);
/* TACHO_ERROR_ARGUMENT: there is no such entry, or it is undone already. */
tacho_status archive_undo_explanation(tacho_archive *archive, int64_t id, const char *author,
                                      tacho_time now, tacho_error *error);

typedef void explanation_visitor(const explanation *entry, void *context);
/* Those of the selection's drivers that touch its days, by driver and then as they were entered. */
tacho_status archive_explanations(tacho_archive *archive, const tacho_selection *selection,
                                  bool with_undone, explanation_visitor *visit, void *context,
                                  tacho_error *error);

#endif
