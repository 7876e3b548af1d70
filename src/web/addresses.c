/* The addresses by which a page is left and found again. */
#include "web/addresses.h"

#include "base/text.h"
#include "report/html.h"
#include "text/translate.h"

static const char *const outcome_names[WEB_OUTCOME_COUNT] = {NULL,      "saved",  "marked",
                                                             "entered", "undone", "retired"};

static const char *with_parameter(web_exchange *web, const char *before, const char *name)
{
    const char *value = web_parameter(web, name);
    return value == NULL
               ? before
               : arena_printf(&web->arena, "%s&%s=%s", before, name, web_encoded(web, value));
}

const char *web_filters(web_exchange *web)
{
    static const char *const kept[] = {"q",       "from",        "to",    "driver",
                                       "vehicle", "as-recorded", "depot", "state",
                                       "topic",   "seriousness", "case",  "part"};
    const char *filters = "";
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        filters = with_parameter(web, filters, kept[i]);
    }
    return filters;
}

const char *web_depot(const web_exchange *web)
{
    const char *depot = web_parameter(web, "depot");
    return depot != NULL && text_equal(depot, WITHOUT_DEPOT) ? "" : depot;
}

const char *web_depot_filter(web_exchange *web)
{
    return with_parameter(web, "", "depot");
}

/* A browser takes "//host" and "/\host" for another site. */
static bool is_ours(const char *address)
{
    bool is_plain =
        address != NULL && address[0] == '/' && address[1] != '/' && strlen(address) < 2000;
    for (; is_plain && *address != '\0'; address++) {
        is_plain = *address > ' ' && *address <= '~' && strchr("\\#", *address) == NULL;
    }
    return is_plain;
}

static const char *back_or(const web_exchange *web, const char *otherwise)
{
    const char *back = web_parameter(web, "back");
    return is_ours(back) ? back : otherwise;
}

const char *web_here(web_exchange *web)
{
    if (text_equal(web->method, "POST")) {
        return back_or(web, "/");
    }
    const char *filters = with_parameter(web, web_filters(web), "page");
    return filters[0] == '\0' ? web->path
                              : arena_printf(&web->arena, "%s?%s", web->path, filters + 1);
}

tacho_status web_go_back(web_exchange *web, const char *otherwise, web_outcome done, size_t count)
{
    const char *back = back_or(web, otherwise);
    return web_see_other(web, done == DONE_NOTHING
                                  ? back
                                  : arena_printf(&web->arena, "%s%cdone=%s&count=%zu", back,
                                                 strchr(back, '?') == NULL ? '?' : '&',
                                                 outcome_names[done], count));
}

static phrase_text outcome_in_words(web_outcome done, size_t count)
{
    switch (done) {
    case DONE_MARKED:
        return phrase(tr_count("%zu finding was marked.", "%zu findings were marked.", count),
                      count);
    case DONE_ENTERED:
        return count == 0 ? phrase("%s", tr("This was entered before, and is not entered again."))
                          : phrase(tr_count("%zu entry was made.", "%zu entries were made.", count),
                                   count);
    case DONE_UNDONE:
        return phrase("%s", tr("The entry was undone."));
    case DONE_RETIRED:
        return phrase(tr_count("%zu driver or vehicle was retired. The files are kept.",
                               "%zu drivers and vehicles were retired. The files are kept.", count),
                      count);
    default:
        return phrase("%s", tr("The change was saved."));
    }
}

void html_outcome(web_exchange *web)
{
    const char *name = web_parameter(web, "done");
    const char *number = web_parameter(web, "count");
    int done = name == NULL ? -1 : text_index(outcome_names, WEB_OUTCOME_COUNT, name);
    int64_t count = 0;
    if (done > 0 && number != NULL && parse_integer(number, 0, INT32_MAX, &count)) {
        html(&web->out, "<p id=outcome class=\"notice good\" role=status tabindex=-1>%s</p>\n",
             outcome_in_words((web_outcome)done, (size_t)count).text);
    }
}
