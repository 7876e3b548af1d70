/* Keeping what lies between a page's head and foot, and framing it anew for each user. */
#include "web/recent_pages.h"

#include "base/clock.h"
#include "web/layout.h"

#define OLDEST_COPY_SECONDS 20

void recent_pages_init(recent_pages *recent)
{
    *recent = (recent_pages){.changes = 0};
    lock_init(&recent->lock);
}

void recent_pages_destroy(recent_pages *recent)
{
    for (size_t i = 0; i < RECENT_PAGES_KEPT; i++) {
        buffer_free(&recent->pages[i].content);
    }
    lock_destroy(&recent->lock);
}

void recent_pages_forget(recent_pages *recent)
{
    lock_acquire(&recent->lock);
    recent->changes++;
    lock_release(&recent->lock);
}

static uint64_t key_of(const recent_pages *recent, web_exchange *web)
{
    return bytes_hash(bytes_of_text(arena_printf(
        &web->arena, "%llu %u %d %d %s %lld %s?%s", (unsigned long long)recent->changes,
        web->user.denied, web->user.name == NULL, (int)language_now(), zone_name(web->zone),
        (long long)web->today, web->path, web->query)));
}

static bool show_copy(const recent_page *copy, web_exchange *web)
{
    tacho_time age = clock_utc() - copy->made;
    if (age < 0 || age > OLDEST_COPY_SECONDS) {
        return false;
    }
    *web->deferred = copy->deferred;
    page_begin(web, (page_section)copy->frame.section, copy->frame.title);
    html_notice(&web->out, "offer",
                phrase(tr("Files are being added or checked, so this page may be up to %d s old."),
                       OLDEST_COPY_SECONDS)
                    .text,
                NULL, NULL);
    buffer_append(&web->out, buffer_bytes(&copy->content));
    page_end(web);
    return true;
}

static void keep_copy(recent_pages *recent, recent_page made, const web_exchange *web)
{
    made.frame = web->frame;
    made.deferred = *web->deferred;
    buffer_append(&made.content, bytes_slice(buffer_bytes(&web->out), made.frame.start,
                                             made.frame.end - made.frame.start));
    made.key = made.content.failed ? 0 : made.key;
    lock_acquire(&recent->lock);
    recent_page *place = &recent->pages[recent->next++ % RECENT_PAGES_KEPT];
    buffer_free(&place->content);
    *place = made;
    lock_release(&recent->lock);
}

tacho_status recent_pages_answer(recent_pages *recent, web_exchange *web, web_handler *handle)
{
    bool is_shown = false;
    lock_acquire(&recent->lock);
    recent_page made = {.key = key_of(recent, web), .made = clock_utc()};
    for (size_t i = 0; !is_shown && i < RECENT_PAGES_KEPT; i++) {
        is_shown = recent->pages[i].key == made.key && show_copy(&recent->pages[i], web);
    }
    lock_release(&recent->lock);
    tacho_status status = is_shown ? TACHO_OK : handle(web);
    if (!is_shown && status == TACHO_OK && web->status == HTTP_OK && !web->out.failed &&
        !web->arena.failed && web->frame.end > web->frame.start) {
        keep_copy(recent, made, web);
    }
    return status;
}
