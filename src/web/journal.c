/* Logging requests. */
#include "web/journal.h"

#include "web/request.h"

tacho_status web_open_accounts(web_exchange *web, bool create, account_store *store)
{
    tacho_status status = accounts_open(store, web->options->folder, create, &web->error);
    way_in way = web->user.has_printed_token ? BY_PRINTED_TOKEN
                 : web->user.is_program      ? BY_API_TOKEN
                                             : BY_PASSWORD;
    store->author = (deed_author){web->user.name, way, web->peer};
    return status;
}

static const char *words_for(web_exchange *web)
{
    const char *what = web->deed != NULL
                           ? web->deed
                           : arena_printf(&web->arena, "%s %s%s%s", web->method, web->path,
                                          web->query[0] == '\0' ? "" : "?", web->query);
    return web->user.token == 0 ? what
                                : arena_printf(&web->arena, "%.1900s (token %lld)", what,
                                               (long long)web->user.token);
}

static tacho_status note(web_exchange *web, deed_outcome outcome, int64_t *entry)
{
    if (!accounts_exist(web->options->folder)) {
        return TACHO_OK;
    }
    account_store store;
    tacho_status status = web_open_accounts(web, false, &store);
    if (status == TACHO_OK) {
        int64_t id = deed_note(&store, outcome, "%s", words_for(web));
        status = accounts_status(&store, &web->error);
        *entry = status == TACHO_OK ? id : 0;
    }
    accounts_close(&store);
    return status;
}

/* Whoever has the printed token started the server, and may not be the owner of the accounts. */
tacho_status journal_begin(web_exchange *web)
{
    tacho_status status = note(web, DEED_BEGUN, &request_of(web)->logged);
    return web->user.has_printed_token ? TACHO_OK : status;
}

/* If this fails the entry stays as begun, which is true. */
void journal_conclude(web_exchange *web, tacho_status status)
{
    int64_t entry = request_of(web)->logged;
    if (entry == 0) {
        return;
    }
    account_store store;
    if (accounts_open(&store, web->options->folder, false, NULL) == TACHO_OK) {
        bool is_done = status == TACHO_OK && web->status < HTTP_BAD_REQUEST;
        deed_conclude(&store, entry, is_done ? DEED_DONE : DEED_FAILED, words_for(web));
    }
    accounts_close(&store);
}

void journal_refusal(web_exchange *web)
{
    int64_t entry = 0;
    note(web, DEED_REFUSED, &entry);
}
