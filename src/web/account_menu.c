/* Who is logged in. */
#include "web/account_menu.h"

#include "report/html.h"

void html_account_menu(web_exchange *web)
{
    if (web->user.name != NULL) {
        html(&web->out, "<span class=account>%s</span>", web->user.name);
    }
}
