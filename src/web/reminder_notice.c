/* Showing the first of the last reminders that failed or is in doubt. */
#include "web/reminder_notice.h"

#include "office/remind_ledger.h"
#include "web/layout.h"

typedef struct notice_search {
    web_exchange *web;
    bool is_shown;
} notice_search;

static void show_trouble(const reminder_record *record, void *context)
{
    notice_search *search = context;
    web_exchange *web = search->web;
    if (!search->is_shown && record->outcome != REMINDER_SENT && record->day > web->today - WEEK) {
        search->is_shown = true;
        html_notice(&web->out, "warn", reminder_in_words(record).text, NULL, NULL);
    }
}

void html_reminder_notice(web_exchange *web)
{
    tacho_error error;
    if (web_may(web, RIGHT_CHANGE) &&
        ledger_each_latest(web->archive, show_trouble, &(notice_search){web, false}, &error) !=
            TACHO_OK) {
        html_notice(&web->out, "warn", error.message, NULL, NULL);
    }
}
