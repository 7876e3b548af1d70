/* Findings as bytes for the cache. One description serves writing and reading, so they agree. */
#include <stdlib.h>

#include "review/member.h"

typedef struct packer {
    byte_buffer *out; /* NULL when reading */
    tacho_bytes in;
    bool overrun;
} packer;

/* Seven bits a byte, the lowest first. */
static int64_t pass_number(packer *pack, int64_t number)
{
    uint64_t value = pack->out != NULL ? (uint64_t)number : 0;
    if (pack->out != NULL) {
        for (; value >= 0x80; value >>= 7) {
            buffer_byte(pack->out, (uint8_t)(value | 0x80));
        }
        buffer_byte(pack->out, (uint8_t)value);
        return number;
    }
    for (unsigned shift = 0; shift < 64 && pack->in.size > 0; shift += 7) {
        uint8_t byte = pack->in.data[0];
        pack->in = bytes_from(pack->in, 1);
        value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) {
            return (int64_t)value;
        }
    }
    pack->overrun = true;
    return 0;
}

#define PASS(pack, field) ((field) = (__typeof__(field))pass_number(pack, (int64_t)(field)))
#define PASS_CHOICE(pack, field, count)                                                            \
    ((field) = (__typeof__(field))((uint64_t)pass_number(pack, (int64_t)(field)) % (count)))

/* With its terminator, so that what is read can point into the bytes. */
static void pass_text(packer *pack, const char **text)
{
    size_t size = pack->out == NULL || *text == NULL ? 0 : strlen(*text) + 1;
    PASS(pack, size);
    if (pack->out != NULL) {
        buffer_append(pack->out,
                      (tacho_bytes){(const uint8_t *)(*text == NULL ? "" : *text), size});
        return;
    }
    pack->overrun |= size > pack->in.size || (size > 0 && pack->in.data[size - 1] != '\0');
    *text = size == 0 || pack->overrun ? NULL : (const char *)pack->in.data;
    pack->in = bytes_from(pack->in, size);
}

/* When reading, the list gets that many items of zeros. Each takes a byte at least. */
#define PASS_COUNT(pack, list)                                                                     \
    do {                                                                                           \
        size_t count_ = (size_t)pass_number(pack, (int64_t)(list)->count);                         \
        if ((pack)->out == NULL) {                                                                 \
            (list)->items =                                                                        \
                count_ > (pack)->in.size ? NULL : calloc(count_ + 1, sizeof *(list)->items);       \
            (pack)->overrun |= (list)->items == NULL;                                              \
            (list)->capacity = (list)->count = (list)->items == NULL ? 0 : count_;                 \
        }                                                                                          \
    } while (0)

static void pass_span(packer *pack, tacho_span *span)
{
    PASS(pack, span->start);
    PASS(pack, span->end);
}

static void pass_observation(packer *pack, observation *seen)
{
    PASS_CHOICE(pack, seen->type, ANOMALY_TYPE_COUNT);
    PASS_CHOICE(pack, seen->weight, TACHO_WARNING + 1);
    pass_span(pack, &seen->span);
    pass_text(pack, &seen->cause);
    pass_text(pack, &seen->seen);
    PASS(pack, seen->recorded_after);
}

static void pass_explanation(packer *pack, explanation *entry)
{
    if (PASS(pack, entry->id) != 0) {
        PASS_CHOICE(pack, entry->kind, EXPLANATION_KIND_COUNT);
        pass_span(pack, &entry->span);
        pass_text(pack, &entry->subject);
        pass_text(pack, &entry->author);
        PASS(pack, entry->entered);
        pass_text(pack, &entry->reason);
    }
}

static void pass_finding(packer *pack, judged_finding *judged)
{
    tacho_infringement *found = &judged->finding.found;
    pass_text(pack, &found->rule);
    PASS(pack, found->start);
    PASS(pack, found->end);
    PASS(pack, found->measured_minutes);
    PASS(pack, found->limit_minutes);
    PASS_CHOICE(pack, found->severity, TACHO_MOST_SERIOUS + 1);
    pass_text(pack, &found->article);
    pass_text(pack, &found->explanation);
    PASS(pack, judged->finding.charged);
    pass_text(pack, &judged->doubt);
    pass_explanation(pack, &judged->entered);
}

static void pass_allowance(packer *pack, tacho_allowance *left)
{
    PASS(pack, left->as_of);
    PASS(pack, left->driving_before_break);
    PASS(pack, left->driving_today);
    PASS(pack, left->driving_this_week);
    PASS(pack, left->driving_this_fortnight);
    PASS(pack, left->extensions_this_week);
    PASS(pack, left->reduced_daily_rests);
    PASS(pack, left->daily_rest_due);
    PASS(pack, left->weekly_rest_due);
    PASS(pack, left->compensation_owed);
    PASS(pack, left->compensation_due);
}

static void pass_person(packer *pack, person_hours *person)
{
    pass_text(pack, &person->name);
    pass_text(pack, &person->card);
    pass_text(pack, &person->subject);
    PASS_COUNT(pack, &person->findings);
    for (size_t i = 0; i < person->findings.count; i++) {
        pass_finding(pack, &person->findings.items[i]);
    }
    PASS_COUNT(pack, &person->gaps);
    for (size_t i = 0; i < person->gaps.count; i++) {
        pass_span(pack, &person->gaps.items[i]);
    }
    pass_span(pack, &person->known);
    pass_allowance(pack, &person->left);
    pass_text(pack, &person->night_zone);
    PASS(pack, person->night_is_chosen);
    PASS(pack, person->night_begins);
    PASS(pack, person->rule_sets);
    PASS(pack, person->reference_weeks);
    PASS(pack, person->judges_night);
    PASS(pack, person->tolerance);
}

static void pass_findings(packer *pack, subject_findings *findings)
{
    PASS(pack, findings->label.of_vehicle);
    pass_text(pack, &findings->label.subject);
    pass_text(pack, &findings->label.name);
    PASS_CHOICE(pack, findings->verdict, TACHO_AUTHENTIC + 1);
    PASS_COUNT(pack, &findings->observations);
    for (size_t i = 0; i < findings->observations.count; i++) {
        pass_observation(pack, &findings->observations.items[i]);
    }
    PASS_COUNT(pack, &findings->people);
    for (size_t i = 0; i < findings->people.count; i++) {
        pass_person(pack, &findings->people.items[i]);
    }
}

void findings_pack(subject_findings *findings, byte_buffer *bytes)
{
    pass_findings(&(packer){.out = bytes}, findings);
}

bool findings_unpack(subject_findings *findings, tacho_bytes bytes)
{
    packer pack = {.in = arena_copy(&findings->arena, bytes)};
    pass_findings(&pack, findings);
    bool is_whole = !pack.overrun && pack.in.size == 0 && findings->people.count > 0;
    if (!is_whole) {
        findings_free(findings);
    }
    return is_whole;
}
