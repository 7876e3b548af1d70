/* Twenty people use the page while `archive add` imports the fleet's latest two months. */
#include "bench/office.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

#include "archive/subjects.h"
#include "base/clock.h"
#include "base/directory.h"
#include "base/random.h"
#include "base/text.h"
#include "base/threads.h"
#include "bench/bench.h"
#include "bench/measure.h"
#include "bench/office_server.h"
#include "office/accounts.h"
#include "sim/fleet.h"

enum {
    USERS = 20,
    MONTHS = 6,
    IMPORTED_DAYS = 60,
    SHORTEST_PAUSE_MS = 1000,
    LONGEST_PAUSE_MS = 5000,
    QUIET_SECONDS = 20
};

typedef enum phase {
    BEFORE,
    DURING,
    AFTER,
    OVER
} phase;

/* Each is as likely as another. A driver's or vehicle's subject follows the last slash. */
static const char *const pages[] = {
    "/",         "/",         "/today/infringements", "/drivers", "/drivers/", "/drivers/",
    "/drivers/", "/vehicles", "/vehicles/",           "/files"};

typedef struct page_time {
    phase begun_in;
    const char *page;
    double milliseconds;
} page_time;

typedef struct clerk {
    thread_handle thread;
    seeded_random random;
    char cookie[160];
    LIST_OF(page_time) times;
} clerk;

static subject_list fleet;
static atomic_int phase_now;

static const char *any_subject(seeded_random *random, bool of_vehicle)
{
    for (;;) {
        const archive_subject *who =
            &fleet.subjects.items[random_below(random, fleet.subjects.count)];
        if (who->is_vehicle == of_vehicle && who->files > 0) {
            return who->subject;
        }
    }
}

static void *do_office_work(void *context)
{
    clerk *user = context;
    clock_sleep(MILLISECONDS(random_between(&user->random, 0, LONGEST_PAUSE_MS)));
    for (phase now = 0; (now = (phase)phase_now) != OVER;) {
        const char *page = pages[random_below(&user->random, COUNT_OF(pages))];
        bool of_one = page[1] != '\0' && page[strlen(page) - 1] == '/';
        path_text target =
            path_printf("%s%s", page, of_one ? any_subject(&user->random, page[1] == 'v') : "");
        page_time taken = {now, page, fetch(target.text, user->cookie, NO_BYTES, 200).milliseconds};
        LIST_PUSH(&user->times, taken);
        clock_sleep(
            MILLISECONDS(random_between(&user->random, SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS)));
    }
    return NULL;
}

static int by_size(const void *a, const void *b)
{
    return ORDER_OF(*(const double *)a, *(const double *)b);
}

/* A `page` of NULL is all. */
static void print_times(const clerk *users, phase wanted, const char *page)
{
    LIST_OF(double) times = {0};
    for (const clerk *user = users; user < users + USERS; user++) {
        for (size_t i = 0; i < user->times.count; i++) {
            const page_time *taken = &user->times.items[i];
            if (taken->begun_in == wanted && (page == NULL || text_equal(page, taken->page))) {
                LIST_PUSH(&times, taken->milliseconds);
            }
        }
    }
    LIST_SORT(&times, by_size);
    const char *const phases[] = {"before", "during", "after"};
    if (times.count > 0) {
        path_text name = page == NULL ? path_printf("95%% of the %zu pages %s the import",
                                                    times.count, phases[wanted])
                                      : path_printf("  of the %zu of %s", times.count, page);
        print_figure((figure){name.text, "ms", 0, times.items[(times.count * 95 + 99) / 100 - 1],
                              .most = page == NULL ? 200 : 0});
    } else if (page == NULL) {
        printf("  no page was asked for %s the import\n", phases[wanted]);
    }
    free(times.items);
}

/* Their names begin with C_ or M_ and the day. */
static bool hold_back_if_late(const char *path, const tacho_error *failure, void *count)
{
    time_text first = format_day(BENCH_NOW - IMPORTED_DAYS * DAY);
    path_text digits = path_printf("%.4s%.2s%.2s", first.text, first.text + 5, first.text + 8);
    path_text moved;
    tacho_error error;
    if (failure == NULL && strcmp(path_name(path) + 2, digits.text) > 0) {
        require_ok(
            file_move(path, path_join(scratch("late").text, path_name(path)).text, &moved, &error),
            &error);
        ++*(size_t *)count;
    }
    return true;
}

static double import(const char *archive, const char *folder)
{
    return run_program(WORDS(TACHO_PROGRAM, "archive", "add", "--archive", archive, "--trust",
                             bench_roots().text, scratch(folder).text),
                       0)
        .elapsed;
}

/* Returns how many files are left to import. */
static size_t prepare_archive(const char *archive, unsigned vehicles)
{
    fleet_plan plan = {
        .vehicles = vehicles, .months = MONTHS, .today = day_of(BENCH_NOW), .seed = 1};
    size_t files = 0;
    size_t late = 0;
    tacho_error error;
    tacho_archive *opened = NULL;
    require_ok(invent_fleet(&plan, scratch("early").text, NULL, NULL, &files, &error), &error);
    require_ok(directory_create(scratch("late").text, &error), &error);
    directory_walk(scratch("early").text, hold_back_if_late, &late);
    import(archive, "early");
    directory_remove_tree(scratch("early").text);
    require_ok(tacho_archive_open(archive, 0, bench_trust(), &opened, &error), &error);
    require_ok(archive_subjects(opened, &fleet, &error), &error);
    tacho_archive_close(opened);
    account_store store;
    require_ok(accounts_open(&store, archive, true, &error), &error);
    for (int i = 0; i < USERS; i++) {
        require_ok(
            account_add(&store, path_printf("clerk%d", i).text,
                        &(account_changes){.role = "office", .password = "invented-password"},
                        &error),
            &error);
    }
    accounts_close(&store);
    return late;
}

static void log_in(clerk *user, int number)
{
    path_text form = path_printf("name=clerk%d&password=invented-password", number);
    fetched answer = fetch("/login", "", bytes_of_text(form.text), 303);
    const char *cookie = strstr(answer.start, "tacho-session-");
    *user = (clerk){.random = {(uint64_t)number}};
    snprintf(user->cookie, sizeof user->cookie, "%.*s",
             cookie == NULL ? 0 : (int)strcspn(cookie, ";"), cookie == NULL ? "" : cookie);
}

static void measure_large_bodies(const clerk *user)
{
    path_text report = path_printf("/report?from=%s", format_day(BENCH_NOW - 28 * DAY).text);
    fetched zip = fetch("/inspection.zip", user->cookie, NO_BYTES, 200);
    fetched page = fetch(report.text, user->cookie, NO_BYTES, 200);
    print_figure((figure){
        path_printf("and after a zip of %.0f MB, a report of %.0f", zip.megabytes, page.megabytes)
            .text,
        "MB", 0, server_peak_megabytes(), .most = 200});
    static const char packing[] =
        "cd \"$0\" && du -b late/* | awk '(sum += $1) < 2.4e8 { print $2 }' | tar cf "
        "late.tar -T -";
    run_program(WORDS("sh", "-c", packing, scratch("").text), 0);
    byte_buffer packed = {0};
    tacho_error error;
    require_ok(file_read(scratch("late.tar").text, (size_t)256 << 20, &packed, &error), &error);
    fetch("/api/files?name=late.tar", user->cookie, buffer_bytes(&packed), 200);
    print_figure(
        (figure){path_printf("and after an upload of %.0f MB", (double)packed.size / 1e6).text,
                 "MB", 0, server_peak_megabytes(), .most = 200});
    buffer_free(&packed);
}

static void measure_office(unsigned vehicles)
{
    path_text archive = scratch("office");
    size_t late = prepare_archive(archive.text, vehicles);
    clerk users[USERS];
    start_server(archive.text);
    for (int i = 0; i < USERS; i++) {
        log_in(&users[i], i);
    }
    /* The office has been open for a while, so what the archive had is worked out. */
    fetch("/api/infringements?from=2000-01-01", users[0].cookie, NO_BYTES, 200);
    phase_now = BEFORE;
    for (int i = 0; i < USERS; i++) {
        if (!thread_start(&users[i].thread, do_office_work, &users[i])) {
            give_up("cannot start a thread");
        }
    }
    clock_sleep(SECONDS(QUIET_SECONDS));
    phase_now = DURING;
    double seconds = import(archive.text, "late");
    phase_now = AFTER;
    clock_sleep(SECONDS(QUIET_SECONDS));
    phase_now = OVER;
    for (int i = 0; i < USERS; i++) {
        thread_join(users[i].thread);
    }
    print_heading("%u vehicles and their drivers; %d users who pause %d to %d s; %zu files "
                  "imported in %.1f s",
                  vehicles, USERS, SHORTEST_PAUSE_MS / 1000, LONGEST_PAUSE_MS / 1000, late,
                  seconds);
    print_times(users, BEFORE, NULL);
    print_times(users, DURING, NULL);
    for (size_t i = 0; i < COUNT_OF(pages); i++) {
        if (i == 0 || !text_equal(pages[i], pages[i - 1])) {
            print_times(users, DURING, pages[i]);
        }
    }
    print_times(users, AFTER, NULL);
    print_figure(
        (figure){"the server's peak memory", "MB", 0, server_peak_megabytes(), .most = 200});
    measure_large_bodies(&users[0]);
    stop_server();
    for (int i = 0; i < USERS; i++) {
        free(users[i].times.items);
    }
    subject_list_free(&fleet);
    fleet = (subject_list){0};
    directory_remove_tree(archive.text);
    directory_remove_tree(scratch("late").text);
}

void bench_office(void)
{
    measure_office(1000);
}

void bench_small_office(void)
{
    measure_office(100);
}
