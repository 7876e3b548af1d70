/* The activities file, as spreadsheets save it. */
#include "hours/activities_csv.h"
#include "hours/schedule.h"

#define HEADER "start,end,activity\n"
#define ONE_ROW "2026-10-19 06:00 2026-10-19 13:30 driving 0;"

/* The periods, or the error. */
static const char *read_bytes(tacho_bytes bytes, csv_options options)
{
    period_list periods = {0};
    tacho_error error = {0};
    options.name = "plan.csv";
    const char *text = "";
    if (activities_parse(bytes, &options, &periods, &error) != TACHO_OK) {
        text = formatted("%s", error.message);
        periods.count = 0;
    }
    for (size_t i = 0; i < periods.count; i++) {
        const tacho_period *period = &periods.items[i];
        text = formatted("%s%s %s %s %u;", text, format_minute(period->start).text,
                         format_minute(period->end).text, tacho_activity_name(period->activity),
                         period->flags);
    }
    free(periods.items);
    return text;
}

static const char *read_with(const char *text, csv_options options)
{
    return read_bytes((tacho_bytes){(const uint8_t *)text, strlen(text)}, options);
}

static const char *read_text(const char *text)
{
    return read_with(text, (csv_options){0});
}

Test(activities, the_sample_plan_has_one_long_stint)
{
    period_list periods = {0};
    tacho_hours *hours = NULL;
    assert_ok(activities_parse(contents_of(source_path("tests/hours/plan.csv")),
                               &(csv_options){.name = "plan.csv"}, &periods, &error));
    assert_ok(tacho_hours_check(periods.items, periods.count, &goods, &hours, &error));
    cr_expect_str_eq(listed(hours, ""), "break 285/270 minor");
    tacho_hours_free(hours);
    free(periods.items);
}

Test(activities, layouts)
{
    static const char *const files[] = {
        "\xEF\xBB\xBFStart;END;Activity\r\n2026-10-19 06:00;2026-10-19 13:30;DRIVING\r\n;;\r\n",
        "Week 43\n\nactivity\tnote\tend\tstart\n Driving \tx\t2026-10-19 13:30\t2026-10-19 06:00",
        "sep=;\nstart;end;activity\n\"2026-10-19 06:00\";\"2026-10-19 13:30\";\"driving\"\n",
        "start,end,activity\r2026-10-19 06:00,2026-10-19 13:30,driving\r",
        "start,end,activity,note\n2026-10-19 06:00,2026-10-19 13:30,driving,K\xF6ln\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        cr_expect_str_eq(read_text(files[i]), ONE_ROW, "%s: %s", files[i], read_text(files[i]));
    }
}

Test(activities, utf16)
{
    byte_buffer wide = {0};
    buffer_text(&wide, "\xFF\xFE");
    for (const char *text = HEADER "2026-10-19 06:00,2026-10-19 13:30,driving\n"; *text != '\0';
         text++) {
        buffer_append(&wide, BYTES((uint8_t)*text, 0));
    }
    cr_expect_str_eq(read_bytes(kept(&wide), (csv_options){0}), ONE_ROW);
}

Test(activities, spellings_of_a_time)
{
    static const char *const spellings[] = {
        "2026-10-19T13:30:00Z", "2026-10-19T15:30+02:00",
        "19.10.2026 13:30",     "19.10.26 13.30",
        "19/10/2026 13:30:00",  "10/19/2026 1:30 PM",
        "2026/10/19 13:30",     "19-Oct-2026 13:30",
        "Oct 19, 2026 1:30 pm", "Mon 19 October 2026 13h30",
        "46314.5625",           "20261019T1330",
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const char *found =
            read_text(formatted(HEADER "2026-10-19 06:00,\"%s\",driving\n", spellings[i]));
        cr_expect_str_eq(found, ONE_ROW, "%s: %s", spellings[i], found);
    }
}

Test(activities, day_and_month_are_never_guessed)
{
    const char *file = HEADER "03/04/2026 06:00,03/04/2026 07:00,work\n";
    assert_contains(read_text(file), "line 2: the start '03/04/2026 06:00' is ambiguous");
    assert_contains(read_with(file, (csv_options){.order = ORDER_MONTH_FIRST}), "2026-03-04");
    assert_contains(read_text(formatted("%s13/04/2026 06:00,13/04/2026 07:00,work\n", file)),
                    "2026-04-03");
    assert_contains(read_text(HEADER "13/04/2026 06:00,04/14/2026 07:00,work\n"), "another order");
}

Test(activities, local_times_around_a_change_of_the_clocks)
{
    tacho_zone *zone = NULL;
    assert_ok(tacho_zone_open("Europe/Berlin", &zone, &error));
    csv_options berlin = {.zone = zone};
    cr_expect_str_eq(read_with(HEADER "2026-10-19 08:00,2026-10-19 15:30,driving", berlin),
                     ONE_ROW);
    assert_contains(read_with(HEADER "2026-10-25 01:00,2026-10-25 02:30,work", berlin), "clocks");
    assert_contains(read_with(HEADER "2026-03-29 01:00,2026-03-29 02:30,work", berlin), "clocks");
    tacho_zone_free(zone);
}

Test(activities, faults_name_their_line)
{
    static const char *const cases[][2] = {
        {"", "no row with the column names"},
        {HEADER, "no activities"},
        {"start,end,activity,end\n", "line 1: there are two columns 'end'"},
        {HEADER "\n2026-10-19 06:00,2026-10-19 05:00,work\n", "line 3: it ends before"},
        {HEADER "2026-02-30 06:00,2026-10-19 07:00,work\n", "line 2: the start '2026-02-30"},
        {HEADER "2026-10-19 06:00,,work\n", "line 2: the end ''"},
        {HEADER "2026-10-19 06:00,2026-10-19 07:00,nap\n", "line 2: 'nap' is no activity"},
        {"start,end,activity,crew\n2026-10-19 06:00,2026-10-19 07:00,work,2\n", "crew is '2'"},
        {HEADER "2026-10-19 06:59,2026-10-19 08:00,rest\n2026-10-19 06:00,2026-10-19 07:00,work\n",
         "line 2: it overlaps line 3"},
        {"start,end,activity\r\r2026-10-19 06:00,2026-10-19 07:00,nap\r", "line 3: 'nap'"},
        {"start,end,activity,note\n2026-10-19 06:00,2026-10-19 07:00,work,\"open\n"
         "2026-10-19 07:00,2026-10-19 17:00,driving,\n",
         "line 2: a quotation mark"},
        {"PK\3\4 start,end,activity", "save the sheet as CSV"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(read_text(cases[i][0]), cases[i][1]);
    }
}
