/* Reading and writing the forms of accounts. */
#include "web/account_forms.h"

#include "base/text.h"

tacho_status with_accounts(web_exchange *web, accounts_handler *handle)
{
    account_store store;
    tacho_status status = web_open_accounts(web, false, &store);
    status = status == TACHO_OK ? handle(web, &store) : status;
    accounts_close(&store);
    return status;
}

const char *form_field(const web_exchange *web, const char *name)
{
    return form_value(web, name, "");
}

const char *form_value(const web_exchange *web, const char *name, const char *stored)
{
    const char *typed = web_next_value(web, name, NULL);
    return typed == NULL ? stored : typed;
}

tacho_status form_new_password(web_exchange *web, bool is_required, const char **password)
{
    *password = form_field(web, "password");
    if (is_required && **password == '\0') {
        return web_refuse(web, HTTP_BAD_REQUEST, "%s", tr("the new password is missing"));
    }
    return text_equal(*password, form_field(web, "repeated"))
               ? TACHO_OK
               : web_refuse(web, HTTP_BAD_REQUEST, "%s", tr("the two passwords differ"));
}

tacho_status form_conclude(web_exchange *web, account_store *store, tacho_status status,
                           const char *next, accounts_handler *page)
{
    if (status != TACHO_ERROR_ARGUMENT) {
        return status == TACHO_OK ? web_see_other(web, next) : status;
    }
    web->status = MOST(web->status, (unsigned)HTTP_BAD_REQUEST);
    return page(web, store);
}

int64_t item_number(const web_exchange *web)
{
    int64_t number = 0;
    return parse_integer(web->item, 1, INT32_MAX, &number) ? number : 0;
}

void html_form_notice(web_exchange *web)
{
    if (web->status >= HTTP_BAD_REQUEST) {
        html(&web->out, "<p class=\"notice bad sentence\" role=alert>%s.</p>\n",
             web->error.message);
    } else if (web_parameter(web, "saved") != NULL) {
        html(&web->out, "<p class=\"notice good\" role=status>%s</p>\n",
             tr("The change is saved."));
    }
}

static void html_option(byte_buffer *out, const char *value, const char *chosen, const char *label)
{
    html(out, "<option value=\"%s\"%s>%s</option>", value,
         text_equal(value, chosen) ? " selected" : "", label);
}

void html_language_field(byte_buffer *out, const char *chosen)
{
    html(out, "<label>%s<select name=language>", tr("Language"));
    html_option(out, "", chosen, tr("Not chosen"));
    for (language each = 0; each < LANGUAGE_COUNT; each++) {
        html_option(out, language_code(each), chosen, language_own_name(each));
    }
    html(out, "</select></label>");
}

const char *role_in_words(user_role role)
{
    return role == ROLE_ADMINISTRATOR ? tr_in("role", "Administrator")
           : role == ROLE_OFFICE      ? tr_in("role", "Office")
           : role == ROLE_READ_ONLY   ? tr_in("role", "Read-only")
                                      : tr_in("role", "Upload-only");
}

void html_role_field(byte_buffer *out, const char *chosen, const char *otherwise)
{
    html(out, "<label>%s<select name=role>", tr("Role"));
    if (otherwise != NULL) {
        html_option(out, "", chosen, otherwise);
    }
    for (user_role each = ROLE_COUNT; each-- > 0;) {
        html_option(out, role_names[each], chosen, role_in_words(each));
    }
    html(out, "</select></label>");
}

void html_new_password_fields(byte_buffer *out, bool is_required)
{
    html(out,
         "<label>%s<input type=password name=password autocomplete=new-password minlength=%d%s>"
         "</label><label>%s<input type=password name=repeated autocomplete=new-password%s></label>",
         phrase(tr_count("New password, of at least %d character",
                         "New password, of at least %d characters", SHORTEST_PASSWORD),
                SHORTEST_PASSWORD)
             .text,
         SHORTEST_PASSWORD, is_required ? " required" : "", tr("The new password again"),
         is_required ? " required" : "");
}

void html_open_roll(byte_buffer *out, const char *const *headings)
{
    html(out, "<div><table class=roll><thead><tr>");
    for (size_t i = 0; headings[i] != NULL; i++) {
        html(out, "<th scope=col>%s</th>", headings[i]);
    }
    html(out, "</tr></thead><tbody>\n");
}

void html_roll_cell(byte_buffer *out, const char *heading, const char *text)
{
    html(out, "<td data-heading=\"%s\">%s</td>", heading, text);
}

time_text moment_or_dash(const web_exchange *web, tacho_time time)
{
    return time == TACHO_NO_TIME ? (time_text){"–"} : show_moment(web->zone, time);
}

void admin_page_begin(web_exchange *web, const char *title)
{
    static const char *const links[][2] = {{"/admin/users", TR_LATER("Users")},
                                           {"/admin/tokens", TR_LATER("API tokens")},
                                           {"/admin/log", TR_LATER("Who did what")}};
    page_begin(web, SECTION_NONE, title);
    html(&web->out, "<nav class=admin-pages aria-label=\"%s\">", tr("Administration"));
    for (size_t i = 0; i < COUNT_OF(links); i++) {
        html(&web->out, "<a href=\"%s\"%s>%s</a>", links[i][0],
             text_equal(web->path, links[i][0]) ? " aria-current=page" : "", tr(links[i][1]));
    }
    html(&web->out, "</nav><h1>%s</h1>\n", title);
    html_form_notice(web);
}
