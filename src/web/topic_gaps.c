/* The rows about gaps. Missing days come first, since a download may still bring them; a vehicle's
 * repeated driving without a card is one row. */
#include <stdlib.h>

#include "base/text.h"
#include "office/cases.h"
#include "web/page_entries.h"
#include "web/page_logs.h"
#include "web/topics.h"

typedef struct cardless_driving {
    tacho_gap sum;
    size_t days;
} cardless_driving;

typedef struct gap_rows {
    topic_rows *found;
    LIST_OF(cardless_driving) cardless;
} gap_rows;

static void add_row(topic_rows *found, const tacho_gap *gap, size_t days)
{
    web_exchange *web = found->web;
    byte_buffer *out = rows_offer(&found->rows, gap->last_day - gap->kind * END_OF_TIME);
    if (out == NULL) {
        return;
    }
    html(out, "<td class=who>");
    if (gap->of_logs) {
        html_log_driver_link(out, gap->subject, gap->name);
    } else {
        html_subject_link(out, gap->of_vehicle, gap->subject, gap->name);
    }
    html(out, "</td><td class=whole>%s</td><td><div class=sentence>%s",
         show_day(gap->first_day).text,
         days == 1
             ? gap_in_words(gap).text
             : phrase(tr_count("driven without a card on %zu day up to %s, for %s in all",
                               "driven without a card on %zu days up to %s, for %s in all", days),
                      days, show_day(gap->last_day).text, show_duration(gap->amount).text)
                   .text);
    if (!gap->of_vehicle && !gap->of_logs && gap->kind == TACHO_MISSING_DAYS) {
        html_entry_link(web, out, gap->subject,
                        (tacho_span){zone_utc(web->zone, gap->first_day),
                                     zone_utc(web->zone, gap->last_day + DAY)});
    }
    html(out, "</div></td>");
}

static int by_subject(const void *a, const void *b)
{
    return strcmp(((const cardless_driving *)a)->sum.subject,
                  ((const cardless_driving *)b)->sum.subject);
}

static void take_gap(const tacho_gap *gap, void *context)
{
    gap_rows *rows = context;
    memory_arena *arena = &rows->found->web->arena;
    if (!topic_wants(rows->found, gap->subject)) {
        return;
    }
    if (gap->kind != TACHO_DRIVING_WITHOUT_CARD) {
        add_row(rows->found, gap, 1);
        return;
    }
    cardless_driving day = {*gap, 1};
    day.sum.subject = arena_text(arena, gap->subject);
    day.sum.name = arena_text(arena, gap->name);
    LIST_PUSH(&rows->cardless, day);
}

static void add_cardless(gap_rows *rows)
{
    LIST_SORT(&rows->cardless, by_subject);
    for (size_t i = 0; i < rows->cardless.count; i++) {
        cardless_driving all = rows->cardless.items[i];
        for (; i + 1 < rows->cardless.count && by_subject(&all, &rows->cardless.items[i + 1]) == 0;
             i++) {
            const tacho_gap *next = &rows->cardless.items[i + 1].sum;
            all.days++;
            all.sum.amount += next->amount;
            all.sum.first_day = LEAST(all.sum.first_day, next->first_day);
            all.sum.last_day = MOST(all.sum.last_day, next->last_day);
        }
        add_row(rows->found, &all.sum, all.days);
    }
}

tacho_status topic_find_gaps(topic_rows *found)
{
    web_exchange *web = found->web;
    gap_rows rows = {.found = found};
    tacho_selection recent = {.from = web->today - ANSWERED_FOR_DAYS * DAY,
                              .verdicts = TACHO_WITH_LOGS};
    found->rows.most = rows_needed_for_page(web);
    tacho_status status = tacho_archive_gaps(web->archive, &recent, take_gap, &rows, &web->error);
    add_cardless(&rows);
    rows_put_highest_first(&found->rows);
    free(rows.cardless.items);
    return status == TACHO_OK && rows.cardless.failed ? error_no_memory(&web->error) : status;
}
