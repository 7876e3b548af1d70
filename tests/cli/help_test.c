#include "support/process.h"

Test(help, every_command_of_the_overview_has_an_example)
{
    size_t commands = 0;
    const char *whole = strstr(expect_status(0, run_tacho("--help")).out, "Commands:");
    const char *overview = formatted("%.*s", (int)(strstr(whole, "\n\n") - whole), whole);
    for (const char *line = strstr(overview, "\n  "); line != NULL;
         line = strstr(line + 1, "\n  ")) {
        const char *name = formatted("%.*s", (int)(strstr(line + 3, "  ") - (line + 3)), line + 3);
        const char *help =
            expect_status(0, run_program("sh", "-c", "\"$0\" $1 --help", tacho_program(), name))
                .out;
        assert_contains(help, "Example");
        assert_contains(strstr(help, "Example"), formatted("tacho %s", name));
        commands++;
    }
    cr_assert_gt(commands, 20);
}

Test(help, a_mistyped_word_suggests_the_right_one)
{
    assert_contains(expect_status(2, run_tacho("verfy", "a")).err, "'verify'");
    assert_contains(expect_status(2, run_tacho("archive", "gap")).err, "'archive gaps'");
    assert_contains(expect_status(2, run_tacho("downlaod", "card")).err, "'download card'");
    assert_contains(expect_status(2, run_tacho("info", "--jsno", "a")).err, "'--json'");
    assert_contains(expect_status(2, run_tacho("archve")).err, "'archive ");
    assert_contains(expect_status(2, run_tacho("archve", "due")).err, "'archive due'");
    assert_contains(expect_status(2, run_tacho("hours", "--timezone", "UTC", "a")).err, "'--tz'");
    assert_contains(expect_status(2, run_tacho("export", "-output", "b", "a")).err, "'--output'");
}

Test(help, wrong_usage_exits_with_2_and_names_the_cause)
{
    assert_contains(expect_status(2, run_tacho("info")).err, "FILE");
    assert_contains(expect_status(2, run_tacho("archive", "due")).err, "--archive");
    assert_contains(expect_status(2, run_tacho("hours")).err, "files or --archive");
    assert_contains(expect_status(2, run_tacho("hours", "--tz", "Europe/Atlantis", "a")).err,
                    "Atlantis");
    assert_contains(expect_status(2, run_tacho("export", "--from", "2026-02-30", "a")).err,
                    "2026-02-30");
    assert_contains(expect_status(2, run_tacho("export", "--table", "nights", "a")).err, "days|");
    assert_contains(expect_status(2, run_tacho("hours", "--dates", "day-first", "a")).err,
                    "--activities");
    assert_contains(expect_status(2, run_tacho("hours", "--activities", "a", "--driver", "b")).err,
                    "takes the place");
}
