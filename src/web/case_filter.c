/* Reading and applying the filters of a list of findings. */
#include "web/case_filter.h"

#include "base/text.h"
#include "web/addresses.h"
#include "web/lookup.h"

tacho_status case_filter_read(web_exchange *web, case_filter *filter)
{
    static const char *const severities[] = {"minor", "serious", "very-serious", "most-serious"};
    case_search *search = &filter->search;
    unsigned state = 0;
    tacho_status status = web_selection(web, &search->selection);
    status = status == TACHO_OK
                 ? web_choice(web, "state", finding_state_names, FINDING_STATE_COUNT, &state)
                 : status;
    status = status == TACHO_OK ? web_choice(web, "seriousness", severities, COUNT_OF(severities),
                                             &filter->least_severity)
                                : status;
    filter->state = web_parameter(web, "state") == NULL ? -1 : (int)state;
    filter->topic = web_parameter(web, "topic");
    if (web_parameter(web, "q") != NULL) {
        buffer_search_key(&filter->words, web_parameter(web, "q"));
        buffer_string(&filter->words);
    }
    tacho_time from = search->selection.from;
    if (from == TACHO_NO_TIME && search->selection.to == TACHO_NO_TIME) {
        from = web->today - (search->of_warnings ? ANSWERED_FOR_DAYS : WORKED_ON_DAYS) * DAY;
    }
    search->options = lookup_options(web, from, search->selection.to);
    search->roster = &filter->roster;
    search->depot = web_depot(web);
    status = status == TACHO_OK ? buffer_status(&filter->words, &web->error) : status;
    return status == TACHO_OK ? roster_read(web->archive, &filter->roster, &web->error) : status;
}

void case_filter_free(case_filter *filter)
{
    roster_free(&filter->roster);
    buffer_free(&filter->words);
}

static bool has_words(const case_filter *filter, const office_case *found)
{
    const audit_label *label = &found->subject->findings->label;
    byte_buffer key = {0};
    buffer_search_key(&key, phrase("%s|%s|%s", label->name, label->subject,
                                   found->person == NULL ? "" : found->person->name)
                                .text);
    bool has = strstr(buffer_string(&key), (const char *)filter->words.data) != NULL;
    buffer_free(&key);
    return has;
}

bool case_filter_passes(const case_filter *filter, const office_case *found)
{
    bool is_in_state = filter->state < 0 || filter->state == (int)found->state ||
                       (filter->state == STATE_OPEN && case_needs_work(found));
    return is_in_state && found->places->severity >= filter->least_severity &&
           (filter->topic == NULL || text_equal(filter->topic, found->places->topic)) &&
           (filter->words.size == 0 || has_words(filter, found));
}
