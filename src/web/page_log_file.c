/* One US log: its check, and its graph grids. */
#include "archive/logs.h"
#include "base/json.h"
#include "eld/json.h"
#include "report/eld_report.h"
#include "web/journal.h"
#include "web/layout.h"
#include "web/page_logs.h"

enum {
    MOST_MESSAGES = 50
};

typedef tacho_status log_writer(web_exchange *web, const tacho_archived_file *file,
                                const tacho_eld *log);

bool web_item_is_log(web_exchange *web)
{
    tacho_archived_file file;
    return archive_find_file(web->archive, web->item, &web->arena, &file) && file.is_log;
}

static tacho_status answer_with(web_exchange *web, log_writer *write)
{
    tacho_archived_file file;
    if (!archive_find_file(web->archive, web->item, &web->arena, &file) || !file.is_log) {
        return web_refuse(web, HTTP_NOT_FOUND, "%s", tr("the archive has no such file"));
    }
    tacho_eld *log = NULL;
    tacho_status status = archive_open_log(web->archive, &file, &log, &web->error);
    status = status == TACHO_OK ? write(web, &file, log) : status;
    tacho_eld_free(log);
    return status;
}

/* They are the handbook's words, and so in English. */
static void write_messages(byte_buffer *out, const tacho_eld_check *check)
{
    row_list rows = {0};
    for (size_t i = 0; i < LEAST(check->message_count, MOST_MESSAGES); i++) {
        const tacho_eld_message *found = &check->messages[i];
        html(rows_add(&rows), "<td class=number>%u</td><td lang=en>%s: %s <small>%s</small></td>",
             found->line, tacho_eld_status_name(found->severity), found->message, found->detail);
    }
    html_heading(
        out,
        phrase(tr("Status by FMCSA's handbook: %s"), tacho_eld_status_name(check->status)).text);
    rows_show(&rows, COLUMNS(NUMBER_COLUMN(tr("Line")), COLUMN(tr("Message"))), 0, SIZE_MAX, out);
    if (check->message_count > MOST_MESSAGES) {
        html_paragraph(out, tr("There are more, which 'tacho eld check' lists."));
    }
    rows_free(&rows);
}

static tacho_status write_page(web_exchange *web, const tacho_archived_file *file,
                               const tacho_eld *log)
{
    byte_buffer *out = &web->out;
    page_begin(web, SECTION_FILES, path_name(file->path));
    html(out, "<header class=split><div><p class=kicker>%s · %s</p><h1>", tr("File"), tr("US log"));
    html_owner(out, file);
    html(out,
         "</h1><p>%s · %s</p></div><div><a class=button href=\"/files/%s/grids\">%s</a> "
         "<a class=\"button main\" href=\"/files/%s/original\">%s</a></div></header>\n<p>",
         log->summary.carrier, days_of_file(file).text, file->sha256, tr("Graph grids to print"),
         file->sha256, tr("Save the original"));
    html_consistency(out, file->is_consistent);
    html(out, " %s</p>\n",
         file->is_consistent
             ? tr("Its check values agree. They have no key, so they do not show who wrote it.")
             : file->reason);
    html(out, "<p><small>%s<br>SHA-256 %s</small></p>\n", phrase(tr("Kept as %s"), file->path).text,
         file->sha256);
    write_messages(out, &log->check);
    page_end(web);
    return TACHO_OK;
}

tacho_status page_log_file(web_exchange *web)
{
    return answer_with(web, write_page);
}

static tacho_status write_json(web_exchange *web, const tacho_archived_file *file,
                               const tacho_eld *log)
{
    json_open_object(&web->out, NULL);
    log_write_json_members(file, &web->out);
    json_open_object(&web->out, "check");
    eld_write_json_members(log, TACHO_ELD_CHECK, &web->out);
    json_close_object(&web->out);
    json_close_line(&web->out);
    return TACHO_OK;
}

tacho_status api_log_file(web_exchange *web)
{
    return answer_with(web, write_json);
}

static tacho_status write_grids(web_exchange *web, const tacho_archived_file *file,
                                const tacho_eld *log)
{
    web->has_own_style = true;
    web->deed = arena_printf(&web->arena, "took the graph grids of %s", file->sha256);
    tacho_status status = journal_begin(web);
    eld_report_begin(&web->out, file->name);
    if (status == TACHO_OK) {
        status = eld_report_add(&web->out, log, NULL, (tacho_span){TACHO_NO_TIME, file->last_day},
                                &web->error);
    }
    eld_report_end(&web->out);
    return status;
}

tacho_status send_log_grids(web_exchange *web)
{
    return answer_with(web, write_grids);
}
