/* US logs on the page. */
#ifndef WEB_PAGE_LOGS_H
#define WEB_PAGE_LOGS_H

#include "web/exchange.h"

web_handler page_logs, page_log_driver, send_log_grids;

/* Whether the route's item is the hash of a log; the next two are then for it. */
bool web_item_is_log(web_exchange *web);
web_handler page_log_file, api_log_file;

/* For the bar. Nothing unless the archive has logs. */
void html_logs_link(web_exchange *web, bool is_current);
void html_log_driver_link(byte_buffer *out, const char *subject, const char *name);
void html_consistency(byte_buffer *out, bool is_consistent);

#endif
