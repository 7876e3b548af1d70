/* Showing a finding's state, and the fields that change it. */
#include "web/case_cells.h"

#include "web/fields.h"

void add_failure_row(row_list *rows, const review_subject *subject, int columns)
{
    byte_buffer *out = rows_add_at(rows, RANK_OF_FAILURE);
    html(out, "<td colspan=%d>", columns);
    html_badge(out, "bad", tr("not checked"));
    html(out, " %s</td>", subject->failure->message);
}

bool has_data_in_range(const review_subject *subject)
{
    tacho_span known = subject->findings->people.items->known;
    return known.start < known.end && range_touches(subject->range, known.start, known.end);
}

bool findings_are_deferred(const web_exchange *web)
{
    return web->deferred != NULL && *web->deferred > 0;
}

const char *words_for_no_finding(const web_exchange *web, bool has_data, bool has_closed)
{
    return findings_are_deferred(web) ? tr("None so far, but not all have been checked yet.")
           : has_closed               ? tr("All have been dealt with.")
           : has_data                 ? tr("None was found.")
                      : tr("This cannot be told: no download has activities of that time.");
}

const char *state_in_words(finding_state state)
{
    return state == STATE_EXPLAINED       ? tr_in("state of a finding", "explained")
           : state == STATE_LETTER_ISSUED ? tr_in("state of a finding", "letter issued")
           : state == STATE_SIGNED        ? tr_in("state of a finding", "signed")
                                          : tr_in("state of a finding", "open");
}

phrase_text marking_in_words(const web_exchange *web, const marking *made)
{
    return phrase("%s, %s%s%s", made->author, show_day(zone_local(web->zone, made->entered)).text,
                  made->note[0] == '\0' ? "" : ": ", made->note);
}

const char *case_address(web_exchange *web, const office_case *found)
{
    return arena_printf(&web->arena, "/finding?case=%s", web_encoded(web, case_key(found).text));
}

void html_state(web_exchange *web, byte_buffer *out, const office_case *found)
{
    static const char *const tones[FINDING_STATE_COUNT] = {"plain", "good", "warn", "good"};
    html_badge(out, tones[found->state], state_in_words(found->state));
    if (found->has_grown) {
        html(out, " ");
        html_badge(out, "bad", tr("worse since then"));
    }
    if (found->open_count > 0 && found->open_count < found->place_count) {
        html(out, "<br><small>%s</small>",
             phrase(tr("New cases: %zu of %zu"), found->open_count, found->place_count).text);
    } else if (found->marked != NULL) {
        html(out, "<br><small>%s</small>", marking_in_words(web, found->marked).text);
    }
    if (found->state == STATE_LETTER_ISSUED && found->marked != NULL &&
        case_is_for_a_letter(found)) {
        html(out, " <small><a href=\"/letters/%zu\">%s</a></small>", (size_t)found->marked->id,
             tr("Print its batch"));
    }
}

void html_warning_cells(web_exchange *web, byte_buffer *out, const office_case *found, bool ticks)
{
    const tacho_anomaly *warning = found->warning;
    time_text day = show_day(zone_local(web->zone, case_moment(found)));
    html(out, "<td class=who>");
    if (ticks) {
        html_tick(out, "finding", case_key(found).text,
                  phrase("%s, %s, %s", warning->name, day.text, tr(warning->title)).text, false);
    }
    html_subject_link(out, warning->of_vehicle, warning->subject, warning->name);
    html(out, "</td><td class=whole>%s</td><td><b><a href=\"%s\">%s</a>.</b> %s</td>", day.text,
         case_address(web, found), tr(warning->title), warning->seen);
}

void html_marking_fields(web_exchange *web, bool with_letters)
{
    byte_buffer *out = &web->out;
    html_input(out, tr("Note"), "note", "class=wide maxlength=500", NULL);
    html_author_field(web);
    html(out, "<button name=new-state value=explained>%s</button>", tr("Mark as explained"));
    if (with_letters) {
        html(out, "<button id=issue-letters formaction=/letters>%s</button>", tr("Issue letters"));
    } else {
        html(out, "<button name=new-state value=letter-issued>%s</button>",
             tr("Mark as letter issued"));
    }
    html(out,
         "<button name=new-state value=signed>%s</button><button name=new-state "
         "value=open>%s</button>",
         tr("Mark as signed"), tr("Open again"));
}

void html_letters_button(web_exchange *web, size_t count, const char *filters)
{
    if (count > 0 && web_may(web, RIGHT_CHANGE) && !findings_are_deferred(web) &&
        web_parameter(web, "as-recorded") == NULL) {
        html(&web->out,
             "<form method=post action=\"/letters?all=open%s\"><button id=all-letters "
             "data-ask=\"%s\">%s</button></form>",
             filters, tr("Make the letters, and mark these infringements as issued?"),
             phrase(tr_count("Issue a letter for %zu infringement",
                             "Issue letters for %zu infringements", count),
                    count)
                 .text);
    }
}
