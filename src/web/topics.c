/* The rows about deadlines, gaps and files, and the page of each of these topics. */
#include "web/topics.h"

#include "base/text.h"
#include "web/lookup.h"
#include "web/routes.h"
#include "web/routes_work.h"

bool topic_wants(const topic_rows *found, const char *subject)
{
    return roster_is_at(&found->agenda->roster, subject, web_depot(found->web));
}

static void write_stranger(const web_exchange *web, byte_buffer *out, const tacho_duty *duty)
{
    html(out, "%s", duty->name);
    if (web_may(web, RIGHT_CHANGE)) {
        html(out,
             " <form class=inline method=post action=/api/gone><button name=%s value=\"%s\" "
             "data-ask=\"%s\">%s</button></form>",
             subject_word(duty->of_vehicle), duty->subject,
             duty->of_vehicle ? tr("Stop reminding of this vehicle?")
                              : tr("Stop reminding of this card?"),
             duty->of_vehicle ? tr("Not our vehicle") : tr("Not our driver"));
    }
}

static void add_duty(topic_rows *found, const agenda_item *item)
{
    const tacho_duty *duty = &item->duty;
    byte_buffer *out = rows_add(&found->rows);
    html(out, "<td>");
    if (item->has_files) {
        html_subject_link(out, duty->of_vehicle, duty->subject, duty->name);
    } else {
        write_stranger(found->web, out, duty);
    }
    html(out, " <small>%s</small></td><td>", item->depot);
    html_duty_timing(out, duty, found->web->today);
    html(out, "</td><td>%s</td><td><span class=whole>%s</span>", duty_in_words(duty),
         day_or_dash(duty->kind == TACHO_FIRST_DOWNLOAD ? TACHO_NO_TIME : duty->last).text);
    if (duty->kind == TACHO_DOWNLOAD_CARD) {
        html(out, " <small>(%s)</small>", dating_in_words(duty->dated_by));
    }
    html(out, "</td>");
}

static tacho_status find_duties(topic_rows *found)
{
    static const char *const parts[] = {"all", "in-time", "overdue"};
    unsigned part = 0;
    tacho_status status = web_choice(found->web, "part", parts, COUNT_OF(parts), &part);
    for (size_t i = 0; i < found->agenda->items.count; i++) {
        const agenda_item *item = &found->agenda->items.items[i];
        if (part == 0 || item->part == (part == 1 ? AGENDA_IN_TIME : AGENDA_OVERDUE)) {
            add_duty(found, item);
        }
    }
    return status;
}

static void add_doubtful_file(const tacho_archived_file *file, void *context)
{
    topic_rows *found = context;
    if (topic_wants(found, file->subject)) {
        add_file_row(file, &found->rows);
    }
}

static tacho_status find_doubtful_files(topic_rows *found)
{
    tacho_selection doubtful = {.verdicts =
                                    EVERY_VERDICT & ~(1U << TACHO_AUTHENTIC | QUARANTINE.verdicts)};
    return tacho_archive_list(found->web->archive, &doubtful, add_doubtful_file, found,
                              &found->web->error);
}

static void add_loss(const tacho_archived_file *file, tacho_fault_kind kind, void *rows)
{
    byte_buffer *out = rows_add(rows);
    html(out, "<td>");
    html_owner(out, file);
    html(out, "</td><td>");
    html_badge(out, "bad", kind == TACHO_FILE_MISSING ? tr("missing") : tr("changed"));
    html(out, "</td><td class=whole>%s</td><td><small>%s</small><br>%s</td>",
         days_of_file(file).text, file->path,
         file->source[0] == '\0'
             ? tr("Add a copy of it, or download again.")
             : phrase(tr("Add a copy of it, which came as %s, or download again."), file->source)
                   .text);
}

static tacho_status find_losses(topic_rows *found)
{
    return archive_losses(found->web->archive, add_loss, &found->rows, &found->web->error);
}

static void add_quarantined(const tacho_archived_file *file, void *rows)
{
    html(rows_add(rows),
         "<td><a href=\"/files/%s\">%s</a></td><td class=whole>%s</td><td>%s, %s</td><td>%s</td>",
         file->sha256, file->source[0] == '\0' ? path_name(file->path) : file->source,
         day_or_dash(file->arrived).text, file->name, tr(kind_in_words(file->kind)),
         tr("Its start is lost. Download again."));
}

static tacho_status find_quarantined(topic_rows *found)
{
    return tacho_archive_list(found->web->archive, &QUARANTINE, add_quarantined, &found->rows,
                              &found->web->error);
}

enum {
    MOST_COLUMNS = 4
};

static const struct topic_spec {
    const char *name;
    const char *title;
    const char *headings[MOST_COLUMNS];
    const char *if_none;
    tacho_status (*find)(topic_rows *found);
} topics[TOPIC_COUNT] = {
    [TOPIC_LOST] = {"lost",
                    TR_LATER("Lost originals"),
                    {TR_LATER("Of"), TR_LATER("What"), TR_LATER("Days"), TR_LATER("File")},
                    TR_LATER("Every original is there."),
                    find_losses},
    [TOPIC_DUE] = {"due",
                   TR_LATER("Due and overdue"),
                   {TR_LATER("Who"), TR_LATER("When"), TR_LATER("What"), TR_LATER("Last download")},
                   TR_LATER("Nothing is due."),
                   find_duties},
    [TOPIC_GAPS] = {"gaps",
                    TR_LATER("Gaps, last twelve months"),
                    {TR_LATER("Who"), TR_LATER("Day"), TR_LATER("What")},
                    TR_LATER("None was found."),
                    topic_find_gaps},
    [TOPIC_QUARANTINE] = {"quarantine",
                          TR_LATER("Damaged files in quarantine"),
                          {TR_LATER("Came as"), TR_LATER("Day"), TR_LATER("Seems to be of"),
                           TR_LATER("What to do")},
                          TR_LATER("The quarantine is empty."),
                          find_quarantined},
    [TOPIC_DOUBTFUL] = {"doubtful",
                        TR_LATER("Files that are not authentic"),
                        {TR_LATER("File"), TR_LATER("Of"), TR_LATER("Days"), TR_LATER("Verdict")},
                        TR_LATER("Every file is authentic."),
                        find_doubtful_files},
};

/* Looking for gaps has looked at every original, and has left the lost ones in "left_out". */
tacho_status topics_find_all(topic_rows found[TOPIC_COUNT])
{
    database *index = &found->web->archive->index;
    tacho_status status = TACHO_OK;
    for (topic which = 0; status == TACHO_OK && which < TOPIC_COUNT; which++) {
        if (which != TOPIC_LOST ||
            database_number(index, "SELECT count(*) FROM left_out", WITHOUT_PARAMETERS, 1) > 0) {
            status = topics[which].find(&found[which]);
        }
    }
    return status;
}

const char *topic_name(topic which)
{
    return topics[which].name;
}

const char *topic_title(topic which)
{
    return tr(topics[which].title);
}

void html_topic_is_empty(byte_buffer *out, topic which)
{
    html_paragraph(out, tr(topics[which].if_none));
}

typedef struct topic_columns {
    html_column items[MOST_COLUMNS + 1];
} topic_columns;

static topic_columns columns_of(topic which)
{
    topic_columns columns = {{{NULL, false}}};
    for (size_t i = 0; i < MOST_COLUMNS; i++) {
        columns.items[i].heading = tr(topics[which].headings[i]);
    }
    return columns;
}

void topic_show(byte_buffer *out, topic which, const topic_rows *found, size_t first, size_t most)
{
    rows_show(&found->rows, columns_of(which).items, first, most, out);
}

static tacho_status write_topic(web_exchange *web, topic which)
{
    office_agenda agenda = {0};
    topic_rows found = {.web = web, .agenda = &agenda};
    tacho_status status =
        which == TOPIC_DUE
            ? agenda_read(web->archive, web->today, web_depot(web), &agenda, &web->error)
            : roster_read(web->archive, &agenda.roster, &web->error);
    status = status == TACHO_OK ? topics[which].find(&found) : status;
    page_begin_headed(web, SECTION_TODAY, topic_title(which), web_depot(web));
    if (rows_count(&found.rows) == 0) {
        html_topic_is_empty(&web->out, which);
    }
    rows_show_page(web, &found.rows, columns_of(which).items);
    page_end(web);
    rows_free(&found.rows);
    agenda_free(&agenda);
    return status;
}

tacho_status page_topic(web_exchange *web)
{
    for (topic which = 0; which < TOPIC_COUNT; which++) {
        if (text_equal(web->item, topics[which].name)) {
            return write_topic(web, which);
        }
    }
    return text_equal(web->item, "infringements") ? page_infringements(web)
           : text_equal(web->item, "audit")
               ? page_warnings(web)
               : web_refuse(web, HTTP_NOT_FOUND, "%s", tr("there is no such page"));
}
