/* The overviews on a driver's or vehicle's page. */
#ifndef WEB_SECTIONS_H
#define WEB_SECTIONS_H

#include "archive/subjects.h"
#include "web/exchange.h"

/* A driver's last 56 days from the Monday before them, a cell for each. */
tacho_status section_glance(web_exchange *web, const char *driver);
/* The days that downloads cover, in the year up to today, or up to `last` if that lies before it.
 */
void section_calendar(web_exchange *web, const archive_subject *who, tacho_time last);

#endif
