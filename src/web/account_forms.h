/* What the pages of accounts share. */
#ifndef WEB_ACCOUNT_FORMS_H
#define WEB_ACCOUNT_FORMS_H

#include "office/accounts.h"
#include "text/local_forms.h"
#include "web/journal.h"
#include "web/layout.h"

/* A handler that is given the open accounts. */
typedef tacho_status accounts_handler(web_exchange *web, account_store *store);
tacho_status with_accounts(web_exchange *web, accounts_handler *handle);

/* Only from the form, so that no password is taken from an address. "" if it is absent. */
const char *form_field(const web_exchange *web, const char *name);
/* What was typed if this is the form's answer, and otherwise what is stored. */
const char *form_value(const web_exchange *web, const char *name, const char *stored);
/* "password", if "repeated" is the same. */
tacho_status form_new_password(web_exchange *web, bool is_required, const char **password);
/* Goes on to `next`, or shows the page again with what the user can put right. */
tacho_status form_conclude(web_exchange *web, account_store *store, tacho_status status,
                           const char *next, accounts_handler *page);
/* The route's item, or 0. */
int64_t item_number(const web_exchange *web);

/* The mistake in a form, or that it was saved. */
void html_form_notice(web_exchange *web);
void html_language_field(byte_buffer *out, const char *chosen);
/* With `otherwise`, the first choice is none, under that label. */
void html_role_field(byte_buffer *out, const char *chosen, const char *otherwise);
void html_new_password_fields(byte_buffer *out, bool is_required);
/* A table whose rows stack on a narrow screen. The headings are translated, and end with NULL. */
void html_open_roll(byte_buffer *out, const char *const *headings);
void html_roll_cell(byte_buffer *out, const char *heading, const char *text);
const char *role_in_words(user_role role);
time_text moment_or_dash(const web_exchange *web, tacho_time time);

/* The frame and heading of a page of the administration, with links to the others. */
void admin_page_begin(web_exchange *web, const char *title);

web_handler page_login, post_login, post_logout, page_account, post_account, post_own_password,
    page_users, post_users, page_user, post_user, post_user_password, post_user_removal,
    page_tokens, post_tokens, post_token_revocation, page_log;

#endif
