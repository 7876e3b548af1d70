/* The frame of every page, and the pieces that several show. */
#include "web/layout.h"

#include "base/text.h"
#include "text/local_forms.h"
#include "web/account_menu.h"
#include "web/fields.h"
#include "web/page_logs.h"

static const struct section_link {
    const char *address;
    const char *label;
    web_right right;
} section_links[SECTION_NONE] = {
    [SECTION_TODAY] = {"/", TR_LATER("Today"), RIGHT_READ},
    [SECTION_FINDINGS] = {"/today/infringements", TR_LATER("Findings"), RIGHT_READ},
    [SECTION_DRIVERS] = {"/drivers", TR_LATER("Drivers"), RIGHT_READ},
    [SECTION_VEHICLES] = {"/vehicles", TR_LATER("Vehicles"), RIGHT_READ},
    [SECTION_ENTRIES] = {"/entries", TR_LATER("Entries"), RIGHT_READ},
    [SECTION_FILES] = {"/files", TR_LATER("Files"), RIGHT_READ},
    [SECTION_ADD] = {"/add", TR_LATER("Download and add"), RIGHT_UPLOAD},
    [SECTION_INSPECTION] = {"/inspection", TR_LATER("Inspection and export"), RIGHT_READ},
    [SECTION_UPKEEP] = {"/upkeep", TR_LATER("Upkeep"), RIGHT_CHANGE},
    [SECTION_SETTINGS] = {"/settings", TR_LATER("Settings"), RIGHT_ADMINISTER},
};

static void write_links(web_exchange *web, page_section first, page_section end,
                        page_section current)
{
    for (page_section i = first; i < end; i++) {
        if (web_may(web, section_links[i].right)) {
            html(&web->out, "<a href=\"%s\"%s>%s</a>", section_links[i].address,
                 i == current ? " aria-current=page" : "", tr(section_links[i].label));
        }
    }
}

static void write_work_panel(web_exchange *web)
{
    byte_buffer *out = &web->out;
    html(out, "<section id=work tabindex=-1 hidden%s%s",
         web_may(web, RIGHT_UPLOAD) ? " data-may-upload" : "",
         web_may(web, RIGHT_CHANGE) ? " data-may-download" : "");
    html_script_texts(out);
    html(
        out,
        "><div><b id=work-title role=status></b>"
        "<progress id=work-bar max=100 aria-label=\"%s\"></progress>"
        "<button id=pair class=main hidden></button><button id=cancel>%s</button><button "
        "id=close>%s</button></div>"
        "<p id=work-step class=sentence></p><ul id=work-lines></ul><p id=work-sum></p></section>\n",
        tr("Progress"), tr("Cancel"), tr("Close"));
}

void page_begin(web_exchange *web, page_section section, const char *title)
{
    byte_buffer *out = &web->out;
    html(out,
         "<!doctype html>\n<html lang=%s><head><meta charset=utf-8>"
         "<meta name=viewport content=\"width=device-width\"><title>%s · tacho</title>"
         "<link rel=stylesheet href=/office.css><link rel=icon href=/icon.svg>"
         "<script src=/office.js defer></script></head><body>\n"
         "<nav class=bar aria-label=\"%s\"><a class=skip href=#main>%s</a><div "
         "class=top><b>tacho</b>",
         language_code(language_now()), title, tr("Sections"), tr("Skip to the content"));
    write_links(web, SECTION_UPKEEP, SECTION_NONE, section);
    html_account_menu(web);
    html(out, "</div><div>");
    write_links(web, SECTION_TODAY, SECTION_UPKEEP, section);
    html_logs_link(web, section == SECTION_LOGS);
    html(out, "</div></nav>\n<main id=main tabindex=-1><noscript>");
    html_notice(out, "warn",
                tr("Downloading, adding files and marking who has left need JavaScript."), NULL,
                NULL);
    html(out, "</noscript>");
    write_work_panel(web);
    html_outcome(web);
    size_t deferred = web->deferred == NULL ? 0 : *web->deferred;
    if (deferred > 0) {
        html_notice(out, "warn",
                    phrase(tr_count("%zu driver or vehicle is still being checked. Its findings "
                                    "are missing here until you load the page again.",
                                    "%zu drivers and vehicles are still being checked. Their "
                                    "findings are missing here until you load the page again.",
                                    deferred),
                           deferred)
                        .text,
                    NULL, NULL);
    }
    web->frame = (page_frame){.section = (int)section, .start = out->size};
    TEXT_COPY(web->frame.title, title);
}

void page_begin_headed(web_exchange *web, page_section section, const char *title,
                       const char *introduction)
{
    page_begin(web, section, title);
    html(&web->out, "<header><h1>%s</h1>", title);
    if (introduction != NULL) {
        html_paragraph(&web->out, introduction);
    }
    html(&web->out, "</header>\n");
}

void page_end(web_exchange *web)
{
    byte_buffer *out = &web->out;
    web->frame.end = out->size;
    html(out, "<footer class=split><p>%s</p>",
         phrase(tr("tacho %s · times in %s · this is not legal advice"), tacho_version(),
                zone_name(web->zone))
             .text);
    if (web->user.language == NULL) {
        html_open_post(web, "fields", "/language");
        html_open_select(out, tr("Language"), "shown-language");
        html_language_options(out, language_code(language_now()));
        html_close_select(out);
        html(out, "<button id=switch-language>%s</button></form>", tr("Switch"));
    }
    html(out, "</footer></main></body></html>\n");
}

void html_subject_link(byte_buffer *out, bool is_vehicle, const char *subject, const char *name)
{
    html(out, "<a href=\"/%ss/%s\">%s</a>", subject_word(is_vehicle), subject,
         name[0] == '\0' ? subject : name);
}

void html_owner(byte_buffer *out, const tacho_archived_file *file)
{
    if (file->subject[0] != '\0' && file->is_log) {
        html_log_driver_link(out, file->subject, file->name);
    } else if (file->subject[0] != '\0' &&
               (file->kind == TACHO_VEHICLE_UNIT || file->kind == TACHO_DRIVER_CARD)) {
        html_subject_link(out, file->kind == TACHO_VEHICLE_UNIT, file->subject, file->name);
    } else {
        html(out, "%s", file->name[0] == '\0' ? tr("unknown") : file->name);
    }
}

void html_badge(byte_buffer *out, const char *tone, const char *words)
{
    html(out, "<span class=\"badge %s\">%s</span>", tone, words);
}

void html_duty_timing(byte_buffer *out, const tacho_duty *duty, tacho_time today)
{
    static const char *const tones[] = {
        [TACHO_NOT_YET_DUE] = "good", [TACHO_DUE] = "warn", [TACHO_OVERDUE] = "bad"};
    html_badge(out, tones[duty->urgency], duty_timing(duty, today).text);
}

void html_notice(byte_buffer *out, const char *tone, const char *words, const char *address,
                 const char *label)
{
    html(out, "<p class=\"notice %s\">%s", tone, words);
    if (address != NULL) {
        html(out, " <a href=\"%s\">%s</a>", address, label);
    }
    html(out, "</p>\n");
}

time_text day_or_dash(tacho_time time)
{
    return time == TACHO_NO_TIME ? (time_text){"–"} : show_day(time);
}

phrase_text days_of_file(const tacho_archived_file *file)
{
    return phrase(tr("%s to %s"), day_or_dash(file->first_day).text,
                  day_or_dash(file->last_day).text);
}

void add_file_row(const tacho_archived_file *file, void *rows)
{
    byte_buffer *out = rows_add(rows);
    html(out, "<td class=whole><a href=\"/files/%s\">%s, %s</a></td><td>", file->sha256,
         day_or_dash(file->downloaded).text,
         file->is_log ? tr("US log") : tr(kind_in_words(file->kind)));
    html_owner(out, file);
    html(out, "</td><td class=whole>%s</td><td>", days_of_file(file).text);
    if (file->is_log) {
        html_consistency(out, file->is_consistent);
        html(out, " <small>%s</small></td>", file->is_consistent ? "" : file->reason);
        return;
    }
    html_verdict(out, file->verdict);
    bool counts_in_part = file->counts && file->verdict != TACHO_AUTHENTIC;
    html(out, " <small>%s%s%s</small></td>", tr_again(file->reason).text,
         counts_in_part ? ". " : "", counts_in_part ? tr("The rest verifies, and counts.") : "");
}
