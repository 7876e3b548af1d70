/* `tacho serve --open`: one server for an archive, which each further start only shows again. */
#ifndef CLI_SERVE_DESKTOP_H
#define CLI_SERVE_DESKTOP_H

#include "base/path.h"
#include "web/office.h"

typedef struct desktop_page {
    int lock; /* -1 if another process serves it */
    path_text address;
    path_text ticket;
} desktop_page;

/* desktop_page_release follows in any case. */
tacho_status desktop_page_claim(desktop_page *page, const char *folder, tacho_error *error);
tacho_status desktop_page_publish(const desktop_page *page, const char *address,
                                  tacho_error *error);
/* Others can see a browser's command line, so it gets a ticket for one use, and not the token. */
tacho_status desktop_page_open(const desktop_page *page, tacho_error *error);
void desktop_page_release(desktop_page *page);

#endif
