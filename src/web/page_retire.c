/* Retiring the drivers and vehicles that have long gone, all at once. */
#include "base/text.h"
#include "office/agenda.h"
#include "web/fields.h"
#include "web/layout.h"
#include "web/routes_work.h"

static void add_row(web_exchange *web, row_list *rows, const agenda_item *item)
{
    const tacho_duty *duty = &item->duty;
    byte_buffer *out = rows_add(rows);
    html(out, "<td class=who>");
    if (web_may(web, RIGHT_CHANGE)) {
        html_tick(out, "subject", duty->subject, duty->name[0] == '\0' ? duty->subject : duty->name,
                  true);
    }
    if (item->has_files) {
        html_subject_link(out, duty->of_vehicle, duty->subject, duty->name);
    } else {
        html(out, "%s", duty->name[0] == '\0' ? duty->subject : duty->name);
    }
    html(out, "</td><td>%s</td><td class=whole>%s</td><td class=whole>%s</td>",
         duty->of_vehicle ? tr("Vehicle") : tr("Driver"), show_day(item->last_seen).text,
         duty->kind == TACHO_FIRST_DOWNLOAD ? tr("never") : show_day(duty->last).text);
}

/* They are all on one page, so that one click retires them. */
static void write_form(web_exchange *web, const row_list *rows)
{
    html(&web->out, "<form class=ticked method=post action=/retire>");
    if (web_may(web, RIGHT_CHANGE)) {
        html_tick_all(&web->out, true);
    }
    rows_show(rows,
              COLUMNS(COLUMN(tr("Who")), COLUMN(tr("What")), COLUMN(tr("Last seen")),
                      COLUMN(tr("Last download"))),
              0, SIZE_MAX, &web->out);
    if (web_may(web, RIGHT_CHANGE)) {
        html(&web->out,
             "<div class=\"fields actions\"><button class=main id=retire>%s</button></div>",
             tr("Retire the ticked ones"));
    }
    html(&web->out, "</form>\n");
}

tacho_status page_retire(web_exchange *web)
{
    office_agenda agenda = {0};
    row_list rows = {0};
    tacho_status status =
        agenda_read(web->archive, web->today, web_depot(web), &agenda, &web->error);
    for (size_t i = 0; i < agenda.items.count; i++) {
        if (agenda.items.items[i].part == AGENDA_LONG_GONE) {
            add_row(web, &rows, &agenda.items.items[i]);
        }
    }
    page_begin_headed(
        web, SECTION_TODAY, tr("Long gone"),
        tr("No file has shown these for half a year. Retiring ends their reminders and keeps their "
           "files. One comes back by itself with a download that has newer data."));
    if (rows_count(&rows) > 0) {
        write_form(web, &rows);
    } else {
        html_paragraph(&web->out, tr("There is none."));
    }
    page_end(web);
    rows_free(&rows);
    agenda_free(&agenda);
    return status;
}

tacho_status post_retire(web_exchange *web)
{
    office_agenda agenda = {0};
    ticked_values subjects;
    tacho_status status = web_ticked(web, "subject", &subjects);
    status = status == TACHO_OK ? agenda_read(web->archive, web->today, NULL, &agenda, &web->error)
                                : status;
    status = status == TACHO_OK ? agenda_retire(web->archive, &agenda, subjects.values,
                                                subjects.count, &web->error)
                                : status;
    agenda_free(&agenda);
    if (status != TACHO_OK) {
        return status;
    }
    web->deed = arena_printf(&web->arena, "retired %s", ticked_in_words(&subjects).text);
    return web_go_back(web, "/", DONE_RETIRED, subjects.count);
}
