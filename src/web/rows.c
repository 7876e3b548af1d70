/* Gathering, ordering and paging a table's rows. */
#include "web/rows.h"

#include <stdlib.h>

#include "base/text.h"
#include "text/translate.h"
#include "web/addresses.h"

enum {
    ROWS_ON_A_PAGE = 50
};

static void end_row(row_list *rows)
{
    if (rows->starts.count > 0 && rows->starts.items[rows->starts.count - 1].end == 0) {
        rows->starts.items[rows->starts.count - 1].end = rows->cells.size;
    }
}

byte_buffer *rows_add_at(row_list *rows, int64_t rank)
{
    end_row(rows);
    LIST_PUSH(&rows->starts, (row_place){rows->cells.size, 0, rank});
    return &rows->cells;
}

byte_buffer *rows_add(row_list *rows)
{
    return rows_add_at(rows, 0);
}

static int highest_first(const void *a, const void *b)
{
    const row_place *first = a;
    const row_place *second = b;
    return first->rank != second->rank ? ORDER_OF(second->rank, first->rank)
                                       : ORDER_OF(first->start, second->start);
}

void rows_put_highest_first(row_list *rows)
{
    end_row(rows);
    LIST_SORT(&rows->starts, highest_first);
}

byte_buffer *rows_offer(row_list *rows, int64_t rank)
{
    if (rows->starts.count >= 2 * rows->most) {
        rows_put_highest_first(rows);
        rows->passed_over += rows->starts.count - rows->most;
        rows->starts.count = rows->most;
        rows->least_rank = rows->starts.items[rows->most - 1].rank;
    }
    if (rows->passed_over > 0 && rank <= rows->least_rank) {
        rows->passed_over++;
        return NULL;
    }
    return rows_add_at(rows, rank);
}

tacho_bytes rows_item(const row_list *rows, size_t index)
{
    row_place place = rows->starts.items[index];
    return bytes_slice(buffer_bytes(&rows->cells), place.start,
                       (place.end == 0 ? rows->cells.size : place.end) - place.start);
}

void rows_show(const row_list *rows, const html_column *columns, size_t first, size_t most,
               byte_buffer *out)
{
    size_t count = rows->starts.count;
    out->failed |= rows->cells.failed || rows->starts.failed;
    if (out->failed || first >= count || most == 0) {
        return;
    }
    html_open_columns(out, "stacked", columns);
    for (size_t i = first; i < count && i - first < most; i++) {
        buffer_text(out, "<tr>");
        buffer_append(out, rows_item(rows, rows->backwards ? count - 1 - i : i));
        buffer_text(out, "</tr>\n");
    }
    html_close_table(out);
}

size_t rows_needed_for_page(const web_exchange *web)
{
    const char *asked = web_parameter(web, "page");
    int64_t number = 1;
    bool is_given =
        asked != NULL && parse_integer(asked, 1, INT32_MAX / (2 * ROWS_ON_A_PAGE), &number);
    return (is_given ? (size_t)number : 1) * ROWS_ON_A_PAGE;
}

static void link_to_page(web_exchange *web, size_t page, const char *label)
{
    html(&web->out, "<a class=button href=\"?page=%zu%s\">%s</a>", page, web_filters(web), label);
}

void rows_show_page(web_exchange *web, const row_list *rows, const html_column *columns)
{
    size_t count = rows_count(rows);
    size_t pages = MOST((count + ROWS_ON_A_PAGE - 1) / ROWS_ON_A_PAGE, 1);
    size_t page = LEAST(rows_needed_for_page(web) / ROWS_ON_A_PAGE, pages);
    size_t first = (page - 1) * ROWS_ON_A_PAGE;
    rows_show(rows, columns, first, ROWS_ON_A_PAGE, &web->out);
    if (pages == 1) {
        return;
    }
    html(&web->out, "<nav class=pager aria-label=\"%s\"><span>%s</span>", tr("Pages"),
         phrase(tr("%zu to %zu of %zu"), first + 1, LEAST(first + ROWS_ON_A_PAGE, count), count)
             .text);
    if (page > 1) {
        link_to_page(web, page - 1, tr("Previous"));
    }
    if (page < pages) {
        link_to_page(web, page + 1, tr("Next"));
    }
    html(&web->out, "</nav>\n");
}

void rows_free(row_list *rows)
{
    buffer_free(&rows->cells);
    free(rows->starts.items);
}
