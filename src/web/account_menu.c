/* Who is logged in. */
#include "web/account_menu.h"

#include "report/html.h"
#include "text/translate.h"

void html_account_menu(web_exchange *web)
{
    if (web->user.name == NULL) {
        return;
    }
    html(&web->out, "<div class=account>");
    if (web_may(web, RIGHT_ADMINISTER)) {
        html(&web->out, "<a href=/admin/users>%s</a>", tr("Users"));
    }
    html(&web->out,
         "<a href=/account title=\"%s\">%s</a>"
         "<form method=post action=/logout><button>%s</button></form></div>",
         tr("Your account"), web->user.name, tr("Log out"));
}
