/* TZif, RFC 8536: a table of changes, and a rule in the manner of TZ for the years after it. */
#include "base/zone_file.h"

#include "base/calendar.h"

enum {
    FIRST_YEAR = 1970,
    LAST_YEAR = 2106,
    TYPE_SIZE = 6,
    /* 3.2 */
    LARGEST_OFFSET = 26 * 3600
};

typedef struct zone_table {
    size_t time_size;
    tacho_bytes times;
    tacho_bytes type_numbers;
    tacho_bytes types;
    tacho_bytes leap_seconds;
} zone_table;

/* Mm.w.d, Jn or n, and the local time on that day. */
typedef struct yearly_date {
    uint8_t form;
    int month;
    int week;
    int day;
    tacho_time clock;
} yearly_date;

static void add_change(zone_changes *changes, tacho_time from, tacho_time offset)
{
    /* Summer time all the year round ends at the moment when it begins again. */
    while (changes->count > 0 && changes->items[changes->count - 1].from >= from) {
        changes->count--;
    }
    if (changes->count == 0 || changes->items[changes->count - 1].offset != offset) {
        LIST_PUSH(changes, (zone_change){changes->count == 0 ? INT64_MIN : from, offset});
    }
}

static tacho_bytes take_records(byte_cursor *cursor, uint32_t count, size_t size)
{
    return cursor_take(cursor, count > cursor_left(cursor) ? SIZE_MAX : count * size);
}

/* A header and its data. Returns the version's character, which is 0 for the first. */
static uint8_t take_table(byte_cursor *cursor, size_t time_size, zone_table *table)
{
    cursor->overrun |= !bytes_equal(cursor_take(cursor, 4), bytes_of_text("TZif"));
    uint8_t version = cursor_u8(cursor);
    cursor_take(cursor, 15);
    uint32_t utc_marks = cursor_number(cursor, 4);
    uint32_t standard_marks = cursor_number(cursor, 4);
    uint32_t leap_seconds = cursor_number(cursor, 4);
    uint32_t times = cursor_number(cursor, 4);
    uint32_t types = cursor_number(cursor, 4);
    uint32_t letters = cursor_number(cursor, 4);
    table->time_size = time_size;
    table->times = take_records(cursor, times, time_size);
    table->type_numbers = take_records(cursor, times, 1);
    table->types = take_records(cursor, types, TYPE_SIZE);
    take_records(cursor, letters, 1);
    table->leap_seconds = take_records(cursor, leap_seconds, time_size + 4);
    take_records(cursor, standard_marks, 1);
    take_records(cursor, utc_marks, 1);
    return version;
}

static int64_t take_signed(byte_cursor *cursor, size_t size)
{
    int64_t high = (int32_t)cursor_number(cursor, 4);
    return size == 4 ? high : high * ((int64_t)1 << 32) + cursor_number(cursor, 4);
}

/* The zones under right/ count leap seconds, and tachographs do not. */
static tacho_time without_leap_seconds(const zone_table *table, tacho_time time)
{
    byte_cursor leaps = cursor_over(table->leap_seconds);
    tacho_time correction = 0;
    while (cursor_left(&leaps) > 0 && take_signed(&leaps, table->time_size) <= time) {
        correction = take_signed(&leaps, 4);
    }
    return time - correction;
}

static bool add_typed_change(const zone_table *table, size_t type, tacho_time from,
                             zone_changes *changes)
{
    byte_cursor record = cursor_over(bytes_from(table->types, type * TYPE_SIZE));
    tacho_time offset = take_signed(&record, 4);
    add_change(changes, from, offset);
    return !record.overrun && offset > -LARGEST_OFFSET && offset < LARGEST_OFFSET;
}

static bool add_table(const zone_table *table, zone_changes *changes, tacho_time *last)
{
    byte_cursor times = cursor_over(table->times);
    byte_cursor types = cursor_over(table->type_numbers);
    bool is_sound = add_typed_change(table, 0, INT64_MIN, changes);
    while (is_sound && cursor_left(&types) > 0) {
        tacho_time time = take_signed(&times, table->time_size);
        time = without_leap_seconds(table, MOST(LEAST(time, END_OF_TIME), -END_OF_TIME));
        is_sound = time >= *last && add_typed_change(table, cursor_u8(&types), time, changes);
        *last = time;
    }
    return is_sound;
}

static uint8_t next_character(const byte_cursor *rule)
{
    return (uint8_t)bytes_number(cursor_rest(rule), 0, 1);
}

static bool skip(byte_cursor *rule, uint8_t character)
{
    return next_character(rule) == character && cursor_take(rule, 1).size == 1;
}

static void expect(byte_cursor *rule, uint8_t character)
{
    rule->overrun |= !skip(rule, character);
}

static bool next_is_within(const byte_cursor *rule, uint8_t first, uint8_t last)
{
    return !rule->overrun && next_character(rule) >= first && next_character(rule) <= last;
}

static int take_number(byte_cursor *rule, int least, int most)
{
    int number = 0;
    rule->overrun |= !next_is_within(rule, '0', '9');
    while (next_is_within(rule, '0', '9') && number <= most) {
        number = number * 10 + cursor_u8(rule) - '0';
    }
    rule->overrun |= number < least || number > most;
    return number;
}

/* CET or <+03> */
static void skip_name(byte_cursor *rule)
{
    if (skip(rule, '<')) {
        while (!rule->overrun && !skip(rule, '>')) {
            cursor_take(rule, 1);
        }
    }
    while (next_is_within(rule, 'A', 'Z') || next_is_within(rule, 'a', 'z')) {
        cursor_take(rule, 1);
    }
}

static tacho_time take_clock(byte_cursor *rule, int most_hours)
{
    bool is_negative = !skip(rule, '+') && skip(rule, '-');
    tacho_time clock = take_number(rule, 0, most_hours) * HOUR;
    for (tacho_time unit = MINUTE; unit > 0 && skip(rule, ':'); unit /= 60) {
        clock += take_number(rule, 0, 59) * unit;
    }
    return is_negative ? -clock : clock;
}

static yearly_date take_date(byte_cursor *rule)
{
    expect(rule, ',');
    yearly_date date = {.form = next_character(rule)};
    if (skip(rule, 'M')) {
        date.month = take_number(rule, 1, 12);
        expect(rule, '.');
        date.week = take_number(rule, 1, 5);
        expect(rule, '.');
        date.day = take_number(rule, 0, 6);
    } else {
        date.day = take_number(rule, skip(rule, 'J'), 365);
    }
    date.clock = skip(rule, '/') ? take_clock(rule, 167) : 2 * HOUR;
    return date;
}

static tacho_time first_of(int year, int month)
{
    return civil_to_time((civil_time){.year = year, .month = month, .day = 1});
}

static tacho_time local_time_of(const yearly_date *date, int year)
{
    tacho_time day = first_of(year, 1) + date->day * DAY;
    if (date->form == 'J') {
        /* It counts from 1, and never counts 29 February. */
        day = date->day < 60 ? day - DAY : first_of(year, 3) + (date->day - 60) * DAY;
    } else if (date->form == 'M') {
        /* Day 0 is Sunday, and week 5 the last. */
        tacho_time first = first_of(year, date->month);
        day = first + (date->day + 6 - weekday_of(first)) % 7 * DAY + (date->week - 1) * WEEK;
        day -= civil_from_time(day).month == date->month ? 0 : WEEK;
    }
    return day + date->clock;
}

/* Such as CET-1CEST,M3.5.0,M10.5.0/3, between two line feeds. Its offsets count westwards. */
static bool add_rule(byte_cursor *rule, tacho_time after, zone_changes *changes)
{
    expect(rule, '\n');
    if (skip(rule, '\n')) {
        return true;
    }
    skip_name(rule);
    tacho_time standard = -take_clock(rule, 24);
    if (skip(rule, '\n')) {
        return true;
    }
    skip_name(rule);
    tacho_time summer = next_character(rule) == ',' ? standard + HOUR : -take_clock(rule, 24);
    yearly_date begins = take_date(rule);
    yearly_date ends = take_date(rule);
    expect(rule, '\n');
    for (int year = FIRST_YEAR - 1; !rule->overrun && year <= LAST_YEAR; year++) {
        zone_change both[] = {{local_time_of(&begins, year) - standard, summer},
                              {local_time_of(&ends, year) - summer, standard}};
        for (size_t i = 0; i < COUNT_OF(both); i++) {
            zone_change change = both[both[0].from <= both[1].from ? i : 1 - i];
            if (change.from > after) {
                add_change(changes, change.from, change.offset);
            }
        }
    }
    return !rule->overrun;
}

bool zone_file_parse(tacho_bytes bytes, zone_changes *changes)
{
    byte_cursor cursor = cursor_over(bytes);
    zone_table table;
    tacho_time last = INT64_MIN;
    /* Later versions repeat the table with times of eight bytes, and add the rule. */
    bool has_rule = take_table(&cursor, 4, &table) != 0;
    if (has_rule) {
        take_table(&cursor, 8, &table);
    }
    return !cursor.overrun && add_table(&table, changes, &last) &&
           (!has_rule || add_rule(&cursor, last, changes));
}
