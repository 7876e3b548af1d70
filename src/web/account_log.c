/* The page of who did what. */
#include "base/text.h"
#include "web/account_forms.h"

enum {
    DEEDS_ON_A_PAGE = 50
};

typedef struct deed_table {
    web_exchange *web;
    size_t count;
    int64_t last_shown;
} deed_table;

static void write_deed_row(const logged_deed *deed, void *context)
{
    static const char *const ways[] = {[BY_COMMAND] = TR_LATER("Command line"),
                                       [BY_PASSWORD] = TR_LATER("Browser"),
                                       [BY_API_TOKEN] = TR_LATER("API token"),
                                       [BY_PRINTED_TOKEN] = TR_LATER("Printed address")};
    deed_table *table = context;
    byte_buffer *out = &table->web->out;
    if (table->count++ == DEEDS_ON_A_PAGE) {
        return;
    }
    table->last_shown = deed->id;
    html(out, "<tr><td class=whole>%s</td>", show_moment(table->web->zone, deed->time).text);
    html_roll_cell(out, tr("User"), deed->author.name);
    html(out, "<td><span lang=en>%s</span>", deed->what);
    if (deed->outcome != DEED_DONE) {
        html(out, " <span class=\"badge %s\">%s</span>",
             deed->outcome == DEED_BEGUN ? "warn" : "bad",
             deed->outcome == DEED_BEGUN    ? tr_in("deed", "unfinished")
             : deed->outcome == DEED_FAILED ? tr_in("deed", "failed")
                                            : tr_in("deed", "refused"));
    }
    html(out, "</td><td><small>%s %s</small></td></tr>\n", tr(ways[deed->author.way]),
         deed->author.address);
}

static tacho_status read_filter(web_exchange *web, deed_filter *filter)
{
    const char *before = web_parameter(web, "before");
    tacho_time from = TACHO_NO_TIME;
    tacho_time to = TACHO_NO_TIME;
    tacho_status status = web_day(web, "from", &from);
    status = status == TACHO_OK ? web_day(web, "to", &to) : status;
    *filter = (deed_filter){.words = web_parameter(web, "q"),
                            .from = from == TACHO_NO_TIME ? 0 : zone_utc(web->zone, from),
                            .until = to == TACHO_NO_TIME ? 0 : zone_utc(web->zone, to + DAY),
                            .most = DEEDS_ON_A_PAGE + 1};
    if (before != NULL) {
        parse_integer(before, 1, INT32_MAX, &filter->before);
    }
    return status;
}

static void link_to_earlier(web_exchange *web, int64_t last_shown)
{
    static const char *const kept[] = {"q", "from", "to"};
    html(&web->out, "<p class=pager><a class=button href=\"?before=%zu", (size_t)last_shown);
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        const char *value = web_parameter(web, kept[i]);
        html(&web->out, "&amp;%s=%s", kept[i], web_encoded(web, value == NULL ? "" : value));
    }
    html(&web->out, "\">%s</a></p>\n", tr("Earlier entries"));
}

static tacho_status show_log(web_exchange *web, account_store *store)
{
    byte_buffer *out = &web->out;
    deed_table table = {web, 0, 0};
    deed_filter filter;
    tacho_status status = read_filter(web, &filter);
    admin_page_begin(web, tr("Who did what"));
    html(out,
         "<form role=search class=\"fields log-filter\">"
         "<label>%s<input type=search name=q value=\"%s\"></label>"
         "<label>%s<input type=date name=from value=\"%s\"></label>"
         "<label>%s<input type=date name=to value=\"%s\"></label><button>%s</button></form>\n",
         tr("A user, or words of the entry"), filter.words, tr("From"), web_parameter(web, "from"),
         tr("To"), web_parameter(web, "to"), tr("Search"));
    html_open_roll(out, (const char *const[]){tr("When"), tr("User"), tr("What, in English"),
                                              tr("From where"), NULL});
    status = status == TACHO_OK ? deeds_each(store, filter, write_deed_row, &table, &web->error)
                                : status;
    html_close_table(out);
    if (table.count == 0) {
        html(out, "<p>%s</p>\n", tr("The log has no such entry."));
    } else if (table.count > DEEDS_ON_A_PAGE) {
        link_to_earlier(web, table.last_shown);
    }
    page_end(web);
    return status;
}

tacho_status page_log(web_exchange *web)
{
    return with_accounts(web, show_log);
}
