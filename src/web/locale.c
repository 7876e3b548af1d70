/* Choosing a request's language and zone. */
#include "web/locale.h"

#include "base/clock.h"
#include "base/text.h"
#include "office/company.h"
#include "web/addresses.h"

#define LANGUAGE_COOKIE "tacho-language"

/* "0.85" is 850. */
static int thousandths(const char *number)
{
    int value = number[0] == '1' ? 1000 : 0;
    const char *digit = number[0] == '0' && number[1] == '.' ? number + 2 : "";
    for (int worth = 100; worth > 0 && *digit >= '0' && *digit <= '9'; worth /= 10) {
        value += (*digit++ - '0') * worth;
    }
    return value;
}

/* From a list such as "cs, pl-PL;q=0.9, en;q=0.5" (RFC 9110, 12.5.4). */
static language best_accepted(const char *list)
{
    language best = ENGLISH;
    int best_weight = 0;
    while (list != NULL && *(list += strspn(list, ", \t")) != '\0') {
        char item[48];
        text_copy(item, LEAST(strcspn(list, ",") + 1, sizeof item), list);
        list += strcspn(list, ",");
        const char *quality = strstr(item, "q=");
        int weight = quality == NULL ? 1000 : thousandths(quality + 2);
        item[strcspn(item, "; \t")] = '\0';
        if (weight > best_weight && language_parse(item, &best)) {
            best_weight = weight;
        }
    }
    return best;
}

/* What scripts ask for stays in English, and in the zone that the server was given. */
static bool is_for_a_program(const web_exchange *web)
{
    return web->user.is_program &&
           (text_begins_with(web->path, "/api/") || text_equal(web->path, "/export") ||
            text_equal(web->path, "/report") || text_equal(web->path, "/inspection.zip"));
}

static bool is_asset(const char *path)
{
    return strchr(path + 1, '/') == NULL && strchr(path, '.') != NULL;
}

/* An archive that cannot be read has no company; its handler says what is wrong. */
static office_company company_of(const web_exchange *web)
{
    office_company company = {.speaks = ENGLISH};
    tacho_archive *own = NULL;
    if (web->archive == NULL && web->path[0] != '\0' && !is_asset(web->path)) {
        archive_open_trusting(web->options->folder, 0, web->options->trust, &own, NULL);
    }
    if (web->archive != NULL || own != NULL) {
        company = office_read_company(own != NULL ? own : web->archive);
    }
    tacho_archive_close(own);
    return company;
}

static language language_of(const web_exchange *web, const office_company *company)
{
    language chosen = company->speaks;
    bool is_known =
        language_parse(web->user.language, &chosen) ||
        language_parse(web->look_up(web->connection, PART_COOKIE, LANGUAGE_COOKIE), &chosen) ||
        company->has_language;
    return is_known ? chosen : best_accepted(web_header(web, "Accept-Language"));
}

static const tacho_zone *zone_of_pages(const web_exchange *web, const office_company *company)
{
    return web->options->zone == NULL && company->name[0] != '\0' ? company->zone
                                                                  : web->options->zone;
}

const tacho_zone *web_company_zone(const web_exchange *web)
{
    office_company company = company_of(web);
    return zone_of_pages(web, &company);
}

void web_choose_locale(web_exchange *web)
{
    web->zone = web->options->zone;
    language_use(ENGLISH);
    if (!is_for_a_program(web)) {
        office_company company = company_of(web);
        language_use(language_of(web, &company));
        web->zone = text_begins_with(web->path, "/api/") ? web->zone : zone_of_pages(web, &company);
    }
    web->today = day_of(web->options->today != TACHO_NO_TIME ? web->options->today
                                                             : zone_local(web->zone, clock_utc()));
}

void web_forget_language(web_exchange *web)
{
    web->cookie = LANGUAGE_COOKIE "=; Path=/; Max-Age=0";
}

tacho_status post_language(web_exchange *web)
{
    language chosen = ENGLISH;
    if (!language_parse(web_parameter(web, "shown-language"), &chosen)) {
        return web_refuse(web, HTTP_BAD_REQUEST, tr("the language must be one of %s"),
                          LANGUAGE_CODES);
    }
    web->cookie = arena_printf(
        &web->arena, LANGUAGE_COOKIE "=%s; Path=/; Max-Age=31536000; HttpOnly; SameSite=Strict",
        language_code(chosen));
    return web_go_back(web, "/", DONE_NOTHING, 0);
}
