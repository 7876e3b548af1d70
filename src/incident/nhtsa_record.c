/* Sorting what NHTSA's tables say into events, and making the record of one. */
#include "base/text.h"
#include "incident/crash.h"
#include "incident/nhtsa.h"

/* By so many of their keys. */
static int by_keys(const nhtsa_fact *a, const nhtsa_fact *b, size_t count)
{
    for (size_t key = 0; key < count; key++) {
        if (a->keys[key] != b->keys[key]) {
            return ORDER_OF(a->keys[key], b->keys[key]);
        }
    }
    return 0;
}

/* 0 for two cells that speak of the same thing. */
static int by_subject(const nhtsa_fact *a, const nhtsa_fact *b)
{
    int order = by_keys(a, b, KEY_COUNT);
    order = order != 0 ? order : ORDER_OF(a->about, b->about);
    order =
        order != 0 ? order : ORDER_OF(to_millionths(a->sample.time), to_millionths(b->sample.time));
    order = order != 0 ? order : ORDER_OF(a->sample.seat, b->sample.seat);
    order = order != 0 ? order : ORDER_OF(a->sample.device, b->sample.device);
    return order != 0 || a->sample.device != DEVICE_OTHER ? order
                                                          : strcmp(a->sample.text, b->sample.text);
}

static int by_subject_then_line(const void *a, const void *b)
{
    const nhtsa_fact *first = a;
    const nhtsa_fact *second = b;
    int order = by_subject(first, second);
    order = order != 0 ? order : ORDER_OF(first->file, second->file);
    return order != 0 ? order : ORDER_OF(first->line, second->line);
}

tacho_status nhtsa_settle(nhtsa_tables *tables, tacho_error *error)
{
    const nhtsa_fact *facts = tables->facts.items;
    LIST_SORT(&tables->facts, by_subject_then_line);
    tables->events.count = 0;
    for (size_t i = 0; i < tables->facts.count; i++) {
        if (facts[i].keys[KEY_EVENT] >= 0 &&
            (i == 0 || by_keys(&facts[i - 1], &facts[i], KEY_COUNT) != 0)) {
            LIST_PUSH(&tables->events, i);
        }
    }
    bool failed = tables->files.failed || tables->facts.failed || tables->events.failed ||
                  tables->arena.failed;
    return failed ? error_no_memory(error) : TACHO_OK;
}

typedef struct record_maker {
    const nhtsa_tables *tables;
    event_record *record;
    bool has_told_of_conflict;
} record_maker;

static const char *place_of(const record_maker *maker, const nhtsa_fact *fact)
{
    return arena_printf(&maker->record->arena, "%s, line %zu",
                        maker->tables->files.items[fact->file].name, fact->line);
}

/* Rows that repeat each other count once. Where they differ, neither is believed. */
static void take_element(record_maker *maker, const nhtsa_fact *facts, size_t count)
{
    const nhtsa_fact *best = facts;
    const nhtsa_fact *rival = NULL;
    for (const nhtsa_fact *fact = facts + 1; fact < facts + count; fact++) {
        if (fact->sample.state > best->sample.state) {
            best = fact;
        } else if (fact->sample.state == STATE_VALID && fact->sample.value != best->sample.value) {
            rival = fact;
        }
    }
    element_sample sample = best->sample;
    sample.state = rival == NULL ? sample.state : STATE_INVALID;
    sample.value = rival == NULL ? sample.value : NO_NUMBER;
    record_add(maker->record, (element_id)facts->about, ORIGIN_RECORDED, sample);
    if (rival != NULL && !maker->has_told_of_conflict) {
        maker->has_told_of_conflict = true;
        record_remark(maker->record,
                      "Rows contradict each other, first on '%s' (%s; %s). Such values count as "
                      "invalid.",
                      elements[facts->about].key, place_of(maker, best), place_of(maker, rival));
    }
}

static void take_other(record_maker *maker, const nhtsa_fact *facts, size_t count)
{
    event_record *record = maker->record;
    if (facts->about == FACT_DESCRIPTION && facts->sample.text[0] != '\0') {
        record->title = arena_printf(&record->arena, "%s (%s)", record->title, facts->sample.text);
    } else if (facts->about == FACT_UNRELATED) {
        record_remark(record, "NHTSA marks this event as not related to the crash of this case.");
    } else if (facts->about == FACT_UNTIMED_POINT || facts->about == FACT_UNKNOWN_POINT) {
        record_remark(record, "%zu point%s with %s %s left out (the first: %s).", count,
                      plural(count),
                      facts->about == FACT_UNTIMED_POINT ? "no time" : "an unknown PCODE",
                      count == 1 ? "is" : "are", place_of(maker, facts));
    }
}

/* All with the same keys as the fact at `first`. */
static void take_facts(record_maker *maker, size_t first)
{
    const nhtsa_fact *facts = maker->tables->facts.items;
    size_t count = maker->tables->facts.count;
    for (size_t i = first, next = first;
         i < count && by_keys(&facts[first], &facts[i], KEY_COUNT) == 0; i = next) {
        while (next < count && by_subject(&facts[i], &facts[next]) == 0) {
            next++;
        }
        (facts[i].about < ELEMENT_COUNT ? take_element : take_other)(maker, &facts[i], next - i);
    }
}

/* The first fact of an event's module, which are those of the module as a whole. */
static size_t module_start(const nhtsa_tables *tables, size_t first)
{
    size_t low = 0;
    for (size_t high = first; low < high;) {
        size_t middle = low + (high - low) / 2;
        bool is_before =
            by_keys(&tables->facts.items[middle], &tables->facts.items[first], KEY_EVENT) < 0;
        low = is_before ? middle + 1 : low;
        high = is_before ? high : middle;
    }
    return low;
}

static bool has_sibling(const nhtsa_tables *tables, size_t event)
{
    const nhtsa_fact *facts = tables->facts.items;
    const size_t *firsts = tables->events.items;
    return (event > 0 &&
            by_keys(&facts[firsts[event - 1]], &facts[firsts[event]], KEY_EVENT) == 0) ||
           (event + 1 < tables->events.count &&
            by_keys(&facts[firsts[event + 1]], &facts[firsts[event]], KEY_EVENT) == 0);
}

static void add_notes(event_record *record)
{
    element_data *data = record->data;
    if (data[J_STEERING].samples.count > 0) {
        data[J_STEERING].note =
            "The tables' sign is reversed: 49 CFR 563 counts clockwise as negative, and J1698 as "
            "positive. That the tables follow Part 563 in this is not confirmed.";
    }
    for (size_t i = 0; i < data[J_SRS_TIME].samples.count; i++) {
        if (data[J_SRS_TIME].samples.items[i].value == 0) {
            data[J_SRS_TIME].note = "A time of 0 is shown as deployed, as the tables have it, but "
                                    "may stand for a restraint that never was.";
        }
    }
}

static void describe_source(const nhtsa_tables *tables, const nhtsa_fact *fact,
                            event_record *record)
{
    for (size_t key = 0; key < KEY_COUNT; key++) {
        record->keys[key] = fact->keys[key];
    }
    record->title = arena_printf(&record->arena, "NHTSA case %d, vehicle %d, module %d, event %d",
                                 (int)fact->keys[KEY_CASE], (int)fact->keys[KEY_VEHICLE],
                                 (int)fact->keys[KEY_MODULE], (int)fact->keys[KEY_EVENT]);
    record->time_zero = "Times are the recorder's own. Its time 0 is at or before the trigger, "
                        "whereas J1698's T = 0 follows it; neither is first contact.";
    for (nhtsa_table table = 0; table < NHTSA_TABLE_COUNT; table++) {
        if ((tables->present & 1U << table) == 0) {
            record_remark(record, "The table %s was not among the files.",
                          nhtsa_table_names[table]);
        }
    }
    for (size_t i = 0; i < tables->files.count; i++) {
        LIST_PUSH(&record->files, tables->files.items[i]);
    }
}

tacho_status nhtsa_record(const nhtsa_tables *tables, size_t event, event_record *record,
                          tacho_error *error)
{
    record_maker maker = {tables, record, false};
    size_t first = tables->events.items[event];
    size_t module = module_start(tables, first);
    record_init(record, SOURCE_NHTSA);
    describe_source(tables, &tables->facts.items[first], record);
    if (tables->facts.items[module].keys[KEY_EVENT] < 0) {
        take_facts(&maker, module);
    }
    take_facts(&maker, first);
    add_notes(record);
    if (has_sibling(tables, event) || record_number(record, OWN_EVENT_COUNT) > 1) {
        record_remark(record, "The recorder holds several events. That is outside J1698 (2003), "
                              "which covers one frontal impact; each has a record of its own.");
    }
    return crash_complete(record, error);
}
