/* Writing the fields of forms, and reading them back. */
#include "web/fields.h"

#include "base/text.h"
#include "office/typed_text.h"
#include "report/table.h"
#include "web/addresses.h"
#include "web/layout.h"

enum {
    LONGEST_TYPED_AUTHOR = 40
};

void html_hidden(byte_buffer *out, const char *name, const char *value)
{
    if (value != NULL) {
        html(out, "<input type=hidden name=%s value=\"%s\">", name, value);
    }
}

void html_open_post(web_exchange *web, const char *style, const char *action)
{
    html(&web->out, "<form class=\"%s\" method=post action=\"%s\">", style, action);
    html_hidden(&web->out, "back", web_here(web));
}

void html_input(byte_buffer *out, const char *label, const char *name, const char *attributes,
                const char *value)
{
    html(out, "<label>%s<input name=%s value=\"%s\" ", label, name, value);
    buffer_printf(out, "%s></label>", attributes);
}

void html_open_select(byte_buffer *out, const char *label, const char *name)
{
    html(out, "<label>%s<select name=%s>", label, name);
}

void html_option(byte_buffer *out, const char *value, const char *label, const char *chosen)
{
    html(out, "<option value=\"%s\"%s>%s</option>", value,
         chosen != NULL && text_equal(value, chosen) ? " selected" : "", label);
}

void html_close_select(byte_buffer *out)
{
    buffer_text(out, "</select></label>");
}

void html_language_options(byte_buffer *out, const char *chosen)
{
    for (language each = 0; each < LANGUAGE_COUNT; each++) {
        html_option(out, language_code(each), language_own_name(each), chosen);
    }
}

void html_tick(byte_buffer *out, const char *name, const char *value, const char *label,
               bool is_ticked)
{
    html(out, "<input type=checkbox class=tick name=%s value=\"%s\" aria-label=\"%s\"%s>", name,
         value, label, is_ticked ? " checked" : "");
}

void html_tick_all(byte_buffer *out, bool is_ticked)
{
    html(out, "<label class=check><input type=checkbox id=tick-all%s>%s</label>",
         is_ticked ? " checked" : "", tr("Tick all on this page"));
}

time_text day_field(tacho_time day)
{
    return day == TACHO_NO_TIME ? (time_text){""} : format_day(day);
}

void html_period_fields(byte_buffer *out, tacho_time from, tacho_time to)
{
    html_input(out, tr("From"), "from", "type=date", day_field(from).text);
    html_input(out, tr("To"), "to", "type=date", day_field(to).text);
}

void html_export_fields(byte_buffer *out)
{
    html(out, "<div class=fields>");
    html_open_select(out, tr("Table"), "table");
    html_option(out, "", tr("the usual"), NULL);
    for (const char *names = TABLE_NAMES; *names != '\0'; names += *names == '|') {
        phrase_text name = phrase("%.*s", (int)strcspn(names, "|"), names);
        html_option(out, name.text, tr(name.text), NULL);
        names += strlen(name.text);
    }
    html_close_select(out);
    html_open_select(out, tr("Format"), "format");
    html(out,
         "<option value=xlsx>%s</option><option value=csv>CSV</option>"
         "<option value=geojson>GeoJSON</option><option value=gpx>GPX</option>",
         tr("Excel workbook"));
    html_close_select(out);
    html_open_select(out, tr("CSV for"), "excel");
    html(out,
         "<option value=semicolon>%s</option><option value=comma>%s</option><option "
         "value=no>%s</option>",
         tr("Excel, with ;"), tr("Excel, with ,"), tr("programs"));
    html_close_select(out);
    html_hidden(out, "no-speed", "1");
    html(out, "<button formaction=/export>%s</button></div>", tr("Export"));
}

void html_depot_filter(web_exchange *web, const office_roster *roster)
{
    byte_buffer *out = &web->out;
    const char *chosen = web_parameter(web, "depot");
    if (roster->depots.count == 0 && chosen == NULL) {
        return;
    }
    html_open_select(out, tr("Depot"), "depot");
    html_option(out, "", tr("all depots"), chosen);
    for (size_t i = 0; i < roster->depots.count; i++) {
        html_option(out, roster->depots.items[i], roster->depots.items[i], chosen);
    }
    html_option(out, WITHOUT_DEPOT, tr("without a depot"), chosen);
    html_close_select(out);
}

void html_depot_suggestions(byte_buffer *out, const office_roster *roster)
{
    html(out, "<datalist id=depots>");
    for (size_t i = 0; i < roster->depots.count; i++) {
        html_option(out, roster->depots.items[i], "", NULL);
    }
    html(out, "</datalist>\n");
}

void html_subject_suggestions(byte_buffer *out, const subject_list *known, bool of_vehicles)
{
    html(out, "<datalist id=%ss>", subject_word(of_vehicles));
    for (size_t i = 0; i < known->subjects.count; i++) {
        const archive_subject *who = &known->subjects.items[i];
        if (who->is_vehicle == of_vehicles) {
            html_option(out, who->subject, who->name, NULL);
        }
    }
    html(out, "</datalist>\n");
}

void html_author_field(web_exchange *web)
{
    if (web->user.name == NULL) {
        html_input(&web->out, tr("Your name"), "author", "size=12 maxlength=40 autocomplete=name",
                   web_parameter(web, "author"));
    }
}

const char *web_author(web_exchange *web)
{
    byte_buffer typed = {0};
    const char *author = web->user.name;
    if (author == NULL) {
        bool is_given = typed_line(web_parameter(web, "author"), LONGEST_TYPED_AUTHOR, &typed,
                                   NULL) == TACHO_OK &&
                        typed.size > 0;
        author = is_given ? arena_text(&web->arena, buffer_string(&typed)) : "office";
    }
    buffer_free(&typed);
    return author;
}

const char *web_text(const web_exchange *web, const char *name)
{
    const char *value = web_parameter(web, name);
    return value == NULL ? "" : value;
}

const char *web_typed_or(const web_exchange *web, const char *name, const char *stored)
{
    const char *typed = web_next_value(web, name, NULL);
    return typed == NULL ? stored : typed;
}

tacho_status web_ticked(web_exchange *web, const char *name, ticked_values *ticked)
{
    size_t count = 0;
    for (const char *value = NULL; (value = web_next_value(web, name, value)) != NULL;) {
        count++;
    }
    *ticked = (ticked_values){
        (const char **)arena_allocate(&web->arena, (count + 1) * sizeof(char *)), 0};
    if (ticked->values == NULL) {
        return error_no_memory(&web->error);
    }
    for (const char *value = NULL; (value = web_next_value(web, name, value)) != NULL;) {
        ticked->values[ticked->count++] = value;
    }
    return count > 0 ? TACHO_OK
                     : web_refuse(web, HTTP_BAD_REQUEST, "%s",
                                  tr("nothing is ticked; tick the rows that you mean"));
}

phrase_text ticked_in_words(const ticked_values *ticked)
{
    enum {
        MOST_NAMED = 20
    };
    phrase_text words = {""};
    for (size_t i = 0; i < LEAST(ticked->count, MOST_NAMED); i++) {
        words = phrase("%s%s%s", words.text, i == 0 ? "" : ", ", ticked->values[i]);
    }
    return ticked->count <= MOST_NAMED
               ? words
               : phrase("%s and %zu more", words.text, ticked->count - MOST_NAMED);
}

tacho_status web_show_again(web_exchange *web, tacho_status status, web_handler *form)
{
    if (status != TACHO_ERROR_ARGUMENT) {
        return status;
    }
    web->status = HTTP_BAD_REQUEST;
    return form(web);
}

void html_refusal(web_exchange *web)
{
    if (web->status == HTTP_BAD_REQUEST) {
        html(&web->out,
             "<p id=outcome class=\"notice bad sentence\" role=alert tabindex=-1>%s. %s</p>\n",
             web->error.message, tr("Nothing was saved."));
    }
}
