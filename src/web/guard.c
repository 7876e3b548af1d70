#include "web/guard.h"

#include <openssl/crypto.h>
#include <openssl/rand.h>

#include "base/text.h"
#include "trust/crypto.h"

tacho_status guard_make_token(web_guard *guard, tacho_error *error)
{
    uint8_t secret[32];
    if (RAND_bytes(secret, sizeof secret) == 1) {
        TEXT_COPY(guard->token, sha256_of(BYTES_OF(secret)).text);
    }
    return guard->token[0] != '\0'
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_SYSTEM, "the system gives no random numbers");
}

static const char *header(const web_exchange *web, const char *name)
{
    return web->look_up(web->connection, PART_HEADER, name);
}

static bool is_token(const web_guard *guard, const char *given)
{
    size_t length = strlen(guard->token);
    return given != NULL && strlen(given) == length &&
           CRYPTO_memcmp(given, guard->token, length) == 0;
}

/* Any other name may be one that a foreign site has pointed at this machine. */
static bool is_our_host(const web_guard *guard, web_exchange *web, const char *host)
{
    const char *port = guard->port == 80 ? "" : arena_printf(&web->arena, ":%u", guard->port);
    return host != NULL && (text_equal(host, arena_printf(&web->arena, "127.0.0.1%s", port)) ||
                            text_equal(host, arena_printf(&web->arena, "localhost%s", port)));
}

/* A page on another port of this machine is "same-site", and so gets the cookie sent. */
static bool comes_from_elsewhere(web_exchange *web, const char *host)
{
    const char *origin = header(web, "Origin");
    const char *site = header(web, "Sec-Fetch-Site");
    return (origin != NULL && !text_equal(origin, arena_printf(&web->arena, "http://%s", host))) ||
           (site != NULL && !text_equal(site, "same-origin") && !text_equal(site, "none"));
}

static tacho_status check_size(web_exchange *web)
{
    const char *length = header(web, "Content-Length");
    int64_t size = 0;
    if (header(web, "Transfer-Encoding") != NULL) {
        return web_refuse(web, HTTP_LENGTH_REQUIRED, "a request must state its length");
    }
    if (length != NULL && !parse_integer(length, 0, (int64_t)LARGEST_UPLOAD_MIB << 20, &size)) {
        return web_refuse(
            web, HTTP_TOO_LARGE,
            "this is larger than %d MiB; send it in parts, or use 'tacho archive add'",
            LARGEST_UPLOAD_MIB);
    }
    return TACHO_OK;
}

tacho_status guard_admit(const web_guard *guard, web_exchange *web)
{
    const char *host = header(web, "Host");
    if (!is_our_host(guard, web, host) || comes_from_elsewhere(web, host)) {
        return web_refuse(web, HTTP_FORBIDDEN,
                          "this request comes from another site; paste the address that "
                          "'tacho serve' printed into the browser");
    }
    /* Cookies know no ports, so each server needs a name of its own. */
    const char *cookie = arena_printf(&web->arena, "tacho-%u", guard->port);
    bool only_reads = text_equal(web->method, "GET") || text_equal(web->method, "HEAD");
    if (only_reads && is_token(guard, web_parameter(web, "token"))) {
        web->status = HTTP_SEE_OTHER;
        web->location = "/";
        web->cookie = arena_printf(&web->arena, "%s=%s; Path=/; HttpOnly; SameSite=Strict", cookie,
                                   guard->token);
        return TACHO_OK;
    }
    const char *bearer = header(web, "Authorization");
    if (bearer != NULL && text_begins_with(bearer, "Bearer ") &&
        is_token(guard, bearer + strlen("Bearer "))) {
        return check_size(web);
    }
    if (!is_token(guard, web->look_up(web->connection, PART_COOKIE, cookie))) {
        return web_refuse(web, HTTP_FORBIDDEN,
                          "open the whole address that 'tacho serve' printed, with its token; it "
                          "is new at every start");
    }
    return only_reads || header(web, "Origin") != NULL
               ? check_size(web)
               : web_refuse(web, HTTP_FORBIDDEN, "a change must come from the page itself");
}
