/* The page of one file. It is verified afresh, so it shows what holds under today's roots. */
#include "text/local_forms.h"
#include "trust/verification.h"
#include "web/layout.h"
#include "web/lookup.h"
#include "web/page_logs.h"
#include "web/routes.h"

static bool rests_on_added_root(const verifier *state)
{
    bool rests = false;
    for (size_t i = 0; i < state->chain_count; i++) {
        const chain *built = &state->chains[i];
        rests |= built->count > 0 && !certificate_is_european_root(&built->certificates[0]) &&
                 trust_has_root(state->trust, &built->certificates[0]);
    }
    return rests;
}

static void write_verdict(byte_buffer *out, const tacho_verification *result, bool counts)
{
    static const char *const meanings[] = {
        [TACHO_UNREADABLE] = TR_LATER(
            "Its start is lost, so it is in quarantine and counts for nothing. Download again."),
        [TACHO_INVALID] = TR_LATER("The file is damaged or has been changed. Download again."),
        [TACHO_UNTRUSTED] = TR_LATER("No trusted authority vouches for whoever signed this file."),
        [TACHO_INCOMPLETE] =
            TR_LATER("What is there checks, but something is missing. Download again."),
        [TACHO_AUTHENTIC] = TR_LATER("Every signature holds, under a trusted root.")};
    html(out, "<p class=\"notice sentence %s\"><b>%s.</b> %s</p>\n",
         result->verdict == TACHO_AUTHENTIC ? "good"
         : result->verdict > TACHO_INVALID  ? "warn"
                                            : "bad",
         tr(tacho_verdict_name(result->verdict)),
         counts && result->verdict != TACHO_AUTHENTIC
             ? tr("One part of it does not verify, and is not used. The rest does, and counts.")
             : tr(meanings[result->verdict]));
    if (rests_on_added_root(verifier_of(result))) {
        html_notice(out, "warn",
                    tr("This rests on a root that was added here, not on a built-in European one."),
                    NULL, NULL);
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        html(out, "<p class=sentence>%s.</p>\n", tr_again(result->findings[i].text).text);
    }
}

static void write_certificates(byte_buffer *out, const verifier *state)
{
    for (size_t i = 0; i < state->chain_count; i++) {
        const chain *built = &state->chains[i];
        html(out, "<h2>%s ",
             phrase(tr("Certificates of generation %d"), (int)application_number(built->generation))
                 .text);
        html_verdict(out, built->verdict);
        html(out, "</h2><ol class=typed>\n");
        for (size_t j = 0; j < built->count; j++) {
            byte_buffer words = {0};
            certificate_describe(&built->certificates[j], &words);
            html(out, "<li>%s</li>\n", buffer_string(&words));
            buffer_free(&words);
        }
        html(out, "</ol>\n");
    }
}

static void write_blocks(byte_buffer *out, const examined_file *found)
{
    static const char *const checks[][2] = {
        [TACHO_NEVER_SIGNED] = {"plain", TR_LATER("never signed")},
        [TACHO_SIGNATURE_MISSING] = {"warn", TR_LATER("missing")},
        [TACHO_SIGNATURE_UNCHECKED] = {"warn", TR_LATER("unchecked")},
        [TACHO_SIGNATURE_INVALID] = {"bad", TR_LATER("invalid")},
        [TACHO_SIGNATURE_VALID] = {"good", TR_LATER("valid")}};
    html_heading(out, tr("Blocks"));
    html_open_columns(out, "stacked",
                      COLUMNS(COLUMN(tr("Block")), NUMBER_COLUMN(tr("Offset")),
                              NUMBER_COLUMN(tr("Bytes")), COLUMN(tr("Signature"))));
    for (size_t i = 0; i < found->file->blocks.count; i++) {
        const file_block *block = &found->file->blocks.items[i];
        const char *const *check = checks[found->verification->checks[i]];
        html(out,
             "<tr><td>%s</td><td class=number>%zu</td><td class=number>%zu</td>"
             "<td><span class=\"badge %s\">%s</span></td></tr>\n",
             phrase(block->about.cut ? tr("%s, cut short") : "%s",
                    block_title(found->file, block).text)
                 .text,
             block->about.offset, block->about.size, check[0], tr(check[1]));
    }
    html_close_table(out);
}

static void write_facts(web_exchange *web, const tacho_archived_file *file)
{
    byte_buffer *out = &web->out;
    const char *const facts[][2] = {
        {file->kind == TACHO_VEHICLE_UNIT ? tr("VIN") : tr("Card"), file->identifier},
        {tr("Generation"), tacho_generation_name(file->generation)},
        {tr("Days"), arena_text(&web->arena, days_of_file(file).text)},
        {tr("Bytes"), arena_text(&web->arena, show_number((int64_t)file->size).text)}};
    html(out, "<dl class=totals>");
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        html(out, "<div><dt>%s</dt><dd>%s</dd></div>", facts[i][0], facts[i][1]);
    }
    html(out, "</dl><p><small>%s<br>SHA-256 %s</small></p>\n<p class=typed>%s",
         phrase(tr("Kept as %s"), file->path).text, file->sha256,
         phrase(tr("Downloaded %s. The date comes from: %s."), day_or_dash(file->downloaded).text,
                dating_in_words(file->dated_by))
             .text);
    if (file->arrived != TACHO_NO_TIME) {
        html(out, " %s",
             phrase(tr("It arrived on %s, as %s."), show_moment(web->zone, file->arrived).text,
                    file->source)
                 .text);
    }
    html(out, "</p>\n");
}

static void write_page(web_exchange *web, const examined_file *found)
{
    byte_buffer *out = &web->out;
    const tacho_archived_file *file = &found->archived;
    page_begin(web, SECTION_FILES, path_name(file->path));
    html(out, "<header class=split><div><p class=kicker>%s · %s</p><h1>", tr("File"),
         tr(kind_in_words(file->kind)));
    html_owner(out, file);
    html(out,
         "</h1><p>%s</p></div><a class=\"button main\" "
         "href=\"/files/%s/original\">%s</a></header>\n",
         path_name(file->path), file->sha256, tr("Save the original"));
    write_verdict(out, found->verification, file->counts);
    write_facts(web, file);
    write_certificates(out, verifier_of(found->verification));
    write_blocks(out, found);
    page_end(web);
}

tacho_status page_file(web_exchange *web)
{
    if (web_item_is_log(web)) {
        return page_log_file(web);
    }
    examined_file found = {0};
    tacho_status status = lookup_verified(web, &found);
    if (status == TACHO_OK) {
        write_page(web, &found);
    }
    examined_file_free(&found);
    return status;
}
