/* The administration of API tokens. */
#include "base/text.h"
#include "office/tokens.h"
#include "web/account_forms.h"

typedef struct token_table {
    web_exchange *web;
    size_t count;
} token_table;

static void write_token_row(const api_token *token, void *context)
{
    token_table *table = context;
    web_exchange *web = table->web;
    byte_buffer *out = &web->out;
    size_t id = (size_t)token->id;
    if (table->count++ == 0) {
        html_open_roll(out,
                       (const char *const[]){tr("Token"), tr("User"), tr("Role"), tr("Last used"),
                                             tr("Expires"), tr("Revoke"), NULL});
    }
    html(out, "<tr><td><b>%zu</b> %s</td>", id, token->label);
    html_roll_cell(out, tr("User"), token->user_name);
    html_roll_cell(out, tr("Role"), role_in_words(token->role));
    html_roll_cell(out, tr("Last used"), moment_or_dash(web, token->used).text);
    html_roll_cell(out, tr("Expires"), moment_or_dash(web, token->expires).text);
    html(out,
         "<td><form method=post action=\"/admin/tokens/%zu/revoke\">"
         "<button aria-label=\"%s\">%s</button></form></td></tr>\n",
         id, phrase(tr("Revoke token %zu"), id).text, tr("Revoke"));
}

static void write_user_choice(const account *user, void *context)
{
    web_exchange *web = context;
    html(&web->out, "<option value=\"%s\"%s>%s</option>", user->name,
         text_equal(user->name, form_field(web, "user")) ? " selected" : "", user->name);
}

static tacho_status write_order_form(web_exchange *web, account_store *store)
{
    byte_buffer *out = &web->out;
    html(out,
         "<h2>%s</h2><form method=post action=/admin/tokens class=account-form>"
         "<label>%s<select name=user required><option></option>",
         tr("Make a token"), tr("User"));
    tacho_status status = accounts_each(store, write_user_choice, web, &web->error);
    html(out, "</select></label><label>%s<input name=label value=\"%s\" maxlength=%d></label>",
         tr("What it is for"), form_field(web, "label"), LONGEST_NAME);
    html_role_field(out, form_field(web, "role"), tr("The same as the user's"));
    html(out,
         "<label>%s<input type=number name=days min=1 max=%d value=\"%s\"></label>"
         "<button class=main>%s</button></form>\n",
         tr("Days until it expires, if it should"), LONGEST_TOKEN_DAYS, form_field(web, "days"),
         tr("Make the token"));
    return status;
}

static tacho_status show_tokens(web_exchange *web, account_store *store)
{
    token_table table = {web, 0};
    admin_page_begin(web, tr("API tokens"));
    html(&web->out, "<p>%s</p>\n",
         tr("With a token, a program acts for a user: a depot that sends its files, or the "
            "payroll."));
    tacho_status status = tokens_each(store, write_token_row, &table, &web->error);
    if (table.count > 0) {
        html_close_table(&web->out);
    }
    status = status == TACHO_OK ? write_order_form(web, store) : status;
    page_end(web);
    return status;
}

tacho_status page_tokens(web_exchange *web)
{
    return with_accounts(web, show_tokens);
}

static tacho_status make_token(web_exchange *web, account_store *store)
{
    token_order order = {form_field(web, "user"), web_parameter(web, "label"),
                         web_parameter(web, "role"), web_parameter(web, "days")};
    api_token made;
    secret_text secret;
    tacho_status status = token_make(store, &order, &made, &secret, &web->error);
    if (status != TACHO_OK) {
        return form_conclude(web, store, status, NULL, show_tokens);
    }
    admin_page_begin(web, tr("The new token"));
    html(&web->out,
         "<p class=\"notice warn\">%s</p><p><code class=secret>%s</code></p>"
         "<p><a class=button href=/admin/tokens>%s</a></p>\n",
         tr("Copy it now, and keep it as you would a password. It cannot be shown again."),
         secret.text, tr("Back to the tokens"));
    page_end(web);
    return TACHO_OK;
}

tacho_status post_tokens(web_exchange *web)
{
    return with_accounts(web, make_token);
}

static tacho_status revoke_token(web_exchange *web, account_store *store)
{
    return form_conclude(web, store, token_revoke(store, item_number(web), &web->error),
                         "/admin/tokens?saved=1", show_tokens);
}

tacho_status post_token_revocation(web_exchange *web)
{
    return with_accounts(web, revoke_token);
}
