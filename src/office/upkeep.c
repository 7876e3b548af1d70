/* The thread of upkeep, and what it has to tell. */
#include "office/upkeep.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/text.h"
#include "base/threads.h"
#include "office/backup.h"
#include "office/company.h"

static struct {
    thread_lock starting; /* over the thread, and what it is given */
    thread_handle thread;
    bool has_thread;
    path_text copy;
    language speaks;
    upkeep_job job;
    thread_lock lock; /* over what follows */
    bool must_stop;
    upkeep_report report;
} upkeep = {.starting = THREAD_LOCK_INIT, .lock = THREAD_LOCK_INIT};

/* `problem` is NULL for a file that is in order. False once the work must stop. */
static bool note(size_t files, const char *path, const char *problem)
{
    upkeep_report *report = &upkeep.report;
    lock_acquire(&upkeep.lock);
    report->done += files;
    if (problem != NULL && report->problem_count++ < KEPT_PROBLEMS) {
        TEXT_COPY(report->problems[report->problem_count - 1],
                  phrase("%s: %s", path, problem).text);
    }
    bool goes_on = !upkeep.must_stop;
    lock_release(&upkeep.lock);
    return goes_on;
}

static bool note_progress(size_t done, size_t total, void *context)
{
    (void)context;
    lock_acquire(&upkeep.lock);
    upkeep.report.done = done;
    upkeep.report.total = total;
    lock_release(&upkeep.lock);
    return note(0, NULL, NULL);
}

static bool note_fault(const tacho_fault *fault, void *context)
{
    (void)context;
    static const char *const kinds[] = {[TACHO_FILE_MISSING] = TR_LATER("it is missing"),
                                        [TACHO_FILE_CHANGED] = TR_LATER("it has changed"),
                                        [TACHO_FILE_STRAY] = TR_LATER("it is a stray file"),
                                        [TACHO_VERDICT_DIFFERS] = TR_LATER("its verdict differs")};
    return note(fault->kind != TACHO_FILE_STRAY, fault->path,
                fault->kind == TACHO_FILE_IS_SOUND
                    ? NULL
                    : phrase("%s; %s", tr(kinds[fault->kind]), tr(fault->detail)).text);
}

static bool note_intake(const tacho_intake_report *report, void *context)
{
    (void)context;
    return note(report->file != NULL, report->source, report->file == NULL ? report->reason : NULL);
}

static void note_pruned(const tacho_archived_file *file, void *context)
{
    (void)context;
    note(1, file->path, NULL);
}

static void note_remark(const backup_remark *remark, void *context)
{
    (void)context;
    note(0, remark->path, remark->kind >= REMARK_DAMAGED_IN_ARCHIVE ? remark->detail : NULL);
}

static tacho_status back_up(tacho_archive *archive, tacho_error *error)
{
    backup_result result;
    backup_options options = {.remark = note_remark, .progress = note_progress};
    tacho_status status = backup_make(archive, upkeep.copy.text, &options, &result, error);
    if (status == TACHO_OK) {
        note_progress(result.originals, result.originals, NULL);
    }
    return status;
}

static void count_file(const tacho_archived_file *file, void *count)
{
    (void)file;
    ++*(size_t *)count;
}

/* Without a usable index there is no telling. */
static size_t files_to_do(tacho_archive *archive)
{
    size_t count = 0;
    if (upkeep.job == UPKEEP_PRUNE) {
        tacho_archive_expired(archive, TACHO_NO_TIME, count_file, &count, NULL);
    } else {
        tacho_archive_list(archive, &(tacho_selection){.verdicts = EVERY_VERDICT | TACHO_WITH_LOGS},
                           count_file, &count, NULL);
    }
    return count;
}

static void *work(void *context)
{
    tacho_archive *archive = context;
    tacho_error error = {0};
    language_use(upkeep.speaks);
    note_progress(0, files_to_do(archive), NULL);
    tacho_status status =
        upkeep.job == UPKEEP_CHECK     ? tacho_archive_check(archive, note_fault, NULL, &error)
        : upkeep.job == UPKEEP_BACKUP  ? back_up(archive, &error)
        : upkeep.job == UPKEEP_REINDEX ? tacho_archive_reindex(archive, note_intake, NULL, &error)
                                       : tacho_archive_prune(archive, note_pruned, NULL, &error);
    tacho_archive_close(archive);
    lock_acquire(&upkeep.lock);
    upkeep.report.stage = status == TACHO_OK                ? UPKEEP_DONE
                          : status == TACHO_ERROR_CANCELLED ? UPKEEP_STOPPED
                                                            : UPKEEP_FAILED;
    upkeep.report.failure = error;
    upkeep.report.ended = clock_utc();
    lock_release(&upkeep.lock);
    return NULL;
}

void upkeep_stop(void)
{
    lock_acquire(&upkeep.lock);
    upkeep.must_stop = true;
    lock_release(&upkeep.lock);
}

upkeep_report upkeep_look(void)
{
    lock_acquire(&upkeep.lock);
    upkeep_report report = upkeep.report;
    lock_release(&upkeep.lock);
    return report;
}

static void await_thread(void)
{
    if (upkeep.has_thread) {
        thread_join(upkeep.thread);
        upkeep.has_thread = false;
    }
}

static void end_with_the_process(void)
{
    upkeep_stop();
    await_thread();
}

/* OpenSSL is in use by now, so this runs before its own ending does. */
static void arrange_ending(void)
{
    atexit(end_with_the_process);
}

static void set_stage(upkeep_stage stage)
{
    lock_acquire(&upkeep.lock);
    upkeep.report = (upkeep_report){.job = upkeep.job, .stage = stage};
    upkeep.must_stop = false;
    lock_release(&upkeep.lock);
}

static tacho_status begin(tacho_archive *archive, upkeep_job job, tacho_error *error)
{
    static thread_once once = THREAD_ONCE_INIT;
    if (upkeep_look().stage == UPKEEP_RUNNING) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                         tr("other upkeep is running; wait for its end"));
    }
    await_thread();
    if (job == UPKEEP_BACKUP && (upkeep.copy = office_backup_folder(archive)).text[0] == '\0') {
        return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                         tr("backups have no folder yet; name one in the settings"));
    }
    upkeep.job = job;
    upkeep.speaks = language_now();
    set_stage(UPKEEP_RUNNING);
    thread_run_once(&once, arrange_ending);
    upkeep.has_thread = thread_start(&upkeep.thread, work, archive);
    if (!upkeep.has_thread) {
        set_stage(UPKEEP_IDLE);
        return error_no_memory(error);
    }
    return TACHO_OK;
}

tacho_status upkeep_start(upkeep_job job, const char *folder, const tacho_trust *trust,
                          tacho_error *error)
{
    tacho_archive *archive = NULL;
    tacho_status status = tacho_archive_open(
        folder, job == UPKEEP_REINDEX ? TACHO_ARCHIVE_FOR_REINDEX : 0, trust, &archive, error);
    lock_acquire(&upkeep.starting);
    status = status == TACHO_OK ? begin(archive, job, error) : status;
    lock_release(&upkeep.starting);
    if (status != TACHO_OK) {
        tacho_archive_close(archive);
    }
    return status;
}
