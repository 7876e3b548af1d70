/* The tables of marks, and telling which finding a mark belongs to. */
#include "office/marks.h"

#include <stdlib.h>

#include "base/text.h"
#include "office/typed_text.h"

/* By which the clocks of two units may differ. */
#define CLOCK_SLACK (5 * MINUTE)

_Static_assert(STATE_OPEN == 0 && STATE_EXPLAINED == 1 && STATE_LETTER_ISSUED == 2 &&
                   STATE_SIGNED == 3,
               "states are stored");

const char *const finding_state_names[FINDING_STATE_COUNT] = {"open", "explained", "letter-issued",
                                                              "signed"};

/* Neighbouring rows mostly have the same texts. */
static const char *shared_text(memory_arena *arena, const char *before, const char *text)
{
    return text_equal(before, text) ? before : arena_text(arena, text);
}

tacho_status marks_read(tacho_archive *archive, tacho_time since, mark_list *list,
                        tacho_error *error)
{
    memory_arena *arena = &list->arena;
    finding_mark mark = {{.subject = "", .topic = ""}, {.note = "", .author = ""}};
    query rows = database_query(
        &archive->index,
        "SELECT subject, topic, start, finish, moment, severity, id, state, note, author, entered"
        " FROM entered.marks CROSS JOIN entered.markings ON id = marking"
        " WHERE max(finish, moment) >= ?1 ORDER BY subject, marking DESC",
        WITH(NUMBER(since - FARTHEST_MOVE)));
    while (query_next(&rows)) {
        mark = (finding_mark){
            {shared_text(arena, mark.place.subject, query_text(&rows, 0)),
             shared_text(arena, mark.place.topic, query_text(&rows, 1)),
             {query_number(&rows, 2), query_number(&rows, 3)},
             query_number(&rows, 4),
             (tacho_severity)query_choice(&rows, 5, TACHO_MOST_SERIOUS)},
            {query_number(&rows, 6), (finding_state)query_choice(&rows, 7, FINDING_STATE_COUNT - 1),
             shared_text(arena, mark.made.note, query_text(&rows, 8)),
             shared_text(arena, mark.made.author, query_text(&rows, 9)), query_number(&rows, 10)}};
        LIST_PUSH(&list->marks, mark);
    }
    tacho_status status = database_status(&archive->index, error);
    return status == TACHO_OK && (list->marks.failed || arena->failed) ? error_no_memory(error)
                                                                       : status;
}

void marks_free(mark_list *list)
{
    free(list->marks.items);
    arena_free(&list->arena);
    *list = (mark_list){0};
}

/* It begins with a write, so it waits for other writers of the entries, and not for an import. */
tacho_status marks_add(tacho_archive *archive, marking *made, const place_list *places,
                       tacho_error *error)
{
    database *index = &archive->index;
    byte_buffer note = {0};
    tacho_status status = places->failed ? error_no_memory(error)
                                         : typed_line(made->note, LONGEST_NOTE, &note, error);
    if (status == TACHO_OK) {
        database_script(index, "BEGIN");
        database_run(index, "INSERT INTO entered.markings VALUES (NULL, ?1, ?2, ?3, ?4)",
                     WITH(NUMBER(made->state), TEXT(buffer_string(&note)), TEXT(made->author),
                          NUMBER(made->entered)));
        made->id = database_last_row(index);
        for (size_t i = 0; i < places->count; i++) {
            const finding_place *place = &places->items[i];
            database_run(index, "INSERT OR IGNORE INTO entered.marks VALUES (?,?,?,?,?,?,?)",
                         WITH(TEXT(place->subject), NUMBER(made->id), TEXT(place->topic),
                              NUMBER(place->span.start), NUMBER(place->span.end),
                              NUMBER(place->moment), NUMBER(place->severity)));
        }
        database_script(index, "COMMIT");
        status = database_status(index, error);
    }
    buffer_free(&note);
    return status;
}

/* END_OF_TIME unless one can be the other, moved: they overlap and have a bound nearly in common,
 * or are so short that only a clock's error parts them. */
static tacho_time distance(const finding_place *a, const finding_place *b)
{
    tacho_time starts = llabs(a->span.start - b->span.start);
    tacho_time ends = llabs(a->span.end - b->span.end);
    tacho_time moments = llabs(a->moment - b->moment);
    bool overlap = a->span.start < b->span.end && b->span.start < a->span.end;
    bool can_be = overlap ? LEAST(LEAST(starts, ends), moments) <= FARTHEST_MOVE
                          : MOST(starts, ends) <= CLOCK_SLACK;
    return can_be && text_equal(a->topic, b->topic) ? starts + ends + moments : END_OF_TIME;
}

static bool belongs_to(const finding_mark *mark, const finding_place *place,
                       const place_list *rivals)
{
    tacho_time own = distance(&mark->place, place);
    for (size_t i = 0; own > 0 && own < END_OF_TIME && i < rivals->count; i++) {
        if (distance(&mark->place, &rivals->items[i]) < own) {
            return false;
        }
    }
    return own < END_OF_TIME;
}

static size_t first_of_subject(const mark_list *list, const char *subject)
{
    size_t low = 0;
    for (size_t high = list->marks.count; low < high;) {
        size_t middle = (low + high) / 2;
        bool is_before = strcmp(list->marks.items[middle].place.subject, subject) < 0;
        low = is_before ? middle + 1 : low;
        high = is_before ? high : middle;
    }
    return low;
}

const finding_mark *marks_find(const mark_list *list, const finding_place *place,
                               const place_list *rivals, const finding_mark *later)
{
    const finding_mark *marks = list->marks.items;
    size_t i = later == NULL ? first_of_subject(list, place->subject) : (size_t)(later - marks) + 1;
    for (; i < list->marks.count && text_equal(marks[i].place.subject, place->subject); i++) {
        if (belongs_to(&marks[i], place, rivals)) {
            return &marks[i];
        }
    }
    return NULL;
}
