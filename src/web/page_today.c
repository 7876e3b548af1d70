/* The first page: what can still be done comes first. */
#include "base/text.h"
#include "office/backup.h"
#include "office/company.h"
#include "report/report.h"
#include "web/case_cells.h"
#include "web/fields.h"
#include "web/lookup.h"
#include "web/routes.h"
#include "web/topics.h"

enum {
    ROWS_AT_FIRST = 8,
    /* A week's downloads are the most that should exist only once. */
    OLD_BACKUP_DAYS = 7
};

/* One driver's or vehicle's open infringements. */
typedef struct open_tally {
    bool of_vehicle;
    tacho_text subject;
    tacho_text name;
    size_t count;
    tacho_severity worst;
    tacho_text worst_rule;
    tacho_time latest;
} open_tally;

typedef struct today_page {
    web_exchange *web;
    office_agenda agenda;
    topic_rows topics[TOPIC_COUNT];
    view_range recent;
    open_tally tally;
    row_list culprits;
    row_list warnings;
    size_t recent_count; /* of infringements, whatever their state */
    size_t open_count;
    size_t for_letters;
    size_t older_open;
    size_t unsigned_count;
    size_t warning_count;
    bool has_data;
    bool has_recent_data;
} today_page;

static const char *findings_address(const today_page *page, const char *list, const char *state,
                                    int days)
{
    web_exchange *web = page->web;
    return arena_printf(&web->arena, "/today/%s?state=%s&from=%s%s", list, state,
                        format_day(web->today - days * DAY).text, web_depot_filter(web));
}

static void end_tally(today_page *page)
{
    const open_tally *tally = &page->tally;
    byte_buffer *out =
        tally->count == 0 ? NULL
                          : rows_offer(&page->culprits, tally->worst * END_OF_TIME + tally->latest);
    if (out != NULL) {
        html(out, "<td>");
        html_subject_link(out, tally->of_vehicle, tally->subject.text, tally->name.text);
        html(out, "</td><td><a href=\"%s&amp;%s=%s\">%s</a></td><td>",
             findings_address(page, "infringements", "open", WORKED_ON_DAYS),
             subject_word(tally->of_vehicle), tally->subject.text,
             phrase(tr_count("%zu infringement", "%zu infringements", tally->count), tally->count)
                 .text);
        html_severity(out, tally->worst);
        html(out, " %s</td><td class=whole>%s</td>", tr(hours_rule_title(tally->worst_rule.text)),
             show_day(zone_local(page->web->zone, tally->latest)).text);
    }
    page->tally.count = 0;
}

static void meet_subject(const review_subject *subject, void *context)
{
    today_page *page = context;
    end_tally(page);
    if (subject->failure != NULL) {
        add_failure_row(&page->culprits, subject, 4);
        add_failure_row(&page->warnings, subject, 3);
        return;
    }
    page->has_data |= has_data_in_range(subject);
    page->has_recent_data |=
        has_data_in_range(&(review_subject){.range = &page->recent, .findings = subject->findings});
    page->tally = (open_tally){.of_vehicle = subject->findings->label.of_vehicle};
    TEXT_COPY(page->tally.subject.text, subject->findings->label.subject);
    TEXT_COPY(page->tally.name.text, subject->findings->label.name);
}

static void count_infringement(today_page *page, const office_case *found)
{
    open_tally *tally = &page->tally;
    bool is_recent = finding_is_in_range(&found->judged->finding, &page->recent);
    page->recent_count += is_recent;
    page->unsigned_count += found->state == STATE_LETTER_ISSUED;
    page->older_open += !is_recent && case_needs_work(found);
    if (is_recent && case_needs_work(found)) {
        page->open_count++;
        page->for_letters += case_is_for_a_letter(found);
        tally->latest = MOST(tally->latest, case_moment(found));
        if (tally->count++ == 0 || found->places->severity > tally->worst) {
            tally->worst = found->places->severity;
            TEXT_COPY(tally->worst_rule.text, found->places->topic);
        }
    }
}

static void take_case(const office_case *found, void *context)
{
    today_page *page = context;
    if (found->warning == NULL) {
        count_infringement(page, found);
        return;
    }
    page->warning_count++;
    byte_buffer *out =
        case_needs_work(found) ? rows_offer(&page->warnings, case_moment(found)) : NULL;
    if (out != NULL) {
        html_warning_cells(page->web, out, found, false);
    }
}

static tacho_status gather(today_page *page)
{
    web_exchange *web = page->web;
    tacho_status status =
        agenda_read(web->archive, web->today, web_depot(web), &page->agenda, &web->error);
    for (topic which = 0; status == TACHO_OK && which < TOPIC_COUNT; which++) {
        page->topics[which] = (topic_rows){.web = web, .agenda = &page->agenda};
        status = topic_find(which, &page->topics[which]);
    }
    case_search search = {
        .options = lookup_options(web, web->today - ANSWERED_FOR_DAYS * DAY, TACHO_NO_TIME),
        .roster = &page->agenda.roster,
        .depot = web_depot(web),
        .of_infringements = true,
        .of_warnings = true,
        .visit = take_case,
        .meet = meet_subject,
        .context = page};
    status = status == TACHO_OK ? cases_search(web->archive, &search, &web->error) : status;
    end_tally(page);
    rows_put_highest_first(&page->culprits);
    rows_put_highest_first(&page->warnings);
    return status;
}

static void offer_first_run(web_exchange *web, const char *company)
{
    if (company[0] == '\0' && web_may(web, RIGHT_ADMINISTER)) {
        html_notice(&web->out, "offer",
                    tr("tacho does not know your company yet: its name, language, time zone and "
                       "national deadlines."),
                    "/first-run", tr("Set it up in a minute"));
    }
}

static void write_card(web_exchange *web, const char *title, const char *words, const char *label)
{
    html(&web->out, "<section><h2>%s</h2><p>%s</p>", title, words);
    if (web_may(web, RIGHT_UPLOAD)) {
        html(&web->out, "<a class=button href=/add>%s</a>", label);
    }
    html(&web->out, "</section>");
}

static void write_welcome(web_exchange *web, const char *company)
{
    html(&web->out, "<header><p class=kicker>%s</p><h1>%s</h1><p>%s</p></header>", company,
         tr("The archive is empty"),
         tr("Begin in any of three ways. This page will then say what is due."));
    offer_first_run(web, company);
    html(&web->out, "<div class=cards>");
    write_card(web, tr("Add the files you have"),
               tr("Drop downloads, folders, zips or e-mails anywhere on this page. They are "
                  "checked, and kept unchanged."),
               tr("Choose files"));
    write_card(web, tr("Download a driver card"),
               tr("Plug in a card reader and insert the card. The law asks for this at least every "
                  "28 days."),
               tr("Go to the reader"));
    write_card(web, tr("Download a vehicle unit"),
               tr("Connect the cable and insert the company card. The law asks for this at least "
                  "every 90 days."),
               tr("Go to the cable"));
    html(&web->out, "</div>\n");
}

static void warn_of_backup(web_exchange *web)
{
    backup_record last = backup_last(web->archive);
    tacho_time age = web->today - day_of(zone_local(web->zone, last.made));
    size_t days = (size_t)(MOST(age, 0) / DAY);
    const char *words = last.made == TACHO_NO_TIME ? tr("No backup of this archive is known.")
                        : last.problems > 0        ? tr("The last backup is not whole.")
                        : days <= OLD_BACKUP_DAYS
                            ? NULL
                            : arena_printf(&web->arena,
                                           tr_count("The last backup is %zu day old.",
                                                    "The last backup is %zu days old.", days),
                                           days);
    if (words != NULL) {
        html_notice(&web->out, "warn", words, web_may(web, RIGHT_CHANGE) ? "/upkeep" : NULL,
                    tr("Make a backup"));
    }
}

static void write_head(today_page *page, const char *company)
{
    web_exchange *web = page->web;
    byte_buffer *out = &web->out;
    html(out,
         "<header class=split><div><p class=kicker>%s</p><h1>%s</h1><p>%s %s</p></div><form "
         "class=fields>",
         company, tr("Today"), show_weekday(web->today), show_day(web->today).text);
    html_depot_filter(web, &page->agenda.roster);
    if (page->agenda.roster.depots.count > 0) {
        html(out, "<button>%s</button>", tr("Show"));
    }
    if (web_may(web, RIGHT_UPLOAD)) {
        html(out, "<a class=\"button main\" href=/add>%s</a>", tr("Download or add files"));
    }
    html(out, "</form></header>\n");
    offer_first_run(web, company);
    warn_of_backup(web);
}

static const char *topic_address(const today_page *page, topic which)
{
    const char *depot = web_depot_filter(page->web);
    return arena_printf(&page->web->arena, "/today/%s%s%s", topic_name(which),
                        depot[0] == '\0' ? "" : "?", depot + (depot[0] != '\0'));
}

static void write_tile(byte_buffer *out, size_t count, const char *tone, const char *address,
                       const char *title)
{
    html(out, "<a class=%s href=\"%s\"><b>%zu</b> %s</a>", count == 0 ? "good" : tone, address,
         count, title);
}

static void write_tiles(const today_page *page)
{
    byte_buffer *out = &page->web->out;
    const size_t *counts = page->agenda.counts;
    html(out, "<div class=tiles>");
    write_tile(out, counts[AGENDA_IN_TIME], "warn", topic_address(page, TOPIC_DUE),
               tr("Still in time"));
    write_tile(out, counts[AGENDA_OVERDUE], "bad", topic_address(page, TOPIC_DUE), tr("Overdue"));
    /* Without data, nothing is known to be good. */
    if (page->has_recent_data) {
        write_tile(out, page->open_count, "warn",
                   findings_address(page, "infringements", "open", WORKED_ON_DAYS),
                   tr("Open infringements"));
    }
    write_tile(out, page->unsigned_count, "warn",
               findings_address(page, "infringements", "letter-issued", ANSWERED_FOR_DAYS),
               tr("Awaiting a signature"));
    if (page->has_data) {
        write_tile(out, rows_count(&page->warnings), "warn",
                   findings_address(page, "audit", "open", ANSWERED_FOR_DAYS),
                   tr("Records in doubt"));
    }
    for (topic which = TOPIC_QUARANTINE; which <= TOPIC_DOUBTFUL; which++) {
        if (rows_count(&page->topics[which].rows) > 0) {
            write_tile(out, rows_count(&page->topics[which].rows), "bad",
                       topic_address(page, which), topic_title(which));
        }
    }
    html(out, "</div>\n");
}

static void link_to_all(byte_buffer *out, size_t count, const char *address)
{
    if (count > ROWS_AT_FIRST) {
        html(out, "<p><a href=\"%s\">%s</a></p>\n", address,
             phrase(tr("Show all %zu"), count).text);
    }
}

static void write_part(const today_page *page, topic which, const char *title, size_t first,
                       size_t count)
{
    if (count > 0) {
        html_heading(&page->web->out, title);
        topic_show(which, &page->topics[which], first, LEAST(count, ROWS_AT_FIRST));
        link_to_all(&page->web->out, count, topic_address(page, which));
    }
}

static void write_topic(const today_page *page, topic which)
{
    write_part(page, which, topic_title(which), 0, rows_count(&page->topics[which].rows));
}

static void write_deadlines(const today_page *page)
{
    web_exchange *web = page->web;
    const size_t *counts = page->agenda.counts;
    size_t gone = counts[AGENDA_LONG_GONE];
    write_part(page, TOPIC_DUE, tr("Still in time"), 0, counts[AGENDA_IN_TIME]);
    write_part(page, TOPIC_DUE, tr("Overdue"), counts[AGENDA_IN_TIME], counts[AGENDA_OVERDUE]);
    if (page->agenda.items.count == 0) {
        html_heading(&web->out, topic_title(TOPIC_DUE));
        html_topic_is_empty(&web->out, TOPIC_DUE);
    }
    if (gone > 0) {
        html_notice(&web->out, "offer",
                    phrase(tr_count("%zu driver or vehicle has not been seen for half a year, and "
                                    "is not listed here.",
                                    "%zu drivers and vehicles have not been seen for half a year, "
                                    "and are not listed here.",
                                    gone),
                           gone)
                        .text,
                    arena_printf(&web->arena, "/retire?page=1%s", web_depot_filter(web)),
                    tr("Retire those that have gone"));
    }
}

static void write_letters_button(const today_page *page)
{
    web_exchange *web = page->web;
    if (page->for_letters > 0 && web_may(web, RIGHT_CHANGE)) {
        html(&web->out, "<form method=post action=/letters>");
        html_hidden(&web->out, "all", "open");
        html_hidden(&web->out, "depot", web_parameter(web, "depot"));
        html(&web->out, "<button id=all-letters data-ask=\"%s\">%s</button></form>",
             tr("Make the letters, and mark these infringements as issued?"),
             phrase(tr_count("Issue a letter for %zu infringement",
                             "Issue letters for %zu infringements", page->for_letters),
                    page->for_letters)
                 .text);
    }
}

static void write_infringements(const today_page *page)
{
    byte_buffer *out = &page->web->out;
    html(out, "<div class=\"split headed\"><h2>%s</h2>", tr("Open infringements, last 56 days"));
    write_letters_button(page);
    html(out, "</div>\n");
    rows_show(&page->culprits,
              COLUMNS(COLUMN(tr("Who")), COLUMN(tr("How many")), COLUMN(tr("The worst")),
                      COLUMN(tr("The latest"))),
              0, ROWS_AT_FIRST, out);
    if (rows_count(&page->culprits) == 0) {
        html_paragraph(out, page->recent_count > 0 ? tr("All have been dealt with.")
                                                   : words_for_no_finding(page->has_recent_data));
    } else if (rows_count(&page->culprits) > ROWS_AT_FIRST) {
        link_to_all(out, MOST(page->open_count, rows_count(&page->culprits)),
                    findings_address(page, "infringements", "open", WORKED_ON_DAYS));
    }
    if (page->older_open > 0) {
        html(out, "<p><a href=\"%s&amp;to=%s\">%s</a></p>\n",
             findings_address(page, "infringements", "open", ANSWERED_FOR_DAYS),
             format_day(page->recent.from - DAY).text,
             phrase(tr_count("%zu older one of the last twelve months is still open.",
                             "%zu older ones of the last twelve months are still open.",
                             page->older_open),
                    page->older_open)
                 .text);
    }
}

static void write_warnings(const today_page *page)
{
    byte_buffer *out = &page->web->out;
    html_heading(out, tr("Records in doubt, last twelve months"));
    rows_show(&page->warnings,
              COLUMNS(COLUMN(tr("Who")), COLUMN(tr("Day")), COLUMN(tr("What was seen"))), 0,
              ROWS_AT_FIRST, out);
    if (rows_count(&page->warnings) == 0) {
        html_paragraph(out, page->warning_count > 0 ? tr("All have been dealt with.")
                                                    : words_for_no_finding(page->has_data));
    }
    link_to_all(out, rows_count(&page->warnings),
                findings_address(page, "audit", "open", ANSWERED_FOR_DAYS));
}

static void write_overview(today_page *page, const char *company)
{
    write_head(page, company);
    write_tiles(page);
    write_topic(page, TOPIC_LOST);
    write_deadlines(page);
    write_topic(page, TOPIC_QUARANTINE);
    write_infringements(page);
    write_warnings(page);
    write_topic(page, TOPIC_DOUBTFUL);
    write_topic(page, TOPIC_GAPS);
}

tacho_status page_today(web_exchange *web)
{
    today_page page = {.web = web,
                       .recent = {web->today - WORKED_ON_DAYS * DAY, TACHO_NO_TIME, web->zone},
                       .culprits = {.most = ROWS_AT_FIRST},
                       .warnings = {.most = ROWS_AT_FIRST}};
    const char *company = office_company_name(web->archive, &web->arena);
    tacho_status status = gather(&page);
    page_begin(web, SECTION_TODAY, tr("Today"));
    if (status == TACHO_OK && archive_has_files(web->archive)) {
        write_overview(&page, company);
    } else {
        write_welcome(web, company);
    }
    page_end(web);
    for (topic which = 0; which < TOPIC_COUNT; which++) {
        rows_free(&page.topics[which].rows);
    }
    rows_free(&page.culprits);
    rows_free(&page.warnings);
    agenda_free(&page.agenda);
    return status;
}
