/* The corpus of output files and plans, with its expected values. */
#include "eld/logs.h"

static const char *in_corpus(const char *name)
{
    return corpus_path(formatted("eld/%s", name));
}

static tacho_eld *corpus_log(const char *name)
{
    return log_of_bytes(contents_of(in_corpus(name)));
}

static const char *violations_in(outcome ended)
{
    byte_buffer text = {0};
    json_t *lines = json_lines(ended.out);
    for (size_t i = 0; i < json_array_size(lines); i++) {
        json_t *line = json_array_get(lines, i);
        buffer_printf(&text, "%s%s@%.16s", i > 0 ? " " : "", string_in(line, "rule"),
                      string_in(line, "start"));
    }
    expect_status(text.size > 0, ended);
    buffer_text(&text, text.size > 0 ? "" : "-");
    return (const char *)kept(&text).data;
}

static const char *verdict_on(const tacho_eld_check *check)
{
    const tacho_eld_message *first = NULL;
    for (size_t i = 0; i < check->message_count; i++) {
        if (check->messages[i].severity >= TACHO_ELD_WARNING) {
            first = first == NULL ? &check->messages[i] : first;
            cr_expect_str_eq(check->messages[i].message, first->message);
        }
    }
    return formatted(
        "%s %s %s %zu %zu %zu %s", first == NULL ? "Valid" : tacho_eld_status_name(check->status),
        first == NULL ? "-" : first->message, first == NULL ? "-" : formatted("%u", first->line),
        check->events, check->bad_event_checks, check->bad_line_checks,
        check->file_check_ok ? "yes" : "no");
}

static const char *minutes_of(const tacho_eld *log)
{
    byte_buffer text = {0};
    for (size_t i = 0; i < log->days.count; i++) {
        const tacho_eld_day *day = &log->days.items[i];
        buffer_printf(&text, "%s %d %d %d %d %d %d %d\n", format_day(day->date).text, day->off_duty,
                      day->sleeper, day->driving, day->on_duty, day->unknown, day->conveyance,
                      day->yard);
    }
    return (const char *)kept(&text).data;
}

static const char *expected_minutes(const char *name)
{
    byte_buffer text = {0};
    for (const char ***row = rows_of(in_corpus("days.tsv")); *row != NULL; row++) {
        for (size_t i = 1; i <= 8 && text_equal((*row)[0], name); i++) {
            buffer_printf(&text, "%s%c", (*row)[i], i == 8 ? '\n' : ' ');
        }
    }
    cr_assert_gt(text.size, 0);
    return (const char *)kept(&text).data;
}

Test(corpus, every_file_has_its_status_days_and_violations)
{
    for (const char ***rows = rows_of(in_corpus("expected.tsv")); *rows != NULL; rows++) {
        const char **row = *rows;
        const tacho_eld *log = corpus_log(row[0]);
        const char *found = verdict_on(tacho_eld_checked(log));
        cr_expect_str_eq(found,
                         formatted("%s %s %s %s %s %s %s", row[1], row[2], row[3], row[4], row[5],
                                   row[6], row[7]),
                         "%s: %s", row[0], found);
        if (!text_equal(row[8], "?")) {
            found = violations_in(run_tacho("eld", "hours", "--json", in_corpus(row[0])));
            cr_expect_str_eq(found, row[8], "%s: %s", row[0], found);
            cr_expect_str_eq(minutes_of(log),
                             expected_minutes(row[text_equal(row[9], "-") ? 0 : 9]), "%s", row[0]);
        }
    }
}

Test(corpus, every_plan_has_its_violations)
{
    for (const char ***row = rows_of(in_corpus("hours/expected.tsv")); *row != NULL; row++) {
        const char *found = violations_in(
            run_program("sh", "-c", "\"$0\" eld hours --json --activities \"$1\" $2",
                        tacho_program(), in_corpus(formatted("hours/%s", (*row)[0])), (*row)[1]));
        cr_expect_str_eq(found, (*row)[2], "%s: %s", (*row)[0], found);
    }
}

Test(corpus, clean_files_are_written_again_byte_for_byte_under_their_names)
{
    for (const char **path = files_in(in_corpus("clean")); *path != NULL; path++) {
        const char *name = path_name(*path);
        write_scratch("a.json",
                      bytes_of_text(expect_status(0, run_tacho("eld", "decode", *path)).out));
        expect_status(0, run_tacho("eld", "write", "a.json", "--roadside", "--suffix",
                                   formatted("%.9s", name + 16)));
        cr_expect(bytes_equal(contents_of(scratch(name)), contents_of(*path)), "%s", name);
    }
}
