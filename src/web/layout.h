/* What the pages share: the frame, links, and tables that are shown a page at a time. */
#ifndef WEB_LAYOUT_H
#define WEB_LAYOUT_H

#include "report/html.h"
#include "web/exchange.h"

typedef enum page_section {
    SECTION_TODAY,
    SECTION_DRIVERS,
    SECTION_VEHICLES,
    SECTION_FILES,
    SECTION_ADD,
    SECTION_INSPECTION,
    SECTION_NONE
} page_section;

void page_begin(web_exchange *web, page_section section, const char *title);
void page_end(web_exchange *web);

static inline const char *subject_word(bool is_vehicle)
{
    return is_vehicle ? "vehicle" : "driver";
}

void html_subject_link(byte_buffer *out, bool is_vehicle, const char *subject, const char *name);
/* Whose a file is, as a link where that has a page. */
void html_owner(byte_buffer *out, const tacho_archived_file *file);
/* A badge in the colour of its urgency. */
void html_duty_timing(byte_buffer *out, const tacho_duty *duty, tacho_time today);
/* A dash for TACHO_NO_TIME. */
time_text day_or_dash(tacho_time time);
/* The choices of a <select>, given as "a|b|c". */
void html_choices(byte_buffer *out, const char *choices);
void html_period_fields(byte_buffer *out, tacho_time from, tacho_time to);
/* The fields and button of a form that goes to /export. */
void html_export_fields(byte_buffer *out);
void html_search_form(web_exchange *web, const char *hint);

typedef struct row_place {
    size_t start;
    size_t end; /* 0 for the row that is being written */
    tacho_time time;
} row_place;

/* Starts as {headings}, which are as for html_open_table. */
typedef struct row_list {
    const char *headings;
    bool backwards;
    byte_buffer cells;
    LIST_OF(row_place) starts;
} row_list;

/* Begins a row, and returns where to write its cells. */
byte_buffer *rows_add(row_list *rows);
/* The same for a row that rows_put_latest_first places. */
byte_buffer *rows_add_at(row_list *rows, tacho_time time);
void rows_put_latest_first(row_list *rows);
tacho_bytes rows_item(const row_list *rows, size_t index);
void rows_show(const row_list *rows, size_t first, size_t most, byte_buffer *out);
/* The rows of the request's "page", with links to the others. */
void rows_show_page(web_exchange *web, const row_list *rows);
void rows_free(row_list *rows);

#define FILE_HEADINGS "File|Of|Days|Verdict"
/* A tacho_file_visitor that adds to a row_list. */
void add_file_row(const tacho_archived_file *file, void *rows);

#endif
