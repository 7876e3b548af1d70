/* The C library knows only the process's own zone, so a zone's changes are read out of it once. */
#include "base/zone.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/files.h"
#include "base/text.h"
#include "base/threads.h"

typedef struct zone_change {
    tacho_time from;
    tacho_time offset;
} zone_change;

struct tacho_zone {
    char name[128];
    LIST_OF(zone_change) changes;
};

static tacho_time system_offset(tacho_time utc)
{
    struct tm parts;
    time_t moment = (time_t)utc;
    return localtime_r(&moment, &parts) == NULL ? 0 : parts.tm_gmtoff;
}

static void read_changes(tacho_zone *zone)
{
    tacho_time offset = system_offset(YEAR_2000);
    LIST_PUSH(&zone->changes, (zone_change){INT64_MIN, offset});
    for (tacho_time before = YEAR_2000; before < UINT32_MAX; before += 2 * WEEK) {
        tacho_time after = before + 2 * WEEK;
        if (system_offset(after) == offset) {
            continue;
        }
        for (tacho_time low = before; after - low > 1;) {
            tacho_time middle = low + (after - low) / 2;
            *(system_offset(middle) == offset ? &low : &after) = middle;
        }
        offset = system_offset(after);
        LIST_PUSH(&zone->changes, (zone_change){after, offset});
    }
}

static bool zone_exists(const char *name)
{
    const char *folder = getenv("TZDIR");
    byte_buffer start = {0};
    bool exists =
        name[0] != '/' && strchr(name, '.') == NULL &&
        file_read_start(path_join(folder == NULL ? "/usr/share/zoneinfo" : folder, name).text, 4,
                        &start) &&
        bytes_equal(buffer_bytes(&start), bytes_of_text("TZif"));
    buffer_free(&start);
    return exists;
}

tacho_status tacho_zone_open(const char *name, tacho_zone **zone, tacho_error *error)
{
    static thread_lock lock = THREAD_LOCK_INIT;
    *zone = NULL;
    if (strlen(name) >= sizeof(*zone)->name || !(text_equal(name, "UTC") || zone_exists(name))) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "there is no time zone '%s'; give a name such as Europe/Berlin", name);
    }
    tacho_zone *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return error_no_memory(error);
    }
    TEXT_COPY(made->name, name);
    lock_acquire(&lock);
    const char *own = getenv("TZ");
    path_text saved = path_printf("%s", own == NULL ? "" : own);
    setenv("TZ", name, 1);
    tzset();
    read_changes(made);
    if (own == NULL) {
        unsetenv("TZ");
    } else {
        setenv("TZ", saved.text, 1);
    }
    tzset();
    lock_release(&lock);
    if (made->changes.failed) {
        tacho_zone_free(made);
        return error_no_memory(error);
    }
    *zone = made;
    return TACHO_OK;
}

void tacho_zone_free(tacho_zone *zone)
{
    if (zone != NULL) {
        free(zone->changes.items);
        free(zone);
    }
}

const char *zone_name(const tacho_zone *zone)
{
    return zone == NULL ? "UTC" : zone->name;
}

static zone_change change_before(const tacho_zone *zone, tacho_time utc)
{
    if (zone == NULL) {
        return (zone_change){INT64_MIN, 0};
    }
    size_t low = 0;
    for (size_t high = zone->changes.count; high - low > 1;) {
        size_t middle = (low + high) / 2;
        *(zone->changes.items[middle].from <= utc ? &low : &high) = middle;
    }
    return zone->changes.items[low];
}

tacho_time zone_local(const tacho_zone *zone, tacho_time utc)
{
    return utc + change_before(zone, utc).offset;
}

tacho_time zone_utc(const tacho_zone *zone, tacho_time local)
{
    zone_change later = change_before(zone, local + DAY);
    tacho_time by_earlier = local - change_before(zone, local - DAY).offset;
    return zone_local(zone, by_earlier) == local ? by_earlier
                                                 : MOST(local - later.offset, later.from);
}

int zone_readings(const tacho_zone *zone, tacho_time local)
{
    tacho_time by_earlier = local - change_before(zone, local - DAY).offset;
    tacho_time by_later = local - change_before(zone, local + DAY).offset;
    return (zone_local(zone, by_earlier) == local) +
           (by_later != by_earlier && zone_local(zone, by_later) == local);
}

time_text format_moment(const tacho_zone *zone, tacho_time utc)
{
    tacho_time local = zone_local(zone, utc);
    time_text result;
    snprintf(result.text, sizeof result.text, "%s %s", weekday_name(local),
             format_minute(local).text);
    return result;
}

time_text format_zoned_iso(const tacho_zone *zone, tacho_time utc)
{
    int minutes = (int)((zone_local(zone, utc) - utc) / MINUTE);
    time_text result = format_iso(zone_local(zone, utc));
    if (minutes != 0) {
        snprintf(result.text + ISO_TIME_LENGTH - 1, sizeof result.text - ISO_TIME_LENGTH,
                 "%c%02d:%02d", minutes < 0 ? '-' : '+', abs(minutes) / 60, abs(minutes) % 60);
    }
    return result;
}
