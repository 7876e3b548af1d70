/* The administration of users. */
#include "base/text.h"
#include "web/account_forms.h"

#define USERS_SAVED "/admin/users?saved=1"

static void write_user_row(const account *user, void *context)
{
    web_exchange *web = context;
    byte_buffer *out = &web->out;
    html(out, "<tr><td><a href=\"/admin/users/%zu\">%s</a></td>", (size_t)user->id, user->name);
    html_roll_cell(out, tr("Role"), role_in_words(user->role));
    html_roll_cell(out, tr("Depot"), user->depot);
    html_roll_cell(out, tr("E-mail address"), user->email);
    html_roll_cell(out, tr("Last login"),
                   user->password.text[0] == '\0' ? tr("Has no password")
                                                  : moment_or_dash(web, user->last_login).text);
    html(out, "</tr>\n");
}

static void write_user_fields(web_exchange *web, const account *user)
{
    html_role_field(&web->out, form_value(web, "role", role_names[user->role]), NULL);
    html_language_field(&web->out, form_value(web, "language", user->language));
    html(&web->out,
         "<label>%s<input type=email name=email value=\"%s\" autocomplete=off></label>"
         "<label>%s<input name=depot value=\"%s\" maxlength=%d></label>",
         tr("E-mail address"), form_value(web, "email", user->email), tr("Depot"),
         form_value(web, "depot", user->depot), LONGEST_NAME);
}

static void write_roles(byte_buffer *out)
{
    static const char *const meanings[ROLE_COUNT] = {
        [ROLE_UPLOAD_ONLY] = TR_LATER("Adds files, and sees nothing of the archive."),
        [ROLE_READ_ONLY] = TR_LATER("Sees and exports everything, and changes nothing."),
        [ROLE_OFFICE] = TR_LATER("Also downloads, adds files and makes entries."),
        [ROLE_ADMINISTRATOR] =
            TR_LATER("Also manages users and settings, and prunes the archive.")};
    html(out, "<h2>%s</h2><dl class=roles>", tr("What each role may do"));
    for (user_role each = 0; each < ROLE_COUNT; each++) {
        html(out, "<dt>%s</dt><dd>%s</dd>", role_in_words(each), tr(meanings[each]));
    }
    html(out, "</dl>\n");
}

static tacho_status show_users(web_exchange *web, account_store *store)
{
    byte_buffer *out = &web->out;
    bool has_users = accounts_count(store) > 0;
    admin_page_begin(web, tr("Users"));
    tacho_status status = TACHO_OK;
    if (has_users) {
        html_open_roll(out, (const char *const[]){tr("Name"), tr("Role"), tr("Depot"),
                                                  tr("E-mail address"), tr("Last login"), NULL});
        status = accounts_each(store, write_user_row, web, &web->error);
        html_close_table(out);
    }
    html(out,
         "<h2>%s</h2><form method=post action=/admin/users class=account-form>"
         "<label>%s<input name=name value=\"%s\" maxlength=%d autocomplete=off required></label>",
         tr("Add a user"), tr("Name"), form_field(web, "name"), LONGEST_NAME);
    write_user_fields(web, &(account){.role = has_users ? ROLE_OFFICE : ROLE_ADMINISTRATOR});
    html_new_password_fields(out, false);
    html(out, "<small>%s</small><button class=main>%s</button></form>\n",
         tr("A user without a password cannot log in, but can have API tokens."),
         tr("Add the user"));
    write_roles(out);
    page_end(web);
    return status == TACHO_OK ? accounts_status(store, &web->error) : status;
}

tacho_status page_users(web_exchange *web)
{
    return with_accounts(web, show_users);
}

static account_changes changes_from(const web_exchange *web)
{
    return (account_changes){form_value(web, "role", NULL), form_value(web, "language", NULL),
                             form_value(web, "email", NULL), form_value(web, "depot", NULL), NULL};
}

tacho_status post_users(web_exchange *web)
{
    account_store store;
    account_changes given = changes_from(web);
    tacho_status status = web_open_accounts(web, true, &store);
    if (status == TACHO_OK) {
        status = form_new_password(web, false, &given.password);
        status = status == TACHO_OK
                     ? account_add(&store, form_field(web, "name"), &given, &web->error)
                     : status;
        status = form_conclude(web, &store, status, USERS_SAVED, show_users);
    }
    accounts_close(&store);
    return status;
}

static tacho_status show_user(web_exchange *web, account_store *store)
{
    byte_buffer *out = &web->out;
    account user;
    if (!account_numbered(store, item_number(web), &user)) {
        tacho_status status = accounts_status(store, &web->error);
        return status != TACHO_OK
                   ? status
                   : web_refuse(web, HTTP_NOT_FOUND, "%s", tr("there is no such user"));
    }
    size_t id = (size_t)user.id;
    admin_page_begin(web, user.name);
    html(out, "<form method=post action=\"/admin/users/%zu\" class=account-form>", id);
    write_user_fields(web, &user);
    html(out, "<button class=main>%s</button></form>\n", tr("Save"));
    if (user.id != web->user.id) {
        html(
            out,
            "<h2>%s</h2><form method=post action=\"/admin/users/%zu/password\" class=account-form>",
            tr("Password"), id);
        html_new_password_fields(out, true);
        html(out,
             "<button>%s</button><small>%s</small></form>\n<h2>%s</h2>"
             "<form method=post action=\"/admin/users/%zu/remove\" class=account-form>"
             "<label class=agreement><input type=checkbox name=sure required>%s</label>"
             "<button>%s</button></form>\n",
             tr("Set the password"),
             tr("This logs the user out, and ends a pause after wrong passwords."),
             tr("Remove the user"), id,
             tr("The user's sessions and API tokens end at once. The log keeps what the user did."),
             tr("Remove the user"));
    }
    page_end(web);
    return TACHO_OK;
}

tacho_status page_user(web_exchange *web)
{
    return with_accounts(web, show_user);
}

/* So an office is never left without an administrator. */
static tacho_status refuse_if_oneself(web_exchange *web)
{
    return web->user.id != 0 && item_number(web) == web->user.id
               ? web_refuse(web, HTTP_BAD_REQUEST, "%s",
                            tr("only another administrator can do this to your account"))
               : TACHO_OK;
}

static tacho_status change_user(web_exchange *web, account_store *store)
{
    account_changes given = changes_from(web);
    bool demotes = given.role != NULL && !text_equal(given.role, role_names[ROLE_ADMINISTRATOR]);
    tacho_status status = demotes ? refuse_if_oneself(web) : TACHO_OK;
    status =
        status == TACHO_OK ? account_change(store, item_number(web), &given, &web->error) : status;
    return form_conclude(web, store, status, USERS_SAVED, show_user);
}

tacho_status post_user(web_exchange *web)
{
    return with_accounts(web, change_user);
}

static tacho_status set_password(web_exchange *web, account_store *store)
{
    account_changes given = {.password = NULL};
    tacho_status status = refuse_if_oneself(web);
    status = status == TACHO_OK ? form_new_password(web, true, &given.password) : status;
    status =
        status == TACHO_OK ? account_change(store, item_number(web), &given, &web->error) : status;
    return form_conclude(web, store, status, USERS_SAVED, show_user);
}

tacho_status post_user_password(web_exchange *web)
{
    return with_accounts(web, set_password);
}

static tacho_status remove_user(web_exchange *web, account_store *store)
{
    tacho_status status = refuse_if_oneself(web);
    status = status == TACHO_OK ? account_remove(store, item_number(web), &web->error) : status;
    return form_conclude(web, store, status, USERS_SAVED, show_user);
}

tacho_status post_user_removal(web_exchange *web)
{
    return with_accounts(web, remove_user);
}
