/* Seeded records of every layout and process: they pass, round-trip, and fail when changed. */
#include <math.h>

#include "base/random.h"
#include "cfeis/submissions.h"

enum {
    SEEDS = 20,
    WIDTH = 99
};

typedef struct made_record {
    const cfeis_layout *layout;
    char process;
    char line[WIDTH + 2];
} made_record;

typedef struct made_transaction {
    const cfeis_subsystem *subsystem;
    made_record records[CFEIS_MOST_LAYOUTS];
    size_t count;
} made_transaction;

/* What the rules across fields need, whatever the seed. */
static const char *const pinned[][2] = {
    {"Transmission Class", "07"}, {"Transmission Configuration", "03"},
    {"Displacement", "00350.0"},  {"Engine Type Code", "02"},
    {"Vehicle Purpose", "01"},    {"Emission Standards Fuel Type Code", "G"},
    {"Shift Action Code", "99"},
};
static const char *const never_thinned = "FR FL GR GL C2 T2 T4 SP V2 V3 V5 VP VF";

static int width_of(const cfeis_field *field)
{
    return (int)cfeis_width(field->columns);
}

static const cfeis_code *any_code(seeded_random *random, const cfeis_field *field)
{
    const cfeis_code *chosen = NULL;
    unsigned seen = 0;
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        chosen = code->first != NULL && random_below(random, ++seen) == 0 ? code : chosen;
    }
    return chosen;
}

static const char *number_text(const cfeis_field *field, double value)
{
    return formatted("%0*.*f", width_of(field), field->decimals, value);
}

/* Half are at a bound. */
static const char *any_number(seeded_random *random, const cfeis_field *field, double least,
                              double most)
{
    double scale = pow(10, field->decimals);
    uint64_t steps = (uint64_t)llround((most - fmax(least, 0)) * scale);
    uint64_t step = random_chance(random, 500) ? steps * random_below(random, 2)
                                               : random_next(random) % (steps + 1);
    return number_text(field, fmax(least, 0) + (double)step / scale);
}

static const char *any_text(seeded_random *random, const cfeis_field *field)
{
    char text[WIDTH] = "";
    int length = random_between(random, 1, width_of(field));
    for (int i = 0; i < length; i++) {
        text[i] = (char)random_between(random, i == 0 || i == length - 1 ? '!' : ' ', '~');
    }
    return formatted("%s", text);
}

static const char *any_date(seeded_random *random)
{
    civil_time day = civil_from_time(random_between(random, 0, 36000) * DAY);
    switch (random_below(random, 3)) {
    case 0:
        return formatted("%04d%02d%02d", day.year, day.month, day.day);
    case 1:
        return formatted("%02d%02d%04d", day.month, day.day, day.year);
    default:
        return formatted("%02d/%02d/%02d", day.month, day.day, day.year % 100);
    }
}

static const char *any_value(seeded_random *random, const cfeis_field *field)
{
    const cfeis_code *code = any_code(random, field);
    if (field->erasable && random_chance(random, 100)) {
        return "*";
    }
    if (code == NULL) {
        return field->type == CFEIS_DATE   ? any_date(random)
               : field->type == CFEIS_TEXT ? any_text(random, field)
                                           : any_number(random, field, 0, 9);
    }
    if (code->first[0] >= 'A' && code->last != NULL) {
        return random_chance(random, 500) ? code->first : code->last;
    }
    if (field->type == CFEIS_TEXT && code->last == NULL) {
        return code->first;
    }
    return any_number(random, field, strtod(code->first, NULL),
                      strtod(code->last == NULL ? code->first : code->last, NULL));
}

static const char *value_for(seeded_random *random, const made_record *record, cfeis_mark mark,
                             const cfeis_field *field)
{
    if (mark == CFEIS_UNAVAILABLE) {
        return "";
    }
    for (size_t i = 0; i < COUNT_OF(pinned); i++) {
        if (text_equal(field->name, pinned[i][0])) {
            return pinned[i][1];
        }
    }
    bool may_be_blank = (mark != CFEIS_REQUIRED || field->blank_is != NULL) &&
                        strstr(never_thinned, record->layout->name) == NULL;
    return may_be_blank && random_chance(random, 200) ? "" : any_value(random, field);
}

static void put(made_record *record, cfeis_span columns, const char *value)
{
    cr_assert(strlen(value) <= cfeis_width(columns), "%s: %s", record->layout->name, value);
    memset(record->line + columns.first - 1, ' ', cfeis_width(columns));
    bytes_copy((uint8_t *)record->line + columns.first - 1, bytes_of_text(value));
}

static char own_process(const cfeis_field *field, char process)
{
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        if (code->first[0] == process) {
            return process;
        }
    }
    return 'A';
}

static made_transaction make(seeded_random *random, const cfeis_subsystem *subsystem, char process)
{
    made_transaction made = {.subsystem = subsystem};
    for (size_t i = 0; i < subsystem->layout_count; i++) {
        const cfeis_layout *layout = &subsystem->layouts[i];
        if (cfeis_mark_of(subsystem, layout->fields, process) == CFEIS_UNAVAILABLE) {
            continue;
        }
        made_record *record = &made.records[made.count++];
        *record = (made_record){layout, process, ""};
        snprintf(record->line, sizeof record->line, "%-*s", WIDTH + 1, layout->name);
        for (size_t j = 1; j < layout->field_count; j++) {
            const cfeis_field *field = &layout->fields[j];
            if (field->is_process) {
                record->process = own_process(field, process);
            }
            cfeis_mark mark = cfeis_mark_of(subsystem, field, record->process);
            put(record, field->columns,
                field->is_process ? formatted("%c", record->process)
                                  : value_for(random, record, mark, field));
        }
    }
    return made;
}

static const char *lines_of(const made_transaction *made)
{
    byte_buffer text = {0};
    for (size_t i = 0; i < made->count; i++) {
        buffer_text(&text, made->records[i].line);
        while (text.size > 0 && text.data[text.size - 1] == ' ') {
            text.size--;
        }
        buffer_byte(&text, '\n');
    }
    return (const char *)kept(&text).data;
}

static void assert_caught(made_transaction made, size_t place, cfeis_span columns,
                          const char *value, const char *finding)
{
    put(&made.records[place], columns, value);
    const char *found = formatted("\n%s", findings_in(lines_of(&made)));
    cr_assert(strstr(found, formatted("\n%zu %s\n", place + 1, finding)) != NULL,
              "no '%s' for\n%s\namong%s", finding, made.records[place].line, found);
}

/* One step beyond the highest or the lowest number allowed; NULL if neither fits the columns. */
static const char *beyond_bounds(const cfeis_field *field)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (const cfeis_code *code = *field->lists; code; code = cfeis_next_code(field, code)) {
        if (code->first != NULL) {
            least = fmin(least, strtod(code->first, NULL));
            most = fmax(most, strtod(code->last == NULL ? code->first : code->last, NULL));
        }
    }
    const char *above = number_text(field, most + pow(10, -field->decimals));
    const char *below = number_text(field, least - pow(10, -field->decimals));
    return (int)strlen(above) <= width_of(field)   ? above
           : (int)strlen(below) <= width_of(field) ? below
                                                   : NULL;
}

static void change_field(const made_transaction *made, size_t place, const cfeis_field *field)
{
    static const char *const of_type[] = {"not-ascii", "not-a-number", "not-a-number", "bad-date"};
    const char *severity = field->values_confidence == CFEIS_READ ? "error" : "warning";
    cfeis_mark mark = cfeis_mark_of(made->subsystem, field, made->records[place].process);
    assert_caught(*made, place, field->columns, field->type == CFEIS_TEXT ? "\xC9" : "O",
                  formatted("error %s %s", of_type[field->type], field->name));
    if (field->lists[0] != NULL && field->type == CFEIS_TEXT) {
        assert_caught(*made, place, field->columns, "~",
                      formatted("%s unknown-code %s", severity, field->name));
    } else if (field->lists[0] != NULL && beyond_bounds(field) != NULL) {
        bool is_range = field->lists[0]->last != NULL;
        assert_caught(*made, place, field->columns, beyond_bounds(field),
                      formatted("%s %s %s", severity, is_range ? "out-of-range" : "unknown-code",
                                field->name));
    }
    if (mark == CFEIS_REQUIRED && field->blank_is == NULL && field->may_be_blank == NULL) {
        assert_caught(*made, place, field->columns, "", formatted("error missing %s", field->name));
    } else if (mark == CFEIS_UNAVAILABLE) {
        assert_caught(*made, place, field->columns, "1",
                      formatted("warning not-available %s", field->name));
    }
}

static bool covers(cfeis_span span, size_t column)
{
    return column >= span.first && column <= span.last;
}

static void change_gaps(const made_transaction *made, size_t place)
{
    const cfeis_layout *layout = made->records[place].layout;
    for (size_t column = 3; column <= WIDTH + 1; column++) {
        bool is_gap = true;
        for (size_t i = 0; i < layout->field_count; i++) {
            is_gap = is_gap && !covers(layout->fields[i].columns, column) &&
                     !covers(layout->fields[i].window, column);
        }
        if (is_gap) {
            assert_caught(*made, place, (cfeis_span){column, column}, "X",
                          covers(layout->doubted, column) ? "warning outside-fields -"
                                                          : "error outside-fields -");
        }
    }
}

typedef void transaction_test(const made_transaction *made);

/* Returns how many layouts were made. */
static size_t for_each_process(uint64_t seed, transaction_test *test)
{
    seeded_random random = {seed};
    size_t layouts = 0;
    for (size_t i = 0; i < CFEIS_SUBSYSTEM_COUNT; i++) {
        const cfeis_subsystem *subsystem = cfeis_subsystems[i];
        unsigned seen = 0;
        for (const char *process = subsystem->processes; *process != '\0'; process++) {
            made_transaction made = make(&random, subsystem, *process);
            test(&made);
            for (size_t j = 0; j < made.count; j++) {
                seen |= 1U << (made.records[j].layout - subsystem->layouts);
            }
        }
        layouts += (size_t)__builtin_popcount(seen);
    }
    return layouts;
}

static void pass_and_round_trip(const made_transaction *made)
{
    const char *text = lines_of(made);
    const char *errors = errors_in(text);
    cr_assert_str_eq(errors, "", "%s%s", text, errors);
    const char *again = encoded(decoded(text));
    cr_assert_str_eq(again, text, "%s%s", text, again);
}

static void change_each_field(const made_transaction *made)
{
    for (size_t place = 0; place < made->count; place++) {
        const cfeis_layout *layout = made->records[place].layout;
        assert_caught(*made, place, (cfeis_span){2, 2}, "0", "error unknown-record -");
        for (size_t i = 1; i < layout->field_count; i++) {
            change_field(made, place, &layout->fields[i]);
        }
    }
}

/* Between them, Add and Replace have every record. */
static void change_each_gap(const made_transaction *made)
{
    for (size_t place = 0; strchr("AR", made->records[0].process) && place < made->count; place++) {
        change_gaps(made, place);
    }
}

Test(every_layout, valid_records_pass_and_come_back_byte_for_byte)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        cr_assert_eq(for_each_process(seed, pass_and_round_trip), 76);
    }
}

Test(every_layout, each_changed_field_is_caught)
{
    cr_assert_eq(for_each_process(1, change_each_field), 76);
}

Test(every_layout, text_in_each_gap_is_caught)
{
    cr_assert_eq(for_each_process(1, change_each_gap), 76);
}
