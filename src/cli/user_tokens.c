/* `tacho user`: API tokens. */
#include "base/json.h"
#include "base/text.h"
#include "cli/user.h"
#include "office/tokens.h"

static void print_token_json(const api_token *token, void *secret)
{
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    json_put_number(&json, "number", token->id);
    json_put_string(&json, "user", token->user_name);
    json_put_string(&json, "role", role_names[token->role]);
    json_put_text(&json, "label", token->label);
    json_put_time(&json, "made", token->made);
    json_put_time(&json, "expires", token->expires);
    json_put_time(&json, "lastUsed", token->used);
    if (secret != NULL) {
        json_put_string(&json, "token", secret);
    }
    json_close_line(&json);
    print_buffer(&json);
}

static void print_token(const api_token *token, void *unused)
{
    (void)unused;
    print_text("%4lld  ", (long long)token->id);
    print_padded(token->user_name, 24);
    print_text(" %-15s", role_names[token->role]);
    print_line("used %-10s  expires %-10s  %s",
               token->used == TACHO_NO_TIME ? "never" : format_day(token->used).text,
               token->expires == TACHO_NO_TIME ? "never" : format_day(token->expires).text,
               token->label);
}

static tacho_status make_token(const arguments *given, account_store *store, tacho_error *error)
{
    token_order order = {given->operands[0], option_text(given, "label"),
                         option_text(given, "role"), option_text(given, "days")};
    api_token made;
    secret_text secret;
    tacho_status status = token_make(store, &order, &made, &secret, error);
    if (status == TACHO_OK && option_given(given, "json")) {
        print_token_json(&made, secret.text);
    } else if (status == TACHO_OK) {
        print_line("%s", secret.text);
        say("this is token %lld; it cannot be shown again", (long long)made.id);
    }
    return status;
}

static exit_status make(const arguments *given)
{
    return on_accounts(given, false, make_token);
}

static tacho_status list_tokens(const arguments *given, account_store *store, tacho_error *error)
{
    return tokens_each(store, option_given(given, "json") ? print_token_json : print_token, NULL,
                       error);
}

static exit_status list(const arguments *given)
{
    return on_accounts(given, false, list_tokens);
}

static tacho_status revoke_token(const arguments *given, account_store *store, tacho_error *error)
{
    int64_t number = 0;
    return parse_integer(given->operands[0], 1, INT32_MAX, &number)
               ? token_revoke(store, number, error)
               : error_set(error, TACHO_ERROR_ARGUMENT,
                           "give a number that 'tacho user tokens' lists");
}

static exit_status run_revoke(const arguments *given)
{
    return on_accounts(given, false, revoke_token);
}

const command user_token_command = {
    .name = "user token",
    .summary = "make an API token for a user",
    .operands = "NAME",
    .description =
        "Prints a token, which a program sends as 'Authorization: Bearer TOKEN'. It may do "
        "what both its role and its user's allow.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, ROLE_OPTION("(default: the user's)"),
                                     OPTION("label", "TEXT", "what it is for"),
                                     OPTION("days", "N", "after which it expires (default: never)"),
                                     JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho user token anna --archive fleet --role upload-only --label depot",
    .run = make,
};

const command user_tokens_command = {
    .name = "user tokens",
    .summary = "list the API tokens",
    .operands = "",
    .description = "Prints each token's number, user and role, and when it was last used.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho user tokens --archive fleet",
    .run = list,
};

const command user_revoke_command = {
    .name = "user revoke",
    .summary = "revoke an API token",
    .operands = "NUMBER",
    .description = "A running page refuses the token from its next request.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, END_OF_OPTIONS},
    .example = "tacho user revoke 1 --archive fleet",
    .run = run_revoke,
};
