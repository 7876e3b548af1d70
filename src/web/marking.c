/* Giving findings a state, and issuing the letters about them. */
#include <stdlib.h>

#include "base/clock.h"
#include "base/text.h"
#include "office/letters.h"
#include "web/addresses.h"
#include "web/case_filter.h"
#include "web/fields.h"
#include "web/journal.h"
#include "web/lookup.h"
#include "web/routes_work.h"

typedef struct chosen_cases {
    web_exchange *web;
    const case_filter *filter; /* NULL where they are ticked */
    bool for_letters;
    place_list places;
    size_t count;
} chosen_cases;

/* A signature is not undone by another letter, unless there is now more to answer for. */
static bool is_due_a_letter(const chosen_cases *chosen, const office_case *found)
{
    return case_is_for_a_letter(found) &&
           (chosen->filter == NULL
                ? found->state != STATE_SIGNED || found->has_grown
                : case_needs_work(found) && case_filter_passes(chosen->filter, found));
}

static void choose(const office_case *found, void *context)
{
    chosen_cases *chosen = context;
    if (chosen->for_letters && !is_due_a_letter(chosen, found)) {
        return;
    }
    chosen->count++;
    finding_place place = *found->places;
    const char *subject = arena_text(&chosen->web->arena, place.subject);
    const char *topic = arena_text(&chosen->web->arena, place.topic);
    for (size_t i = 0; i < found->place_count; i++) {
        place = found->places[i];
        place.subject = subject;
        place.topic = topic;
        LIST_PUSH(&chosen->places, place);
    }
    chosen->places.failed |= chosen->web->arena.failed;
}

static tacho_status choose_ticked(chosen_cases *chosen)
{
    web_exchange *web = chosen->web;
    ticked_values keys;
    case_search search = {.options = lookup_options(web, TACHO_NO_TIME, TACHO_NO_TIME),
                          .visit = choose,
                          .context = chosen};
    tacho_status status = web_ticked(web, "finding", &keys);
    if (status == TACHO_OK) {
        status = cases_pick(web->archive, &search, keys.values, keys.count, &web->error);
        web->status = status == TACHO_ERROR_ARGUMENT ? HTTP_CONFLICT : web->status;
    }
    return status;
}

/* The list has said whose files cannot be read; the others still get their letters. */
static void pass_by(const review_subject *subject, void *context)
{
    (void)subject;
    (void)context;
}

static tacho_status choose_all_open(chosen_cases *chosen)
{
    web_exchange *web = chosen->web;
    case_filter filter = {
        .search = {.of_infringements = true, .visit = choose, .meet = pass_by, .context = chosen}};
    chosen->filter = &filter;
    tacho_status status = case_filter_read(web, &filter);
    filter.search.options.as_recorded = false;
    status = status == TACHO_OK ? cases_search(web->archive, &filter.search, &web->error) : status;
    chosen->filter = NULL;
    case_filter_free(&filter);
    return status;
}

static tacho_status mark_chosen(const chosen_cases *chosen, finding_state state, int64_t *id)
{
    web_exchange *web = chosen->web;
    marking made = {0, state, web_text(web, "note"), web_author(web), clock_utc()};
    tacho_status status = marks_add(web->archive, &made, &chosen->places, &web->error);
    *id = made.id;
    if (status == TACHO_OK) {
        web->deed =
            arena_printf(&web->arena, "marked %zu finding%s as %s (marking %lld)", chosen->count,
                         plural(chosen->count), finding_state_names[state], (long long)made.id);
    }
    return status;
}

tacho_status post_marks(web_exchange *web)
{
    chosen_cases chosen = {.web = web};
    int state = text_index(finding_state_names, FINDING_STATE_COUNT, web_text(web, "new-state"));
    int64_t id = 0;
    tacho_status status =
        state < 0 ? web_refuse(web, HTTP_BAD_REQUEST, "%s", tr("the new state is missing"))
                  : choose_ticked(&chosen);
    status = status == TACHO_OK ? mark_chosen(&chosen, (finding_state)state, &id) : status;
    free(chosen.places.items);
    return status == TACHO_OK ? web_go_back(web, "/today/infringements", DONE_MARKED, chosen.count)
                              : status;
}

tacho_status post_letters(web_exchange *web)
{
    chosen_cases chosen = {.web = web, .for_letters = true};
    int64_t id = 0;
    tacho_status status =
        web_parameter(web, "all") != NULL ? choose_all_open(&chosen) : choose_ticked(&chosen);
    if (status == TACHO_OK && chosen.count == 0) {
        status = web_refuse(web, HTTP_UNPROCESSABLE, "%s",
                            tr("none of these needs a letter: each is signed, in doubt, a lawful "
                               "departure, or not on a driver's own card"));
    }
    status = status == TACHO_OK ? mark_chosen(&chosen, STATE_LETTER_ISSUED, &id) : status;
    free(chosen.places.items);
    return status == TACHO_OK ? web_see_other(web, phrase("/letters/%lld", (long long)id).text)
                              : status;
}

tacho_status send_letters(web_exchange *web)
{
    int64_t id = 0;
    review_options options = lookup_options(web, TACHO_NO_TIME, TACHO_NO_TIME);
    parse_integer(web->item, 1, INT32_MAX, &id);
    web->has_own_style = true;
    web->deed = arena_printf(&web->arena, "took the letters of marking %lld", (long long)id);
    tacho_status status = journal_begin(web);
    if (status == TACHO_OK) {
        status = letters_write(web->archive, id, web_parameter(web, "driver"), &options,
                               web_stream(web), &web->error);
    }
    web->status = status == TACHO_ERROR_ARGUMENT ? HTTP_NOT_FOUND : web->status;
    return status;
}
