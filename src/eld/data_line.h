/* Checking one line of data, and making its row. */
#ifndef ELD_DATA_LINE_H
#define ELD_DATA_LINE_H

#include "eld/lines.h"
#include "eld/log.h"

/* An order number whose list may still be to come. */
typedef struct open_reference {
    eld_place place;
    uint8_t field;
    uint8_t order;
} open_reference;

typedef struct eld_reader {
    tacho_eld *log;
    unsigned changes;
    unsigned sum_of_line_checks;
    size_t unread_lines;
    bool has_whole_time;
    bool has_malfunction;
    bool is_user[ELD_MOST_ORDER + 1];
    bool is_vehicle[ELD_MOST_ORDER + 1];
    LIST_OF(open_reference) references;
} eld_reader;

/* The number of fields that such a line has, its check included. */
static inline size_t eld_cell_count(eld_kind kind)
{
    return kind == ELD_NO_KIND ? 1 : eld_layouts[kind].count + 1U;
}

/* How many of its fields would be wrong in a line of that kind; SIZE_MAX if their number is. */
size_t eld_misfit(const eld_line *line, eld_kind kind);

void eld_read_data_line(eld_reader *reader, eld_line *line, eld_kind kind);
/* Keeps the text of a line that fits nowhere. */
void eld_keep_unread(eld_reader *reader, const eld_line *line, eld_kind segment);
/* Quotes, padding and foreign characters in a line of one cell. False if it was quoted. */
bool eld_check_lone_cell(eld_reader *reader, const eld_line *line);
void eld_report_value(eld_reader *reader, eld_problem problem, const eld_line *line, size_t cell,
                      eld_field field, const char *choices);

#endif
