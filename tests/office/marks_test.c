/* Which finding a mark belongs to, and that a kill loses no entry that was confirmed. */
#include <stdlib.h>

#include "archive/explanations.h"
#include "base/clock.h"
#include "office/company.h"
#include "office/marks.h"
#include "office/roster.h"
#include "support/archives.h"
#include "support/killing.h"

static tacho_archive *opened(void)
{
    tacho_archive *archive = NULL;
    assert_ok(tacho_archive_open(scratch("fleet"), TACHO_ARCHIVE_CREATE, NULL, &archive, &error));
    return archive;
}

/* In minutes from a Monday's midnight. */
static finding_place lying(const char *topic, int start, int end, int moment)
{
    tacho_time monday = at("2026-10-05");
    return (finding_place){"PL-1",
                           topic,
                           {monday + start * MINUTE, monday + end * MINUTE},
                           monday + moment * MINUTE,
                           TACHO_MINOR};
}

static void mark(tacho_archive *archive, finding_place place, finding_state state, const char *note)
{
    marking made = {0, state, note, "Anna", TEST_NOW};
    assert_ok(marks_add(archive, &made, &(place_list){&place, 1, 1, false}, &error));
}

static bool finds(tacho_archive *archive, finding_place place, finding_place rival)
{
    mark_list list = {0};
    assert_ok(marks_read(archive, TACHO_NO_TIME, &list, &error));
    bool is_found =
        marks_find(&list, &place, &(place_list){(finding_place[]){place, rival}, 2, 2, false},
                   NULL) != NULL;
    marks_free(&list);
    return is_found;
}

Test(marks, follow_a_finding_that_moves_a_little_and_no_other)
{
    enum {
        WEEK_LONG = 7 * 1440
    };
    tacho_archive *archive = opened();
    mark(archive, lying("break", 480, 800, 760), STATE_SIGNED, "");
    mark(archive, lying("fortnight-driving", 0, 2 * WEEK_LONG, 2 * WEEK_LONG - 3000), STATE_SIGNED,
         "");
    mark(archive, lying("missing-country", 600, 600, 600), STATE_SIGNED, "");
    mark(archive, lying("missing-entry", 1000, 1020, 1020), STATE_SIGNED, "");
    const struct {
        const char *what;
        finding_place place;
        bool is_marked;
    } cases[] = {
        {"the same", lying("break", 480, 800, 760), true},
        {"a later download shows its end", lying("break", 480, 1100, 760), true},
        {"an earlier download shows its start", lying("break", 200, 800, 470), true},
        {"another clock", lying("break", 483, 803, 763), true},
        {"the next stint", lying("break", 810, 1100, 1080), false},
        {"the next day", lying("break", 1920, 2240, 2200), false},
        {"another rule", lying("working-break", 480, 800, 760), false},
        {"weeks in Athens",
         lying("fortnight-driving", -180, 2 * WEEK_LONG - 180, 2 * WEEK_LONG - 3400), true},
        {"the next fortnight",
         lying("fortnight-driving", WEEK_LONG, 3 * WEEK_LONG, 3 * WEEK_LONG - 3000), false},
        {"a moment by another clock", lying("missing-country", 602, 602, 602), true},
        {"the next border", lying("missing-country", 640, 640, 640), false},
        {"the neighbour of one that is gone", lying("missing-entry", 1030, 1050, 1050), false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_eq(finds(archive, cases[i].place, cases[i].place), cases[i].is_marked, "%s",
                     cases[i].what);
    }
    cr_expect_not(finds(archive, lying("break", 500, 900, 790), lying("break", 481, 800, 760)));
    finding_place of_another = lying("break", 480, 800, 760);
    of_another.subject = "PL-2";
    cr_expect_not(finds(archive, of_another, of_another));
    tacho_archive_close(archive);
}

Test(marks, the_latest_counts_and_the_others_are_the_history)
{
    tacho_archive *archive = opened();
    finding_place place = lying("break", 480, 800, 760);
    mark(archive, place, STATE_LETTER_ISSUED, " by post\r\n\ton Monday ");
    mark(archive, lying("break", 480, 900, 760), STATE_SIGNED, "");
    mark_list list = {0};
    assert_ok(marks_read(archive, TACHO_NO_TIME, &list, &error));
    const finding_mark *latest = marks_find(&list, &place, &(place_list){0}, NULL);
    const finding_mark *first = marks_find(&list, &place, &(place_list){0}, latest);
    cr_assert_eq(latest->made.state, STATE_SIGNED);
    cr_assert_str_eq(first->made.note, "by post on Monday");
    cr_assert_null(marks_find(&list, &place, &(place_list){0}, first));
    marks_free(&list);
    tacho_archive_close(archive);
}

typedef struct doomed_work {
    const char *folder;
    const char *receipt; /* its size is the number of steps that were confirmed */
    int turn;
} doomed_work;

static bool confirm(output_file *receipt, tacho_status status)
{
    return status == TACHO_OK && output_append(receipt, bytes_of_text("."), NULL) == TACHO_OK;
}

/* Each step writes two rows, which carry the turn. */
static bool enter_four_things(void *context)
{
    const doomed_work *work = context;
    tacho_archive *archive = NULL;
    output_file receipt = {0};
    const char *turn = formatted("%d", work->turn);
    finding_place places[] = {lying(turn, 0, 1, 0), lying(turn, 2, 3, 2)};
    explanation entries[] = {
        {0, EXPLAINED_LEAVE, {DAY, 2 * DAY}, "PL-1", "Anna", TEST_NOW, turn, 0, NULL},
        {0, EXPLAINED_SICKNESS, {DAY, 2 * DAY}, "PL-2", "Anna", TEST_NOW, turn, 0, NULL}};
    int64_t known = 0;
    return output_create(&receipt, work->receipt, NULL) == TACHO_OK &&
           archive_open_trusting(work->folder, 0, NULL, &archive, NULL) == TACHO_OK &&
           confirm(&receipt, marks_add(archive, &(marking){0, STATE_SIGNED, "", "Anna", TEST_NOW},
                                       &(place_list){places, 2, 2, false}, NULL)) &&
           confirm(&receipt,
                   archive_add_explanations(archive, &(explanation_list){entries, 2, 2, false},
                                            &known, NULL)) &&
           confirm(&receipt,
                   roster_change(archive, (const char *[]){"PL-1", "PL-2"}, 2, turn, NULL, NULL)) &&
           confirm(&receipt,
                   office_change_company(
                       archive, &(company_changes){.name = turn, .backup_folder = turn}, NULL));
}

Test(marks, a_kill_at_any_point_leaves_each_entry_whole_or_unconfirmed)
{
    static const char *const counts[] = {
        "SELECT count(*) FROM entered.marks WHERE topic = ?1",
        "SELECT count(*) FROM entered.explanations WHERE reason = ?1",
        "SELECT count(*) FROM entered.roster WHERE depot = ?1",
        "SELECT count(*) FROM entered.company WHERE value = ?1"};
    tacho_archive_close(opened());
    doomed_work work = {scratch("fleet"), scratch("receipt-0"), 0};
    size_t points = work_until(SIZE_MAX, enter_four_things, &work);
    unsigned stages_met = 0;
    for (size_t point = 1; point < points; point += 7) {
        work = (doomed_work){work.folder, scratch(formatted("receipt-%zu", point)), (int)point};
        work_until(point, enter_four_things, &work);
        uint64_t confirmed = file_examine(work.receipt).size;
        stages_met |= 1U << confirmed;
        tacho_archive *archive = opened();
        for (size_t step = 0; step < COUNT_OF(counts); step++) {
            int64_t rows = database_number(&archive->index, counts[step],
                                           WITH(TEXT(formatted("%zu", point))), -1);
            cr_assert(rows == 2 || (rows == 0 && step >= confirmed), "point %zu, step %zu", point,
                      step);
        }
        tacho_archive_close(archive);
    }
    cr_assert_eq(stages_met & 15U, 15U);
}

Test(marks, are_pruned_with_the_last_of_their_subjects_files)
{
    invent_download(TACHO_VEHICLE_UNIT, 1, "2020-10-30 19:00", 3);
    expect_status(0, run_archive("add", "in"));
    tacho_archive *archive = opened();
    finding_place old = lying("break", -3000000, -2999700, -2999720);
    finding_place young = old;
    young.span = (tacho_span){clock_utc() - HOUR, clock_utc()};
    young.moment = young.span.end;
    mark(archive, old, STATE_SIGNED, "was ill");
    mark(archive, young, STATE_SIGNED, "");
    cr_assert(finds(archive, old, old));
    expect_status(0, run_archive("prune", "--yes"));
    cr_expect(!finds(archive, old, old) && finds(archive, young, young));
    tacho_archive_close(archive);
}
