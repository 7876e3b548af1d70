/* `tacho explain`: what people enter about drivers' time. */
#include <stdlib.h>

#include "base/clock.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/view.h"
#include "review/explain.h"
#include "text/charset.h"

#define LARGEST_SHEET ((size_t)16 << 20)

#define AUTHOR_OPTION OPTION("author", "NAME", "who enters it (default: your login name)")
#define ZONE_OPTION OPTION("tz", "ZONE", "of times and days (default: UTC)")

typedef struct entry_printer {
    const tacho_zone *zone;
    bool as_json;
    exit_status status;
} entry_printer;

static void print_entry(const explanation *entry, void *context)
{
    entry_printer *printer = context;
    if (!printer->as_json) {
        print_line("%4lld  %s  %s to %s  %s", (long long)entry->id, entry->subject,
                   format_moment(printer->zone, entry->span.start).text,
                   format_moment(printer->zone, entry->span.end).text,
                   explanation_in_words(entry).text);
        if (entry->undone != TACHO_NO_TIME) {
            print_line("      undone by %s on %s", entry->undone_by,
                       format_day(entry->undone).text);
        }
        return;
    }
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    json_put_string(&json, "subject", entry->subject);
    explanation_write_json_members(entry, &json);
    json_put_time(&json, "undoneAt", entry->undone);
    json_put_text(&json, "undoneBy", entry->undone_by);
    json_close_line(&json);
    exit_status printed = print_buffer(&json);
    printer->status = MOST(printer->status, printed);
}

static void print_if_new(const explanation *entry, bool is_new, void *printer)
{
    if (is_new) {
        print_entry(entry, printer);
    } else {
        say("entry %lld says that already", (long long)entry->id);
    }
}

static const char *author_from(const arguments *given)
{
    const char *const names[] = {option_text(given, "author"), getenv("USER"), getenv("LOGNAME"),
                                 getenv("USERNAME")};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (names[i] != NULL && names[i][0] != '\0') {
            return names[i];
        }
    }
    return NULL;
}

typedef tacho_status entry_work(const arguments *given, const explaining *how, tacho_error *error);

static exit_status change_entries(const arguments *given, entry_work *work)
{
    tacho_error error;
    data_view view = {.zone = NULL};
    const char *zone = option_text(given, "tz");
    if (author_from(given) == NULL) {
        return usage_error(given, "say who you are with --author");
    }
    if (zone != NULL && tacho_zone_open(zone, &view.zone, &error) != TACHO_OK) {
        return usage_error(given, "%s", error.message);
    }
    entry_printer printer = {view.zone, option_given(given, "json"), EXIT_DONE};
    exit_status status = open_archive(given, 0, &view.source);
    if (status == EXIT_DONE) {
        explaining how = {
            view.source.archive,
            author_from(given),
            clock_utc(),
            {given->operand_count > 0 ? given->operands[0] : "", view.zone, date_order_from(given)},
            print_if_new,
            &printer};
        status = conclude(work(given, &how, &error), &error);
    }
    view_close(&view);
    return MOST(status, printer.status);
}

static tacho_status enter_one(const arguments *given, const explaining *how, tacho_error *error)
{
    const char *end = option_text(given, "end");
    return explain_one(how,
                       &(typed_explanation){option_text(given, "driver"),
                                            option_text(given, "kind"), option_text(given, "start"),
                                            end == NULL ? "" : end, option_text(given, "reason")},
                       error);
}

static exit_status add(const arguments *given)
{
    static const char *const needed[] = {"driver", "kind", "start", "reason"};
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        if (!option_given(given, needed[i])) {
            return usage_error(given, "--%s is missing", needed[i]);
        }
    }
    return change_entries(given, enter_one);
}

/* Nothing in a file tells one code page from another. */
static tacho_status recode(const char *name, const char *encoding, byte_buffer *bytes,
                           tacho_error *error)
{
    if (encoding == NULL) {
        if (!utf8_is_valid(buffer_bytes(bytes)) && memchr(bytes->data, 0, bytes->size) == NULL) {
            say("%s is read as windows-1252; if its letters come out wrong, give --encoding", name);
        }
        return TACHO_OK;
    }
    byte_buffer text = {0};
    bool is_converted = charset_convert(encoding, buffer_bytes(bytes), &text);
    buffer_free(bytes);
    *bytes = text;
    return is_converted ? buffer_status(bytes, error)
                        : error_set(error, TACHO_ERROR_INPUT,
                                    "%s cannot be read with --encoding %.40s", name, encoding);
}

static tacho_status enter_sheet(const arguments *given, const explaining *how, tacho_error *error)
{
    byte_buffer bytes = {0};
    tacho_status status = file_read(given->operands[0], LARGEST_SHEET, &bytes, error);
    if (status == TACHO_OK) {
        status = recode(given->operands[0], option_text(given, "encoding"), &bytes, error);
    }
    status = status == TACHO_OK ? explain_from_sheet(how, buffer_bytes(&bytes), error) : status;
    buffer_free(&bytes);
    return status;
}

static exit_status import(const arguments *given)
{
    return change_entries(given, enter_sheet);
}

static tacho_status undo_one(const arguments *given, const explaining *how, tacho_error *error)
{
    int64_t id = 0;
    if (!parse_integer(given->operands[0], 1, INT32_MAX, &id)) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "'%.60s' is no entry's number; 'tacho explain list' shows them",
                         given->operands[0]);
    }
    tacho_status status = archive_undo_explanation(how->archive, id, how->author, how->now, error);
    if (status == TACHO_OK) {
        print_line("entry %lld is undone", (long long)id);
    }
    return status;
}

static exit_status undo(const arguments *given)
{
    return change_entries(given, undo_one);
}

static exit_status list(const arguments *given)
{
    tacho_error error;
    data_view view;
    tacho_selection selection;
    exit_status status = view_begin(given, &view);
    entry_printer printer = {view.zone, option_given(given, "json"), EXIT_DONE};
    status = status == EXIT_DONE ? open_selection(given, &view.source, &selection) : status;
    if (status == EXIT_DONE) {
        status = conclude(archive_explanations(view.source.archive, &selection,
                                               option_given(given, "all"), print_entry, &printer,
                                               &error),
                          &error);
    }
    view_close(&view);
    return MOST(status, printer.status);
}

const command explain_add_command = {
    .name = "explain add",
    .summary = "enter leave, sickness, other work or a reason",
    .operands = "",
    .description = "Leave and sickness make unknown time rest, and other-work makes it work. A "
                   "switch-error makes "
                   "work or availability rest. An article-12 departure marks the infringements "
                   "that it touches. "
                   "No original and no recorded driving is ever changed.",
    .options =
        (const option_spec[]){
            ARCHIVE_OPTIONS, OPTION("driver", "WHO", "a card number, or part of a name"),
            OPTION("kind", EXPLANATION_KINDS, "what it was"),
            OPTION("start", "TIME", "a day, or a time such as '2026-10-05 17:30'"),
            OPTION("end", "TIME", "the same; a day is included (default: --start's day)"),
            OPTION("reason", "TEXT", "why, or where the proof is"), AUTHOR_OPTION, ZONE_OPTION,
            DATES_OPTION, JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho explain add --archive fleet --driver Novak --kind leave --start 2026-10-05 "
               "--end 2026-10-09 --reason 'agreed in May' --author office",
    .run = add,
};

const command explain_import_command = {
    .name = "explain import",
    .summary = "enter such things from a spreadsheet",
    .operands = "FILE",
    .description = "Reads a CSV with the columns driver, kind, start, end and reason, which are as "
                   "for 'explain add'. "
                   "All its rows are entered or none, and none twice.",
    .options =
        (const option_spec[]){ARCHIVE_OPTIONS, AUTHOR_OPTION, ZONE_OPTION, DATES_OPTION,
                              OPTION("encoding", "NAME",
                                     "such as windows-1250 (default: Unicode, else windows-1252)"),
                              JSON_OPTION, END_OF_OPTIONS},
    .example =
        "printf 'driver,kind,start,end,reason\\nNovak,sickness,2026-10-12,,note\\n' >away.csv\n"
        "  tacho explain import --archive fleet --author office away.csv",
    .run = import,
};

const command explain_list_command = {
    .name = "explain list",
    .summary = "list what people have entered",
    .operands = "",
    .description = "Lists the entries with their numbers, authors and reasons.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS,
                                     OPTION("driver", "WHO", "a card number, or part of a name"),
                                     OPTION("from", "DAY", "the first day"),
                                     OPTION("to", "DAY", "the last day"),
                                     OPTION("all", NULL, "also those that were undone"),
                                     ZONE_OPTION, JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho explain list --archive fleet --driver Novak",
    .run = list,
};

const command explain_undo_command = {
    .name = "explain undo",
    .summary = "take an entry back",
    .operands = "NUMBER",
    .description = "The entry no longer counts. It stays on record, with who undid it and when.",
    .options = (const option_spec[]){ARCHIVE_OPTIONS, AUTHOR_OPTION, END_OF_OPTIONS},
    .example = "tacho explain undo --archive fleet --author office 1",
    .run = undo,
};
