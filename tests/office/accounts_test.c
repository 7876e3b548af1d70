/* Users, passwords, sessions, tokens and the log, at chosen times. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/directory.h"
#include "office/deeds.h"
#include "office/sessions.h"
#include "office/tokens.h"
#include "support/archives.h"
#include "support/killing.h"

/* RFC 7914, section 12: "password" with the salt "NaCl". A shorter key is the start of a longer. */
#define RFC_HASH                                                                                   \
    "scrypt 1024 8 16 4E61436C fdbabe1c9d3472007856e7190d01e9fe7c6ad7cbc8237830e77376634b373162"

static account_store store;

static void open_store(void)
{
    assert_ok(directory_create(scratch("fleet"), &error));
    assert_ok(accounts_open(&store, scratch("fleet"), true, &error));
    store.now = TEST_NOW;
}

static void close_store(void)
{
    accounts_close(&store);
}

TestSuite(accounts, .init = open_store, .fini = close_store);

static account added(const char *name, const char *role)
{
    account user;
    assert_ok(account_add(&store, name, &(account_changes){.role = role}, &error));
    cr_assert(account_named(&store, name, &user));
    return user;
}

static bool fits(const char *password, const password_hash *hash)
{
    bool does = false;
    assert_ok(password_compare(password, hash, &does, &error));
    return does;
}

Test(passwords, are_scrypt_with_a_salt_of_their_own)
{
    cr_assert(fits("password", &(password_hash){RFC_HASH}));
    cr_assert_not(fits("passwore", &(password_hash){RFC_HASH}));
    cr_assert_not(fits("", &(password_hash){""}));
    password_hash first;
    password_hash second;
    assert_ok(password_make_hash("zażółć gęś", &first, &error));
    assert_ok(password_make_hash("zażółć gęś", &second, &error));
    assert_contains(first.text, "scrypt 16384 8 5 ");
    cr_assert_str_neq(first.text, second.text);
    cr_assert_eq(password_make_hash("zażółć gę", &first, NULL), TACHO_ERROR_ARGUMENT);
}

Test(accounts, what_could_not_stand_in_a_mail_or_be_told_apart_is_refused)
{
    added("Łucja Żak", "office");
    const struct {
        const char *name;
        account_changes given;
    } refused[] = {{"lucja-zak", {.role = "office"}},
                   {" - ", {.role = "office"}},
                   {"a\nb", {.role = "office"}},
                   {"a\xFF", {.role = "office"}},
                   {formatted("%061d", 0), {.role = "office"}},
                   {"b", {.role = "boss"}},
                   {"b", {.role = NULL}},
                   {"b", {.role = "office", .language = "xx"}},
                   {"b", {.role = "office", .depot = "North\r\nBcc: x"}},
                   {"b", {.role = "office", .email = "a@example.org\r\nBcc: x"}},
                   {"b", {.role = "office", .email = "a@example.org,b@example.org"}},
                   {"b", {.role = "office", .email = "nobody"}},
                   {"b", {.role = "office", .password = "short"}}};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        cr_expect_eq(account_add(&store, refused[i].name, &refused[i].given, NULL),
                     TACHO_ERROR_ARGUMENT, "case %zu", i);
    }
    cr_assert_eq(accounts_count(&store), 1);
}

static bool is_live(const secret_text *session, tacho_time after)
{
    account user;
    store.now = TEST_NOW + after;
    assert_ok(session_find(&store, session->text, &user, &error));
    return user.id != 0;
}

Test(accounts, a_session_ends_after_two_idle_hours_or_twelve_in_all)
{
    account anna = added("anna", "office");
    secret_text idle;
    secret_text busy;
    assert_ok(session_open(&store, &anna, &idle, &error));
    assert_ok(session_open(&store, &anna, &busy, &error));
    for (tacho_time after = 2 * HOUR - 1; after < 12 * HOUR; after += HOUR) {
        cr_assert(is_live(&busy, after));
    }
    cr_assert_not(is_live(&busy, 12 * HOUR));
    cr_assert_not(is_live(&idle, 2 * HOUR));
}

static login_outcome try_from(const char *address, const char *name, const char *password)
{
    login_outcome result = LOGIN_RIGHT;
    account user;
    store.author.address = address;
    assert_ok(login_try(&store, name, password, &result, &user, &error));
    return result;
}

/* The cheapest hash that there is, of no password that anybody knows. */
static void add_with_quick_hash(const char *name)
{
    added(name, "office");
    database_run(&store.base, "UPDATE users SET password = ?1",
                 WITH(TEXT(formatted("scrypt 2 1 1 00 %064d", 0))));
}

Test(accounts, attempts_are_limited_by_name_and_by_address)
{
    database_script(&store.base, "PRAGMA synchronous = OFF");
    add_with_quick_hash("anna");
    for (int i = 0; i < 20; i++) {
        cr_assert_eq(try_from(formatted("pc%d", i / 5), "ANNA", "guess"), LOGIN_WRONG);
        cr_assert(i % 5 < 4 || try_from(formatted("pc%d", i / 5), "anna", "guess") == LOGIN_PAUSED);
    }
    database_run(&store.base, "UPDATE users SET password = ?1", WITH(TEXT(RFC_HASH)));
    store.now += 15 * MINUTE - 1;
    cr_assert_eq(try_from("new", "anna", "password"), LOGIN_PAUSED);
    store.now++;
    cr_assert_eq(try_from("pc0", "anna", "password"), LOGIN_RIGHT);
    for (int i = 0; i <= 50; i++) {
        add_with_quick_hash(formatted("user%d", i));
        cr_assert_eq(try_from("one", formatted("user%d", i), "guess"),
                     i < 50 ? LOGIN_WRONG : LOGIN_PAUSED);
    }
}

Test(accounts, a_token_expires_and_exceeds_no_role_of_its_user)
{
    added("reader", "read-only");
    api_token token;
    secret_text secret;
    account user;
    for (const char *const *role = WORDS("upload-only", "office", "administrator"); *role != NULL;
         role++) {
        cr_assert_eq(
            token_make(&store, &(token_order){"reader", .role = *role}, &token, &secret, NULL),
            TACHO_ERROR_ARGUMENT);
    }
    assert_ok(token_make(&store, &(token_order){"reader", .days = "2"}, &token, &secret, &error));
    for (int late = 0; late <= 1; late++) {
        store.now = TEST_NOW + 2 * DAY - 1 + late;
        assert_ok(token_find(&store, secret.text, &token, &user, &error));
        cr_assert_str_eq(user.name, late ? "" : "reader");
    }
}

Test(accounts, the_file_is_private_and_holds_no_secret)
{
    account anna = added("anna", "office");
    api_token token;
    secret_text secrets[3] = {{"mistyped secret"}};
    assert_ok(session_open(&store, &anna, &secrets[1], &error));
    assert_ok(token_make(&store, &(token_order){.user = "anna"}, &token, &secrets[2], &error));
    cr_assert_eq(try_from("pc", secrets[0].text, secrets[0].text), LOGIN_WRONG);
    const char *path = scratch("fleet/accounts.sqlite");
    tacho_bytes file = contents_of(path);
    for (size_t i = 0; i < COUNT_OF(secrets); i++) {
        cr_assert_null(memmem(file.data, file.size, secrets[i].text, strlen(secrets[i].text)));
    }
    struct stat facts;
    cr_assert(stat(path, &facts) == 0 && (facts.st_mode & 0777) == 0600);
    database_script(&store.base, "PRAGMA user_version = 999");
    close_store();
    chmod(path, 0644);
    tacho_error newer;
    cr_assert_eq(accounts_open(&store, scratch("fleet"), false, &newer), TACHO_ERROR_INPUT);
    assert_contains(newer.message, "newer");
    cr_assert(stat(path, &facts) == 0 && (facts.st_mode & 0777) == 0600);
}

static void count_deed(const logged_deed *deed, void *count)
{
    (void)deed;
    ++*(size_t *)count;
}

static size_t count_deeds(deed_filter filter)
{
    size_t count = 0;
    assert_ok(deeds_each(&store, filter, count_deed, &count, &error));
    return count;
}

Test(accounts, a_long_log_is_read_whole_filtered_and_shortened)
{
    accounts_begin(&store);
    for (int i = 0; i < 1200; i++) {
        store.now = TEST_NOW + i;
        store.author.name = i % 2 == 0 ? "anna" : "jan";
        deed_note(&store, DEED_DONE, "deed %d.", i);
    }
    assert_ok(accounts_end(&store, TACHO_OK, &error));
    cr_assert_eq(count_deeds((deed_filter){.most = 0}), 1200);
    cr_assert_eq(count_deeds((deed_filter){.most = 500}), 500);
    cr_assert_eq(count_deeds((deed_filter){.who = "Anna"}), 600);
    cr_assert_eq(count_deeds((deed_filter){.words = "DEED 7."}), 1);
    cr_assert_eq(count_deeds((deed_filter){.from = TEST_NOW + 10, .until = TEST_NOW + 20}), 10);
    assert_ok(deeds_forget(&store, TEST_NOW + 1000, &error));
    cr_assert_eq(count_deeds((deed_filter){.most = 0}), 201);
}

static bool confirm(int log, tacho_status status)
{
    return status == TACHO_OK && write(log, "+", 1) == 1;
}

static bool make_entries(void *context)
{
    int log = *(const int *)context;
    api_token token;
    secret_text secret;
    return accounts_open(&store, scratch("killed"), true, NULL) == TACHO_OK &&
           confirm(log, account_add(&store, "anna", &(account_changes){.role = "office"}, NULL)) &&
           confirm(log,
                   token_make(&store, &(token_order){.user = "anna"}, &token, &secret, NULL)) &&
           confirm(log, token_revoke(&store, 1, NULL)) &&
           confirm(log, account_change(&store, 1, &(account_changes){.role = "read-only"}, NULL)) &&
           confirm(log, account_remove(&store, 1, NULL));
}

static size_t enter_until(size_t fatal_point)
{
    directory_remove_tree(scratch("killed"));
    assert_ok(directory_create(scratch("killed"), &error));
    int log = open(scratch("confirmed"), O_WRONLY | O_CREAT | O_TRUNC, 0600);
    size_t points = work_until(fatal_point, make_entries, &log);
    close(log);
    return points;
}

Test(killing, loses_no_confirmed_entry_and_leaves_none_unlogged)
{
    /* The role and the number of tokens after so many entries. */
    static const int states[][2] = {{-1, 0},          {ROLE_OFFICE, 0},    {ROLE_OFFICE, 1},
                                    {ROLE_OFFICE, 0}, {ROLE_READ_ONLY, 0}, {-1, 0}};
    /* So that no child has to load the libraries. */
    open_store();
    added("anna", "office");
    close_store();
    size_t points = enter_until(SIZE_MAX);
    unsigned seen = 0;
    /* Entering and leaving a system call are two points, with the same on disk as their neighbours.
     */
    for (size_t point = 1; point <= points; point += 2 * (1 + points / 240)) {
        enter_until(point);
        size_t confirmed = contents_of(scratch("confirmed")).size;
        assert_ok(accounts_open(&store, scratch("killed"), false, &error));
        size_t logged = count_deeds((deed_filter){.most = 0});
        cr_assert(logged == confirmed || logged == confirmed + 1, "at %zu", point);
        cr_assert_eq(database_number(&store.base, "SELECT role FROM users", WITHOUT_PARAMETERS, -1),
                     states[logged][0]);
        cr_assert_eq(
            database_number(&store.base, "SELECT count(*) FROM tokens", WITHOUT_PARAMETERS, -1),
            states[logged][1]);
        seen |= 1U << confirmed;
        close_store();
    }
    cr_assert_eq(seen & 0x1F, 0x1F);
}

static outcome add_with_input(const char *input)
{
    return run_program("sh", "-c",
                       "printf \"$1\" | \"$0\" user add anna --role office --archive users",
                       tacho_program(), input);
}

Test(command, takes_a_password_as_windows_saves_it_and_guesses_no_code_page)
{
    assert_contains(expect_status(2, add_with_input("")).err, "no password was given");
    assert_contains(expect_status(2, add_with_input("za\\277 long enough\\n")).err, "UTF-8");
    assert_contains(expect_status(2, add_with_input("long enough\\nand more\\n")).err, "one line");
    assert_contains(expect_status(2, add_with_input("long enough \\n")).err, "a space");
    expect_status(0, add_with_input("\\357\\273\\277zaż long enough\\r\\n \\r\\n"));
    assert_ok(accounts_open(&store, scratch("users"), false, &error));
    cr_assert_eq(try_from("pc", "anna", "zaż long enough"), LOGIN_RIGHT);
    close_store();
    cr_assert_null(strstr(expect_status(0, run_tacho("archive", "check", "--archive", "users")).out,
                          "accounts"));
}
