/* The settings of the rules on hours, for all drivers or for one. */
#include "archive/explanations.h"
#include "archive/rule_settings.h"
#include "base/text.h"
#include "web/fields.h"
#include "web/layout.h"
#include "web/routes_work.h"

enum {
    MOST_CHOICES = 7
};

/* The zone is the company's. A field without choices takes a number. */
static const struct rule_field {
    rule_setting which;
    const char *label;
    const char *choices[MOST_CHOICES + 1][2];
} fields[] = {
    {RULE_SETS,
     TR_LATER("What is checked"),
     {{"driving,working,records", TR_LATER("driving and rest, working time and records")},
      {"driving,working", TR_LATER("driving and rest, and working time")},
      {"driving,records", TR_LATER("driving and rest, and records")},
      {"working,records", TR_LATER("working time and records")},
      {"driving", TR_LATER("driving and rest")},
      {"working", TR_LATER("working time")},
      {"records", TR_LATER("keeping of records")}}},
    {RULE_NIGHT,
     TR_LATER("Night"),
     {{"0", "00:00–04:00"}, {"1", "01:00–05:00"}, {"2", "02:00–06:00"}, {"3", "03:00–07:00"}}},
    {RULE_NIGHT_PERIOD,
     TR_LATER("The ten hours of night work are counted"),
     {{"24h", TR_LATER("over 24 hours")}, {"shift", TR_LATER("over each shift")}}},
    {RULE_REFERENCE_WEEKS, TR_LATER("Weeks over which 48 hours are averaged, up to 26"), {{NULL}}},
    {RULE_INTERNATIONAL,
     TR_LATER("International goods transport, with two reduced weekly rests in a row"),
     {{"no", TR_LATER("no")}, {"yes", TR_LATER("yes")}}},
    {RULE_OCCASIONAL_PASSENGER,
     TR_LATER("Occasional passenger services"),
     {{"no", TR_LATER("no")}, {"yes", TR_LATER("yes")}}},
    {RULE_TOLERANCE,
     TR_LATER("Hide minor infringements of up to so many minutes, at most 29"),
     {{NULL}}},
};

static const char *value_in_words(const struct rule_field *field, const char *value)
{
    for (size_t i = 0; field->choices[i][0] != NULL; i++) {
        if (text_equal(field->choices[i][0], value)) {
            return tr(field->choices[i][1]);
        }
    }
    return value;
}

/* For a driver, `own` is "" where `for_all` applies. */
static void write_field(web_exchange *web, const struct rule_field *field, const char *own,
                        const char *for_all)
{
    byte_buffer *out = &web->out;
    const char *name = rule_setting_specs[field->which].name;
    const char *value = web_typed_or(web, name, own == NULL ? for_all : own);
    phrase_text inherited = phrase(tr("as for all drivers: %s"), value_in_words(field, for_all));
    if (field->choices[0][0] == NULL) {
        html(out,
             "<label>%s<input name=%s inputmode=numeric value=\"%s\" placeholder=\"%s\"></label>",
             tr(field->label), name, value, own == NULL ? "" : inherited.text);
        return;
    }
    html_open_select(out, tr(field->label), name);
    if (own != NULL) {
        html_option(out, "", inherited.text, value);
    }
    for (size_t i = 0; field->choices[i][0] != NULL; i++) {
        html_option(out, field->choices[i][0], tr(field->choices[i][1]), value);
    }
    html_close_select(out);
}

static const char *own_value(const stored_rules *stored, const char *driver, rule_setting which)
{
    for (size_t i = 0; i < stored->rows.count; i++) {
        if (stored->rows.items[i].which == which &&
            text_equal(stored->rows.items[i].driver, driver)) {
            return stored->rows.items[i].value;
        }
    }
    return "";
}

static void write_exceptions(byte_buffer *out, const stored_rules *stored,
                             const subject_list *known)
{
    const char *before = "";
    html_heading(out, tr("Drivers with rules of their own"));
    html_paragraph(out, tr("To give a driver other rules, open that driver's page."));
    for (size_t i = 0; i < stored->rows.count; i++) {
        const archive_subject *who = subject_list_find(known, false, stored->rows.items[i].driver);
        if (who != NULL && !text_equal(before, who->subject)) {
            html(out, "<p><a href=\"/settings/rules?driver=%s\">%s</a></p>\n", who->subject,
                 who->name);
            before = who->subject;
        }
    }
}

static void write_form(web_exchange *web, const stored_rules *stored, const archive_subject *who)
{
    rule_settings for_all = stored_rules_for(stored, NULL);
    page_begin_headed(web, SECTION_SETTINGS,
                      who == NULL ? tr("Rules on hours")
                                  : phrase(tr("Rules for %s"), who->name).text,
                      tr("They apply to the past as well, on this page and in the commands."));
    html_refusal(web);
    if (memcmp(&web->options->rules, &(rule_settings){{""}}, sizeof(rule_settings)) != 0) {
        html_notice(
            &web->out, "offer",
            tr("tacho was started with options for the rules, which go over what is set here."),
            NULL, NULL);
    }
    html(&web->out, "<form class=sheet method=post action=/settings/rules>");
    html_hidden(&web->out, "driver", who == NULL ? NULL : who->subject);
    for (const struct rule_field *field = fields; field < fields + COUNT_OF(fields); field++) {
        write_field(web, field, who == NULL ? NULL : own_value(stored, who->subject, field->which),
                    rule_setting_value(&for_all, field->which));
    }
    html(&web->out, "<div><button class=main id=save>%s</button></div></form>\n", tr("Save"));
}

tacho_status page_rules(web_exchange *web)
{
    stored_rules stored = {0};
    subject_list known = {0};
    const char *driver = web_parameter(web, "driver");
    tacho_status status = archive_read_rules(web->archive, &stored, &web->error);
    status = status == TACHO_OK ? archive_subjects(web->archive, &known, &web->error) : status;
    const archive_subject *who = driver == NULL ? NULL : subject_list_find(&known, false, driver);
    if (status == TACHO_OK && driver != NULL && who == NULL) {
        status = web_refuse(web, HTTP_NOT_FOUND, "%s", tr("the archive has no such driver"));
    }
    if (status == TACHO_OK) {
        write_form(web, &stored, who);
        if (who == NULL) {
            write_exceptions(&web->out, &stored, &known);
        }
        page_end(web);
    }
    stored_rules_free(&stored);
    subject_list_free(&known);
    return status;
}

tacho_status post_rules(web_exchange *web)
{
    const char *driver = web_parameter(web, "driver");
    tacho_text subject = {""};
    rule_settings changes = {{""}};
    unsigned unset = 0;
    tacho_status status =
        driver == NULL ? TACHO_OK : archive_one_driver(web->archive, driver, &subject, &web->error);
    const char *deed = arena_printf(
        &web->arena, "set the rules of %s:", driver == NULL ? "all drivers" : subject.text);
    for (const struct rule_field *field = fields;
         status == TACHO_OK && field < fields + COUNT_OF(fields); field++) {
        const char *name = rule_setting_specs[field->which].name;
        const char *value = web_next_value(web, name, NULL);
        if (value != NULL && value[0] == '\0') {
            unset |= 1U << field->which;
        } else if (value != NULL &&
                   rule_settings_set(&changes, field->which, value, NULL) != TACHO_OK) {
            status = web_refuse(web, HTTP_BAD_REQUEST, tr("“%s” cannot be '%.40s'"),
                                tr(field->label), value);
        } else if (value != NULL) {
            deed = arena_printf(&web->arena, "%s %s=%s", deed, name, value);
        }
    }
    status = status == TACHO_OK
                 ? archive_write_rules(web->archive, driver == NULL ? NULL : subject.text, &changes,
                                       unset, &web->error)
                 : status;
    if (status != TACHO_OK) {
        return web_show_again(web, status, page_rules);
    }
    web->deed = deed;
    return web_go_back(
        web,
        driver == NULL ? "/settings/rules"
                       : arena_printf(&web->arena, "/drivers/%s", web_encoded(web, subject.text)),
        DONE_SAVED, 1);
}
