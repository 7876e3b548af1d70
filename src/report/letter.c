/* The letter that a driver signs, and a batch of them in the drivers' languages. */
#include "report/drawings.h"
#include "report/html.h"
#include "report/sections.h"
#include "review/one_driver.h"
#include "text/local_forms.h"

static bool is_for_the_letter(const review_subject *subject, const judged_finding *judged,
                              const report_options *options)
{
    return is_shown(subject->findings->people.items, judged, subject->range) &&
           judged->doubt == NULL && !is_departure(judged) &&
           (options->includes == NULL || options->includes(subject, judged, options->context));
}

static void write_charge(byte_buffer *out, const judged_finding *judged)
{
    const tacho_infringement *found = &judged->finding.found;
    html(out, "<li><b>%s</b> (%s). %s", tr(hours_rule_title(found->rule)), tr(found->article),
         found->explanation);
    if (judged->entered.id != 0) {
        html(out, " %s",
             phrase(tr("This takes in time that was not recorded (%s)."),
                    explanation_in_words(&judged->entered).text)
                 .text);
    }
    html(out, "</li>\n");
}

static size_t write_charges(byte_buffer *out, const review_subject *subject,
                            const report_options *options)
{
    const person_hours *person = subject->findings->people.items;
    size_t count = 0;
    for (size_t i = 0; i < person->findings.count; i++) {
        if (!is_for_the_letter(subject, &person->findings.items[i], options)) {
            continue;
        }
        if (count++ == 0) {
            html(out, "<p>%s</p><ol>\n",
                 phrase(tr("We have checked the data of your driver card against the rules on "
                           "driving, rest and working time. They show the following, with times "
                           "in %s:"),
                        zone_name(subject->range->zone))
                     .text);
        }
        write_charge(out, &person->findings.items[i]);
    }
    if (count > 0) {
        html(out, "</ol><p>%s</p>\n",
             tr("Please keep to these rules. If you had a reason, such as reaching a safe place to "
                "stop, or if a record is wrong, say so below and hand in your printout."));
    }
    return count;
}

static void write_reservations(byte_buffer *out, const review_subject *subject, size_t charges)
{
    const view_range *range = subject->range;
    bool has_doubt = audit_doubt(&subject->findings->observations,
                                 (tacho_span){range_start(range), range_end(range)}) != NULL;
    if (charges == 0) {
        html_paragraph(
            out, has_doubt || count_shown(subject->findings->people.items, range) > 0
                     ? tr("We have checked the data of your driver card against the rules on "
                          "driving, rest and working time, and have nothing to put to you for this "
                          "period.")
                     : tr("We have checked the data of your driver card against the rules on "
                          "driving, rest and working time, and found no infringement in this "
                          "period."));
    }
    if (has_doubt) {
        html_paragraph(out, tr("Some records of this period are in doubt. Nothing that rests on "
                               "them is held against you here."));
    }
}

void section_signatures(byte_buffer *out)
{
    html(out, "<div class=signatures><div>%s</div><div>%s</div></div>",
         tr("Date and driver's signature"), tr("Date and signature for the company"));
}

bool section_letter(byte_buffer *out, const review_subject *subject, const report_options *options)
{
    const tacho_timeline *timeline = subject->timeline;
    size_t size_before = out->size;
    tacho_span days;
    /* A letter that finds no infringement must have had something to look at. */
    if (!shown_days(timeline, subject->range, &days) || !has_activities(timeline, subject->range)) {
        return false;
    }
    /* It is printed on a page of its own, and filed apart. */
    html(out, "<section class=letter>");
    section_company(out, options);
    html(out, "<h2>%s</h2><p>%s<br>%s</p>\n", tr("Letter to the driver"),
         phrase(tr("To %s, card %s"), timeline->title, timeline->identifier).text,
         phrase(tr("Period: %s to %s"), show_day(days.start).text, show_day(days.end - DAY).text)
             .text);
    section_unproven(out, timeline);
    size_t charges = write_charges(out, subject, options);
    if (charges == 0 && options->only_with_findings) {
        out->size = size_before;
        return false;
    }
    write_reservations(out, subject, charges);
    html(out, "<div class=remarks>%s</div><p>%s</p>", tr("Driver's remarks"),
         tr("Signing confirms that this letter was received and discussed."));
    section_signatures(out);
    html(out, "</section>\n");
    return true;
}

typedef struct letter_run {
    const report_options *options;
    output_stream *stream;
    size_t written;
} letter_run;

static tacho_status write_letter(const review_subject *subject, void *context, tacho_error *error)
{
    letter_run *run = context;
    byte_buffer *out = &run->stream->pending;
    size_t size_before = out->size;
    html(out, "<article lang=%s>", language_code(language_now()));
    if (section_letter(out, subject, run->options)) {
        html(out, "</article>\n");
        run->written++;
    } else {
        out->size = size_before;
    }
    return stream_status(run->stream, error);
}

/* Findings are worded as they are worked out, so the driver's are in a review of their own. */
static tacho_status write_in_own_language(const review *whole, size_t index, letter_run *run,
                                          tacho_error *error)
{
    language on_card = run->options->otherwise != NULL ? *run->options->otherwise : language_now();
    tacho_status status = review_card_language(whole, index, &on_card, error);
    if (status != TACHO_OK) {
        return status;
    }
    language before = language_use(
        run->options->language_of(review_driver_at(whole, index), on_card, run->options->context));
    review *own = NULL;
    status = review_of_driver(whole, index, &own, error);
    status =
        status == TACHO_OK ? review_each(own, NEEDS_OF_SHEETS, write_letter, run, error) : status;
    review_close(own);
    language_use(before);
    return status;
}

static tacho_status write_if_in_batch(const review *whole, size_t index, letter_run *run,
                                      tacho_error *error)
{
    if (!run->options->is_in_batch(review_driver_at(whole, index), run->options->context)) {
        return TACHO_OK;
    }
    tacho_error failure;
    tacho_status status = write_in_own_language(whole, index, run, &failure);
    if (status != TACHO_ERROR_INPUT) {
        return status == TACHO_OK ? TACHO_OK : error_copy(error, &failure);
    }
    /* An article has a sheet of its own, so this is not printed under another driver's letter. */
    html(&run->stream->pending, "<article><p class=\"notice bad\">%s</p></article>\n",
         phrase(tr("No letter can be made for %s: a file is missing or has changed. Add a copy of "
                   "it, and print this batch again."),
                review_name_at(whole, index))
             .text);
    run->written++;
    return stream_status(run->stream, error);
}

tacho_status write_letters(review *opened, const report_options *options, output_stream *stream,
                           size_t *written, tacho_error *error)
{
    letter_run run = {options, stream, 0};
    tacho_status status = options->language_of != NULL
                              ? TACHO_OK
                              : review_each(opened, NEEDS_OF_SHEETS, write_letter, &run, error);
    size_t count = options->language_of == NULL ? 0 : review_count(opened);
    for (size_t i = 0; status == TACHO_OK && i < count; i++) {
        if (review_driver_at(opened, i) != NULL) {
            status = options->is_in_batch != NULL ? write_if_in_batch(opened, i, &run, error)
                                                  : write_in_own_language(opened, i, &run, error);
        }
    }
    *written = run.written;
    return status;
}
