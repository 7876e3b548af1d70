/* Opening zones, and converting between UTC and local time. */
#include "base/zone.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/text.h"
#include "base/threads.h"
#include "base/zone_file.h"

struct tacho_zone {
    char name[128];
    zone_changes changes;
    tacho_zone *next_shared;
};

static tacho_status read_changes(const char *name, zone_changes *changes, tacho_error *error)
{
    byte_buffer bytes = {0};
    bool is_read = false;
    if (text_equal(name, "UTC")) {
        LIST_PUSH(changes, (zone_change){INT64_MIN, 0});
        is_read = true;
    } else if (name[0] != '/' && strchr(name, '.') == NULL && zone_file_find(name, &bytes)) {
        is_read = zone_file_parse(buffer_bytes(&bytes), changes);
    }
    bool is_zone_file = bytes_begin_with(buffer_bytes(&bytes), bytes_of_text("TZif"));
    bool failed = bytes.failed || changes->failed;
    buffer_free(&bytes);
    if (failed) {
        return error_no_memory(error);
    }
    if (!is_read && is_zone_file) {
        return error_set(error, TACHO_ERROR_INPUT,
                         "the file of the time zone '%s' is damaged; install tzdata again", name);
    }
    return is_read
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_ARGUMENT,
                           "there is no time zone '%s'; give a name such as Europe/Berlin", name);
}

tacho_status tacho_zone_open(const char *name, tacho_zone **zone, tacho_error *error)
{
    *zone = NULL;
    tacho_zone *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return error_no_memory(error);
    }
    TEXT_COPY(made->name, name);
    tacho_status status = read_changes(made->name, &made->changes, error);
    if (status != TACHO_OK) {
        tacho_zone_free(made);
        return status;
    }
    *zone = made;
    return TACHO_OK;
}

const tacho_zone *zone_shared(const char *name)
{
    static thread_lock lock = THREAD_LOCK_INIT;
    static tacho_zone *opened = NULL;
    lock_acquire(&lock);
    tacho_zone *zone = opened;
    while (zone != NULL && !text_equal(zone->name, name)) {
        zone = zone->next_shared;
    }
    if (zone == NULL && tacho_zone_open(name, &zone, NULL) == TACHO_OK) {
        zone->next_shared = opened;
        opened = zone;
    }
    lock_release(&lock);
    return zone;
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
