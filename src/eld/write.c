/* Choosing and ordering a draft's rows, and writing them with their checks. */
#include <stdlib.h>

#include "base/text.h"
#include "eld/authentication.h"
#include "eld/check_values.h"
#include "eld/draft.h"

typedef struct file_writer {
    const eld_draft *draft;
    const tacho_eld *log;
    const char *comment;
    const char *authentication;
    tacho_span span; /* in UTC; its end is included */
    bool has_new_conveyance;
    uint8_t user_numbers[ELD_MOST_ORDER + 1]; /* by the draft's; 0 keeps it */
    uint8_t vehicle_numbers[ELD_MOST_ORDER + 1];
    byte_buffer file;
    unsigned sum_of_line_checks;
    LIST_OF(const eld_row *) lines; /* NULL for a title */
} file_writer;

static bool is_new_event(const eld_row *row)
{
    return eld_is_event(row) && eld_text(row, FIELD_EVENT_CHECK)[0] == '\0';
}

static const tacho_period *period_at(const tacho_eld *log, tacho_time utc)
{
    size_t low = 0;
    for (size_t high = log->periods.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (log->periods.items[middle].end <= utc) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < log->periods.count && log->periods.items[low].start <= utc
               ? &log->periods.items[low]
               : NULL;
}

/* Appendix A 4.7.3. An event with a stored check was recorded so, and stays as it is. */
static bool is_private(const file_writer *writer, const eld_row *row)
{
    tacho_time time = eld_utc(writer->log, row->time);
    const tacho_period *period = period_at(writer->log, time);
    if (period == NULL || (period->flags & TACHO_PERSONAL_CONVEYANCE) == 0) {
        return false;
    }
    if (row->kind == ELD_EVENT) {
        return is_new_event(row) && (time > period->start || row->type != TYPE_DUTY_STATUS);
    }
    return writer->has_new_conveyance && time > period->start && row->kind > ELD_EVENT &&
           row->kind != ELD_UNIDENTIFIED;
}

static void write_private_value(byte_buffer *file, const eld_row *row, eld_field field)
{
    const field_spec *spec = &eld_fields[field];
    eld_number degrees = eld_read_number(eld_value(row, field));
    bool tells_precision = row->kind == ELD_ENGINE || row->type == TYPE_INTERMEDIATE;
    if (spec->form == SHAPE_COORDINATE && degrees.is_number) {
        int64_t tenths = (degrees.hundredths + (degrees.hundredths < 0 ? -5 : 5)) / 10;
        buffer_text(file, eld_spell_decimal(MOST(tenths, -1799), 1).text);
    } else if (field == FIELD_CODE && tells_precision && (row->code == '1' || row->code == '3')) {
        buffer_byte(file, (uint8_t)(row->code + 1));
    } else if (spec->need != NEED_FROM_ENGINE || row->kind == ELD_ENGINE) {
        buffer_text(file, eld_text(row, field));
    }
}

static uint8_t new_order_number(const file_writer *writer, const eld_row *row, eld_field field)
{
    if (field != FIELD_ORDER && field != FIELD_USER && field != FIELD_VEHICLE) {
        return 0;
    }
    int32_t order = eld_read_count(eld_value(row, field));
    bool is_user = field == FIELD_USER || row->kind == ELD_USER;
    return order < 0 || order > ELD_MOST_ORDER
               ? 0
               : (is_user ? writer->user_numbers : writer->vehicle_numbers)[order];
}

static unsigned weight_of_names(const file_writer *writer, const eld_row *row)
{
    const char *username = row->kind == ELD_EVENT ? writer->log->summary.username
                                                  : writer->draft->unidentified_username;
    return eld_weight(eld_value(writer->log->vehicles[row->vehicle], FIELD_POWER_UNIT)) +
           eld_weight(bytes_of_text(username));
}

static void write_row(file_writer *writer, const eld_row *row)
{
    byte_buffer *file = &writer->file;
    size_t start = file->size;
    unsigned event_weight = 0;
    bool hides = row->time != TACHO_NO_TIME && is_private(writer, row);
    for (size_t i = 0; i < eld_layouts[row->kind].count; i++) {
        eld_field field = eld_layouts[row->kind].fields[i];
        size_t field_start = file->size;
        if (field == FIELD_AUTHENTICATION || (field == FIELD_COMMENT && row->kind == ELD_DEVICE)) {
            buffer_text(file, field == FIELD_COMMENT ? writer->comment : writer->authentication);
        } else if (field == FIELD_EVENT_CHECK && is_new_event(row)) {
            buffer_printf(file, "%02X",
                          eld_event_check(event_weight + weight_of_names(writer, row)));
        } else if (new_order_number(writer, row, field) != 0) {
            buffer_decimal(file, new_order_number(writer, row, field));
        } else if (hides) {
            write_private_value(file, row, field);
        } else {
            buffer_text(file, eld_text(row, field));
        }
        if (eld_counts_in_event_check(field)) {
            event_weight += eld_weight(bytes_from(buffer_bytes(file), field_start));
        }
        buffer_byte(file, ',');
    }
    uint8_t check = eld_line_check(eld_weight(bytes_from(buffer_bytes(file), start)));
    writer->sum_of_line_checks += check;
    buffer_printf(file, "%02X\r", check);
    LIST_PUSH(&writer->lines, row); /* NOLINT(bugprone-sizeof-expression) */
}

static bool is_wanted(const file_writer *writer, const eld_row *row)
{
    tacho_time certified = eld_read_date(eld_value(row, FIELD_CERTIFIED_DATE));
    tacho_time time = eld_utc(writer->log, row->time);
    if (certified != TACHO_NO_TIME && time > writer->span.end) {
        time = eld_utc(writer->log, certified + writer->log->summary.day_start);
    }
    return row->kind < ELD_EVENT || row->time == TACHO_NO_TIME ||
           (time >= writer->span.start && time <= writer->span.end);
}

/* A row without a time is an error, which is found when it has been written. */
static bool needs_sorting(const tacho_eld *log, eld_kind kind)
{
    tacho_time before = END_OF_TIME;
    bool is_out_of_order = false;
    for (size_t i = 0; kind >= ELD_EVENT && i < log->rows.count; i++) {
        if (log->rows.items[i].kind == kind) {
            if (log->rows.items[i].time == TACHO_NO_TIME) {
                return false;
            }
            is_out_of_order = is_out_of_order || log->rows.items[i].time > before;
            before = log->rows.items[i].time;
        }
    }
    return is_out_of_order;
}

static void write_ranked_list(file_writer *writer, const eld_row *const *list,
                              const uint8_t *numbers)
{
    for (int number = 1; number <= ELD_MOST_ORDER; number++) {
        const uint8_t *found = memchr(numbers, number, ELD_MOST_ORDER + 1);
        if (found != NULL) {
            write_row(writer, list[found - numbers]);
        }
    }
}

static void write_rows(file_writer *writer, eld_kind kind)
{
    const tacho_eld *log = writer->log;
    bool sorts = needs_sorting(log, kind);
    size_t count = sorts ? log->chronicle.count : log->rows.count;
    if (kind == ELD_USER && writer->draft->ranks_users) {
        write_ranked_list(writer, log->users, writer->user_numbers);
        return;
    }
    if (kind == ELD_VEHICLE && writer->draft->ranks_vehicles) {
        write_ranked_list(writer, log->vehicles, writer->vehicle_numbers);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const eld_row *row = sorts ? log->chronicle.items[count - 1 - i] : &log->rows.items[i];
        if (row->kind == kind && is_wanted(writer, row)) {
            write_row(writer, row);
        }
    }
}

static void write_file(file_writer *writer)
{
    writer->file.size = 0;
    writer->lines.count = 0;
    writer->sum_of_line_checks = 0;
    for (eld_kind kind = ELD_DRIVER; kind <= ELD_END; kind++) {
        if (eld_layouts[kind].title != NULL) {
            buffer_printf(&writer->file, "%s\r", eld_layouts[kind].title);
            LIST_PUSH(&writer->lines, NULL); /* NOLINT(bugprone-sizeof-expression) */
        }
        write_rows(writer, kind);
    }
    buffer_printf(&writer->file, "%04X\r", eld_file_check(writer->sum_of_line_checks));
}

/* The latest first, and then those without an event. */
static void rank(const tacho_eld *log, const eld_row *const *list, eld_field field,
                 uint8_t *numbers)
{
    uint8_t next = 1;
    for (size_t i = log->chronicle.count; i-- > 0;) {
        const eld_row *row = log->chronicle.items[i];
        int32_t order = row->kind == ELD_EVENT ? eld_read_count(eld_value(row, field)) : 0;
        if (order > 0 && order <= ELD_MOST_ORDER && list[order] != NULL && numbers[order] == 0) {
            numbers[order] = next++;
        }
    }
    for (size_t order = 1; order <= ELD_MOST_ORDER; order++) {
        numbers[order] = list[order] != NULL && numbers[order] == 0 ? next++ : numbers[order];
    }
}

/* A reader carries each status on to the next row, so a period never begins or ends amid duty. */
static tacho_span span_to_write(const tacho_eld *log, const tacho_eld_writing *options)
{
    tacho_time first =
        options->for_roadside ? eld_date_of(log, log->summary.created) - WEEK : options->first_day;
    tacho_time day_start = eld_utc(log, log->summary.day_start);
    tacho_span span = {first == TACHO_NO_TIME ? 0 : first + day_start,
                       options->for_roadside || options->last_day == TACHO_NO_TIME
                           ? END_OF_TIME
                           : options->last_day + DAY + day_start - 1};
    const tacho_period *period = period_at(log, span.start);
    if (period != NULL && (period->activity != TACHO_REST || period->flags != 0)) {
        span.start = period->start;
    }
    while ((period = period_at(log, span.end)) != NULL && period->activity != TACHO_REST) {
        span.end = period->end;
    }
    return span;
}

static tacho_status prepare(file_writer *writer, const tacho_eld_writing *options,
                            tacho_error *error)
{
    tacho_eld *log = writer->draft->log;
    eld_index_rows(log);
    tacho_status status = eld_interpret(log, error);
    writer->span = span_to_write(log, options);
    writer->comment = log->summary.comment;
    writer->authentication = eld_text(log->header[ELD_DEVICE], FIELD_AUTHENTICATION);
    for (size_t i = 0; i < log->rows.count; i++) {
        const eld_row *row = &log->rows.items[i];
        writer->has_new_conveyance |=
            row->type == TYPE_INDICATION && row->code == CODE_CONVEYANCE && is_new_event(row);
    }
    if (writer->draft->ranks_users) {
        rank(log, log->users, FIELD_USER, writer->user_numbers);
    }
    if (writer->draft->ranks_vehicles) {
        rank(log, log->vehicles, FIELD_VEHICLE, writer->vehicle_numbers);
    }
    if (status == TACHO_OK && options->key == NULL && writer->authentication[0] == '\0') {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "there is no authentication value; give the maker's key to make one");
    }
    return status;
}

static tacho_status refuse_if_invalid(const file_writer *writer, const tacho_eld *log,
                                      const eld_row **culprit, tacho_error *error)
{
    for (size_t i = 0; i < log->check.message_count; i++) {
        const tacho_eld_message *found = &log->check.messages[i];
        if (found->severity == TACHO_ELD_ERROR) {
            bool has_row = found->line > 0 && found->line <= writer->lines.count;
            *culprit = has_row ? writer->lines.items[found->line - 1] : NULL;
            return error_set(error, TACHO_ERROR_INPUT, "%s (%s)", found->detail, found->message);
        }
    }
    return TACHO_OK;
}

tacho_status eld_draft_write(eld_draft *draft, const tacho_eld_writing *options, tacho_eld **log,
                             const eld_row **culprit, tacho_error *error)
{
    file_writer writer = {.draft = draft, .log = draft->log};
    byte_buffer comment = {0};
    byte_buffer signature = {0};
    *log = NULL;
    *culprit = NULL;
    tacho_status status = prepare(&writer, options, error);
    if (status == TACHO_OK && options->comment != NULL) {
        status = eld_spell(options->comment, &comment) == 0
                     ? buffer_status(&comment, error)
                     : error_set(error, TACHO_ERROR_ARGUMENT, "the comment must be ASCII");
        writer.comment = buffer_string(&comment);
    }
    if (status == TACHO_OK && options->key != NULL) {
        write_file(&writer);
        status = eld_sign(buffer_bytes(&writer.file), options->key, &signature, error);
        writer.authentication = buffer_string(&signature);
    }
    if (status == TACHO_OK) {
        write_file(&writer);
        status = writer.file.failed || writer.lines.failed
                     ? error_no_memory(error)
                     : tacho_eld_parse(writer.file.data, writer.file.size, NULL, log, error);
    }
    status = status == TACHO_OK ? refuse_if_invalid(&writer, *log, culprit, error) : status;
    if (status != TACHO_OK) {
        tacho_eld_free(*log);
        *log = NULL;
    }
    free(writer.lines.items);
    buffer_free(&writer.file);
    buffer_free(&signature);
    buffer_free(&comment);
    return status;
}
