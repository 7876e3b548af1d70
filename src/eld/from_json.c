/* A draft from the JSON that decode gives, or that a maker writes. */
#include <stdio.h>

#include "base/text.h"
#include "eld/draft.h"
#include "text/json_reader.h"

#define LARGEST_NUMBER 1e12

typedef struct json_source {
    json_document document;
    eld_draft draft;
    tacho_error *error;
} json_source;

static json_t *member(json_t *object, const char *key)
{
    json_t *value = jansson.json_object_get(object, key);
    return json_is_null(value) ? NULL : value;
}

static json_t *object_of(const json_source *source, eld_kind kind, size_t place)
{
    json_t *value = member(source->document.root, eld_layouts[kind].key);
    return kind < ELD_USER ? value : jansson.json_array_get(value, place);
}

/* Puts the place in the JSON before what the error already says. */
static tacho_status locate(const json_source *source, eld_kind kind, size_t place)
{
    json_t *object = object_of(source, kind, place);
    char index[24] = "";
    if (kind >= ELD_USER) {
        snprintf(index, sizeof index, "[%zu]", place);
    }
    size_t line = json_document_line(&source->document,
                                     json_is_object(object) ? object : source->document.root);
    return error_set(source->error, TACHO_ERROR_INPUT, "%s, line %zu, %s%s: %s",
                     source->document.name, line, eld_layouts[kind].key, index,
                     source->error->message);
}

static int64_t rounded(double number)
{
    return (int64_t)(number + (number < 0 ? -0.5 : 0.5));
}

static bool spell_number(eld_field field, double number, byte_buffer *value)
{
    field_shape form = eld_fields[field].form;
    if (number > LARGEST_NUMBER || number < -LARGEST_NUMBER || field == FIELD_EVENT_CHECK ||
        form == SHAPE_DATE || form == SHAPE_TIME) {
        return false;
    }
    if (form == SHAPE_TENTHS || form == SHAPE_COORDINATE) {
        bool in_tenths = form == SHAPE_TENTHS;
        buffer_text(
            value,
            eld_spell_decimal(rounded(number * (in_tenths ? 10 : 100)), in_tenths ? 1 : 2).text);
        return true;
    }
    int64_t whole = rounded(number);
    if (field == FIELD_ID && whole >= 0 && whole <= UINT16_MAX) {
        buffer_printf(value, "%04X", (unsigned)whole);
    } else {
        buffer_text(value, form == SHAPE_OFFSET && whole >= 0 && whole < 10 ? "0" : "");
        buffer_decimal(value, whole);
    }
    return (double)whole == number && (field != FIELD_ID || whole <= UINT16_MAX);
}

static bool spell_stamp(field_shape form, const char *text, byte_buffer *value)
{
    tacho_time day = 0;
    size_t length = strlen(text);
    if (form == SHAPE_DATE && parse_day(text, &day) && civil_from_time(day).year / 100 == 20) {
        buffer_text(value, eld_spell_date(day).text);
    } else if (form == SHAPE_TIME && (length == 5 || (length == 8 && text[5] == ':')) &&
               text[2] == ':' && strspn(text, "0123456789:") == length) {
        buffer_printf(value, "%.2s%.2s%.2s", text, text + 3, length == 8 ? text + 6 : "00");
    } else if (form == SHAPE_OFFSET && length == 1) {
        buffer_printf(value, "0%s", text);
    } else {
        return false;
    }
    return true;
}

static tacho_status spell_value(eld_field field, json_t *given, byte_buffer *value,
                                tacho_error *error)
{
    const field_spec *spec = &eld_fields[field];
    bool is_flag = field == FIELD_EXEMPT || field == FIELD_MALFUNCTION || field == FIELD_DIAGNOSTIC;
    if (json_is_string(given)) {
        const char *text = jansson.json_string_value(given);
        uint32_t foreign = spell_stamp(spec->form, text, value) ? 0 : eld_spell(text, value);
        return foreign == 0 ? TACHO_OK
                            : error_set(error, TACHO_ERROR_INPUT,
                                        "'%s' has the character U+%04X, which the file cannot hold",
                                        spec->key, (unsigned)foreign);
    }
    if (json_is_boolean(given) && is_flag) {
        buffer_text(value, json_is_false(given) ? "0" : field == FIELD_EXEMPT ? "E" : "1");
    } else if (given != NULL && (!json_is_number(given) ||
                                 !spell_number(field, jansson.json_number_value(given), value))) {
        return error_set(error, TACHO_ERROR_INPUT, "'%s' must be %s, as text", spec->key,
                         eld_value_wanted(spec, spec->choices).text);
    }
    return TACHO_OK;
}

static tacho_status refuse_unknown_key(eld_kind kind, json_t *object, tacho_error *error)
{
    const char *known[ELD_MOST_FIELDS + 6] = {"line", "meaning", "odometer", "eventCheckWrong",
                                              "eventLine"};
    for (size_t i = 0; i < eld_layouts[kind].count; i++) {
        known[5 + i] = eld_fields[eld_layouts[kind].fields[i]].key;
    }
    const char *unknown = json_unknown_key(object, known);
    if (object != NULL && !json_is_object(object)) {
        return error_set(error, TACHO_ERROR_INPUT, "it must be an object");
    }
    return unknown == NULL
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_INPUT, "there is no key '%.60s' here", unknown);
}

static bool *ranks_of(eld_draft *draft, eld_kind kind)
{
    return kind == ELD_USER ? &draft->ranks_users : &draft->ranks_vehicles;
}

/* `object` may be a header's, from which a list's row is made. */
static tacho_status add_row(json_source *source, eld_kind kind, size_t place, json_t *object,
                            bool is_borrowed)
{
    const line_layout *layout = &eld_layouts[kind];
    byte_buffer texts = {0};
    size_t starts[ELD_MOST_FIELDS];
    const char *values[ELD_MOST_FIELDS];
    tacho_status status = is_borrowed ? TACHO_OK : refuse_unknown_key(kind, object, source->error);
    for (size_t i = 0; status == TACHO_OK && i < layout->count; i++) {
        eld_field field = layout->fields[i];
        starts[i] = texts.size;
        if (field == FIELD_ORDER && *ranks_of(&source->draft, kind)) {
            buffer_decimal(&texts, (int64_t)place + 1);
        } else if (field == FIELD_ACCOUNT_TYPE && is_borrowed) {
            buffer_text(&texts, "D");
        } else {
            status =
                spell_value(field, member(object, eld_fields[field].key), &texts, source->error);
        }
        buffer_byte(&texts, 0);
    }
    if (status == TACHO_OK && !texts.failed) {
        for (size_t i = 0; i < layout->count; i++) {
            values[i] = (const char *)texts.data + starts[i];
        }
        eld_draft_add(&source->draft, kind, (uint32_t)place, values);
    }
    status =
        status == TACHO_OK ? buffer_status(&texts, source->error) : locate(source, kind, place);
    buffer_free(&texts);
    return status;
}

static void add_unidentified_profile(eld_draft *draft, size_t users)
{
    char order[24];
    for (size_t i = 0; i < draft->log->rows.count; i++) {
        const eld_row *row = &draft->log->rows.items[i];
        if (text_ends_with_any_case(eld_text(row, FIELD_LAST_NAME), "unidentified") ||
            text_ends_with_any_case(eld_text(row, FIELD_FIRST_NAME), "unidentified")) {
            return;
        }
    }
    snprintf(order, sizeof order, "%zu", users + 1);
    eld_draft_add(draft, ELD_USER, (uint32_t)users,
                  (const char *const[]){order, "D", "Unidentified", "Driver"});
}

static tacho_status list_from_header(json_source *source, eld_kind kind, size_t *count)
{
    json_t *co_driver = object_of(source, ELD_CO_DRIVER, 0);
    json_t *first = object_of(source, kind == ELD_USER ? ELD_DRIVER : ELD_POWER_UNIT, 0);
    tacho_status status = add_row(source, kind, (*count)++, first, true);
    if (status == TACHO_OK && kind == ELD_USER && member(co_driver, "lastName") != NULL) {
        status = add_row(source, kind, (*count)++, co_driver, true);
    }
    return status;
}

static tacho_status add_list(json_source *source, eld_kind kind)
{
    json_t *list = member(source->document.root, eld_layouts[kind].key);
    size_t count = jansson.json_array_size(list);
    bool is_ranked = kind <= ELD_VEHICLE && member(object_of(source, kind, 0), "order") == NULL;
    tacho_status status = TACHO_OK;
    if ((list != NULL && !json_is_array(list)) || (is_ranked && count >= ELD_MOST_ORDER)) {
        return error_set(source->error, TACHO_ERROR_INPUT, "%s: '%s' must be a list%s",
                         source->document.name, eld_layouts[kind].key,
                         is_ranked ? " of fewer than 99" : "");
    }
    if (is_ranked) {
        *ranks_of(&source->draft, kind) = true;
    }
    for (size_t i = 0; status == TACHO_OK && i < count; i++) {
        status = add_row(source, kind, i, jansson.json_array_get(list, i), false);
    }
    if (status == TACHO_OK && is_ranked && count == 0) {
        status = list_from_header(source, kind, &count);
    }
    if (status == TACHO_OK && is_ranked && kind == ELD_USER) {
        add_unidentified_profile(&source->draft, count);
    }
    return status;
}

static tacho_status check_outline(const json_source *source)
{
    enum {
        OTHER_KEYS = 10
    };
    const char *known[OTHER_KEYS + ELD_NO_KIND] = {
        "file",   "kind",    "status", "consistent", "changes",
        "unread", "periods", "days",   "verdict",    "unidentifiedUsername"};
    json_t *root = source->document.root;
    for (eld_kind kind = ELD_DRIVER; kind < ELD_END; kind++) {
        known[OTHER_KEYS + kind] = eld_layouts[kind].key;
    }
    const char *name = source->document.name;
    const char *unknown = json_unknown_key(root, known);
    if (unknown != NULL || member(root, "driver") == NULL) {
        return error_set(source->error, TACHO_ERROR_INPUT,
                         "%s is not as 'tacho eld decode' gives it: it has %s '%.60s'", name,
                         unknown == NULL ? "no" : "the key", unknown == NULL ? "driver" : unknown);
    }
    return jansson.json_array_size(member(root, "unread")) == 0
               ? TACHO_OK
               : error_set(source->error, TACHO_ERROR_INPUT,
                           "%s has lines under 'unread', which would be lost; mend or remove them",
                           name);
}

static tacho_status read_draft(json_source *source)
{
    tacho_status status = check_outline(source);
    const char *username =
        jansson.json_string_value(member(source->document.root, "unidentifiedUsername"));
    if (username != NULL) {
        source->draft.unidentified_username = username;
    }
    for (eld_kind kind = ELD_DRIVER; status == TACHO_OK && kind < ELD_END; kind++) {
        status = kind < ELD_USER ? add_row(source, kind, 0, object_of(source, kind, 0), false)
                                 : add_list(source, kind);
    }
    return status;
}

tacho_status tacho_eld_write(const uint8_t *json, size_t size, const char *name,
                             const tacho_eld_writing *options, tacho_eld **log, tacho_error *error)
{
    static const tacho_eld_writing usual = {.key = NULL};
    tacho_error cause = {TACHO_OK, ""};
    json_source source = {.error = &cause};
    const eld_row *culprit = NULL;
    *log = NULL;
    name = name == NULL ? "the JSON" : name;
    /* In a code page that was guessed, a name could lose its accents as other letters. */
    if (!utf8_is_valid((tacho_bytes){json, size}) && memchr(json, 0, size) == NULL) {
        return error_set(error, TACHO_ERROR_INPUT, "%s is in a code page; save it as UTF-8", name);
    }
    tacho_status status =
        json_document_open(&source.document, (tacho_bytes){json, size}, name, &cause);
    status = status == TACHO_OK ? eld_draft_begin(&source.draft, &cause) : status;
    status = status == TACHO_OK ? read_draft(&source) : status;
    if (status == TACHO_OK) {
        status = eld_draft_write(&source.draft, options == NULL ? &usual : options, log, &culprit,
                                 &cause);
    }
    if (culprit != NULL) {
        status = locate(&source, culprit->kind, culprit->line);
    }
    tacho_eld_free(source.draft.log);
    json_document_close(&source.document);
    return status == TACHO_OK ? TACHO_OK : error_copy(error, &cause);
}
