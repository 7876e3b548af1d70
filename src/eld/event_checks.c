/* Event checks, which FMCSA does not test (handbook 4.3.2) and which makers often get wrong. */
#include "base/text.h"
#include "eld/check_values.h"
#include "eld/log.h"

typedef struct unit_weights {
    unsigned of[ELD_MOST_ORDER + 1];
} unit_weights;

/* It cannot be known without the row's vehicle. */
static bool can_be_tested(const tacho_eld *log, const eld_row *row, eld_kind kind)
{
    return row->kind == kind && !row->is_unread && log->vehicles[row->vehicle] != NULL;
}

static uint8_t username_weight(const eld_row *row, const unit_weights *units)
{
    return (uint8_t)(row->missing_weight - units->of[row->vehicle]);
}

static size_t mark_failures(tacho_eld *log, eld_kind kind, const unit_weights *units,
                            uint8_t username)
{
    size_t count = 0;
    for (size_t i = 0; i < log->rows.count; i++) {
        eld_row *row = &log->rows.items[i];
        if (can_be_tested(log, row, kind)) {
            row->fails_event_check =
                !row->has_event_check || username_weight(row, units) != username;
            count += row->fails_event_check;
        }
    }
    return count;
}

/* That profile's username is not in the file, so its rows can only agree with each other. */
static uint8_t commonest_unidentified_weight(const tacho_eld *log, const unit_weights *units)
{
    size_t counts[UINT8_MAX + 1] = {0};
    uint8_t commonest = 0;
    for (size_t i = 0; i < log->rows.count; i++) {
        const eld_row *row = &log->rows.items[i];
        if (can_be_tested(log, row, ELD_UNIDENTIFIED)) {
            uint8_t weight = username_weight(row, units);
            commonest = ++counts[weight] > counts[commonest] ? weight : commonest;
        }
    }
    return commonest;
}

static const char *known_mistake(const tacho_eld *log, unsigned username)
{
    bool with_order_number = true;
    bool is_constant = true;
    const char *first = NULL;
    for (size_t i = 0; i < log->rows.count && (with_order_number || is_constant); i++) {
        const eld_row *row = &log->rows.items[i];
        if (can_be_tested(log, row, ELD_EVENT)) {
            unsigned weight = username + row->vehicle / 10U + row->vehicle % 10U;
            first = first == NULL ? eld_text(row, FIELD_EVENT_CHECK) : first;
            with_order_number &= row->missing_weight == (uint8_t)weight;
            is_constant = is_constant && text_equal(first, eld_text(row, FIELD_EVENT_CHECK));
        }
    }
    return with_order_number ? "they were made with the CMV's order number, and not its power unit"
           : is_constant     ? "they all have one value"
                             : NULL;
}

void eld_check_events(tacho_eld *log)
{
    unit_weights units;
    for (size_t i = 0; i <= ELD_MOST_ORDER; i++) {
        units.of[i] = eld_weight(eld_value(log->vehicles[i], FIELD_POWER_UNIT));
    }
    unsigned username = eld_weight(eld_value(log->header[ELD_DRIVER], FIELD_USERNAME));
    log->check.bad_event_checks = mark_failures(log, ELD_EVENT, &units, (uint8_t)username);
    log->check.bad_unidentified_checks =
        mark_failures(log, ELD_UNIDENTIFIED, &units, commonest_unidentified_weight(log, &units));
    if (log->check.bad_event_checks > 1) {
        log->event_check_cause = known_mistake(log, username);
    }
}
