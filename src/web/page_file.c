/* The page of one file. It is verified afresh, so it shows what holds under today's roots. */
#include "trust/verification.h"
#include "web/layout.h"
#include "web/lookup.h"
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
        [TACHO_UNREADABLE] =
            "Its start is lost, so it is in quarantine and counts for nothing. Download again.",
        [TACHO_INVALID] = "The file is damaged or has been changed. Download again.",
        [TACHO_UNTRUSTED] = "No trusted authority vouches for whoever signed this file.",
        [TACHO_INCOMPLETE] = "What is there checks, but something is missing. Download again.",
        [TACHO_AUTHENTIC] = "Every signature holds, under a trusted root."};
    html(out, "<p class=\"notice sentence %s\"><b>%s.</b> %s</p>\n",
         result->verdict == TACHO_AUTHENTIC ? "good"
         : result->verdict > TACHO_INVALID  ? "warn"
                                            : "bad",
         tacho_verdict_name(result->verdict),
         counts && result->verdict != TACHO_AUTHENTIC
             ? "One part of it does not verify, and is not used. The rest does, and counts."
             : meanings[result->verdict]);
    if (rests_on_added_root(verifier_of(result))) {
        html(out, "<p class=\"notice warn\">This rests on a root that was added here, "
                  "not on a built-in European one.</p>\n");
    }
    for (size_t i = 0; i < result->finding_count; i++) {
        html(out, "<p class=sentence>%s.</p>\n", result->findings[i].text);
    }
}

static void write_certificates(byte_buffer *out, const verifier *state)
{
    for (size_t i = 0; i < state->chain_count; i++) {
        const chain *built = &state->chains[i];
        html(out, "<h2>Certificates of generation %d ", (int)application_number(built->generation));
        html_verdict(out, built->verdict);
        html(out, "</h2><ol>\n");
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
    static const char *const checks[][2] = {[TACHO_NEVER_SIGNED] = {"plain", "never signed"},
                                            [TACHO_SIGNATURE_MISSING] = {"warn", "missing"},
                                            [TACHO_SIGNATURE_UNCHECKED] = {"warn", "unchecked"},
                                            [TACHO_SIGNATURE_INVALID] = {"bad", "invalid"},
                                            [TACHO_SIGNATURE_VALID] = {"good", "valid"}};
    html(out, "<h2>Blocks</h2>\n");
    html_open_table(out, "Block|>Offset|>Bytes|Signature");
    for (size_t i = 0; i < found->file->blocks.count; i++) {
        const file_block *block = &found->file->blocks.items[i];
        const char *const *check = checks[found->verification->checks[i]];
        html(out,
             "<tr><td>%s%s</td><td class=number>%zu</td><td class=number>%zu</td>"
             "<td><span class=\"badge %s\">%s</span></td></tr>\n",
             block_title(found->file, block).text, block->about.cut ? ", cut short" : "",
             block->about.offset, block->about.size, check[0], check[1]);
    }
    html_close_table(out);
}

static void write_page(web_exchange *web, const examined_file *found)
{
    byte_buffer *out = &web->out;
    const tacho_archived_file *file = &found->archived;
    page_begin(web, SECTION_FILES, path_name(file->path));
    html(out, "<header class=split><div><p class=kicker>File of a %s</p><h1>",
         kind_in_words(file->kind));
    html_owner(out, file);
    html(out,
         "</h1><p>%s</p></div>"
         "<a class=\"button main\" href=\"/files/%s/original\">Save the original</a></header>\n",
         path_name(file->path), file->sha256);
    write_verdict(out, found->verification, file->counts);
    html(out,
         "<dl class=totals><div><dt>%s</dt><dd>%s</dd></div><div><dt>generation</dt><dd>%s</dd>"
         "</div><div><dt>days</dt><dd>%s to %s</dd></div><div><dt>size</dt><dd>%zu bytes</dd></div>"
         "</dl><p><small>Kept as %s<br>SHA-256 %s</small></p>\n",
         file->kind == TACHO_VEHICLE_UNIT ? "VIN" : "card", file->identifier,
         tacho_generation_name(file->generation), day_or_dash(file->first_day).text,
         day_or_dash(file->last_day).text, (size_t)file->size, file->path, file->sha256);
    html(out, "<p>Downloaded %s, dated by %s.", day_or_dash(file->downloaded).text,
         dating_in_words(file->dated_by));
    if (file->arrived != TACHO_NO_TIME) {
        html(out, " It arrived on %s UTC, as %s.", format_minute(file->arrived).text, file->source);
    }
    html(out, "</p>\n");
    write_certificates(out, verifier_of(found->verification));
    write_blocks(out, found);
    page_end(web);
}

tacho_status page_file(web_exchange *web)
{
    examined_file found = {0};
    tacho_status status = lookup_verified(web, &found);
    if (status == TACHO_OK) {
        write_page(web, &found);
    }
    examined_file_free(&found);
    return status;
}
