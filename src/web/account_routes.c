/* The addresses of logging in, one's own account and the administration. */
#include "web/account_forms.h"
#include "web/route.h"

const route account_routes[] = {
    {"GET", "/login", page_login, false, RIGHT_NONE},
    {"POST", "/login", post_login, false, RIGHT_NONE},
    {"POST", "/logout", post_logout, false, RIGHT_ANY},
    {"GET", "/account", page_account, false, RIGHT_ANY},
    {"POST", "/account", post_account, false, RIGHT_ANY},
    {"POST", "/account/password", post_own_password, false, RIGHT_ANY},
    {"GET", "/admin/users", page_users, false, RIGHT_ADMINISTER},
    {"POST", "/admin/users", post_users, false, RIGHT_ADMINISTER},
    {"GET", "/admin/users/*", page_user, false, RIGHT_ADMINISTER},
    {"POST", "/admin/users/*", post_user, false, RIGHT_ADMINISTER},
    {"POST", "/admin/users/*/password", post_user_password, false, RIGHT_ADMINISTER},
    {"POST", "/admin/users/*/remove", post_user_removal, false, RIGHT_ADMINISTER},
    {"GET", "/admin/tokens", page_tokens, false, RIGHT_ADMINISTER},
    {"POST", "/admin/tokens", post_tokens, false, RIGHT_ADMINISTER},
    {"POST", "/admin/tokens/*/revoke", post_token_revocation, false, RIGHT_ADMINISTER},
    {"GET", "/admin/log", page_log, false, RIGHT_ADMINISTER},
    {.method = NULL},
};
