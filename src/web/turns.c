/* A queue in the order of coming. */
#include "web/turns.h"

#include "base/text.h"

void turns_init(turn_queue *queue)
{
    queue->first = NULL;
    condition_init(&queue->condition);
}

void turns_destroy(turn_queue *queue)
{
    condition_destroy(&queue->condition);
}

static work_turn **link_to(turn_queue *queue, const work_turn *turn)
{
    work_turn **link = &queue->first;
    while (*link != turn) {
        link = &(*link)->next;
    }
    return link;
}

static size_t count_ahead(const turn_queue *queue, const work_turn *turn)
{
    size_t count = 0;
    for (const work_turn *each = queue->first; each != turn; each = each->next) {
        count += text_equal(each->work, turn->work);
    }
    return count;
}

void turn_take(turn_queue *queue, work_turn *turn, const char *work, size_t at_once)
{
    *turn = (work_turn){work, NULL};
    lock_acquire(&queue->condition.lock);
    *link_to(queue, NULL) = turn;
    while (count_ahead(queue, turn) >= at_once) {
        condition_wait(&queue->condition);
    }
    lock_release(&queue->condition.lock);
}

void turn_leave(turn_queue *queue, work_turn *turn)
{
    if (turn->work != NULL) {
        lock_acquire(&queue->condition.lock);
        *link_to(queue, turn) = turn->next;
        condition_announce(&queue->condition);
        lock_release(&queue->condition.lock);
        turn->work = NULL;
    }
}

void turns_await_quiet(turn_queue *queue)
{
    lock_acquire(&queue->condition.lock);
    while (queue->first != NULL) {
        condition_wait(&queue->condition);
    }
    lock_release(&queue->condition.lock);
}
