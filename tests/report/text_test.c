/* Whatever a download calls things, they come out as text. */
#include "report/drawings.h"
#include "report/export.h"
#include "report/sections.h"
#include "support/support.h"

#define MARKUP "<x y=\"'&>"

static void release_set(void *set)
{
    timeline_set_free(set);
}

typedef struct table_view {
    const timeline_set *set;
    subject_findings *findings;
    view_range range;
} table_view;

static void release_findings(void *findings)
{
    findings_free(findings);
}

static tacho_status every_rule(const char *driver, chosen_rules *rules, const void *context,
                               tacho_error *error)
{
    (void)driver;
    (void)context;
    rule_settings settings = {{[RULE_SETS] = "driving,working,records"}};
    return rule_settings_resolve(&settings, NULL, rules, error);
}

static review_subject subject_in(const table_view *view, size_t index)
{
    return (review_subject){.range = &view->range,
                            .timeline = view->set->timelines.items[index],
                            .findings = &view->findings[index]};
}

static void rename_entries(entry_list *entries, const char *text)
{
    for (size_t i = 0; i < entries->count; i++) {
        timeline_entry *entry = &entries->items[i];
        entry->description = entry->card = entry->holder = entry->vehicle = entry->vin = text;
        entry->country = entry->country_entered = entry->region = entry->tyre_size = text;
    }
}

/* An invented driver and vehicle, with every text of theirs replaced. */
static table_view view_named(const char *text)
{
    static timeline_set set;
    static const tacho_kind kinds[] = {TACHO_DRIVER_CARD, TACHO_VEHICLE_UNIT};
    story told = small_story(TACHO_GENERATION_2_2);
    told.lapses = 400;
    told.is_untidy = true;
    free_at_exit(release_set, &set);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        assert_ok(timeline_set_add(&set, parsed(invented(&told, kinds[i]), 0), text,
                                   TACHO_UNTRUSTED, text, &error));
        tacho_timeline *timeline = set.timelines.items[i];
        timeline->subject = timeline->title = timeline->identifier = text;
        for (size_t kind = 0; kind < ENTRY_KIND_COUNT; kind++) {
            rename_entries(&timeline->entries[kind], text);
        }
    }
    assert_ok(timeline_set_settle(&set, &error));
    static subject_findings findings[COUNT_OF(kinds)];
    explanation entries[] = {
        {1,
         EXPLAINED_DEPARTURE,
         {TEST_NOW - 20 * DAY, TEST_NOW - WEEK},
         text,
         text,
         TEST_NOW,
         text,
         0,
         text},
        {2, EXPLAINED_WORK, {TEST_NOW - DAY, TEST_NOW + DAY}, text, text, TEST_NOW, text, 0, text}};
    timeline_explain(set.timelines.items[0],
                     &(explanation_list){entries, COUNT_OF(entries), 0, false});
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        subject_audit audit = {.timeline = set.timelines.items[i]};
        assert_ok(audit_finish(&audit, &error));
        assert_ok(findings_gather(&findings[i], &audit, every_rule, NULL, &error));
        free_at_exit(release_findings, &findings[i]);
        audit_free(&audit);
        for (size_t person = 0; person < findings[i].people.count; person++) {
            findings[i].people.items[person].subject = text;
        }
    }
    return (table_view){.set = &set, .findings = findings};
}

static const char *exported(const table_view *view, export_options options)
{
    output_stream stream = {.write = NULL};
    exporter writer = {.options = options,
                       .stream = &stream,
                       .zone = view->range.zone,
                       .drivers = 1,
                       .vehicles = 1};
    assert_ok(export_begin(&writer, &error));
    for (size_t i = 0; i < view->set->timelines.count; i++) {
        review_subject subject = subject_in(view, i);
        assert_ok(export_subject(&subject, &writer, &error));
    }
    assert_ok(export_end(&writer, TACHO_OK, &error));
    return (const char *)kept(&stream.pending).data;
}

static const char *reported(const table_view *view)
{
    byte_buffer out = {0};
    report_options options = {.company = view->set->timelines.items[0]->title};
    report_open_document(&out, view->set->timelines.items[0]->title);
    for (size_t i = 0; i < view->set->timelines.count; i++) {
        review_subject subject = subject_in(view, i);
        report_write_subject(&out, &subject, &options);
    }
    review_subject driver = subject_in(view, 0);
    report_write_timesheets(&out, &driver, &options);
    report_close_document(&out);
    return (const char *)kept(&out).data;
}

Test(text, no_cell_begins_a_formula_under_any_separator)
{
    table_view view = view_named("=A1;+A1, -A1|\"@A1");
    for (size_t i = 0; i < table_count; i++) {
        const char *csv = exported(&view, (export_options){.table = &tables[i]});
        for (const char *cell = strstr(csv, "A1"); cell != NULL; cell = strstr(cell + 1, "A1")) {
            /* The audit names a workshop in the middle of a sentence. */
            bool is_in_sentence =
                text_equal(tables[i].name, "audit") && text_begins_with(cell - 4, "by =");
            cr_assert(cell[-2] == '\'' || is_in_sentence, "%s: %.40s", tables[i].name, cell - 2);
        }
    }
    assert_contains(exported(&view, (export_options){0}), ",\"'=A1;'+A1, '-A1|\"\"'@A1\"\n");
}

Test(text, maps_hold_no_markup)
{
    table_view view = view_named(MARKUP);
    const char *gpx = exported(&view, (export_options){.format = FORMAT_GPX});
    cr_expect_null(strstr(gpx, "<x"));
    assert_contains(gpx, "&#60;x y=&#34;");
    json_t *map = json_of(exported(&view, (export_options){.format = FORMAT_GEOJSON}));
    json_t *first = json_array_get(json_object_get(map, "features"), 0);
    cr_expect_str_eq(string_in(json_object_get(first, "properties"), "description"), MARKUP);
}

Test(text, a_report_holds_no_markup_and_loads_nothing)
{
    table_view view = view_named(MARKUP);
    const char *page = reported(&view);
    assert_contains(page, "<h1>&#60;x y=&#34;");
    assert_contains(page, "<p class=company>&#60;x y=&#34;");
    cr_expect_eq(occurrences(page, "<script"), 1);
    static const char *const absent[] = {"<x", "y=\"'", "src=", "href=", "url("};
    for (size_t i = 0; i < COUNT_OF(absent); i++) {
        cr_expect_null(strstr(page, absent[i]), "%s", absent[i]);
    }
}

Test(report, warns_of_unproven_files_and_has_every_section)
{
    table_view view = view_named("Παπαδόπουλος");
    const char *page = reported(&view);
    static const char *const parts[] = {"<h1>Παπαδόπουλος",
                                        "Not proven",
                                        "<circle class=pin",
                                        "Letter to the driver",
                                        "Period: 2026-10-10 to 2026-10-30",
                                        "Drivers by day",
                                        "Calibrations",
                                        "class=trace",
                                        "class=spot",
                                        "class=land"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(page, parts[i]);
    }
}

Test(report, a_period_without_data_draws_nothing)
{
    table_view view = view_named("Nobody");
    view.range.from = at("2027-01-01");
    cr_expect_null(strstr(reported(&view), "<figure"));
    cr_expect_null(strstr(reported(&view), "no infringement"));
}

Test(report, speed_is_drawn_against_the_limiter_of_its_day)
{
    timeline_entry calibrations[] = {
        {.kind = ENTRY_CALIBRATION, .start = at("2025-01-01"), .highest_speed = 90},
        {.kind = ENTRY_CALIBRATION, .start = at("2026-10-21"), .highest_speed = 80}};
    timeline_entry minute = {.start = at("2026-10-19 12:00"), .speeds = BYTES(85)};
    tacho_timeline timeline = {
        .entries = {[ENTRY_CALIBRATION] = {.items = calibrations, .count = COUNT_OF(calibrations)},
                    [ENTRY_SPEEDS] = {.items = &minute, .count = 1}}};
    byte_buffer out = {0};
    cr_assert(draw_speeds(&out, &timeline, &(view_range){0}, 1));
    assert_contains((const char *)kept(&out).data, "limiter 90");
}

Test(report, an_unknown_number_is_an_empty_cell)
{
    timeline_entry calibration = {.kind = ENTRY_CALIBRATION,
                                  .start = at("2025-01-01"),
                                  .k_constant = UNKNOWN_NUMBER,
                                  .highest_speed = 90};
    tacho_timeline timeline = {
        .entries = {[ENTRY_CALIBRATION] = {.items = &calibration, .count = 1}}};
    byte_buffer out = {0};
    section_calibrations(&out, &timeline, &(view_range){0});
    const char *section = (const char *)kept(&out).data;
    assert_contains(section, ">90<");
    cr_expect_null(strstr(section, ">-1<"));
}

Test(report, totals_count_missing_days_and_presumed_time_as_unknown)
{
    tacho_time monday = at("2026-10-19");
    tacho_day days[] = {{.date = monday}, {.date = monday + 2 * DAY}};
    tacho_time download = monday + 2 * DAY + HOUR;
    tacho_period periods[] = {
        {monday, monday + DAY, TACHO_REST, 0, NULL, NULL},
        {monday + DAY, monday + 2 * DAY, TACHO_UNKNOWN, 0, NULL, NULL},
        {monday + 2 * DAY, download, TACHO_DRIVING, 0, NULL, NULL},
        {download, monday + 3 * DAY, TACHO_DRIVING, TACHO_PRESUMED, NULL, NULL}};
    tacho_timeline timeline = {.days = {.items = days, .count = COUNT_OF(days)},
                               .periods = {{.items = periods, .count = COUNT_OF(periods)}}};
    byte_buffer out = {0};
    section_totals(&out, &timeline, &(view_range){0});
    const char *totals = (const char *)kept(&out).data;
    assert_contains(totals, "driving</dt><dd>1 h<");
    assert_contains(totals, "unknown</dt><dd>47 h<");
}

Test(export, for_excel_has_a_mark_plain_times_and_decimal_commas)
{
    table_view view = view_named("x");
    const char *csv = exported(
        &view,
        (export_options){.table = table_named("positions"), .separator = ';', .for_excel = true});
    cr_expect(text_begins_with(csv, "\xEF\xBB\xBFtime;type;"));
    assert_contains(csv, "\r\n2026-10-12 ");
    cr_expect(strchr(csv, '.') == NULL && strchr(csv, ',') != NULL);
}

Test(export, a_local_day_has_25_hours_when_the_clocks_go_back)
{
    table_view view = view_named("x");
    tacho_zone *zone = NULL;
    assert_ok(tacho_zone_open("Europe/Berlin", &zone, &error));
    view.range = (view_range){at("2026-10-25"), at("2026-10-25"), zone};
    /* The card is out all that Sunday. */
    assert_contains(exported(&view, (export_options){0}), ",1500,");
    tacho_zone_free(zone);
}
