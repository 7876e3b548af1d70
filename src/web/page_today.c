/* The first page: what must be done today. Each topic also has a page with all of its rows. */
#include "base/text.h"
#include "report/report.h"
#include "web/layout.h"
#include "web/lookup.h"
#include "web/routes.h"

enum {
    ROWS_AT_FIRST = 6,
    /* The days for which a company must be able to show its records. */
    GAP_DAYS = 366
};

typedef struct topic_rows {
    web_exchange *web;
    const subject_list *known;
    row_list rows;
    size_t pressing;
    bool has_data; /* to find anything in */
} topic_rows;

static void add_duty(const tacho_duty *duty, void *context)
{
    topic_rows *found = context;
    if (duty->urgency == TACHO_NOT_YET_DUE) {
        return;
    }
    found->pressing += duty->urgency == TACHO_OVERDUE;
    byte_buffer *out = rows_add(&found->rows);
    html(out, "<td>");
    html_duty_timing(out, duty, found->web->today);
    html(out, "</td><td>%s</td><td>", duty_in_words(duty));
    if (subject_list_find(found->known, duty->of_vehicle, duty->subject) != NULL) {
        html_subject_link(out, duty->of_vehicle, duty->subject, duty->name);
    } else {
        html(out,
             "%s <form class=inline method=post action=/api/gone><button name=%s value=\"%s\" "
             "data-ask=\"Stop reminding of this %s?\">Not our %s</button></form>",
             duty->name, subject_word(duty->of_vehicle), duty->subject,
             duty->of_vehicle ? "vehicle" : "card", subject_word(duty->of_vehicle));
    }
    html(out, "</td><td><span class=whole>%s</span>",
         day_or_dash(duty->kind == TACHO_FIRST_DOWNLOAD ? TACHO_NO_TIME : duty->last).text);
    if (duty->kind == TACHO_DOWNLOAD_CARD) {
        html(out, " <small>by %s</small>", dating_in_words(duty->dated_by));
    }
    html(out, "</td>");
}

static tacho_status find_duties(topic_rows *found)
{
    web_exchange *web = found->web;
    return tacho_archive_due(web->archive, web->today, add_duty, found, &web->error);
}

static tacho_status find_doubtful_files(topic_rows *found)
{
    tacho_selection doubtful = {.verdicts =
                                    EVERY_VERDICT & ~(1U << TACHO_AUTHENTIC | QUARANTINE.verdicts)};
    tacho_status status = tacho_archive_list(found->web->archive, &doubtful, add_file_row,
                                             &found->rows, &found->web->error);
    found->pressing = found->rows.starts.count;
    return status;
}

static void add_loss(const tacho_archived_file *file, tacho_fault_kind kind, void *context)
{
    topic_rows *found = context;
    byte_buffer *out = rows_add(&found->rows);
    found->pressing++;
    html(out, "<td><span class=\"badge bad\">%s</span></td><td>",
         kind == TACHO_FILE_MISSING ? "missing" : "changed");
    html_owner(out, file);
    html(out,
         "</td><td class=whole>%s to %s</td><td><small>%s</small><br>Add a copy of it%s%s, "
         "or download again.</td>",
         day_or_dash(file->first_day).text, day_or_dash(file->last_day).text, file->path,
         file->source[0] == '\0' ? "" : ", which came as ", file->source);
}

static tacho_status find_losses(topic_rows *found)
{
    return archive_losses(found->web->archive, add_loss, found, &found->web->error);
}

static void add_quarantined(const tacho_archived_file *file, void *rows)
{
    html(rows_add(rows),
         "<td><a href=\"/files/%s\">%s</a></td><td class=whole>%s</td><td>%s, %s</td>"
         "<td>Its start is lost. Download again.</td>",
         file->sha256, file->source[0] == '\0' ? path_name(file->path) : file->source,
         day_or_dash(file->arrived).text, file->name, kind_in_words(file->kind));
}

static tacho_status find_quarantined(topic_rows *found)
{
    return tacho_archive_list(found->web->archive, &QUARANTINE, add_quarantined, &found->rows,
                              &found->web->error);
}

static void add_infringement(const review_subject *subject, const person_hours *person,
                             const judged_finding *judged, void *context)
{
    topic_rows *found = context;
    const tacho_infringement *infringement = &judged->finding.found;
    audit_label label = subject->findings->label;
    bool is_guest = person != subject->findings->people.items;
    byte_buffer *out = rows_add_at(&found->rows, judged->finding.charged);
    html(out, "<td class=whole>%s</td><td>%s%s",
         format_day(zone_local(subject->range->zone, judged->finding.charged)).text,
         is_guest ? person->name : "", is_guest ? ", in " : "");
    html_subject_link(out, label.of_vehicle, label.subject, label.name);
    html(out, "</td><td>%s</td><td class=number>%s</td><td class=number>%s</td><td>",
         hours_rule_title(infringement->rule),
         infringement->measured_minutes == 0 && infringement->limit_minutes == 0
             ? ""
             : format_duration(infringement->measured_minutes).text,
         infringement->limit_minutes == 0 ? "" : format_duration(infringement->limit_minutes).text);
    html_severity(out, infringement->severity);
    html_reservations(out, judged);
    html(out, "</td>");
}

/* What could not be checked must not look as if nothing was found. */
static bool note_data(topic_rows *found, const review_subject *subject, int columns)
{
    if (subject->failure != NULL) {
        html(rows_add_at(&found->rows, END_OF_TIME),
             "<td colspan=%d><span class=\"badge bad\">not checked</span> %s</td>", columns,
             subject->failure->message);
        return false;
    }
    tacho_span known = subject->findings->people.items->known;
    found->has_data |=
        known.start < known.end && range_touches(subject->range, known.start, known.end);
    return true;
}

static tacho_status add_infringements(const review_subject *subject, void *found,
                                      tacho_error *error)
{
    (void)error;
    if (note_data(found, subject, 6)) {
        review_infringements(subject, add_infringement, found);
    }
    return TACHO_OK;
}

static void add_warning(const tacho_anomaly *anomaly, void *context)
{
    topic_rows *found = context;
    if (anomaly->weight != TACHO_WARNING) {
        return;
    }
    tacho_time last = anomaly->occurrences[anomaly->occurrence_count - 1].start;
    byte_buffer *out = rows_add_at(&found->rows, last);
    html(out, "<td class=whole>%s</td><td>", format_day(zone_local(found->web->zone, last)).text);
    html_subject_link(out, anomaly->of_vehicle, anomaly->subject, anomaly->name);
    html(out, "</td><td><b>%s.</b> %s</td>", anomaly->title, anomaly->seen);
}

static tacho_status add_warnings(const review_subject *subject, void *found, tacho_error *error)
{
    return !note_data(found, subject, 3)
               ? TACHO_OK
               : audit_visit(&subject->findings->observations, subject->findings->label,
                             subject->range, add_warning, found, error);
}

/* A topic's own page takes a selection. */
static tacho_status find_findings(topic_rows *found, int usual_days, review_visitor *add)
{
    tacho_selection selection;
    tacho_status status = web_selection(found->web, &selection);
    if (selection.from == TACHO_NO_TIME && selection.to == TACHO_NO_TIME) {
        selection.from = found->web->today - usual_days * DAY;
    }
    found->has_data = false;
    status =
        status == TACHO_OK ? lookup_findings(found->web, &selection, true, add, found) : status;
    rows_put_latest_first(&found->rows);
    return status;
}

static tacho_status find_infringements(topic_rows *found)
{
    return find_findings(found, NEW_DAYS, add_infringements);
}

static tacho_status find_warnings(topic_rows *found)
{
    return find_findings(found, GAP_DAYS, add_warnings);
}

static void add_gap(const tacho_gap *gap, void *context)
{
    topic_rows *found = context;
    byte_buffer *out = rows_add(&found->rows);
    html(out, "<td class=whole>%s</td><td>", format_day(gap->first_day).text);
    html_subject_link(out, gap->of_vehicle, gap->subject, gap->name);
    html(out, "</td><td class=sentence>%s</td>", gap_in_words(gap).text);
}

static tacho_status find_gaps(topic_rows *found)
{
    web_exchange *web = found->web;
    found->rows.backwards = true;
    return tacho_archive_gaps(web->archive, &(tacho_selection){.from = web->today - GAP_DAYS * DAY},
                              add_gap, found, &web->error);
}

static const struct topic {
    const char *name;
    const char *title;
    const char *headings;
    const char *if_none;
    tacho_status (*find)(topic_rows *found);
    bool is_rare; /* the first page has it only while it has rows */
} topics[] = {
    {"lost", "Lost originals", "What|Of|Days|File", "Every original is there.", find_losses, true},
    {"due", "Overdue and due", "When|What|Who|Last download", "Nothing is due.", find_duties,
     false},
    {"quarantine", "Damaged files in quarantine", "Came as|On|Seems to be of|What to do",
     "The quarantine is empty.", find_quarantined, true},
    {"doubtful", "Files that are not authentic", FILE_HEADINGS, "Every file is authentic.",
     find_doubtful_files, false},
    {"audit", "Records in doubt, last twelve months", "Day|Who|What was seen", "None was found.",
     find_warnings, false},
    {"infringements", "Infringements, last four weeks",
     "Day|Driver|Rule|>Measured|>Limit|Seriousness", "None was found.", find_infringements, false},
    {"gaps", "Gaps, last twelve months", "Day|Who|What", "None was found.", find_gaps, false},
};

#define TOPIC_COUNT COUNT_OF(topics)

static const char *words_for_none(const struct topic *shown, const topic_rows *found)
{
    return found->has_data ? shown->if_none
                           : "This cannot be told: no download has activities of that time.";
}

static void write_welcome(byte_buffer *out)
{
    html(out, "<header><h1>The archive is empty</h1><p>Begin in any of three ways. This page will "
              "then say what is due.</p></header><div class=cards>"
              "<section><h2>Add the files you have</h2><p>Drop downloads, zips or e-mails "
              "anywhere on this page. They are checked, and kept unchanged.</p>"
              "<a class=\"button main\" href=/add>Choose files</a></section>"
              "<section><h2>Download a driver card</h2><p>Plug in a card reader and insert the "
              "card. The law asks for this at least every 28 days.</p>"
              "<a class=button href=/add>Go to the reader</a></section>"
              "<section><h2>Download a vehicle unit</h2><p>Connect the cable and insert the "
              "company card. The law asks for this at least every 90 days.</p>"
              "<a class=button href=/add>Go to the cable</a></section></div>\n");
}

static void write_overview(web_exchange *web, const topic_rows found[TOPIC_COUNT])
{
    byte_buffer *out = &web->out;
    html(out,
         "<header class=split><div><h1>Today</h1><p>%s %s</p></div>"
         "<a class=\"button main\" href=/add>Download or add files</a></header><div class=tiles>",
         weekday_name(web->today), format_day(web->today).text);
    for (size_t i = 0; i < TOPIC_COUNT; i++) {
        size_t count = found[i].rows.starts.count;
        if (count == 0 && topics[i].is_rare) {
            continue;
        }
        html(out, "<a class=%s href=\"/today/%s\"><b>%zu</b> %s</a>",
             count == 0 && found[i].has_data ? "good"
             : found[i].pressing > 0         ? "bad"
                                             : "warn",
             topics[i].name, count, topics[i].title);
    }
    html(out, "</div>\n");
    for (size_t i = 0; i < TOPIC_COUNT; i++) {
        size_t count = found[i].rows.starts.count;
        if (count == 0 && topics[i].is_rare) {
            continue;
        }
        html(out, "<h2>%s</h2>\n", topics[i].title);
        rows_show(&found[i].rows, 0, ROWS_AT_FIRST, out);
        if (count == 0) {
            html(out, "<p>%s</p>\n", words_for_none(&topics[i], &found[i]));
        } else if (count > ROWS_AT_FIRST) {
            html(out, "<p><a href=\"/today/%s\">Show all %zu</a></p>\n", topics[i].name, count);
        }
    }
}

tacho_status page_today(web_exchange *web)
{
    subject_list known = {0};
    topic_rows found[TOPIC_COUNT];
    tacho_status status = archive_subjects(web->archive, &known, &web->error);
    bool is_empty = known.subjects.count == 0;
    for (size_t i = 0; i < TOPIC_COUNT; i++) {
        found[i] = (topic_rows){web, &known, {.headings = topics[i].headings}, 0, true};
        status = status == TACHO_OK ? topics[i].find(&found[i]) : status;
        is_empty &= found[i].rows.starts.count == 0;
    }
    page_begin(web, SECTION_TODAY, "Today");
    if (is_empty && !archive_has_files(web->archive)) {
        write_welcome(&web->out);
    } else {
        write_overview(web, found);
    }
    page_end(web);
    for (size_t i = 0; i < TOPIC_COUNT; i++) {
        rows_free(&found[i].rows);
    }
    subject_list_free(&known);
    return status;
}

static void write_period_form(web_exchange *web)
{
    tacho_time from = TACHO_NO_TIME;
    tacho_time to = TACHO_NO_TIME;
    if (web_day(web, "from", &from) == TACHO_OK && web_day(web, "to", &to) == TACHO_OK) {
        html(&web->out, "<form class=fields>");
        html_period_fields(&web->out, from, to);
        html(&web->out, "<button>Show</button></form>\n");
    }
}

static tacho_status write_topic(web_exchange *web, const struct topic *shown)
{
    subject_list known = {0};
    topic_rows found = {web, &known, {.headings = shown->headings}, 0, true};
    tacho_status status = archive_subjects(web->archive, &known, &web->error);
    status = status == TACHO_OK ? shown->find(&found) : status;
    page_begin(web, SECTION_TODAY, shown->title);
    bool is_of_findings = shown->find == find_infringements || shown->find == find_warnings;
    bool has_period =
        is_of_findings && (web_parameter(web, "from") != NULL || web_parameter(web, "to") != NULL);
    html(&web->out, "<h1>%s</h1><p>%s</p>\n",
         has_period
             ? arena_printf(&web->arena, "%.*s", (int)strcspn(shown->title, ","), shown->title)
             : shown->title,
         found.rows.starts.count == 0 ? words_for_none(shown, &found) : "");
    if (is_of_findings) {
        write_period_form(web);
    }
    rows_show_page(web, &found.rows);
    page_end(web);
    rows_free(&found.rows);
    subject_list_free(&known);
    return status;
}

tacho_status page_topic(web_exchange *web)
{
    for (size_t i = 0; i < TOPIC_COUNT; i++) {
        if (text_equal(web->item, topics[i].name)) {
            return write_topic(web, &topics[i]);
        }
    }
    return web_refuse(web, HTTP_NOT_FOUND, "there is no such page");
}
