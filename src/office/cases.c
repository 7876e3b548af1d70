/* Walking through the findings, and laying the marks over them. */
#include "office/cases.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/text.h"

/* A key is "d" or "v", the subject, and then each after a '~' the topic, start, end and moment. */
typedef struct case_name {
    bool of_vehicle;
    char subject[64];
    char topic[48];
    int64_t times[3];
    bool is_found;
} case_name;

typedef struct case_walk {
    const case_search *search;
    mark_list marks;
    const review_subject *subject;
    const person_hours *ranked; /* whose places `rivals` has; NULL for the warnings' */
    place_list rivals;
    place_list occurrences;
    case_name *wanted; /* of one subject; NULL for all */
    size_t wanted_count;
} case_walk;

bool case_is_for_a_letter(const office_case *found)
{
    return found->judged != NULL && !found->subject->findings->label.of_vehicle &&
           found->judged->doubt == NULL && !is_departure(found->judged);
}

static void take_state(office_case *found)
{
    found->state = STATE_SIGNED;
    for (size_t i = 0; i < found->place_count; i++) {
        const finding_mark *mark = marks_find(found->marks, &found->places[i], found->rivals, NULL);
        finding_state state = mark != NULL ? mark->made.state
                              : found->judged != NULL && is_departure(found->judged)
                                  ? STATE_EXPLAINED
                                  : STATE_OPEN;
        found->open_count += state == STATE_OPEN;
        if (state <= found->state) {
            found->state = state;
            found->marked = mark == NULL ? NULL : &mark->made;
            found->has_grown = mark != NULL && state != STATE_OPEN &&
                               found->places[i].severity > mark->place.severity;
        }
    }
}

static void hand_over(const case_walk *walk, office_case found)
{
    found.subject = walk->subject;
    found.marks = &walk->marks;
    found.rivals = &walk->rivals;
    take_state(&found);
    walk->search->visit(&found, walk->search->context);
}

static bool is_named(const case_name *name, const finding_place *place)
{
    return name->times[0] == place->span.start && text_equal(name->topic, place->topic);
}

finding_place infringement_place(const person_hours *person, const judged_finding *judged)
{
    const tacho_infringement *found = &judged->finding.found;
    return (finding_place){person->subject,
                           found->rule,
                           {found->start, found->end},
                           judged->finding.charged,
                           found->severity};
}

void list_infringement_places(const person_hours *person, place_list *places)
{
    places->count = 0;
    for (size_t i = 0; i < person->findings.count; i++) {
        LIST_PUSH(places, infringement_place(person, &person->findings.items[i]));
    }
}

static bool picks_infringement(const case_walk *walk, const finding_place *place)
{
    bool is_wanted = walk->wanted == NULL;
    for (case_name *name = walk->wanted; name != NULL && name < walk->wanted + walk->wanted_count;
         name++) {
        if (is_named(name, place) && name->times[1] == place->span.end &&
            name->times[2] == place->moment) {
            name->is_found = is_wanted = true;
        }
    }
    return is_wanted;
}

static void take_infringement(const review_subject *subject, const person_hours *person,
                              const judged_finding *judged, void *context)
{
    (void)subject;
    case_walk *walk = context;
    finding_place place = infringement_place(person, judged);
    if (walk->ranked != person) {
        walk->ranked = person;
        list_infringement_places(person, &walk->rivals);
    }
    if (picks_infringement(walk, &place)) {
        hand_over(
            walk,
            (office_case){.person = person, .judged = judged, .places = &place, .place_count = 1});
    }
}

static finding_place place_of_occurrence(const char *subject, const char *type, tacho_span span)
{
    return (finding_place){subject, type, span, span.start, TACHO_MINOR};
}

static void hand_over_named(case_walk *walk, office_case whole, case_name *name)
{
    for (size_t first = 0; first < whole.place_count; first++) {
        if (is_named(name, &whole.places[first])) {
            office_case part = {
                .warning = whole.warning, .places = whole.places + first, .place_count = 1};
            while (first + part.place_count < whole.place_count &&
                   part.places[part.place_count].moment <= name->times[2]) {
                part.place_count++;
            }
            name->is_found = true;
            hand_over(walk, part);
            return;
        }
    }
}

static void take_anomaly(const tacho_anomaly *anomaly, void *context)
{
    case_walk *walk = context;
    walk->occurrences.count = 0;
    for (size_t i = 0; anomaly->weight == TACHO_WARNING && i < anomaly->occurrence_count; i++) {
        LIST_PUSH(&walk->occurrences,
                  place_of_occurrence(anomaly->subject, anomaly->type, anomaly->occurrences[i]));
    }
    office_case found = {.warning = anomaly,
                         .places = walk->occurrences.items,
                         .place_count = walk->occurrences.count};
    if (found.place_count > 0 && walk->wanted == NULL) {
        hand_over(walk, found);
    }
    for (size_t i = 0; walk->wanted != NULL && i < walk->wanted_count; i++) {
        hand_over_named(walk, found, &walk->wanted[i]);
    }
}

static tacho_status take_warnings(case_walk *walk, tacho_error *error)
{
    const subject_findings *findings = walk->subject->findings;
    walk->rivals.count = 0;
    for (size_t i = 0; i < findings->observations.count; i++) {
        const observation *seen = &findings->observations.items[i];
        if (seen->weight == TACHO_WARNING) {
            LIST_PUSH(&walk->rivals,
                      place_of_occurrence(findings->label.subject,
                                          anomaly_wordings[seen->type].name, seen->span));
        }
    }
    return walk->rivals.count == 0 ? TACHO_OK
                                   : audit_visit(&findings->observations, findings->label,
                                                 walk->subject->range, take_anomaly, walk, error);
}

static tacho_status take_subject(const review_subject *subject, void *context, tacho_error *error)
{
    case_walk *walk = context;
    const case_search *search = walk->search;
    if (subject->failure == NULL &&
        !roster_is_at(search->roster, subject->findings->label.subject, search->depot)) {
        return TACHO_OK;
    }
    walk->subject = subject;
    walk->ranked = NULL;
    if (search->meet != NULL) {
        search->meet(subject, search->context);
    }
    if (subject->failure == NULL && search->of_infringements) {
        review_infringements(subject, take_infringement, walk);
    }
    return subject->failure == NULL && search->of_warnings ? take_warnings(walk, error) : TACHO_OK;
}

static tacho_status walk_through(tacho_archive *archive, const tacho_selection *selection,
                                 case_walk *walk, tacho_error *error)
{
    review *opened = NULL;
    review_needs needs = {.findings = true, .outlasts_failures = walk->search->meet != NULL};
    tacho_status status =
        review_of_archive(archive, selection, &walk->search->options, &opened, error);
    status = status == TACHO_OK ? review_each(opened, needs, take_subject, walk, error) : status;
    review_close(opened);
    return status;
}

static tacho_status end_walk(case_walk *walk, tacho_status status, tacho_error *error)
{
    marks_free(&walk->marks);
    free(walk->rivals.items);
    free(walk->occurrences.items);
    return status == TACHO_OK && (walk->rivals.failed || walk->occurrences.failed)
               ? error_no_memory(error)
               : status;
}

tacho_status cases_search(tacho_archive *archive, const case_search *search, tacho_error *error)
{
    case_walk walk = {.search = search};
    /* A stray day is listed under the day after which it was recorded, wherever it lies. */
    tacho_time since = search->of_warnings ? TACHO_NO_TIME : range_start(&search->options.range);
    tacho_status status = marks_read(archive, since, &walk.marks, error);
    status = status == TACHO_OK ? walk_through(archive, &search->selection, &walk, error) : status;
    return end_walk(&walk, status, error);
}

phrase_text case_key(const office_case *found)
{
    const audit_label *label = &found->subject->findings->label;
    return phrase("%c%s~%s~%" PRId64 "~%" PRId64 "~%" PRId64, label->of_vehicle ? 'v' : 'd',
                  label->subject, found->places->topic, found->places->span.start,
                  found->places->span.end, case_moment(found));
}

static bool read_key(const char *key, case_name *name)
{
    char rest[256];
    char *parts[4];
    TEXT_COPY(rest, key);
    for (size_t i = COUNT_OF(parts); i-- > 0;) {
        char *mark = strrchr(rest, '~');
        if (mark == NULL ||
            (i > 0 && !parse_integer(mark + 1, -END_OF_TIME, END_OF_TIME, &name->times[i - 1]))) {
            return false;
        }
        *mark = '\0';
        parts[i] = mark + 1;
    }
    name->of_vehicle = rest[0] == 'v';
    TEXT_COPY(name->subject, rest + 1);
    TEXT_COPY(name->topic, parts[0]);
    return rest[0] != '\0' && rest[1] != '\0';
}

static int by_holder(const void *a, const void *b)
{
    const case_name *first = a;
    const case_name *second = b;
    int order = ORDER_OF(first->of_vehicle, second->of_vehicle);
    return order != 0 ? order : strcmp(first->subject, second->subject);
}

static tacho_status refuse_changed(tacho_error *error)
{
    return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                     tr("a finding is no longer as it was shown, since files, entries or settings "
                        "have changed; open the list again"));
}

static tacho_status walk_to_names(tacho_archive *archive, case_walk *walk, case_name *names,
                                  size_t count, tacho_error *error)
{
    tacho_status status = TACHO_OK;
    list_sort(names, count, sizeof *names, by_holder);
    for (size_t first = 0; status == TACHO_OK && first < count; first += walk->wanted_count) {
        case_name *name = walk->wanted = &names[first];
        walk->wanted_count = 1;
        while (first + walk->wanted_count < count &&
               by_holder(name, name + walk->wanted_count) == 0) {
            walk->wanted_count++;
        }
        tacho_selection holder = {.driver = name->of_vehicle ? NULL : name->subject,
                                  .vehicle = name->of_vehicle ? name->subject : NULL};
        status = walk_through(archive, &holder, walk, error);
    }
    for (size_t i = 0; status == TACHO_OK && i < count; i++) {
        status = names[i].is_found ? TACHO_OK : refuse_changed(error);
    }
    return status;
}

tacho_status cases_pick(tacho_archive *archive, const case_search *search, const char *const *keys,
                        size_t count, tacho_error *error)
{
    case_search whole = {.options = search->options,
                         .of_infringements = true,
                         .of_warnings = true,
                         .visit = search->visit,
                         .context = search->context};
    whole.options.range.from = whole.options.range.to = TACHO_NO_TIME;
    case_walk walk = {.search = &whole};
    case_name *names = calloc(count + 1, sizeof *names);
    tacho_status status = names == NULL ? error_no_memory(error)
                                        : marks_read(archive, TACHO_NO_TIME, &walk.marks, error);
    for (size_t i = 0; status == TACHO_OK && i < count; i++) {
        status = read_key(keys[i], &names[i]) ? TACHO_OK : refuse_changed(error);
    }
    status = status == TACHO_OK ? walk_to_names(archive, &walk, names, count, error) : status;
    free(names);
    return end_walk(&walk, status, error);
}
