#include "web/downloader.h"

#include "archive/archive.h"
#include "base/json.h"
#include "base/text.h"

enum {
    CARD_WAIT_SECONDS = 30
};

void downloader_init(downloader *downloads, const office_options *options)
{
    *downloads = (downloader){.options = options};
    lock_init(&downloads->lock);
}

static bool take_progress(const tacho_progress *progress, void *context)
{
    downloader *downloads = context;
    lock_acquire(&downloads->lock);
    downloads->state.progress = *progress;
    downloads->state.progress.step = NULL;
    TEXT_COPY(downloads->state.step, progress->step);
    downloads->state.digits[0] = '\0';
    bool goes_on = !downloads->state.is_cancelled;
    lock_release(&downloads->lock);
    return goes_on;
}

static void take_note(const char *text, void *context)
{
    downloader *downloads = context;
    download_state *state = &downloads->state;
    lock_acquire(&downloads->lock);
    TEXT_COPY(state->notes[state->note_count % COUNT_OF(state->notes)], text);
    state->note_count++;
    lock_release(&downloads->lock);
}

static tacho_pairing_answer take_digits(const char *unit, const char *digits, void *context)
{
    (void)unit;
    downloader *downloads = context;
    download_state *state = &downloads->state;
    lock_acquire(&downloads->lock);
    TEXT_COPY(state->digits, digits);
    tacho_pairing_answer answer = state->is_cancelled    ? TACHO_PAIRING_DECLINED
                                  : state->has_confirmed ? TACHO_PAIRING_CONFIRMED
                                                         : TACHO_PAIRING_UNDECIDED;
    lock_release(&downloads->lock);
    return answer;
}

/* Nobody at the page would see that a built-in port was taken for the cable. */
static tacho_status find_adapter(path_text *port, tacho_error *error)
{
    port_choice choice = {.adapters_only = true};
    tacho_list_ports(port_choice_consider, &choice, NULL);
    return port_choice_settle(&choice, port, error);
}

static void *run_download(void *context)
{
    downloader *downloads = context;
    /* The order does not change while it runs. */
    const download_order *order = &downloads->state.order;
    language_use(order->speaks);
    path_text device = order->device;
    bool is_named = device.text[0] != '\0';
    bool over_cable = !order->of_card && !order->over_bluetooth;
    bool in_reader = order->of_card && !order->over_bluetooth;
    tacho_download_options options = {.port = over_cable ? device.text : NULL,
                                      .reader = in_reader && is_named ? device.text : NULL,
                                      .bluetooth = order->over_bluetooth ? device.text : NULL,
                                      .wait_seconds = CARD_WAIT_SECONDS,
                                      .progress = take_progress,
                                      .note = take_note,
                                      .confirm_pairing = take_digits,
                                      .context = downloads};
    tacho_download_result result = {.file_count = 0};
    tacho_error error = {TACHO_OK, ""};
    tacho_archive *archive = NULL;
    tacho_status status = !over_cable || is_named ? TACHO_OK : find_adapter(&device, &error);
    if (status == TACHO_OK) {
        status = archive_open_trusting(downloads->options->folder, 0, downloads->options->trust,
                                       &archive, &error);
    }
    if (status == TACHO_OK) {
        status = (order->of_card ? tacho_archive_download_card
                                 : tacho_archive_download_unit)(archive, &options, &result, &error);
    }
    tacho_archive_close(archive);
    error.status = status;
    download_warning warning = stored_file_warning(&result.files[0]);
    lock_acquire(&downloads->lock);
    downloads->state.result = result;
    downloads->state.warning = warning;
    downloads->state.error = error;
    downloads->state.is_running = false;
    lock_release(&downloads->lock);
    return NULL;
}

tacho_status downloader_start(downloader *downloads, const download_order *order,
                              tacho_error *error)
{
    tacho_status status = TACHO_OK;
    lock_acquire(&downloads->lock);
    if (downloads->state.is_running) {
        status = error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                           tr("a download is running; wait for it, or cancel it"));
    } else {
        if (downloads->has_thread) {
            thread_join(downloads->thread);
        }
        downloads->state = (download_state){.order = *order, .progress = {.seconds_left = -1}};
        TEXT_COPY(downloads->state.step, tr("starting"));
        downloads->has_thread = thread_start(&downloads->thread, run_download, downloads);
        downloads->state.is_running = downloads->has_thread;
        status = downloads->has_thread ? TACHO_OK : error_no_memory(error);
    }
    lock_release(&downloads->lock);
    return status;
}

static bool awaits_confirmation(const download_state *state)
{
    return state->is_running && state->digits[0] != '\0' && !state->has_confirmed;
}

bool downloader_confirm(downloader *downloads, const char *digits)
{
    download_state *state = &downloads->state;
    lock_acquire(&downloads->lock);
    bool is_awaited = awaits_confirmation(state) && text_equal(state->digits, digits);
    state->has_confirmed |= is_awaited;
    lock_release(&downloads->lock);
    return is_awaited;
}

void downloader_cancel(downloader *downloads)
{
    lock_acquire(&downloads->lock);
    downloads->state.is_cancelled = true;
    lock_release(&downloads->lock);
}

static const char *state_name(const download_state *state)
{
    return state->is_running                              ? "running"
           : state->error.status == TACHO_OK              ? "done"
           : state->error.status == TACHO_ERROR_CANCELLED ? "cancelled"
                                                          : "failed";
}

static void write_state(const download_state *state, byte_buffer *json)
{
    json_put_string(json, "state", state_name(state));
    json_put_string(json, "of", state->order.of_card ? "card" : "unit");
    json_put_string(json, "step", state->step);
    json_put_string(json, "digits", awaits_confirmation(state) ? state->digits : NULL);
    json_put_number(json, "bytes", (int64_t)state->progress.bytes);
    json_put_number(
        json, "percent",
        text_equal(state_name(state), "done") ? 100 : (int64_t)(state->progress.fraction * 100));
    if (state->is_running && state->progress.seconds_left >= 0) {
        json_put_number(json, "secondsLeft", (int64_t)state->progress.seconds_left);
    } else {
        json_put_null(json, "secondsLeft");
    }
    json_put_string(json, "message", state->error.status == TACHO_OK ? NULL : state->error.message);
    json_open_array(json, "notes");
    size_t kept = LEAST(state->note_count, COUNT_OF(state->notes));
    for (size_t i = state->note_count - kept; i < state->note_count; i++) {
        json_put_string(json, NULL, state->notes[i % COUNT_OF(state->notes)]);
    }
    json_close_array(json);
    json_open_array(json, "files");
    for (size_t i = 0; i < state->result.file_count; i++) {
        json_open_object(json, NULL);
        stored_file_write_json_members(&state->result.files[i],
                                       i == 0 ? &state->warning : &(download_warning){""}, json);
        json_close_object(json);
    }
    json_close_array(json);
}

void downloader_write_json(downloader *downloads, byte_buffer *json)
{
    json_open_object(json, NULL);
    lock_acquire(&downloads->lock);
    if (downloads->has_thread) {
        write_state(&downloads->state, json);
    } else {
        json_put_string(json, "state", "idle");
    }
    lock_release(&downloads->lock);
    json_close_line(json);
}

void downloader_end(downloader *downloads)
{
    downloader_cancel(downloads);
    if (downloads->has_thread) {
        thread_join(downloads->thread);
    }
    lock_destroy(&downloads->lock);
}

tacho_status downloader_devices(const downloader *downloads, bool readers,
                                tacho_device_visitor *visit, void *context, tacho_error *error)
{
    if (readers) {
        return tacho_list_readers(visit, context, error);
    }
    if (downloads->options->serial_port != NULL) {
        visit(&(tacho_device){downloads->options->serial_port, tr("given with --port"), true},
              context);
    }
    return tacho_list_ports(visit, context, error);
}
