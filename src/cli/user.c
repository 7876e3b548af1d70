/* `tacho user`: adding, listing, changing and removing users. */
#include "cli/user.h"

#include <stdlib.h>

#include "base/json.h"
#include "base/personal.h"
#include "base/text.h"
#include "text/charset.h"
#include "text/translate.h"

#define LONGEST_PASSWORD_INPUT 4096

#define DETAIL_OPTIONS                                                                             \
    OPTION("language", "CODE", "of the page and of reminders: " LANGUAGE_CODES),                   \
        OPTION("email", "ADDRESS", "for reminders"),                                               \
        OPTION("depot", "NAME", "where the user works")
#define PASSWORD_OPTIONS                                                                           \
    OPTION("random-password", NULL, "make a password up, and print it"),                           \
        OPTION("no-password", NULL, "the user cannot log in, but can have API tokens")

exit_status on_accounts(const arguments *given, bool create, accounts_work *work)
{
    opened_archive opened;
    exit_status status = open_archive(given, create ? TACHO_ARCHIVE_CREATE : 0, &opened);
    close_archive(&opened);
    if (status != EXIT_DONE) {
        return status;
    }
    tacho_error error;
    account_store store;
    tacho_status result = accounts_open(&store, option_text(given, "archive"), create, &error);
    store.author.name = getenv("USER") != NULL ? getenv("USER") : getenv("USERNAME");
    result = result == TACHO_OK ? work(given, &store, &error) : result;
    accounts_close(&store);
    return conclude(result, &error);
}

static tacho_status ask_twice(byte_buffer *password, tacho_error *error)
{
    byte_buffer again = {0};
    keyboard_read_secret("Password: ", password);
    keyboard_read_secret("The same again: ", &again);
    bool is_same = text_equal(buffer_string(password), buffer_string(&again));
    buffer_free(&again);
    return is_same ? TACHO_OK : error_set(error, TACHO_ERROR_ARGUMENT, "the two passwords differ");
}

/* A code page is not guessed: a wrong guess would set a password that nobody knows. */
static tacho_status read_piped(byte_buffer *password, tacho_error *error)
{
    uint8_t input[LONGEST_PASSWORD_INPUT];
    tacho_bytes bytes = {input, fread(input, 1, sizeof input, stdin)};
    bool is_unicode = utf8_is_valid(bytes) || memchr(bytes.data, 0, bytes.size) != NULL;
    if (!is_unicode || !charset_decode_text_file(bytes, password)) {
        return error_set(error, TACHO_ERROR_ARGUMENT, "the password must come as UTF-8 or UTF-16");
    }
    const char *text = buffer_string(password);
    size_t length = strcspn(text, "\n");
    password->size = length;
    /* The echo of Windows passes on the space before its '|'. */
    if (length > 0 && (text[0] == ' ' || text[length - 1] == ' ')) {
        return error_set(
            error, TACHO_ERROR_ARGUMENT,
            "the password begins or ends with a space; take it away, or type the password");
    }
    return text[length + strspn(text + length, " \t\n")] == '\0'
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT, "the password must be one line");
}

static tacho_status obtain_password(const arguments *given, byte_buffer *password,
                                    tacho_error *error)
{
    bool invents = option_given(given, "random-password");
    if (option_given(given, "no-password")) {
        return invents ? error_set(error, TACHO_ERROR_ARGUMENT,
                                   "--random-password and --no-password exclude each other")
                       : TACHO_OK;
    }
    secret_text invented = {""};
    tacho_status status = invents               ? password_invent(&invented, error)
                          : input_is_keyboard() ? ask_twice(password, error)
                                                : read_piped(password, error);
    buffer_text(password, invented.text);
    if (status == TACHO_OK && password->size == 0) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "no password was given; type it, pipe it in, or use --random-password");
    }
    return status == TACHO_OK ? buffer_status(password, error) : status;
}

static account_changes changes_from(const arguments *given)
{
    return (account_changes){option_text(given, "role"), option_text(given, "language"),
                             option_text(given, "email"), option_text(given, "depot"), NULL};
}

/* A `user` of NULL is added. */
static tacho_status store_with_password(const arguments *given, account_store *store,
                                        const account *user, tacho_error *error)
{
    byte_buffer password = {0};
    account_changes changes = changes_from(given);
    tacho_status status = obtain_password(given, &password, error);
    changes.password = buffer_string(&password);
    if (status == TACHO_OK) {
        status = user == NULL ? account_add(store, given->operands[0], &changes, error)
                              : account_change(store, user->id, &changes, error);
    }
    if (status == TACHO_OK && option_given(given, "random-password")) {
        print_line("%s", changes.password);
    }
    buffer_free(&password);
    return status;
}

static tacho_status add_user(const arguments *given, account_store *store, tacho_error *error)
{
    return store_with_password(given, store, NULL, error);
}

static exit_status add(const arguments *given)
{
    return option_given(given, "role") ? on_accounts(given, true, add_user)
                                       : usage_error(given, "give a --role: %s", ROLE_NAMES);
}

static tacho_status set_password(const arguments *given, account_store *store, tacho_error *error)
{
    account user;
    tacho_status status = account_require(store, given->operands[0], &user, error);
    return status == TACHO_OK ? store_with_password(given, store, &user, error) : status;
}

static exit_status password(const arguments *given)
{
    return on_accounts(given, false, set_password);
}

static tacho_status change_user(const arguments *given, account_store *store, tacho_error *error)
{
    account user;
    account_changes changes = changes_from(given);
    tacho_status status = account_require(store, given->operands[0], &user, error);
    return status == TACHO_OK ? account_change(store, user.id, &changes, error) : status;
}

static exit_status set(const arguments *given)
{
    return on_accounts(given, false, change_user);
}

static tacho_status remove_user(const arguments *given, account_store *store, tacho_error *error)
{
    account user;
    tacho_status status = account_require(store, given->operands[0], &user, error);
    return status == TACHO_OK ? account_remove(store, user.id, error) : status;
}

static exit_status run_remove(const arguments *given)
{
    return on_accounts(given, false, remove_user);
}

static void print_user(const account *user, void *unused)
{
    (void)unused;
    print_padded(user->name, 24);
    print_text(" %-15s%-4s", role_names[user->role], user->language);
    print_padded(user->depot, 16);
    print_line(" %s", user->email);
}

static void print_user_json(const account *user, void *unused)
{
    (void)unused;
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    json_put_string(&json, "name", user->name);
    json_put_string(&json, "role", role_names[user->role]);
    json_put_text(&json, "language", user->language);
    json_put_text(&json, "email", user->email);
    json_put_text(&json, "depot", user->depot);
    json_put_bool(&json, "hasPassword", user->password.text[0] != '\0');
    json_put_time(&json, "lastLogin", user->last_login);
    json_close_line(&json);
    print_buffer(&json);
}

static tacho_status list_users(const arguments *given, account_store *store, tacho_error *error)
{
    return accounts_each(store, option_given(given, "json") ? print_user_json : print_user, NULL,
                         error);
}

static exit_status list(const arguments *given)
{
    return on_accounts(given, false, list_users);
}

const command user_add_command = {
    .name = "user add",
    .summary = "give someone an account on the page",
    .operands = "NAME",
    .description =
        "Asks for the password, or reads it from standard input. An upload-only user adds "
        "files and sees nothing; a read-only one sees all and changes nothing; the office "
        "does the daily work; an administrator also manages users and settings.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, ROLE_OPTION("what the user may do"),
                                     DETAIL_OPTIONS, PASSWORD_OPTIONS, END_OF_OPTIONS},
    .example = "tacho user add anna --archive fleet --role office --language pl --random-password",
    .run = add,
};

const command user_list_command = {
    .name = "user list",
    .summary = "list the users",
    .operands = "",
    .description = "Prints each user's name, role, language, depot and e-mail address.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho user list --archive fleet",
    .run = list,
};

const command user_set_command = {
    .name = "user set",
    .summary = "change a user's role, language, e-mail address or depot",
    .operands = "NAME",
    .description =
        "The change holds from the user's next request. An empty value takes a thing away.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, ROLE_OPTION("what the user may do"),
                                     DETAIL_OPTIONS, END_OF_OPTIONS},
    .example = "tacho user set anna --archive fleet --depot North --email anna@example.org",
    .run = set,
};

const command user_password_command = {
    .name = "user password",
    .summary = "set a user's password",
    .operands = "NAME",
    .description =
        "Asks for the password, or reads it from standard input. It logs the user out, and "
        "ends a pause after wrong passwords.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, PASSWORD_OPTIONS, END_OF_OPTIONS},
    .example = "tacho user password anna --archive fleet --random-password",
    .run = password,
};

const command user_remove_command = {
    .name = "user remove",
    .summary = "take a user's account away",
    .operands = "NAME",
    .description =
        "The user's sessions and API tokens end at once. The log keeps what the user did.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, END_OF_OPTIONS},
    .example = "tacho user remove anna --archive fleet",
    .run = run_remove,
};
