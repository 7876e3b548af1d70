/* Laying what people have entered over a timeline. */
#include <stdio.h>
#include <stdlib.h>

#include "base/json.h"
#include "base/spoken.h"
#include "text/local_forms.h"
#include "timeline/timeline.h"

const char *const explanation_kind_names[EXPLANATION_KIND_COUNT] = {

    /* TRANSLATORS: The kinds of entry. Use plain words; article-12 is a departure under Article 12
       of Regulation 561/2006. */
    TR_LATER("leave"), TR_LATER("sickness"), TR_LATER("other-work"), TR_LATER("switch-error"),
    TR_LATER("article-12")};

explanation explanation_copy(const explanation *entry, memory_arena *arena)
{
    explanation copy = *entry;
    const char **texts[] = {&copy.subject, &copy.author, &copy.reason, &copy.undone_by};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        *texts[i] = arena_text(arena, *texts[i] == NULL ? "" : *texts[i]);
    }
    return copy;
}

void explanation_write_json_members(const explanation *entry, byte_buffer *json)
{
    json_put_number(json, "id", entry->id);
    json_put_string(json, "kind", explanation_kind_names[entry->kind]);
    json_put_time(json, "start", entry->span.start);
    json_put_time(json, "end", entry->span.end);
    json_put_string(json, "author", entry->author);
    json_put_time(json, "enteredAt", entry->entered);
    json_put_string(json, "reason", entry->reason);
}

explanation_words explanation_in_words(const explanation *entry)
{
    explanation_words words;

    /* TRANSLATORS: A kind of entry, its author, a day and the reason. */
    SPOKEN_PRINT(words.text, "%s, entered by %s on %s: %s", tr(explanation_kind_names[entry->kind]),
                 entry->author, show_day(entry->entered).text, entry->reason);
    return words;
}

static bool is_changed_by(const tacho_period *period, explanation_kind kind)
{
    tacho_activity activity = recorded_activity(period);
    if ((period->flags & TACHO_ENTERED) != 0 || kind == EXPLAINED_DEPARTURE) {
        return false;
    }
    return kind == EXPLAINED_SWITCH_ERROR ? activity == TACHO_WORK || activity == TACHO_AVAILABILITY
                                          : activity == TACHO_UNKNOWN;
}

static void lay_over(period_list *periods, const explanation *entry)
{
    period_list changed = {.failed = periods->failed};
    for (size_t i = 0; i < periods->count; i++) {
        tacho_period period = periods->items[i];
        tacho_period inside = period;
        inside.start = MOST(period.start, entry->span.start);
        inside.end = LEAST(period.end, entry->span.end);
        if (inside.start < inside.end && is_changed_by(&period, entry->kind)) {
            tacho_period before = period;
            before.end = inside.start;
            periods_append(&changed, before);
            inside.activity = entry->kind == EXPLAINED_WORK ? TACHO_WORK : TACHO_REST;
            inside.flags =
                (inside.flags & ~(unsigned)(TACHO_PRESUMED | TACHO_DISPROVED)) | TACHO_ENTERED;
            periods_append(&changed, inside);
            period.start = inside.end;
        }
        periods_append(&changed, period);
    }
    free(periods->items);
    *periods = changed;
}

void timeline_explain(tacho_timeline *timeline, const explanation_list *entries)
{
    /* The later entry counts where two tell of one minute. */
    for (size_t i = entries->count; i-- > 0;) {
        lay_over(&timeline->periods[0], &entries->items[i]);
    }
    for (size_t i = 0; i < entries->count; i++) {
        LIST_PUSH(&timeline->explanations, explanation_copy(&entries->items[i], &timeline->arena));
    }
    if (entries->count > 0) {
        timeline_recount_days(timeline);
    }
}

const explanation *timeline_explanation_of(const tacho_timeline *timeline, tacho_span span)
{
    for (size_t i = timeline->explanations.count; i-- > 0;) {
        const explanation *entry = &timeline->explanations.items[i];
        tacho_span both = {MOST(span.start, entry->span.start), LEAST(span.end, entry->span.end)};
        if (entry->kind != EXPLAINED_DEPARTURE && both.start < both.end &&
            periods_minutes(&timeline->periods[0], both, is_entered) > 0) {
            return entry;
        }
    }
    return NULL;
}
