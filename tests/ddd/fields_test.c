/* `tacho decode` against the corpus's tables of fields, which were made from its scenario. */
#include <math.h>
#include <stdlib.h>

#include "support/process.h"

/* The table as a tree. A list is an object keyed "[0", "[1"...; a field is [type, value]. */
static json_t *expected_tree(const char *path)
{
    json_t *tree = json_of("{}");
    for (const char ***row = rows_of(path); *row != NULL; row++) {
        json_t *node = tree;
        for (const char *step = (*row)[1]; *step != '\0';) {
            size_t length = 1 + strcspn(step + 1, ".[]");
            const char *key = formatted("%.*s", (int)length, step);
            step += length + strspn(step + length, ".]");
            if (json_object_get(node, key) == NULL) {
                json_object_set_new(node, key,
                                    *step == '\0' ? json_pack("[ss]", (*row)[2], (*row)[3])
                                                  : json_object());
            }
            node = json_object_get(node, key);
        }
    }
    return tree;
}

static const char *composite_text(const json_t *value)
{
    if (json_object_get(value, "activity") != NULL) {
        bool unknown = text_equal(string_in(value, "activity"), "unknown");
        return formatted("%s %d %s %s %s", string_in(value, "time"),
                         !text_equal(string_in(value, "slot"), "driver"),
                         string_in(value, "drivingStatus"), string_in(value, "cardStatus"),
                         string_in(value, unknown ? "selected" : "activity"));
    }
    byte_buffer text = {0};
    buffer_text(&text, string_in(value, "speedBlockBeginDate"));
    const json_t *speeds = json_object_get(value, "speedsPerSecond");
    for (size_t i = 0; i < json_array_size(speeds); i++) {
        buffer_printf(&text, " %d", (int)json_integer_value(json_array_get(speeds, i)));
    }
    return (const char *)kept(&text).data;
}

static bool field_matches(const char *type, const char *expected, const json_t *value)
{
    value = json_object_get(value, "code") != NULL ? json_object_get(value, "code") : value;
    if (json_is_null(value)) {
        return text_equal(expected, "none") || text_equal(expected, "unknown") ||
               expected[0] == '\0';
    }
    if (json_is_boolean(value)) {
        return text_equal(expected, json_is_true(value) ? "1" : "0");
    }
    if (json_is_integer(value)) {
        return strtoll(expected, NULL, text_begins_with(expected, "0x") ? 16 : 10) ==
                   json_integer_value(value) &&
               expected[0] >= '0' && expected[0] <= '9';
    }
    if (json_is_real(value)) {
        return text_equal(type, "angle") &&
               fabs(strtod(expected, NULL) - json_real_value(value)) < 1e-9;
    }
    const char *text = json_is_object(value) ? composite_text(value) : json_string_value(value);
    if (text != NULL && text_ends_with_any_case(expected, " bytes")) {
        return strtoul(expected, NULL, 10) * 2 == strlen(text);
    }
    return text != NULL && text_equal(expected + (text_begins_with(expected, "0x") ? 2 : 0), text);
}

typedef struct slot {
    const char *order;
    size_t index;
    json_t *expected;
} slot;

static int by_order(const void *a, const void *b)
{
    return strcmp(((const slot *)a)->order, ((const slot *)b)->order);
}

static const char *first_time_in(json_t *record)
{
    for (void *at = json_object_iter(record); at != NULL; at = json_object_iter_next(record, at)) {
        const json_t *field = json_object_iter_value(at);
        if (json_is_array(field) &&
            text_equal(json_string_value(json_array_get(field, 0)), "TimeReal")) {
            return json_string_value(json_array_get(field, 1));
        }
    }
    return "";
}

static size_t compare(json_t *expected, const json_t *actual, const char *path, long newest);

/* The table counts a ring's slots as stored; the output has them oldest first. */
static size_t compare_list(json_t *expected, const json_t *actual, const char *path, long newest)
{
    bool by_time = strstr(path, "Records.[") != NULL ||
                   text_ends_with_any_case(path, "G1.SpecificConditionRecord");
    bool is_ring = (by_time || newest >= 0) && strstr(path, "seal") == NULL &&
                   strstr(path, "activityDaily") == NULL;
    LIST_OF(slot) slots = {0};
    for (void *at = json_object_iter(expected); at != NULL;
         at = json_object_iter_next(expected, at)) {
        long index = strtol(json_object_iter_key(at) + 1, NULL, 10);
        json_t *item = json_object_iter_value(at);
        LIST_PUSH(&slots,
                  (slot){formatted("%s %d %06ld", is_ring && by_time ? first_time_in(item) : "",
                                   is_ring && index <= newest, index),
                         (size_t)index, item});
    }
    LIST_SORT(&slots, by_order);
    bool has_rowless_items =
        strstr(path, "seal") != NULL || (!is_ring && text_ends_with_any_case(path, "tRecords"));
    cr_assert(has_rowless_items || json_array_size(actual) == slots.count,
              "%s has %zu items, not %zu", path, json_array_size(actual), slots.count);
    size_t compared = 0;
    for (size_t i = 0; i < slots.count; i++) {
        compared += compare(slots.items[i].expected,
                            json_array_get(actual, is_ring ? i : slots.items[i].index),
                            formatted("%s.[%zu", path, slots.items[i].index), -1);
    }
    free(slots.items);
    return compared;
}

static size_t compare(json_t *expected, const json_t *actual, const char *path, long newest)
{
    if (json_is_array(expected)) {
        const char *value = json_string_value(json_array_get(expected, 1));
        if (!field_matches(json_string_value(json_array_get(expected, 0)), value, actual)) {
            cr_assert_fail("%s is %s, not %s", path, json_dumps(actual, JSON_ENCODE_ANY), value);
        }
        return 1;
    }
    if (json_object_iter_key(json_object_iter(expected))[0] == '[') {
        return compare_list(expected, actual, path, newest);
    }
    size_t compared = 0;
    long pointer = -1;
    for (void *at = json_object_iter(expected); at != NULL;
         at = json_object_iter_next(expected, at)) {
        const char *key = json_object_iter_key(at);
        compared += compare(json_object_iter_value(at), json_object_get(actual, key),
                            formatted("%s.%s", path, key), pointer);
        pointer = strstr(key, "PointerNewest") != NULL ? number_in(actual, key) : -1;
    }
    return compared;
}

static const char *section_of(const json_t *block)
{
    static const char *const names[][2] = {{"DetailedSpeed", "Speed"},
                                           {"TechnicalData", "Technical"}};
    const char *name = string_in(block, "name");
    if (strlen(string_in(block, "id")) == 4) {
        const char *generation = string_in(block, "generation");
        return generation[0] == '-' ? "MF" : generation[0] == '1' ? "G1" : "G2";
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        name = text_equal(name, names[i][0]) ? names[i][1] : name;
    }
    return json_object_get(block, "day") == NULL
               ? name
               : formatted("%s(%s)", name, string_in(block, "day"));
}

/* The table names a record array by its record. */
static const json_t *find_part(const json_t *blocks, const char *section, const char *name)
{
    const char *const arrays[] = {
        formatted("%sArray", name), formatted("%sRecordArray", name), formatted("Vu%sArray", name),
        text_equal(name, "ActivityChangeInfo") ? "VuActivityDailyRecordArray" : ""};
    for (size_t i = 0; i < json_array_size(blocks); i++) {
        const json_t *block = json_array_get(blocks, i);
        if (!text_equal(section_of(block), section)) {
            continue;
        }
        const char *key = text_equal(name, formatted("Signature(%s)", string_in(block, "id")))
                              ? "Signature"
                          : text_equal(section, "G1") && text_equal(name, "SpecificConditionRecord")
                              ? "SpecificConditions"
                              : name;
        if (json_object_get(block, key) != NULL) {
            return json_object_get(block, key);
        }
        for (size_t j = 0; j < COUNT_OF(arrays); j++) {
            if (json_object_get(block, arrays[j]) != NULL) {
                return json_object_get(json_object_get(block, arrays[j]), "records");
            }
        }
    }
    return NULL;
}

static size_t compare_section(json_t *parts, const json_t *blocks, const char *section,
                              const char *file)
{
    if (json_is_array(parts)) {
        return compare(parts, find_part(blocks, section, section), section, -1);
    }
    size_t compared = 0;
    for (void *at = json_object_iter(parts); at != NULL; at = json_object_iter_next(parts, at)) {
        const char *name = json_object_iter_key(at);
        json_t *expected = json_object_iter_value(at);
        const json_t *actual = find_part(blocks, section, name);

        compared += compare(expected, actual, formatted("%s: %s.%s", file, section, name), -1);
    }
    return compared;
}

Test(fields, every_clean_file_decodes_to_its_table)
{
    size_t files = 0;
    for (const char **path = files_in(corpus_path("clean")); *path != NULL; path++) {
        if (!text_ends_with_any_case(*path, ".ddd")) {
            continue;
        }
        const char *table = formatted("%.*s.fields.tsv", (int)strlen(*path) - 4, *path);
        const json_t *blocks =
            json_object_get(json_of(expect_status(0, run_tacho("decode", *path)).out), "blocks");
        json_t *sections = expected_tree(table);
        size_t compared = 0;
        for (void *at = json_object_iter(sections); at != NULL;
             at = json_object_iter_next(sections, at)) {
            compared += compare_section(json_object_iter_value(at), blocks,
                                        json_object_iter_key(at), path_name(*path));
        }
        cr_assert(compared > 0 && rows_of(table)[compared - 1] != NULL &&
                      rows_of(table)[compared] == NULL,
                  "%s", table);
        files++;
    }
    cr_assert_geq(files, 19);
}
