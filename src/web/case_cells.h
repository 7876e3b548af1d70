/* What the lists of findings and a finding's own page share. */
#ifndef WEB_CASE_CELLS_H
#define WEB_CASE_CELLS_H

#include "office/cases.h"
#include "web/layout.h"

/* The rank of a row that says that someone's files cannot be read. */
#define RANK_OF_FAILURE INT64_MAX

/* Adds such a row, since what could not be checked must not look as if nothing was found. */
void add_failure_row(row_list *rows, const review_subject *subject, int columns);
bool has_data_in_range(const review_subject *subject);
const char *words_for_no_finding(const web_exchange *web, bool has_data, bool has_closed);
/* Whether some were left to the background, so that the page's counts are too low. */
bool findings_are_deferred(const web_exchange *web);
/* A warning's day, subject and words, as three cells. With `ticks`, the first has a box. */
void html_warning_cells(web_exchange *web, byte_buffer *out, const office_case *found, bool ticks);
void html_state(web_exchange *web, byte_buffer *out, const office_case *found);
const char *state_in_words(finding_state state);
/* "Anna, 2026-10-30: agreed with the driver" */
phrase_text marking_in_words(const web_exchange *web, const marking *made);
/* The link to a case's own page. */
const char *case_address(web_exchange *web, const office_case *found);

/* The note, the author and a button for each state, in a form that goes to /marks. */
void html_marking_fields(web_exchange *web, bool with_letters);
/* For all the open infringements that fit the filters, which are as from web_filters. */
void html_letters_button(web_exchange *web, size_t count, const char *filters);

#endif
