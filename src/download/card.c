/* A card in a reader: read, check, store, and only then mark. */
#include "base/calendar.h"
#include "download/card_directory.h"
#include "download/job.h"
#include "text/local_forms.h"

#define CARD_CURE "clean its contacts and try again, or have it replaced"

typedef struct card_download {
    download_job *job;
    card_link *link;
    card_session session;
    microseconds started;
    bool still_fails;
} card_download;

static bool report_progress(card_download *download)
{
    static const size_t usual_sizes[] = {27000, 27000, 67000, 123000};
    const card_session *session = &download->session;
    /* Until the second application has been tried, expect today's card. */
    size_t usual = usual_sizes[session->application <= TACHO_GENERATION_1 ? TACHO_GENERATION_2_2
                                                                          : session->generation];
    return job_progress(download->job,
                        session->current.file == NULL ? "" : session->current.file->name,
                        session->bytes_read, usual - LEAST(usual, session->bytes_read),
                        clock_monotonic() - download->started);
}

static tacho_status run(card_download *download, tacho_error *error)
{
    card_session *session = &download->session;
    byte_buffer response = {0};
    tacho_status status = TACHO_OK;
    for (tacho_bytes command;
         status == TACHO_OK && (command = card_session_command(session)).size > 0;) {
        response.size = 0;
        if (session->operation != CARD_MARK && !report_progress(download)) {
            status = job_interrupted(error);
        } else if ((status = download->link->calls->transmit(download->link, command, &response,
                                                             error)) == TACHO_OK) {
            card_session_take(session, buffer_bytes(&response));
        }
    }
    buffer_free(&response);
    return status;
}

/* Picks out the items that the verification finds fault with. */
static tacho_status find_failures(card_download *download, bool doubts_issuers,
                                  bool failing[MOST_CARD_ITEMS], tacho_error *error)
{
    const card_session *session = &download->session;
    byte_buffer bytes = {0};
    card_session_write(session, &bytes);
    tacho_file *file = NULL;
    tacho_verification *result = NULL;
    tacho_status status = file_adopt(&bytes,
                                     /* TRANSLATORS: Stands for a file's name. */
                                     tr("the card's data"), 0, &file, error);
    if (status == TACHO_OK) {
        status = trust_verify(download->job->options.trust, file, VERIFY_WITH_UNTRUSTED_KEYS,
                              &result, error);
    }
    download->still_fails = status != TACHO_OK || result->verdict <= TACHO_INVALID;
    for (size_t i = 0; status == TACHO_OK && i < session->item_count; i++) {
        const card_item *item = &session->items[i];
        const file_block *block = file_card_block(file, item->file->id, item->generation);
        /* A fault that shows in one certificate may lie in the one above it, and a misread issuer
         * looks like an unknown one. */
        bool chain_fails = false;
        for (size_t j = 0; j < verifier_of(result)->chain_count; j++) {
            const chain *built = &verifier_of(result)->chains[j];
            bool doubted = built->verdict == TACHO_INVALID ||
                           (doubts_issuers && built->verdict == TACHO_UNTRUSTED &&
                            item->file->id == EF_CA_CERTIFICATE);
            chain_fails |= doubted && same_application(built->generation, item->generation);
        }
        failing[i] = block != NULL && item->generation != TACHO_GENERATION_NONE &&
                     (block->failed || (chain_fails && item->file->role == CARD_FILE_CERTIFICATE));
    }
    tacho_verification_free(result);
    tacho_file_free(file);
    return status;
}

/* The law does not ask for Card_Download, so it alone must not make a download invalid. */
static tacho_status leave_out_failing_dates(card_download *download, bool failing[MOST_CARD_ITEMS],
                                            tacho_error *error)
{
    card_session *session = &download->session;
    size_t dates = 0;
    for (size_t i = 0; i < session->item_count; i++) {
        if (failing[i] && session->items[i].file->id != EF_DRIVER_DOWNLOAD) {
            return TACHO_OK;
        }
        dates += failing[i];
    }
    for (size_t i = 0; i < session->item_count; i++) {
        session->items[i].refusal = failing[i] ? SW_BROKEN : session->items[i].refusal;
    }
    return dates == 0 ? TACHO_OK : find_failures(download, false, failing, error);
}

static tacho_status check_and_read_again(card_download *download, tacho_error *error)
{
    card_session *session = &download->session;
    bool failing[MOST_CARD_ITEMS] = {false};
    /* A capture cannot say more than it said. */
    tacho_status status =
        find_failures(download, download->job->options.replay == NULL, failing, error);
    for (unsigned fetch = 2; status == TACHO_OK && memchr(failing, true, sizeof failing) != NULL &&
                             fetch <= MOST_FETCHES;
         fetch++) {
        for (size_t i = 0; status == TACHO_OK && i < session->item_count; i++) {
            if (failing[i] && download->still_fails) {
                job_note(download->job, "%s failed its check, and is read again",
                         session->items[i].file->name);
            }
            if (failing[i]) {
                card_session_read_again(session, i);
                status = run(download, error);
            }
        }
        status = status == TACHO_OK ? find_failures(download, false, failing, error) : status;
    }
    return status == TACHO_OK ? leave_out_failing_dates(download, failing, error) : status;
}

/* Marking is about to overwrite it, so this is the last chance to tell. */
static void report_unsigned_date(const card_download *download)
{
    const card_session *session = &download->session;
    tacho_time date = TACHO_NO_TIME;
    for (size_t i = 0; i < session->item_count; i++) {
        const card_item *item = &session->items[i];
        if (item->file->id == EF_DRIVER_DOWNLOAD && item->refusal != SW_OK) {
            tacho_time own = bytes_number(buffer_bytes(&item->contents), 0, 4);
            date = own == UINT32_MAX ? date : MOST(date, own);
        }
    }
    if (date != TACHO_NO_TIME) {
        job_note(download->job,
                 "the card was last downloaded on %s, but gives no good signature for that, so "
                 "Card_Download is left out",
                 show_day(date).text);
    }
}

static tacho_status report_refusals(const card_download *download, tacho_error *error)
{
    const card_session *session = &download->session;
    tacho_status status = TACHO_OK;
    for (size_t i = 0; i < session->item_count; i++) {
        const card_item *item = &session->items[i];
        bool was_read = item->contents.size > 0;
        if (card_item_is_lost(session, item)) {
            /* The error can name only one file, so the others go into notes. */
            if (status != TACHO_OK) {
                job_note(download->job,
                         was_read ? tr("the card also refused to sign %s")
                                  : tr("the card also refused %s"),
                         item->file->name);
                continue;
            }
            status = error_set(
                error, TACHO_ERROR_DEVICE,
                was_read ? tr("the card refused to sign %s (EF %04X): %s (%04X); " CARD_CURE)
                         : tr("the card refused %s (EF %04X): %s (%04X); " CARD_CURE),
                item->file->name, item->file->id, tr(card_status_name(item->refusal)),
                item->refusal);
        } else if (item->refusal != SW_OK && item->refusal != SW_FILE_NOT_FOUND &&
                   item->file->id != EF_DRIVER_DOWNLOAD) {
            job_note(download->job, "the card does not give %s: %s", item->file->name,
                     tr(card_status_name(item->refusal)));
        } else if (item->may_be_corrupt) {
            job_note(download->job, "the card warns that its %s may be corrupted",
                     item->file->name);
        }
    }
    report_unsigned_date(download);
    return status;
}

/* An odd refusal of the second application may also come from a later card that is damaged. */
static tacho_status confirm_generation_1(card_download *download, uint16_t refusal,
                                         tacho_error *error)
{
    if (card_lists_second_application(download->link)) {
        return error_set(
            error, TACHO_ERROR_DEVICE,
            "the card's generation 2 application cannot be read: %s (%04X); " CARD_CURE,
            tr(card_status_name(refusal)), refusal);
    }
    job_note(download->job,
             "taking the card for generation 1, since it refuses generation 2: %s (%04X)",
             tr(card_status_name(refusal)), refusal);
    return TACHO_OK;
}

static tacho_status read_card(card_download *download, tacho_error *error)
{
    card_session *session = &download->session;
    card_session_download(session);
    tacho_status status = run(download, error);
    if (status == TACHO_OK && session->outcome == CARD_IS_NO_TACHOGRAPH_CARD) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "%s: this is not a tachograph card; insert a driver, company, "
                         "workshop or control card",
                         download->link->name);
    }
    if (status == TACHO_OK && session->outcome == CARD_REFUSED) {
        return error_set(error, TACHO_ERROR_DEVICE,
                         "the card's tachograph application cannot be read: %s (%04X); " CARD_CURE,
                         tr(card_status_name(session->refusal)), session->refusal);
    }
    if (status == TACHO_OK && session->generation == TACHO_GENERATION_1 &&
        session->refusal != SW_FILE_NOT_FOUND) {
        status = confirm_generation_1(download, session->refusal, error);
    }
    status = status == TACHO_OK ? check_and_read_again(download, error) : status;
    return status == TACHO_OK ? report_refusals(download, error) : status;
}

static tacho_status store_card(card_download *download, bool whole, tacho_error *error)
{
    byte_buffer bytes = {0};
    card_session_write(&download->session, &bytes);
    if (!whole) {
        /* Cut after its first application, a card would read as a whole older one. A tag without
         * its length shows every reader that the file breaks off. */
        buffer_append(&bytes, BYTES(EF_APPLICATION >> 8, EF_APPLICATION & 0xFF, TAG_GENERATION_2));
    }
    tacho_status status = buffer_status(&bytes, error);
    if (status == TACHO_OK) {
        status = store_at_once(download->job, buffer_bytes(&bytes), whole, false, error);
    }
    buffer_free(&bytes);
    return status;
}

/* The file is safe by now, so a card that cannot be marked is no failure. */
static void mark_card(card_download *download)
{
    download_job *job = download->job;
    card_session *session = &download->session;
    if (job->options.no_mark || !card_signs(session->kind)) {
        return;
    }
    if (download->still_fails) {
        job_note(job, "the card was not marked as downloaded, since its data fail their check");
        return;
    }
    tacho_error error;
    card_session_mark(session, clock_utc());
    if (run(download, &error) != TACHO_OK) {
        job_note(job, "the download is whole, but marking the card failed: %s", error.message);
    } else if (session->outcome != CARD_DONE) {
        job_note(job, "the download is whole, but the card refused to be marked: %s",
                 tr(card_status_name(session->refusal)));
    } else {
        job->result->files[job->result->file_count - 1].marked = true;
    }
}

tacho_status download_card_over(download_job *job, card_link *link, bool *is_foreign,
                                tacho_error *error)
{
    card_download download = {.job = job, .link = link, .started = clock_monotonic()};
    byte_buffer atr = {0};
    tacho_status status = link->calls->reset(link, &atr, error);
    buffer_free(&atr);
    card_session_init(&download.session, link->t0, job->card_manner);
    status = status == TACHO_OK ? read_card(&download, error) : status;
    *is_foreign = status != TACHO_OK && download.session.outcome == CARD_IS_NO_TACHOGRAPH_CARD;
    if (status == TACHO_OK) {
        status = store_card(&download, true, error);
    } else if (download.session.kind != TACHO_KIND_UNKNOWN) {
        store_card(&download, false, NULL);
    }
    if (status == TACHO_OK) {
        mark_card(&download);
    }
    card_session_free(&download.session);
    return status;
}
