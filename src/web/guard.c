/* The checks of a request's source, and of its token or session. */
#include "web/guard.h"

#include "base/text.h"
#include "office/sessions.h"
#include "office/tokens.h"
#include "text/translate.h"
#include "web/locale.h"

#define RIGHT(name) (1U << RIGHT_##name)
#define LARGEST_SMALL_FORM 16384

static const unsigned rights_of[ROLE_COUNT] = {
    [ROLE_UPLOAD_ONLY] = RIGHT(NONE) | RIGHT(ANY) | RIGHT(UPLOAD),
    [ROLE_READ_ONLY] = RIGHT(NONE) | RIGHT(ANY) | RIGHT(READ),
    [ROLE_OFFICE] = RIGHT(NONE) | RIGHT(ANY) | RIGHT(READ) | RIGHT(UPLOAD) | RIGHT(CHANGE),
    [ROLE_ADMINISTRATOR] = ~0U};

void guard_choose_locale(web_exchange *web)
{
    web_choose_locale(web);
    if (web_is_api(web) && (web->user.is_program || !web_may(web, RIGHT_ANY))) {
        language_use(ENGLISH);
    }
}

/* Any other name may be one that a foreign site has pointed at this machine. Under HTTPS the
 * certificate sees to that. */
static bool is_our_host(web_exchange *web, const char *host)
{
    const web_guard *guard = web->guard;
    const char *port = guard->port == 80 ? "" : arena_printf(&web->arena, ":%u", guard->port);
    return host != NULL &&
           (guard->plan->is_secure ||
            text_equal(host, arena_printf(&web->arena, "%s%s", guard->plan->host, port)) ||
            text_equal(host, arena_printf(&web->arena, "localhost%s", port)));
}

static bool has_value(const web_exchange *web, const char *header, const char *value)
{
    const char *given = web_header(web, header);
    return given != NULL && text_equal(given, value);
}

/* A page on another port of this machine is "same-site", and so gets the cookie sent. */
static bool comes_from_elsewhere(web_exchange *web, const char *host)
{
    const listening_plan *plan = web->guard->plan;
    const char *ours = plan->origin[0] != '\0' ? plan->origin
                                               : arena_printf(&web->arena, "http%s://%s",
                                                              plan->is_secure ? "s" : "", host);
    return (web_header(web, "Origin") != NULL && !has_value(web, "Origin", ours)) ||
           (web_header(web, "Sec-Fetch-Site") != NULL &&
            !has_value(web, "Sec-Fetch-Site", "same-origin") &&
            !has_value(web, "Sec-Fetch-Site", "none"));
}

/* As from a reminder in a mail: the other site sees nothing of the answer. */
static bool follows_a_link(const web_exchange *web)
{
    return web_only_reads(web) && has_value(web, "Sec-Fetch-Mode", "navigate") &&
           has_value(web, "Sec-Fetch-Dest", "document");
}

/* The proxy puts the address that it saw last; what stands before is the client's own word. */
static tacho_status look_behind_proxy(web_exchange *web)
{
    const listening_plan *plan = web->guard->plan;
    if (plan->origin[0] == '\0') {
        return TACHO_OK;
    }
    if (!address_is_loopback(web->peer) && !text_equal(web->peer, plan->proxy.text)) {
        return guard_refuse(web, HTTP_FORBIDDEN, tr("open the page as %s"), plan->origin);
    }
    const char *chain = web_header(web, "X-Forwarded-For");
    const char *last = chain == NULL                 ? ""
                       : strrchr(chain, ',') == NULL ? chain
                                                     : strrchr(chain, ',');
    address_text client = address_of_text(last + strspn(last, ", "));
    web->peer = client.text[0] == '\0' ? web->peer : arena_text(&web->arena, client.text);
    return TACHO_OK;
}

/* Cookies know no ports, so each server needs names of its own. */
static const char *token_cookie(web_exchange *web)
{
    return arena_printf(&web->arena, "tacho-%u", web->guard->port);
}

static const char *session_cookie(web_exchange *web)
{
    return arena_printf(&web->arena, "%stacho-session-%u",
                        web->guard->plan->is_secure ? "__Host-" : "", web->guard->port);
}

const char *guard_session(web_exchange *web)
{
    return web->look_up(web->connection, PART_COOKIE, session_cookie(web));
}

void guard_set_session(web_exchange *web, const char *secret)
{
    web->cookie =
        arena_printf(&web->arena, "%s=%s; Path=/; HttpOnly; SameSite=Lax%s%s", session_cookie(web),
                     secret == NULL ? "" : secret, web->guard->plan->is_secure ? "; Secure" : "",
                     secret == NULL ? "; Max-Age=0" : "");
}

static const char *bearer_of(const web_exchange *web)
{
    const char *given = web_header(web, "Authorization");
    return given != NULL && text_begins_with(given, "Bearer ") ? given + strlen("Bearer ") : NULL;
}

static bool takes_ticket(web_exchange *web)
{
    const char *path = web->options->ticket_path;
    const char *given = web_parameter(web, "ticket");
    byte_buffer ticket = {0};
    bool fits = path != NULL && given != NULL && web->guard->plan->takes_token &&
                file_read_start(path, sizeof(secret_text), &ticket) &&
                secret_equal(buffer_string(&ticket), given) && file_remove(path, NULL) == TACHO_OK;
    buffer_free(&ticket);
    return fits;
}

static bool has_printed_token(web_exchange *web)
{
    const char *token = web->guard->token.text;
    if (web_only_reads(web) &&
        (secret_equal(token, web_parameter(web, "token")) || takes_ticket(web))) {
        web->cookie = arena_printf(&web->arena, "%s=%s; Path=/; HttpOnly; SameSite=Strict",
                                   token_cookie(web), token);
        web_see_other(web, "/");
        return true;
    }
    web->user.is_program = secret_equal(token, bearer_of(web));
    return web->user.is_program ||
           secret_equal(token, web->look_up(web->connection, PART_COOKIE, token_cookie(web)));
}

static tacho_status find_user(web_exchange *web, account_store *store)
{
    const char *bearer = bearer_of(web);
    const char *session = guard_session(web);
    account user = {.id = 0};
    api_token token = {.role = ROLE_ADMINISTRATOR};
    tacho_status status = bearer != NULL    ? token_find(store, bearer, &token, &user, &web->error)
                          : session != NULL ? session_find(store, session, &user, &web->error)
                                            : TACHO_OK;
    web->user.is_program = bearer != NULL;
    if (status == TACHO_OK && user.id != 0) {
        web->user.id = user.id;
        web->user.token = token.id;
        web->user.name = arena_text(&web->arena, user.name);
        web->user.language =
            user.language[0] == '\0' ? NULL : arena_text(&web->arena, user.language);
        web->user.denied = ~(rights_of[user.role] & rights_of[token.role]);
    }
    return status;
}

static tacho_status look_in_accounts(web_exchange *web, bool *has_accounts)
{
    *has_accounts = !web->guard->plan->takes_token;
    if (!accounts_exist(web->options->folder)) {
        return TACHO_OK;
    }
    account_store store;
    tacho_status status = accounts_open(&store, web->options->folder, false, &web->error);
    *has_accounts = *has_accounts || (status == TACHO_OK && accounts_count(&store) > 0);
    status = status == TACHO_OK ? find_user(web, &store) : status;
    accounts_close(&store);
    return status;
}

static tacho_status refuse_other_site(web_exchange *web)
{
    return guard_refuse(web, HTTP_FORBIDDEN, "%s",
                        tr("this request comes from another site; paste the address that "
                           "'tacho serve' printed into the browser"));
}

tacho_status guard_identify(web_exchange *web)
{
    const char *host = web_header(web, "Host");
    web->user.denied = ~RIGHT(NONE);
    tacho_status status = is_our_host(web, host) ? look_behind_proxy(web) : refuse_other_site(web);
    if (status != TACHO_OK) {
        return status;
    }
    bool is_foreign = comes_from_elsewhere(web, host);
    bool has_accounts = false;
    if (is_foreign && !follows_a_link(web)) {
        return refuse_other_site(web);
    }
    if (!is_foreign && has_printed_token(web)) {
        web->user.has_printed_token = true;
        web->user.denied = 0;
    } else if ((status = look_in_accounts(web, &has_accounts)) != TACHO_OK) {
        guard_choose_locale(web);
        web->status = HTTP_FAILED;
        return status;
    } else if (!has_accounts) {
        return is_foreign
                   ? refuse_other_site(web)
                   : guard_refuse(web, HTTP_FORBIDDEN, "%s",
                                  tr("open the whole address that 'tacho serve' printed, with "
                                     "its token; it is new at every start"));
    }
    bool is_by_cookie = web_may(web, RIGHT_ANY) && !web->user.is_program;
    return is_by_cookie && !web_only_reads(web) && web_header(web, "Origin") == NULL
               ? guard_refuse(web, HTTP_FORBIDDEN, "%s",
                              tr("a change must come from the page itself"))
               : TACHO_OK;
}

tacho_status guard_check_size(web_exchange *web, web_right right)
{
    const char *length = web_header(web, "Content-Length");
    int64_t size = 0;
    if (web_header(web, "Transfer-Encoding") != NULL) {
        return guard_refuse(web, HTTP_LENGTH_REQUIRED, "%s", tr("a request must state its length"));
    }
    if (length != NULL && !parse_integer(length, 0, (int64_t)LARGEST_UPLOAD_MIB << 20, &size)) {
        return guard_refuse(
            web, HTTP_TOO_LARGE,
            tr("this is larger than %d MiB; send it in parts, or use 'tacho archive add'"),
            LARGEST_UPLOAD_MIB);
    }
    return right <= RIGHT_ANY && size > LARGEST_SMALL_FORM
               ? guard_refuse(web, HTTP_TOO_LARGE, "%s", tr("the form is too large"))
               : TACHO_OK;
}
