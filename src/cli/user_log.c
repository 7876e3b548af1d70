/* `tacho user log`: who did what. */
#include "base/json.h"
#include "cli/user.h"
#include "office/deeds.h"

static const char *const ways[] = {[BY_COMMAND] = "command",
                                   [BY_PASSWORD] = "browser",
                                   [BY_API_TOKEN] = "api-token",
                                   [BY_PRINTED_TOKEN] = "printed-token"};
static const char *const outcomes[] = {[DEED_BEGUN] = "unfinished",
                                       [DEED_DONE] = "done",
                                       [DEED_FAILED] = "failed",
                                       [DEED_REFUSED] = "refused"};

static void print_deed(const logged_deed *deed, void *unused)
{
    (void)unused;
    print_text("%s  ", format_iso(deed->time).text);
    print_padded(deed->author.name[0] == '\0' ? "-" : deed->author.name, 17);
    print_line(" %-13s  %-15s  %-10s  %s", ways[deed->author.way], deed->author.address,
               outcomes[deed->outcome], deed->what);
}

static void print_deed_json(const logged_deed *deed, void *unused)
{
    (void)unused;
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    json_put_number(&json, "number", deed->id);
    json_put_time(&json, "time", deed->time);
    json_put_text(&json, "user", deed->author.name);
    json_put_string(&json, "by", ways[deed->author.way]);
    json_put_text(&json, "address", deed->author.address);
    json_put_string(&json, "what", deed->what);
    json_put_string(&json, "outcome", outcomes[deed->outcome]);
    json_close_line(&json);
    print_buffer(&json);
}

static tacho_status show_log(const arguments *given, account_store *store, tacho_error *error)
{
    if (option_given(given, "forget-before")) {
        return deeds_forget(store, option_day(given, "forget-before", TACHO_NO_TIME), error);
    }
    deed_filter filter = {.who = option_text(given, "user"),
                          .from = option_day(given, "from", 0),
                          .until = option_day(given, "to", -DAY) + DAY};
    account known;
    if (filter.who != NULL && account_named(store, filter.who, &known)) {
        filter.who = known.name;
    }
    return deeds_each(store, filter, option_given(given, "json") ? print_deed_json : print_deed,
                      NULL, error);
}

static exit_status run(const arguments *given)
{
    return on_accounts(given, false, show_log);
}

const command user_log_command = {
    .name = "user log",
    .summary = "show who did what",
    .operands = "",
    .description =
        "Prints logins, changes of accounts, every change that was made on the page or by "
        "its API, and every original, zip, export and report that was taken there. The "
        "latest comes first, and days are those of UTC.",
    .options =
        (const option_spec[]){
            ARCHIVE_OPTIONS, OPTION("user", "NAME", "only this user's"),
            OPTION("from", "DAY", "the first day"), OPTION("to", "DAY", "the last day"),
            OPTION("forget-before", "DAY", "delete everybody's earlier entries instead"),
            JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho user log --archive fleet --user anna",
    .run = run,
};
