/* The fields of forms. Labels come translated. */
#ifndef WEB_FIELDS_H
#define WEB_FIELDS_H

#include "archive/subjects.h"
#include "office/roster.h"
#include "report/html.h"
#include "web/exchange.h"

/* Nothing if `value` is NULL. */
void html_hidden(byte_buffer *out, const char *name, const char *value);
/* A form that changes something, after which the browser comes back to this page. */
void html_open_post(web_exchange *web, const char *style, const char *action);
/* `attributes` are markup of ours, such as "type=date required". */
void html_input(byte_buffer *out, const char *label, const char *name, const char *attributes,
                const char *value);
void html_open_select(byte_buffer *out, const char *label, const char *name);
/* `chosen` may be NULL. */
void html_option(byte_buffer *out, const char *value, const char *label, const char *chosen);
void html_close_select(byte_buffer *out);
void html_language_options(byte_buffer *out, const char *chosen);
/* A row's box, and the one that ticks them all. */
void html_tick(byte_buffer *out, const char *name, const char *value, const char *label,
               bool is_ticked);
void html_tick_all(byte_buffer *out, bool is_ticked);

/* The value of a date's field: empty for TACHO_NO_TIME. */
time_text day_field(tacho_time day);
void html_period_fields(byte_buffer *out, tacho_time from, tacho_time to);
/* The fields and button of a form that goes to /export. */
void html_export_fields(byte_buffer *out);
/* Nothing unless there are depots. */
void html_depot_filter(web_exchange *web, const office_roster *roster);
/* For an input with list=depots. */
void html_depot_suggestions(byte_buffer *out, const office_roster *roster);
/* For one with list=drivers or list=vehicles. */
void html_subject_suggestions(byte_buffer *out, const subject_list *known, bool of_vehicles);

/* Asks for a name where there are no accounts. */
void html_author_field(web_exchange *web);
/* The user, or that name, or "office". */
const char *web_author(web_exchange *web);

/* What was typed before a refusal, and otherwise what is stored. */
const char *web_typed_or(const web_exchange *web, const char *name, const char *stored);
/* "" where web_parameter gives NULL. */
const char *web_text(const web_exchange *web, const char *name);

typedef struct ticked_values {
    const char **values;
    size_t count;
} ticked_values;

/* Refuses a form in which none is ticked. */
tacho_status web_ticked(web_exchange *web, const char *name, ticked_values *ticked);
/* For a deed: the first of them, and how many more. */
phrase_text ticked_in_words(const ticked_values *ticked);

/* After a form's POST has failed: if what was typed is at fault, `form` shows it again, with
 * html_refusal. */
tacho_status web_show_again(web_exchange *web, tacho_status status, web_handler *form);
void html_refusal(web_exchange *web);

#endif
