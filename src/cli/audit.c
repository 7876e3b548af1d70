/* tacho audit */
#include "audit/audit.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/view.h"

typedef struct audit_run {
    bool as_json;
    size_t counts[TACHO_WARNING + 1];
    size_t of_subject;
} audit_run;

static void print_finding(const tacho_anomaly *found, void *context)
{
    audit_run *run = context;
    run->counts[found->weight]++;
    if (run->as_json) {
        byte_buffer json = {0};
        json_open_object(&json, NULL);
        anomaly_write_json_members(found, &json);
        json_close_line(&json);
        print_buffer(&json);
        return;
    }
    print_line("%s %s (%s), %s: %s", found->name, found->title, found->type,
               tacho_weight_name(found->weight), found->seen);
}

static exit_status run(const arguments *given)
{
    data_view view;
    tacho_error error;
    audit_run state = {.as_json = option_given(given, "json")};
    exit_status status = view_open(given, 0, false, &view);
    for (size_t i = 0; status == EXIT_DONE && i < view.set.timelines.count; i++) {
        subject_audit one = {.timeline = view.set.timelines.items[i], .zone = view.zone};
        for (size_t other = 0; other < view.set.timelines.count; other++) {
            audit_compare(&one, view.set.timelines.items[other]);
        }
        status = conclude(audit_finish(&one, &error), &error);
        if (status == EXIT_DONE) {
            status = conclude(audit_visit(&one.observations, audit_label_of(one.timeline),
                                          &view.shown.range, print_finding, &state, &error),
                              &error);
        }
        audit_free(&one);
    }
    view_close(&view);
    return status == EXIT_DONE && state.counts[TACHO_WARNING] > 0 ? EXIT_FINDING : status;
}

const command audit_command = {
    .name = "audit",
    .summary = "find what records say against themselves and each other",
    .operands = "[FILE...]",
    .description =
        "A signature proves the bytes, not their sense. This lists time recorded twice, recording "
        "that stopped, withheld days, and the signs of failure or manipulation that an inspector "
        "looks for, and compares each card with the units that it was in. A finding accuses "
        "nobody. Exits with 1 if there is a warning.",
    .options = (const option_spec[]){VIEW_OPTIONS, JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho audit --archive fleet --from 2026-10-01",
    .run = run,
};
