/* Tables that are gathered first, and shown a page at a time. */
#ifndef WEB_ROWS_H
#define WEB_ROWS_H

#include "report/html.h"
#include "web/exchange.h"

typedef struct row_place {
    size_t start;
    size_t end; /* 0 for the row that is being written */
    int64_t rank;
} row_place;

/* Starts as {0}. */
typedef struct row_list {
    bool backwards;
    size_t most; /* that rows_offer need keep */
    byte_buffer cells;
    LIST_OF(row_place) starts;
    size_t passed_over;
    int64_t least_rank; /* that is kept, once any were passed over */
} row_list;

/* Begins a row, and returns where to write its cells. */
byte_buffer *rows_add(row_list *rows);
/* The same for a row that rows_put_highest_first places, such as by its time. */
byte_buffer *rows_add_at(row_list *rows, int64_t rank);
/* The same, but a row that cannot be among the `most` highest is only counted, and gets NULL. */
byte_buffer *rows_offer(row_list *rows, int64_t rank);
void rows_put_highest_first(row_list *rows);

static inline size_t rows_count(const row_list *rows)
{
    return rows->starts.count + rows->passed_over;
}

tacho_bytes rows_item(const row_list *rows, size_t index);
void rows_show(const row_list *rows, const html_column *columns, size_t first, size_t most,
               byte_buffer *out);
/* How many rows there are up to the end of the request's "page". */
size_t rows_needed_for_page(const web_exchange *web);
/* The rows of that page, with links to the others. */
void rows_show_page(web_exchange *web, const row_list *rows, const html_column *columns);
void rows_free(row_list *rows);

#endif
