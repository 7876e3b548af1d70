/* Bodies that are too large to hold, on their way in and out. */
#include "web/request.h"

#include "base/clock.h"

/* Up to this size a body stays in memory, and an answer that fails can still say why. */
#define MOST_HELD ((size_t)1 << 20)

/* Each has a few drivers' or vehicles' data in memory. */
#define STREAMS_AT_ONCE 4

void request_init(web_request *request)
{
    condition_init(&request->condition);
}

void request_take_piece(web_request *request, tacho_bytes piece)
{
    byte_buffer *body = &request->web.body;
    tacho_error *failure = &request->body_failure;
    if (failure->status != TACHO_OK) {
        return;
    }
    buffer_append(body, piece);
    if (buffer_status(body, failure) == TACHO_OK && request->spool == NULL &&
        body->size > MOST_HELD) {
        spool_open(request->web.options->folder, &request->spool, failure);
    }
    if (failure->status == TACHO_OK && request->spool != NULL) {
        spool_append(request->spool, buffer_bytes(body), failure);
    }
    if (request->spool != NULL) {
        buffer_free(body);
    }
}

/* False if nobody is there to take it. */
static bool offer(web_request *request, tacho_bytes bytes)
{
    lock_acquire(&request->condition.lock);
    request->state = ANSWER_STREAMING;
    request->offered = bytes;
    condition_announce(&request->condition);
    while (request->offered.size > 0 && !request->is_abandoned) {
        condition_wait(&request->condition);
    }
    bool is_taken = !request->is_abandoned;
    lock_release(&request->condition.lock);
    return is_taken;
}

static tacho_status write_answer(tacho_bytes bytes, void *context, tacho_error *error)
{
    web_request *request = context;
    byte_buffer *held = &request->web.out;
    buffer_append(held, bytes);
    if (held->failed || (request->state == ANSWER_AWAITED && held->size <= MOST_HELD)) {
        return buffer_status(held, error);
    }
    bool is_taken = offer(request, buffer_bytes(held));
    held->size = 0;
    return is_taken ? TACHO_OK : error_set(error, TACHO_ERROR_CANCELLED, "the reader has gone");
}

output_stream *web_stream(web_exchange *web)
{
    web_request *request = request_of(web);
    if (request->stream.write == NULL) {
        /* The reader will set the pace, and must not keep others from the same address. */
        turn_leave(&request->turns->pages, &request->page_turn);
        turn_take(&request->turns->streams, &request->stream_turn, "", STREAMS_AT_ONCE);
        request->stream = (output_stream){.write = write_answer, .context = request};
    }
    return &request->stream;
}

typedef struct answer_job {
    web_request *request;
    web_handler *answer;
} answer_job;

static void *work_out_answer(void *context)
{
    answer_job job = *(const answer_job *)context;
    web_request *request = job.request;
    tacho_status status = job.answer(&request->web);
    turn_leave(&request->turns->streams, &request->stream_turn);
    lock_acquire(&request->condition.lock);
    request->state = request->state == ANSWER_AWAITED ? ANSWER_WHOLE
                     : status == TACHO_OK             ? ANSWER_STREAMED
                                                      : ANSWER_BROKEN_OFF;
    condition_announce(&request->condition);
    lock_release(&request->condition.lock);
    return NULL;
}

/* A body on disk can be read at the speed of memory, so little time may pass. */
static void wait_for_handler(web_request *request)
{
    if (request->spool == NULL) {
        condition_wait(&request->condition);
        return;
    }
    lock_release(&request->condition.lock);
    clock_sleep(MILLISECONDS(4));
    spool_shed_memory(request->spool);
    lock_acquire(&request->condition.lock);
}

answer_state request_answer(web_request *request, web_handler *answer)
{
    if (request->spool != NULL && request->body_failure.status == TACHO_OK) {
        spool_view(request->spool, &request->web.body, &request->body_failure);
    }
    answer_job job = {request, answer};
    request->has_thread = thread_start(&request->thread, work_out_answer, &job);
    lock_acquire(&request->condition.lock);
    while (request->has_thread && request->state == ANSWER_AWAITED) {
        wait_for_handler(request);
    }
    answer_state state = request->has_thread ? request->state : ANSWER_BROKEN_OFF;
    lock_release(&request->condition.lock);
    return state;
}

size_t request_read(web_request *request, uint8_t *out, size_t capacity)
{
    lock_acquire(&request->condition.lock);
    while (request->state == ANSWER_STREAMING && request->offered.size == 0) {
        condition_wait(&request->condition);
    }
    size_t size = LEAST(capacity, request->offered.size);
    if (size > 0) {
        memcpy(out, request->offered.data, size);
        request->offered = bytes_from(request->offered, size);
        condition_announce(&request->condition);
    }
    lock_release(&request->condition.lock);
    return size;
}

void request_end(web_request *request)
{
    lock_acquire(&request->condition.lock);
    request->is_abandoned = true;
    condition_announce(&request->condition);
    lock_release(&request->condition.lock);
    if (request->has_thread) {
        thread_join(request->thread);
    }
    if (request->spool != NULL) {
        request->web.body = (byte_buffer){0};
        spool_close(request->spool);
    }
    buffer_free(&request->stream.pending);
    condition_destroy(&request->condition);
    web_exchange_free(&request->web);
}
