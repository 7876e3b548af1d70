/* Choosing a request's language and zone. */
#include "web/locale.h"

#include "base/clock.h"
#include "text/translate.h"

void web_choose_locale(web_exchange *web)
{
    language chosen = ENGLISH;
    language_parse(web->user.language, &chosen);
    language_use(chosen);
    web->zone = web->options->zone;
    web->today = day_of(web->options->today != TACHO_NO_TIME ? web->options->today
                                                             : zone_local(web->zone, clock_utc()));
}
