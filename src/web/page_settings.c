/* The first run, and the settings of the company, its deadlines and its backups. */
#include "base/text.h"
#include "ddd/codes.h"
#include "office/company.h"
#include "web/fields.h"
#include "web/layout.h"
#include "web/locale.h"
#include "web/routes_work.h"

static const char *const limit_labels[SETTING_COUNT] = {
    [SETTING_CARD_DAYS] = TR_LATER("Download cards every (days)"),
    [SETTING_UNIT_DAYS] = TR_LATER("Download units every (days)"),
    [SETTING_WARN_DAYS] = TR_LATER("Remind of a download (days before)"),
    [SETTING_NOTICE_DAYS] = TR_LATER("Remind of an expiry or calibration (days before)"),
    [SETTING_KEEP_MONTHS] = TR_LATER("Keep files for (months)"),
};

static void write_zones(byte_buffer *out)
{
    html(out, "<datalist id=zones>");
    for (uint32_t code = 1; code <= UINT8_MAX; code++) {
        const tacho_zone *zone =
            nation_alpha(code) == NULL ? NULL : nation_zone(nation_alpha(code));
        if (zone != NULL) {
            html_option(out, zone_name(zone), "", NULL);
        }
    }
    html(out, "</datalist>");
}

static void write_company_fields(web_exchange *web, const office_company *company)
{
    byte_buffer *out = &web->out;
    const tacho_zone *zone = company->zone != NULL ? company->zone : web->zone;
    html_input(out, tr("The company's name, for letters and reports"), "company",
               "class=wide required maxlength=100 autocomplete=organization",
               web_typed_or(web, "company", company->name));
    html_open_select(out, tr("The company's language"), "language");
    html_language_options(
        out, web_typed_or(web, "language",
                          language_code(company->has_language ? company->speaks : language_now())));
    html_close_select(out);
    html_input(out, tr("Time zone, such as Europe/Warsaw"), "zone",
               "id=zone list=zones required autocomplete=off",
               web_typed_or(web, "zone", zone == NULL ? "" : zone_name(zone)));
    write_zones(out);
}

static phrase_text limits_in_words(const char *whose, int card_days, int unit_days, int keep_months)
{
    return phrase(tr("%s: cards %d days, units %d days, kept %d months"), whose, card_days,
                  unit_days, keep_months);
}

static void write_preset_choice(web_exchange *web, const char *code, const char *words,
                                const char *chosen)
{
    html(&web->out, "<label class=check><input type=radio name=preset value=\"%s\"%s>%s</label>",
         code, text_equal(code, chosen) ? " checked" : "", words);
}

static void write_presets(web_exchange *web, const char *own, const char *usual)
{
    const char *chosen = web_typed_or(web, "preset", usual);
    html(&web->out, "<fieldset><legend>%s</legend>", tr("National deadlines"));
    if (own != NULL) {
        write_preset_choice(web, "", own, chosen);
    }
    for (const national_preset *each = national_presets;
         each < national_presets + national_preset_count; each++) {
        write_preset_choice(
            web, each->code,
            limits_in_words(tr(each->country), each->card_days, each->unit_days, each->keep_months)
                .text,
            chosen);
    }
    html(&web->out, "<p><small>%s</small></p></fieldset>",
         tr("If your country is not listed, take the Union's and ask your authority whether it "
            "wants more. The settings take any numbers."));
}

tacho_status page_first_run(web_exchange *web)
{
    office_company company = office_read_company(web->archive);
    archive_settings limits = archive_read_settings(web->archive);
    archive_settings of_union = limits;
    const int *values = limits.values;
    preset_apply(national_presets->code, &of_union);
    bool has_own = memcmp(&limits, &of_union, sizeof limits) != 0;
    page_begin_headed(web, SECTION_SETTINGS, tr("Set up your company"),
                      tr("All of this can be changed later. It stays on this machine."));
    html_refusal(web);
    html(&web->out, "<form class=sheet method=post action=/first-run>");
    write_company_fields(web, &company);
    write_presets(web,
                  has_own ? limits_in_words(tr("As they are now"), values[SETTING_CARD_DAYS],
                                            values[SETTING_UNIT_DAYS], values[SETTING_KEEP_MONTHS])
                                .text
                          : NULL,
                  has_own ? "" : national_presets->code);
    html(&web->out,
         "<div class=fields><button class=main id=save>%s</button><a class=button "
         "href=\"/\">%s</a></div></form>\n",
         tr("Save"), tr("Not now"));
    page_end(web);
    return database_status(&web->archive->index, &web->error);
}

tacho_status page_settings(web_exchange *web)
{
    byte_buffer *out = &web->out;
    office_company company = office_read_company(web->archive);
    archive_settings limits = archive_read_settings(web->archive);
    page_begin(web, SECTION_SETTINGS, tr("Settings"));
    html(out, "<header class=split><h1>%s</h1><a class=button href=/settings/rules>%s</a></header>",
         tr("Settings"), tr("Rules on hours"));
    html_refusal(web);
    if (web->options->zone != NULL) {
        html_notice(
            out, "offer",
            phrase(tr("tacho was started with --tz %s, which goes over the zone that is set here."),
                   zone_name(web->zone))
                .text,
            NULL, NULL);
    }
    html(out, "<form class=sheet method=post action=/settings><h2>%s</h2>", tr("Company"));
    write_company_fields(web, &company);
    html_heading(out, tr("Deadlines"));
    write_presets(web, tr("The numbers below"), "");
    for (archive_setting i = 0; i < SETTING_COUNT; i++) {
        const setting_rule *rule = &setting_rules[i];
        html_input(out, tr(limit_labels[i]), rule->name,
                   phrase("type=number required min=%d max=%d", rule->least, rule->most).text,
                   web_typed_or(web, rule->name, phrase("%d", limits.values[i]).text));
    }
    html_heading(out, tr("Backup"));
    html_input(out, tr("A folder on another disk of the machine that runs tacho"), "backup-folder",
               "class=wide autocomplete=off",
               web_typed_or(web, "backup-folder", office_backup_folder(web->archive).text));
    html(out, "<div><button class=main id=save>%s</button></div></form>\n", tr("Save"));
    page_end(web);
    return database_status(&web->archive->index, &web->error);
}

static tacho_status read_limits(web_exchange *web, archive_settings *limits)
{
    for (archive_setting i = 0; i < SETTING_COUNT; i++) {
        const setting_rule *rule = &setting_rules[i];
        const char *typed = web_parameter(web, rule->name);
        int64_t value = limits->values[i];
        if (typed != NULL && !parse_integer(typed, rule->least, rule->most, &value)) {
            return web_refuse(web, HTTP_BAD_REQUEST, tr("“%s” takes a whole number from %d to %d"),
                              tr(limit_labels[i]), rule->least, rule->most);
        }
        limits->values[i] = (int)value;
    }
    const char *preset = web_parameter(web, "preset");
    return preset == NULL || preset_apply(preset, limits)
               ? TACHO_OK
               : web_refuse(web, HTTP_BAD_REQUEST, tr("there are no deadlines of '%.20s'"), preset);
}

static tacho_status save(web_exchange *web, web_handler *form, const char *next)
{
    archive_settings limits = archive_read_settings(web->archive);
    company_changes changes = {web_text(web, "company"), web_text(web, "language"),
                               web_text(web, "zone"), web_next_value(web, "backup-folder", NULL),
                               &limits};
    office_company before = office_read_company(web->archive);
    tacho_status status = read_limits(web, &limits);
    status =
        status == TACHO_OK ? office_change_company(web->archive, &changes, &web->error) : status;
    if (status != TACHO_OK) {
        return web_show_again(web, status, form);
    }
    /* Whoever chooses the company's language expects to see it. */
    if (!before.has_language || !text_equal(changes.language, language_code(before.speaks))) {
        web_forget_language(web);
    }
    web->deed = arena_printf(
        &web->arena,
        "set the company (%s, %s) and its deadlines: cards %d days, units %d days, kept %d months",
        changes.language, changes.zone, limits.values[SETTING_CARD_DAYS],
        limits.values[SETTING_UNIT_DAYS], limits.values[SETTING_KEEP_MONTHS]);
    return web_go_back(web, next, DONE_SAVED, 1);
}

tacho_status post_first_run(web_exchange *web)
{
    return save(web, page_first_run, "/");
}

tacho_status post_settings(web_exchange *web)
{
    return save(web, page_settings, "/settings");
}
