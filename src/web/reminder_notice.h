/* Today's warning that reminders are not getting out. */
#ifndef WEB_REMINDER_NOTICE_H
#define WEB_REMINDER_NOTICE_H

#include "web/exchange.h"

void html_reminder_notice(web_exchange *web);

#endif
