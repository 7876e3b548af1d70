/* The part of each page's bar that belongs to whoever is logged in. */
#ifndef WEB_ACCOUNT_MENU_H
#define WEB_ACCOUNT_MENU_H

#include "web/exchange.h"

void html_account_menu(web_exchange *web);

#endif
