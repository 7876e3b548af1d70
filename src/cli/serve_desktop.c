/* The private files by which starts from the desktop find each other. */
#include "cli/serve_desktop.h"

#include "base/clock.h"
#include "base/files.h"
#include "base/personal.h"
#include "office/passwords.h"

/* The first start may have an index to bring up to date. */
#define PATIENCE SECONDS(30)

tacho_status desktop_page_claim(desktop_page *page, const char *folder, tacho_error *error)
{
    path_text runtime;
    tacho_status status = personal_runtime_folder(&runtime, error);
    path_text stem = path_printf("%s/%016llx", runtime.text,
                                 (unsigned long long)bytes_hash(bytes_of_text(folder)));
    *page = (desktop_page){-1, path_printf("%s.address", stem.text),
                           path_printf("%s.ticket", stem.text)};
    if (status == TACHO_OK) {
        status = file_try_lock(path_printf("%s.lock", stem.text).text, &page->lock, error);
    }
    return status == TACHO_OK && page->lock >= 0 ? file_remove(page->address.text, error) : status;
}

tacho_status desktop_page_publish(const desktop_page *page, const char *address, tacho_error *error)
{
    return file_replace(page->address.text,
                        bytes_slice(bytes_of_text(address), 0, strcspn(address, "?")), error);
}

tacho_status desktop_page_open(const desktop_page *page, tacho_error *error)
{
    microseconds deadline = clock_monotonic() + PATIENCE;
    while (!file_examine(page->address.text).exists && clock_monotonic() < deadline) {
        clock_sleep(MILLISECONDS(100));
    }
    byte_buffer address = {0};
    secret_text ticket;
    tacho_status status = file_read(page->address.text, PATH_CAPACITY, &address, error);
    status = status == TACHO_OK ? secret_make("", &ticket, error) : status;
    if (status == TACHO_OK) {
        status = file_replace(page->ticket.text, bytes_of_text(ticket.text), error);
        buffer_printf(&address, "?ticket=%s", ticket.text);
    }
    status = status == TACHO_OK ? desktop_open_address(buffer_string(&address), error) : status;
    buffer_free(&address);
    return status;
}

void desktop_page_release(desktop_page *page)
{
    if (page->lock >= 0) {
        file_remove(page->address.text, NULL);
        file_remove(page->ticket.text, NULL);
        file_unlock(page->lock);
    }
}
