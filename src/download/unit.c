/* What to ask a unit for, and in which order. */
#include <stdlib.h>

#include "base/calendar.h"
#include "base/text.h"
#include "download/unit_line.h"
#include "kwp/explain.h"
#include "text/local_forms.h"

enum {
    DEFAULT_DAYS = 92,
    /* A downloadable period that is unset or absurd must not cost endless requests. */
    MONTHS_IF_UNSET = 24,
    MOST_MONTHS = 25 * 12,
    /* Typical sizes, for the time left until the real ones are known. */
    USUAL_OVERVIEW = 1000,
    USUAL_DAY = 600,
    USUAL_EVENTS = 8000,
    USUAL_SPEED = 92000,
    USUAL_TECHNICAL = 2000
};

typedef struct unit_download {
    download_job *job;
    unit_line line;
    download_store store;
    byte_buffer transfer;
    tacho_time today;
    unsigned slots;
    day_list days;
    day_list refused_days; /* since the last transfer that came */
    /* Something was refused that the unit should have had. */
    tacho_error shortfall;
} unit_download;

static tacho_time first_day_wanted(const download_job *job, const tacho_summary *overview,
                                   tacho_time today)
{
    const tacho_download_options *options = &job->options;
    tacho_time first = today - DEFAULT_DAYS * DAY;
    if (overview->previous_download != TACHO_NO_TIME) {
        first = LEAST(first, day_of(overview->previous_download));
    }
    if (job->filter != NULL) {
        first = job->filter->begin(job->filter->context, overview, first);
    }
    if (options->from != TACHO_NO_TIME) {
        return day_of(options->from);
    }
    if (options->to != TACHO_NO_TIME && options->to < first) {
        first = day_of(options->to) - DEFAULT_DAYS * DAY;
    }
    return options->all_days ? TACHO_NO_TIME : first;
}

static void plan_days(unit_download *download, const tacho_summary *overview)
{
    const download_job *job = download->job;
    tacho_time today =
        day_of(overview->downloaded != TACHO_NO_TIME        ? overview->downloaded
               : overview->downloadable_to != TACHO_NO_TIME ? overview->downloadable_to
                                                            : clock_utc());
    tacho_time earliest =
        overview->downloadable_from == TACHO_NO_TIME
            ? add_months(today, -MONTHS_IF_UNSET)
            : MOST(day_of(overview->downloadable_from), add_months(today, -MOST_MONTHS));
    tacho_time latest = overview->downloadable_to == TACHO_NO_TIME
                            ? today
                            : LEAST(day_of(overview->downloadable_to), today);
    tacho_time first = first_day_wanted(job, overview, today);
    tacho_time last =
        job->options.to == TACHO_NO_TIME ? latest : LEAST(day_of(job->options.to), latest);
    for (tacho_time day = MOST(MOST(first, earliest), DAY); day <= last; day += DAY) {
        if (job->filter == NULL || job->filter->wants(job->filter->context, day)) {
            LIST_PUSH(&download->days, day);
        }
    }
    if (MOST(first, earliest) > last || (job->options.from != TACHO_NO_TIME && first < earliest)) {
        job_note(job, "the unit holds only the days from %s to %s", show_day(earliest).text,
                 show_day(latest).text);
    }
    download->today = today;
}

static tacho_status read_overview(unit_download *download, tacho_error *error)
{
    tacho_file *file = NULL;
    tacho_status status = tacho_file_parse(buffer_bytes(&download->line.overview), 0, &file, NULL);
    if (status != TACHO_OK || file->blocks.items[0].about.cut) {
        tacho_file_free(file);
        return error_set(error, TACHO_ERROR_DEVICE,
                         "the unit's overview cannot be read, so its days are unknown; "
                         "report it with a --capture");
    }
    plan_days(download, tacho_file_summary(file));
    download->slots = tacho_value_number(
        block_record(file, file_best_block(file, TRANSFER_OVERVIEW), "CardSlotsStatus"));
    tacho_file_free(file);
    return download->days.failed ? error_no_memory(error) : TACHO_OK;
}

static tacho_status take_overview(unit_download *download, tacho_error *error)
{
    unit_line *line = &download->line;
    byte_buffer *start = &download->transfer;
    byte_buffer overview = {0};
    line->bytes_after =
        DEFAULT_DAYS * USUAL_DAY + (download->job->options.no_speed ? 0 : USUAL_SPEED);
    line->bytes_expected = USUAL_OVERVIEW;
    tacho_status status = unit_line_fetch(line, TRANSFER_VERSION, 0, start, error);
    if (status == TACHO_OK) {
        status = unit_line_fetch(line, TRANSFER_OVERVIEW, 0, &overview, error);
    }
    /* If only the line swallowed that request, a version 2 unit must not pass for an older one. And
     * one that was not ready for it may be by now. */
    bool asks_again = start->size == 0 && (line->master.version_was_ignored ||
                                           line->master.generation == TACHO_GENERATION_2_2);
    if (status == TACHO_OK && asks_again &&
        (status = unit_line_fetch(line, TRANSFER_VERSION, 0, start, error)) == TACHO_OK &&
        line->master.generation == TACHO_GENERATION_NONE) {
        status = unit_line_fetch(line, TRANSFER_OVERVIEW, 0, &overview, error);
    }
    line->overview = overview;
    if (status == TACHO_OK && overview.size == 0) {
        status = unit_line_refused(line, error);
    }
    if (status == TACHO_OK) {
        buffer_append(start, buffer_bytes(&overview));
        status = start->failed ? error_no_memory(error)
                               : store_begin(&download->store, buffer_bytes(start), error);
    }
    return status == TACHO_OK ? read_overview(download, error) : status;
}

/* Real units say that they have no data in these three ways. */
static bool means_no_data(const kwp_master *master)
{
    uint8_t refusal = master->refusal;
    return !master->refused_amid_message &&
           (refusal == KWP_DATA_NOT_AVAILABLE || refusal == KWP_GENERAL_REJECT ||
            refusal == KWP_OUT_OF_RANGE);
}

/* Every unit has events and technical data, so only its plain word excuses their absence. */
static bool is_withheld(const kwp_master *master)
{
    return (master->kind == TRANSFER_EVENTS || master->kind == TRANSFER_TECHNICAL) &&
           master->refusal != KWP_DATA_NOT_AVAILABLE;
}

static void note_shortfall(unit_download *download)
{
    unit_line_refused(&download->line, &download->shortfall);
    job_note(download->job, "%s", download->shortfall.message);
}

/* Leaves the transfer in `into`. `*has_no_data` is the unit's word that there is none. */
static tacho_status fetch(unit_download *download, transfer_kind kind, tacho_time day,
                          byte_buffer *into, bool *has_no_data, tacho_error *error)
{
    unit_line *line = &download->line;
    tacho_status status = unit_line_fetch(line, kind, (uint32_t)day, into, error);
    *has_no_data = status == TACHO_OK && into->size == 0 && means_no_data(&line->master);
    if (status != TACHO_OK || *has_no_data || into->size > 0) {
        return status;
    }
    if (line->master.refusal == KWP_UPLOAD_NOT_ACCEPTED) {
        return unit_line_refused(line, error);
    }
    note_shortfall(download);
    return TACHO_OK;
}

static tacho_status store(unit_download *download, const byte_buffer *transfer, tacho_error *error)
{
    return transfer->size == 0 ? TACHO_OK
                               : store_append(&download->store, buffer_bytes(transfer), error);
}

/* A refusal names no day, so on a noisy line it may be a late or repeated answer to the request
 * before. It is then asked for once more, after a pause in which such answers die away. */
static tacho_status confirm_refusal(unit_download *download, transfer_kind kind, tacho_time day,
                                    bool *has_no_data, tacho_error *error)
{
    *has_no_data = true;
    if (!unit_line_has_been_noisy(&download->line) &&
        (kind == TRANSFER_ACTIVITIES || !is_withheld(&download->line.master))) {
        return TACHO_OK;
    }
    byte_buffer transfer = {0};
    kwp_exchange_pause(&download->line.master.exchange, KWP_P2_MAX / 4);
    tacho_status status = fetch(download, kind, day, &transfer, has_no_data, error);
    status = status == TACHO_OK ? store(download, &transfer, error) : status;
    buffer_free(&transfer);
    return status;
}

static void report_days_without_data(const unit_download *download, tacho_time first,
                                     tacho_time last)
{
    if (first == last && first != TACHO_NO_TIME) {
        job_note(download->job, "the unit has no data for %s", show_day(first).text);
    } else if (first != TACHO_NO_TIME) {
        job_note(download->job, "the unit has no data for %s to %s", show_day(first).text,
                 show_day(last).text);
    }
}

/* Called once a later transfer has come, by when a misplaced answer would have shown as noise. */
static tacho_status settle_refused_days(unit_download *download, tacho_error *error)
{
    const download_job *job = download->job;
    tacho_time first = TACHO_NO_TIME;
    tacho_time last = TACHO_NO_TIME;
    tacho_status status = TACHO_OK;
    for (size_t i = 0; status == TACHO_OK && i < download->refused_days.count; i++) {
        tacho_time day = download->refused_days.items[i];
        bool has_no_data = false;
        status = confirm_refusal(download, TRANSFER_ACTIVITIES, day, &has_no_data, error);
        if (!has_no_data) {
            continue;
        }
        if (day != last + DAY) {
            report_days_without_data(download, first, last);
            first = day;
        }
        last = day;
        job->result->days_without_data++;
        if (job->filter != NULL && day < download->today) {
            job->filter->has_no_data(job->filter->context, day);
        }
    }
    report_days_without_data(download, first, last);
    download->refused_days.count = 0;
    return download->refused_days.failed ? error_no_memory(error) : status;
}

static tacho_status take(unit_download *download, transfer_kind kind, tacho_time day,
                         tacho_error *error)
{
    bool has_no_data = false;
    tacho_status status = fetch(download, kind, day, &download->transfer, &has_no_data, error);
    if (has_no_data && kind == TRANSFER_ACTIVITIES) {
        LIST_PUSH(&download->refused_days, day);
        return TACHO_OK;
    }
    if (status != TACHO_OK) {
        return status;
    }
    status = settle_refused_days(download, error);
    tacho_status stored = store(download, &download->transfer, status == TACHO_OK ? error : NULL);
    status = status == TACHO_OK ? stored : status;
    if (status == TACHO_OK && has_no_data) {
        status = confirm_refusal(download, kind, day, &has_no_data, error);
    }
    if (has_no_data && is_withheld(&download->line.master)) {
        note_shortfall(download);
    } else if (has_no_data) {
        job_note(download->job, "the unit did not give %s: %s", download->line.step,
                 kwp_refusal_name(download->line.master.refusal));
    }
    return status;
}

static tacho_status take_days(unit_download *download, tacho_error *error)
{
    unit_line *line = &download->line;
    uint64_t bytes_before = line->bytes_kept;
    tacho_status status = TACHO_OK;
    for (size_t i = 0; status == TACHO_OK && i < download->days.count; i++) {
        line->bytes_expected = (line->bytes_kept - bytes_before + USUAL_DAY) / (i + 1);
        line->bytes_after = line->bytes_expected * (download->days.count - i - 1) + USUAL_EVENTS +
                            USUAL_TECHNICAL + (download->job->options.no_speed ? 0 : USUAL_SPEED);
        status = take(download, TRANSFER_ACTIVITIES, download->days.items[i], error);
    }
    return status;
}

static tacho_status take_the_rest(unit_download *download, tacho_error *error)
{
    unit_line *line = &download->line;
    bool no_speed = download->job->options.no_speed;
    const uint64_t usual[] = {USUAL_EVENTS, no_speed ? 0 : USUAL_SPEED, USUAL_TECHNICAL};
    line->bytes_after = usual[0] + usual[1] + usual[2];
    tacho_status status = TACHO_OK;
    for (transfer_kind kind = TRANSFER_EVENTS; status == TACHO_OK && kind <= TRANSFER_TECHNICAL;
         kind++) {
        line->bytes_expected = usual[kind - TRANSFER_EVENTS];
        line->bytes_after -= line->bytes_expected;
        if (kind != TRANSFER_SPEED || !no_speed) {
            status = take(download, kind, TACHO_NO_TIME, error);
        }
    }
    return status;
}

/* A unit need only pass on driver cards (DDP_047), so its refusal of another is just noted. */
static tacho_status take_cards(unit_download *download, tacho_error *error)
{
    unit_line *line = &download->line;
    bool has_slots = line->master.generation > TACHO_GENERATION_1;
    tacho_status status = TACHO_OK;
    for (unsigned slot = 1; status == TACHO_OK && slot <= 2; slot++) {
        unsigned card = download->slots >> (4 * (slot - 1)) & 0x0F;
        if (card == 0) {
            continue;
        }
        if (!has_slots && slot == 2 && (download->slots & 0x0F) != 0) {
            job_note(download->job,
                     "a generation 1 unit passes on only one card; the one in slot 2 was left");
            break;
        }
        tacho_error failure;
        status = unit_line_take_card(line, has_slots ? slot : 0, true, &failure);
        if (status == TACHO_ERROR_DEVICE && line->master.outcome == KWP_REFUSED &&
            card != TACHO_DRIVER_CARD) {
            job_note(download->job, "the unit does not pass on the %s in slot %u",
                     tr(kind_in_words((tacho_kind)card)), slot);
            status = TACHO_OK;
        } else if (status != TACHO_OK) {
            error_copy(error, &failure);
        }
    }
    if (download->slots == 0) {
        job_note(download->job, "there is no card in the unit");
    }
    return status;
}

tacho_status download_unit_over(download_job *job, serial_link *link, tacho_error *error)
{
    unit_download download = {.job = job, .store = {.job = job}};
    tacho_status status = unit_line_open(&download.line, job, link, error);
    status = status == TACHO_OK ? take_overview(&download, error) : status;
    status = status == TACHO_OK ? take_days(&download, error) : status;
    status = status == TACHO_OK ? take_the_rest(&download, error) : status;
    if (status == TACHO_OK && download.shortfall.status != TACHO_OK) {
        status = error_copy(error, &download.shortfall);
    }
    tacho_status ended =
        store_end(&download.store, status == TACHO_OK, status == TACHO_OK ? error : NULL);
    status = status == TACHO_OK ? ended : status;
    if (status == TACHO_OK && job->options.with_cards) {
        status = take_cards(&download, error);
    }
    unit_line_close(&download.line);
    buffer_free(&download.transfer);
    free(download.days.items);
    free(download.refused_days.items);
    return status;
}
