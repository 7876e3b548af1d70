/* Taking entries in from a form or a spreadsheet, and undoing them. */
#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "office/typed_text.h"
#include "review/explain.h"
#include "text/charset.h"
#include "web/addresses.h"
#include "web/fields.h"
#include "web/locale.h"
#include "web/page_entries.h"
#include "web/routes_work.h"

#define LARGEST_SHEET ((size_t)16 << 20)

typedef struct entered_count {
    size_t fresh;
    size_t known;
    int64_t last_id;
} entered_count;

static void count_entry(const explanation *entry, bool is_new, void *context)
{
    entered_count *count = context;
    count->fresh += is_new;
    count->known += !is_new;
    count->last_id = is_new ? entry->id : count->last_id;
}

static explaining explaining_for(web_exchange *web, entered_count *count)
{
    return (explaining){web->archive,        web_author(web), clock_utc(),
                        {.zone = web->zone}, count_entry,     count};
}

/* The log does not say who was sick. */
static void note_deed(web_exchange *web, const entered_count *count)
{
    if (count->fresh > 0) {
        web->deed =
            arena_printf(&web->arena, "made %zu entr%s, the last with the number %lld",
                         count->fresh, count->fresh == 1 ? "y" : "ies", (long long)count->last_id);
    }
}

static const char *day_and_time(web_exchange *web, const char *day, const char *time)
{
    return arena_printf(&web->arena, "%s%s%s", day, time[0] == '\0' ? "" : " ", time);
}

/* Without a last day it ends on the first. "Until 00:00" of a last day ends the day before. */
static const char *typed_end(web_exchange *web)
{
    bool has_last_day = web_parameter(web, "end-day") != NULL;
    const char *day = web_text(web, has_last_day ? "end-day" : "start-day");
    tacho_time midnight = TACHO_NO_TIME;
    return text_equal(web_text(web, "end-time"), "00:00") && parse_day(day, &midnight)
               ? arena_text(&web->arena, format_day(midnight - (has_last_day ? DAY : 0)).text)
               : day_and_time(web, day, web_text(web, "end-time"));
}

tacho_status post_entry(web_exchange *web)
{
    entered_count count = {0};
    explaining how = explaining_for(web, &count);
    byte_buffer reason = {0};
    const char *driver = web_parameter(web, "driver");
    tacho_status status = typed_line(web_parameter(web, "reason"), SIZE_MAX, &reason, &web->error);
    typed_explanation typed = {
        driver != NULL ? driver : web_text(web, "whose"), web_text(web, "kind"),
        day_and_time(web, web_text(web, "start-day"), web_text(web, "start-time")), typed_end(web),
        buffer_string(&reason)};
    status = status == TACHO_OK ? explain_one(&how, &typed, &web->error) : status;
    buffer_free(&reason);
    if (status != TACHO_OK) {
        return web_show_again(web, status, page_entries);
    }
    note_deed(web, &count);
    return web_go_back(
        web,
        driver == NULL ? "/entries"
                       : arena_printf(&web->arena, "/entries?driver=%s", web_encoded(web, driver)),
        DONE_ENTERED, count.fresh);
}

tacho_status post_undo_entry(web_exchange *web)
{
    int64_t id = 0;
    parse_integer(web_text(web, "entry"), 1, INT32_MAX, &id);
    tacho_status status =
        archive_undo_explanation(web->archive, id, web_author(web), clock_utc(), &web->error);
    if (status != TACHO_OK) {
        return status;
    }
    web->deed = arena_printf(&web->arena, "undid entry %lld", (long long)id);
    return web_go_back(web, "/entries", DONE_UNDONE, 1);
}

/* Nothing in a file tells one code page from another. UTF-16 has zero bytes. */
static tacho_status enter_sheet(web_exchange *web, const explaining *how, const char *code_page)
{
    tacho_bytes bytes = buffer_bytes(&web->body);
    byte_buffer text = {0};
    if (bytes.size > LARGEST_SHEET) {
        return web_refuse(web, HTTP_TOO_LARGE, "%s",
                          tr("the spreadsheet is too large; send it in parts"));
    }
    if (code_page != sheet_code_pages[0] && !utf8_is_valid(bytes) &&
        memchr(bytes.data, 0, bytes.size) == NULL) {
        if (!charset_convert(code_page, bytes, &text)) {
            buffer_free(&text);
            return error_set(&web->error, TACHO_ERROR_INPUT, tr("%s is not text in %s"),
                             how->dates.name, code_page);
        }
        bytes = buffer_bytes(&text);
    }
    tacho_status status =
        text.failed ? error_no_memory(&web->error) : explain_from_sheet(how, bytes, &web->error);
    buffer_free(&text);
    return status;
}

tacho_status api_add_entries(web_exchange *web)
{
    static const char *const orders[] = {[ORDER_UNKNOWN] = "unknown",
                                         [ORDER_DAY_FIRST] = "day-first",
                                         [ORDER_MONTH_FIRST] = "month-first"};
    entered_count count = {0};
    explaining how = explaining_for(web, &count);
    unsigned order = ORDER_UNKNOWN;
    unsigned code_page = 0;
    char name[128];
    text_copy_printable(name, sizeof name,
                        web_parameter(web, "name") == NULL ? "upload" : web_text(web, "name"));
    tacho_status status = web_choice(web, "dates", orders, COUNT_OF(orders), &order);
    how.dates = (csv_options){name, web_company_zone(web), (date_order)order};
    status = status == TACHO_OK ? web_choice(web, "encoding", sheet_code_pages,
                                             COUNT_OF(sheet_code_pages), &code_page)
                                : status;
    status = status == TACHO_OK ? enter_sheet(web, &how, sheet_code_pages[code_page]) : status;
    note_deed(web, &count);
    json_open_object(&web->out, NULL);
    json_put_number(&web->out, "entered", (int64_t)count.fresh);
    json_put_number(&web->out, "known", (int64_t)count.known);
    json_close_line(&web->out);
    return status;
}
