/* A round asks what a page would, and so fills the cache under the same keys. */
#include "web/warming.h"

#include "base/clock.h"
#include "office/accounts_file.h"
#include "web/locale.h"
#include "web/lookup.h"

/* Those who have been gone for longer are worked out when someone asks. */
#define WARMED_DAYS 366

void warmer_init(cache_warmer *warmer, const office_options *options, turn_queue *pages)
{
    *warmer = (cache_warmer){.options = options, .pages = pages};
    lock_init(&warmer->lock);
}

static bool read_flag(cache_warmer *warmer, const bool *flag)
{
    lock_acquire(&warmer->lock);
    bool value = *flag;
    lock_release(&warmer->lock);
    return value;
}

static void write_flag(cache_warmer *warmer, bool *flag, bool value)
{
    lock_acquire(&warmer->lock);
    *flag = value;
    lock_release(&warmer->lock);
}

static tacho_status give_way(const review_subject *subject, void *context, tacho_error *error)
{
    (void)subject;
    cache_warmer *warmer = context;
    turns_await_quiet(warmer->pages);
    return read_flag(warmer, &warmer->is_stopped)
               ? error_set(error, TACHO_ERROR_CANCELLED, "interrupted")
               : TACHO_OK;
}

static const char *nothing_given(void *connection, request_part part, const char *name)
{
    (void)connection;
    (void)part;
    (void)name;
    return NULL;
}

/* A failure is left for the page that meets it to tell. */
static void *run_round(void *context)
{
    cache_warmer *warmer = context;
    const office_options *options = warmer->options;
    thread_give_way();
    web_exchange web = {
        .method = "GET", .path = "/", .query = "", .look_up = nothing_given, .options = options};
    if (archive_open_trusting(options->folder, 0, options->trust, &web.archive, NULL) == TACHO_OK) {
        web_choose_locale(&web);
        lookup_findings(&web, &(tacho_selection){.from = web.today - WARMED_DAYS * DAY}, true,
                        give_way, warmer);
    }
    tacho_archive_close(web.archive);
    web_exchange_free(&web);
    write_flag(warmer, &warmer->is_running, false);
    return NULL;
}

/* Files' times count whole seconds, so a change within this one may yet be followed by another. */
static uint64_t look_at(const char *folder)
{
    file_facts index = file_examine(path_join(folder, INDEX_FILE).text);
    file_facts entries = file_examine(path_join(folder, ENTRIES_FILE).text);
    bool is_fresh = MOST(index.modified, entries.modified) + 1 >= clock_utc();
    path_text marks = path_printf("%llu %llu %lld %lld %d", (unsigned long long)index.identity,
                                  (unsigned long long)index.size, (long long)index.modified,
                                  (long long)entries.modified, is_fresh);
    return bytes_hash(bytes_of_text(marks.text));
}

void warmer_tend(cache_warmer *warmer)
{
    const char *folder = warmer->options->folder;
    if (read_flag(warmer, &warmer->is_running) || !accounts_exist(folder)) {
        return;
    }
    uint64_t looks = look_at(folder);
    if (looks != warmer->seen) {
        if (warmer->has_thread) {
            thread_join(warmer->thread);
        }
        lock_acquire(&warmer->lock);
        warmer->seen = looks;
        warmer->is_running = true;
        lock_release(&warmer->lock);
        warmer->has_thread = thread_start(&warmer->thread, run_round, warmer);
        if (!warmer->has_thread) {
            write_flag(warmer, &warmer->is_running, false);
        }
    }
}

bool warmer_is_behind(cache_warmer *warmer)
{
    const char *folder = warmer->options->folder;
    uint64_t looks = look_at(folder);
    lock_acquire(&warmer->lock);
    bool is_behind = warmer->is_running || warmer->seen != looks;
    lock_release(&warmer->lock);
    return is_behind && accounts_exist(folder);
}

void warmer_end(cache_warmer *warmer)
{
    write_flag(warmer, &warmer->is_stopped, true);
    if (warmer->has_thread) {
        thread_join(warmer->thread);
    }
    lock_destroy(&warmer->lock);
}
