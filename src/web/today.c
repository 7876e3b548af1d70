/* Gathering the first page's rows and counts, in one walk through the findings. */
#include "web/today.h"

#include "base/text.h"
#include "base/threads.h"
#include "report/report.h"
#include "web/case_cells.h"
#include "web/lookup.h"

const char *findings_address(const today_page *page, const char *list, const char *state, int days)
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

/* The topics take about as long as the findings, so they get another core, and for that an
 * exchange and an archive of their own. */
typedef struct topics_job {
    today_page *page;
    web_exchange web;
    language speaks;
    tacho_status status;
} topics_job;

static void *gather_topics(void *context)
{
    topics_job *job = context;
    today_page *page = job->page;
    web_exchange *web = &job->web;
    language_use(job->speaks);
    for (topic which = 0; which < TOPIC_COUNT; which++) {
        page->topics[which] = (topic_rows){.web = web, .agenda = &page->agenda};
    }
    tacho_status status = archive_open_trusting(web->options->folder, 0, web->options->trust,
                                                &web->archive, &web->error);
    status = status == TACHO_OK
                 ? agenda_read(web->archive, web->today, web_depot(web), &page->agenda, &web->error)
                 : status;
    status = status == TACHO_OK ? topics_find_all(page->topics) : status;
    job->status = status == TACHO_OK && web->arena.failed ? error_no_memory(&web->error) : status;
    tacho_archive_close(web->archive);
    arena_free(&web->arena);
    return NULL;
}

static tacho_status gather_cases(today_page *page)
{
    web_exchange *web = page->web;
    office_roster roster = {0};
    case_search search = {
        .options = lookup_options(web, web->today - ANSWERED_FOR_DAYS * DAY, TACHO_NO_TIME),
        .roster = &roster,
        .depot = web_depot(web),
        .of_infringements = true,
        .of_warnings = true,
        .visit = take_case,
        .meet = meet_subject,
        .context = page};
    page->recent = (view_range){web->today - WORKED_ON_DAYS * DAY, TACHO_NO_TIME, web->zone};
    page->culprits.most = page->warnings.most = ROWS_AT_FIRST;
    tacho_status status = roster_read(web->archive, &roster, &web->error);
    status = status == TACHO_OK ? cases_search(web->archive, &search, &web->error) : status;
    end_tally(page);
    rows_put_highest_first(&page->culprits);
    rows_put_highest_first(&page->warnings);
    roster_free(&roster);
    return status;
}

tacho_status today_gather(today_page *page)
{
    topics_job job = {page, *page->web, language_now(), TACHO_OK};
    job.web.arena = (memory_arena){0};
    thread_handle thread;
    bool has_thread = thread_start(&thread, gather_topics, &job);
    tacho_status status = gather_cases(page);
    if (has_thread) {
        thread_join(thread);
    } else {
        gather_topics(&job);
    }
    return status == TACHO_OK && job.status != TACHO_OK
               ? error_copy(&page->web->error, &job.web.error)
               : status;
}

void today_free(today_page *page)
{
    for (topic which = 0; which < TOPIC_COUNT; which++) {
        rows_free(&page->topics[which].rows);
    }
    rows_free(&page->culprits);
    rows_free(&page->warnings);
    agenda_free(&page->agenda);
}
