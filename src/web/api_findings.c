/* The API's lists of infringements and of the audit's findings. */
#include "base/json.h"
#include "web/lookup.h"
#include "web/routes.h"
#include "web/rows.h"

/* Unless a period is given. */
#define NEW_DAYS 28

static void add_infringement(const review_subject *subject, const person_hours *person,
                             const judged_finding *judged, void *rows)
{
    byte_buffer *json = rows_add_at(rows, judged->finding.charged);
    buffer_byte(json, '{');
    person_write_json_members(person, subject->findings->verdict, json);
    judged_write_json_members(judged, json);
    json_close_object(json);
}

static tacho_status add_infringements(const review_subject *subject, void *rows, tacho_error *error)
{
    (void)error;
    review_infringements(subject, add_infringement, rows);
    return TACHO_OK;
}

static void add_anomaly(const tacho_anomaly *found, void *rows)
{
    byte_buffer *json = rows_add_at(rows, found->end);
    buffer_byte(json, '{');
    anomaly_write_json_members(found, json);
    json_close_object(json);
}

static tacho_status add_anomalies(const review_subject *subject, void *rows, tacho_error *error)
{
    return audit_visit(&subject->findings->observations, subject->findings->label, subject->range,
                       add_anomaly, rows, error);
}

static tacho_status list_findings(web_exchange *web, review_visitor *add)
{
    tacho_selection selection;
    row_list rows = {0};
    tacho_status status = web_selection(web, &selection);
    if (selection.from == TACHO_NO_TIME && selection.to == TACHO_NO_TIME) {
        selection.from = web->today - NEW_DAYS * DAY;
    }
    status = status == TACHO_OK ? lookup_findings(web, &selection, false, add, &rows) : status;
    rows_put_highest_first(&rows);
    json_open_array(&web->out, NULL);
    for (size_t i = 0; i < rows.starts.count; i++) {
        json_key(&web->out, NULL);
        buffer_append(&web->out, rows_item(&rows, i));
    }
    buffer_text(&web->out, "]\n");
    web->out.failed |= rows.cells.failed || rows.starts.failed;
    rows_free(&rows);
    return status;
}

tacho_status api_infringements(web_exchange *web)
{
    return list_findings(web, add_infringements);
}

tacho_status api_audit(web_exchange *web)
{
    return list_findings(web, add_anomalies);
}
