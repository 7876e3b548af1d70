/* Logging in and out, and one's own language and password. */
#include "base/text.h"
#include "office/sessions.h"
#include "web/account_forms.h"
#include "web/guard.h"

/* Only an address of ours: "//host" and "/\host" would lead elsewhere. */
static const char *next_address(const web_exchange *web)
{
    const char *next = web_parameter(web, "next");
    bool is_ours = next != NULL && next[0] == '/' && next[1] != '/';
    for (size_t i = 0; is_ours && next[i] != '\0'; i++) {
        is_ours = next[i] > ' ' && next[i] < 0x7F && next[i] != '\\';
    }
    return is_ours ? next : "/";
}

/* It has a frame of its own, which tells a stranger nothing. */
static tacho_status show_login(web_exchange *web, account_store *unused)
{
    (void)unused;
    html(&web->out,
         "<!doctype html>\n<html lang=%s><head><meta charset=utf-8>"
         "<meta name=viewport content=\"width=device-width\"><title>%s · tacho</title>"
         "<link rel=stylesheet href=/office.css><link rel=icon href=/icon.svg></head><body>\n"
         "<main class=login><p class=kicker>tacho</p><h1>%s</h1>",
         language_code(language_now()), tr("Log in"), tr("Log in"));
    html_form_notice(web);
    html(
        &web->out,
        "<form method=post action=/login class=account-form>"
        "<input type=hidden name=next value=\"%s\">"
        "<label>%s<input name=name value=\"%s\" autocomplete=username autocapitalize=none required "
        "autofocus></label>"
        "<label>%s<input type=password name=password autocomplete=current-password required>"
        "</label><button "
        "class=main>%s</button></form><p><small>%s</small></p></main></body></html>\n",
        next_address(web), tr("Name"), form_field(web, "name"), tr("Password"), tr("Log in"),
        tr("If you have forgotten your password, an administrator can set a new one."));
    return TACHO_OK;
}

tacho_status page_login(web_exchange *web)
{
    return show_login(web, NULL);
}

static tacho_status check_password(web_exchange *web, account_store *store, const char *name,
                                   const char *password, account *user)
{
    login_outcome outcome = LOGIN_WRONG;
    tacho_status status = login_try(store, name, password, &outcome, user, &web->error);
    if (status != TACHO_OK || outcome == LOGIN_RIGHT) {
        return status;
    }
    return outcome == LOGIN_WRONG
               ? web_refuse(web, HTTP_FORBIDDEN, "%s", tr("the name or the password is wrong"))
               : web_refuse(web, HTTP_TOO_MANY_REQUESTS,
                            tr_count("there were too many attempts; try again in %d minute",
                                     "there were too many attempts; try again in %d minutes",
                                     ATTEMPT_MINUTES),
                            ATTEMPT_MINUTES);
}

static tacho_status begin_session(web_exchange *web, account_store *store, const account *user)
{
    secret_text secret;
    store->author.name = arena_text(&web->arena, user->name);
    tacho_status status = session_open(store, user, &secret, &web->error);
    if (status == TACHO_OK) {
        guard_set_session(web, secret.text);
    }
    return status;
}

static tacho_status log_in(web_exchange *web, account_store *store)
{
    account user;
    store->author = (deed_author){NULL, BY_PASSWORD, web->peer};
    tacho_status status =
        check_password(web, store, form_field(web, "name"), form_field(web, "password"), &user);
    status = status == TACHO_OK ? begin_session(web, store, &user) : status;
    return form_conclude(web, store, status, next_address(web), show_login);
}

tacho_status post_login(web_exchange *web)
{
    return with_accounts(web, log_in);
}

static tacho_status with_session(web_exchange *web, accounts_handler *handle)
{
    return web->user.id != 0 && !web->user.is_program
               ? with_accounts(web, handle)
               : web_refuse(web, HTTP_FORBIDDEN, "%s",
                            tr("this is for those who have logged in with a password"));
}

static tacho_status log_out(web_exchange *web, account_store *store)
{
    tacho_status status = session_end(store, guard_session(web), &web->error);
    guard_set_session(web, NULL);
    return status == TACHO_OK ? web_see_other(web, "/login") : status;
}

tacho_status post_logout(web_exchange *web)
{
    return with_session(web, log_out);
}

static tacho_status show_account(web_exchange *web, account_store *store)
{
    byte_buffer *out = &web->out;
    account user;
    account_numbered(store, web->user.id, &user);
    page_begin(web, SECTION_NONE, tr("Your account"));
    html(out, "<header><p class=kicker>%s</p><h1>%s</h1><p>%s%s%s%s%s</p></header>\n",
         tr("Your account"), user.name, role_in_words(user.role),
         user.depot[0] == '\0' ? "" : " · ", user.depot, user.email[0] == '\0' ? "" : " · ",
         user.email);
    html_form_notice(web);
    html(out, "<h2>%s</h2><form method=post action=/account class=account-form>", tr("Language"));
    html_language_field(out, user.language);
    html(out,
         "<button>%s</button></form>\n<h2>%s</h2>"
         "<form method=post action=/account/password class=account-form><label>%s"
         "<input type=password name=current autocomplete=current-password required></label>",
         tr("Save"), tr("Password"), tr("Your present password"));
    html_new_password_fields(out, true);
    html(out, "<button>%s</button><small>%s</small></form>\n", tr("Change the password"),
         tr("This logs you out everywhere else."));
    page_end(web);
    return accounts_status(store, &web->error);
}

tacho_status page_account(web_exchange *web)
{
    return with_session(web, show_account);
}

static tacho_status change_language(web_exchange *web, account_store *store)
{
    account_changes given = {.language = form_value(web, "language", NULL)};
    return form_conclude(web, store, account_change(store, web->user.id, &given, &web->error),
                         "/account?saved=1", show_account);
}

tacho_status post_account(web_exchange *web)
{
    return with_session(web, change_language);
}

static tacho_status change_password(web_exchange *web, account_store *store)
{
    account user;
    account_changes given = {.password = NULL};
    tacho_status status = form_new_password(web, true, &given.password);
    if (status == TACHO_OK) {
        status = check_password(web, store, web->user.name, form_field(web, "current"), &user);
    }
    status = status == TACHO_OK ? account_change(store, web->user.id, &given, &web->error) : status;
    status =
        status == TACHO_OK ? account_require(store, web->user.name, &user, &web->error) : status;
    status = status == TACHO_OK ? begin_session(web, store, &user) : status;
    return form_conclude(web, store, status, "/account?saved=1", show_account);
}

tacho_status post_own_password(web_exchange *web)
{
    return with_session(web, change_password);
}
