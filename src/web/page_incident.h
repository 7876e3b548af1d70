/* Incidents on the office page. */
#ifndef WEB_PAGE_INCIDENT_H
#define WEB_PAGE_INCIDENT_H

#include "web/exchange.h"

/* For a vehicle's page: hard braking in the range, a day's speed to click on, and a field for an
 * instant. `files` are all of that vehicle's. An original that cannot be read is told in place. */
tacho_status section_speed(web_exchange *web, const char *subject, const file_list *files,
                           const view_range *range);

/* The report, table or record of the vehicle that is the route's item. */
web_handler send_incident;

/* Of that report, without the instant at its end. */
const char *incident_address(web_exchange *web, const char *subject);

#endif
