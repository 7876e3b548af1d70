/* Reading a record back: its container, its source, and what its elements say of each other. */
#include "base/calendar.h"
#include "base/text.h"
#include "incident/record_reader.h"

/* NULL becomes `otherwise`. */
static const char *kept_text(record_reader *reader, const json_t *object, const char *key,
                             const char *otherwise)
{
    const char *text = reader_text(reader, object, key);
    return text == NULL ? otherwise : arena_text(&reader->record->arena, text);
}

static void read_files(record_reader *reader, const json_t *list)
{
    for (size_t i = 0; reader_is_sound(reader) && i < jansson.json_array_size(list); i++) {
        json_t *file = jansson.json_array_get(list, i);
        reader_expect_object(reader, list, file, KEYS("name", "sha256", "verdict"));
        LIST_PUSH(&reader->record->files, (record_file){kept_text(reader, file, "name", ""),
                                                        kept_text(reader, file, "sha256", NULL),
                                                        kept_text(reader, file, "verdict", NULL)});
    }
}

static void read_source(record_reader *reader, json_t *source)
{
    event_record *record = reader->record;
    reader_expect_object(
        reader, reader->document.root, source,
        KEYS("kind", "title", "timeZero", "case", "vehicle", "module", "event", "files"));
    int kind = reader_choice(reader, source, "kind", source_names, COUNT_OF(source_names));
    record->source = kind < 0 ? SOURCE_ENTERED : (record_source)kind;
    record->title = kept_text(reader, source, "title", "");
    record->time_zero = kept_text(reader, source, "timeZero", "");
    for (size_t i = 0; i < KEY_COUNT; i++) {
        double key = reader_number(reader, source, key_names[i]);
        record->keys[i] = key >= 0 ? (int64_t)key : -1;
    }
    read_files(reader, reader_array(reader, source, "files"));
}

static void read_remarks(record_reader *reader, const json_t *list)
{
    for (size_t i = 0; i < jansson.json_array_size(list); i++) {
        const char *remark = jansson.json_string_value(jansson.json_array_get(list, i));
        if (remark == NULL) {
            reader_refuse(reader, list, "each remark must be a text");
            return;
        }
        LIST_PUSH(&reader->record->remarks, arena_text(&reader->record->arena, remark));
    }
}

static void check_deployment_times(record_reader *reader, const json_t *object)
{
    const element_data *times = &reader->record->data[J_SRS_TIME];
    for (size_t i = 0; i < times->samples.count; i++) {
        const element_sample *time = &times->samples.items[i];
        const element_sample *status = record_sample_for(reader->record, J_SRS_STATUS, time);
        if (time->state == STATE_VALID && (status == NULL || status->value == NOT_DEPLOYED)) {
            reader_refuse(reader, object,
                          "srs_time: the %.60s of seat %d has a time, but no status of deployment",
                          device_name_of(time), time->seat);
        }
    }
}

static void check_date(record_reader *reader, const json_t *object)
{
    const event_record *record = reader->record;
    if (record_state(record, J_YEAR) == STATE_VALID &&
        record_state(record, J_MONTH) == STATE_VALID &&
        record_state(record, J_DAY) == STATE_VALID &&
        !civil_is_valid((civil_time){.year = (int)record_number(record, J_YEAR),
                                     .month = (int)record_number(record, J_MONTH),
                                     .day = (int)record_number(record, J_DAY)})) {
        reader_refuse(reader, object, "day: that month has no such day");
    }
}

static void read_elements(record_reader *reader)
{
    static const char *const lists[] = {"elements", "additions"};
    const json_t *seen[ELEMENT_COUNT] = {NULL};
    for (size_t which = 0; which < COUNT_OF(lists); which++) {
        const json_t *list = reader_array(reader, reader->document.root, lists[which]);
        for (size_t i = 0; reader_is_sound(reader) && i < jansson.json_array_size(list); i++) {
            reader_take_element(reader, list, jansson.json_array_get(list, i), seen);
        }
    }
    check_deployment_times(reader, seen[J_SRS_TIME]);
    check_date(reader, seen[J_DAY]);
}

static void read_container(record_reader *reader)
{
    json_t *root = reader->document.root;
    const char *container = jansson.json_string_value(reader_member(root, "container"));
    if (container == NULL || !text_equal(container, RECORD_CONTAINER)) {
        reader_refuse(reader, root, "this is no record of tacho's, which has \"container\": \"%s\"",
                      RECORD_CONTAINER);
    }
    double version = reader_number(reader, root, "version");
    if (!isnan(version) && version != RECORD_VERSION) {
        reader_refuse(reader, root, "the record is of version %s, and this tacho reads version %d",
                      format_exact(version).text, RECORD_VERSION);
    }
    reader_expect_object(
        reader, root, root,
        KEYS("container", "version", "about", "source", "remarks", "elements", "additions"));
    if (reader_member(root, "elements") == NULL) {
        reader_refuse(reader, root, "the list 'elements' is missing");
    }
    if (reader_member(root, "source") != NULL) {
        read_source(reader, reader_member(root, "source"));
    }
    read_remarks(reader, reader_array(reader, root, "remarks"));
    read_elements(reader);
}

tacho_status record_read_json(event_record *record, tacho_bytes bytes, const char *name,
                              tacho_error *error)
{
    record_reader reader = {.record = record};
    record_init(record, SOURCE_ENTERED);
    if (json_document_open(&reader.document, bytes, name, &reader.fault) == TACHO_OK) {
        read_container(&reader);
    }
    json_document_close(&reader.document);
    return reader_is_sound(&reader) ? record_status(record, error)
                                    : error_copy(error, &reader.fault);
}
