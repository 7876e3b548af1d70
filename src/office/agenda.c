/* Sorting the deadlines by what can still be done about them. */
#include "office/agenda.h"

#include <stdlib.h>

#include "base/text.h"

typedef struct agenda_work {
    office_agenda *agenda;
    tacho_time gone_before; /* whoever was last seen before it has long gone */
    const char *depot;
} agenda_work;

static int by_subject(const void *a, const void *b)
{
    const sighting *first = a;
    const sighting *second = b;
    int order = ORDER_OF(first->is_vehicle, second->is_vehicle);
    return order != 0 ? order : strcmp(first->subject, second->subject);
}

static tacho_time last_sighting(const sighting_list *list, const tacho_duty *duty)
{
    sighting wanted = {.is_vehicle = duty->of_vehicle, .subject = duty->subject};
    const sighting *seen =
        list->seen.count == 0
            ? NULL
            : bsearch(&wanted, list->seen.items, list->seen.count, sizeof wanted, by_subject);
    return seen == NULL ? TACHO_NO_TIME : day_of(seen->last);
}

static void add_duty(const tacho_duty *duty, void *context)
{
    const agenda_work *work = context;
    office_agenda *agenda = work->agenda;
    if (duty->urgency == TACHO_NOT_YET_DUE ||
        !roster_is_at(&agenda->roster, duty->subject, work->depot)) {
        return;
    }
    const archive_subject *who = subject_list_find(&agenda->known, duty->of_vehicle, duty->subject);
    agenda_item item = {*duty, duty->urgency == TACHO_DUE ? AGENDA_IN_TIME : AGENDA_OVERDUE,
                        last_sighting(&agenda->sightings, duty), who != NULL,
                        roster_row_of(&agenda->roster, duty->subject).depot};
    if (who != NULL) {
        item.last_seen = MOST(item.last_seen, MOST(who->downloaded, who->recorded));
    }
    /* A unit that withholds its days is there, though its records stand still. */
    if (item.last_seen != TACHO_NO_TIME && item.last_seen < work->gone_before && !duty->withheld) {
        item.part = AGENDA_LONG_GONE;
    }
    if (item.part != AGENDA_LONG_GONE ||
        (duty->kind != TACHO_RENEW_CARD && duty->kind != TACHO_CALIBRATE)) {
        agenda->counts[item.part]++;
        LIST_PUSH(&agenda->items, item);
    }
}

static tacho_time place_in_part(const agenda_item *item)
{
    return item->part == AGENDA_IN_TIME   ? item->duty.day
           : item->part == AGENDA_OVERDUE ? -item->duty.day
                                          : -item->last_seen;
}

static int by_work_order(const void *a, const void *b)
{
    const agenda_item *first = a;
    const agenda_item *second = b;
    int order = ORDER_OF(first->part, second->part);
    order = order != 0 ? order : ORDER_OF(place_in_part(first), place_in_part(second));
    order = order != 0 ? order : ORDER_OF(first->duty.kind, second->duty.kind);
    return order != 0 ? order : strcmp(first->duty.subject, second->duty.subject);
}

tacho_status agenda_read(tacho_archive *archive, tacho_time today, const char *depot,
                         office_agenda *agenda, tacho_error *error)
{
    archive_settings settings = archive_read_settings(archive);
    int longest = MOST(settings.values[SETTING_CARD_DAYS], settings.values[SETTING_UNIT_DAYS]);
    tacho_status status = archive_subjects(archive, &agenda->known, error);
    status = status == TACHO_OK ? roster_read(archive, &agenda->roster, error) : status;
    for (int of_vehicles = 0; status == TACHO_OK && of_vehicles < 2; of_vehicles++) {
        status = archive_sightings(archive, of_vehicles != 0, NULL, &agenda->sightings, error);
    }
    LIST_SORT(&agenda->sightings.seen, by_subject);
    if (status == TACHO_OK) {
        status = due_among(
            &agenda->known, &agenda->sightings, &settings, today, add_duty,
            &(agenda_work){agenda, today - MOST(LONG_GONE_DAYS, longest) * DAY, depot}, error);
    }
    LIST_SORT(&agenda->items, by_work_order);
    return status == TACHO_OK && agenda->items.failed ? error_no_memory(error) : status;
}

void agenda_free(office_agenda *agenda)
{
    free(agenda->items.items);
    subject_list_free(&agenda->known);
    sighting_list_free(&agenda->sightings);
    roster_free(&agenda->roster);
}

static const agenda_item *find_long_gone(const office_agenda *agenda, const char *subject)
{
    for (size_t i = 0; i < agenda->items.count; i++) {
        const agenda_item *item = &agenda->items.items[i];
        if (item->part == AGENDA_LONG_GONE && text_equal(item->duty.subject, subject)) {
            return item;
        }
    }
    return NULL;
}

tacho_status agenda_retire(tacho_archive *archive, const office_agenda *agenda,
                           const char *const *subjects, size_t count, tacho_error *error)
{
    database_script(&archive->index, "BEGIN");
    for (size_t i = 0; i < count; i++) {
        const agenda_item *item = find_long_gone(agenda, subjects[i]);
        if (item == NULL) {
            database_script(&archive->index, "ROLLBACK");
            return error_set(
                error, TACHO_ERROR_ARGUMENT,
                tr("'%.60s' is retired already, or has been seen lately; nothing was changed"),
                subjects[i]);
        }
        archive_write_departure(archive, subjects[i], item->duty.of_vehicle && !item->has_files,
                                item->last_seen);
    }
    database_script(&archive->index, "COMMIT");
    return database_status(&archive->index, error);
}
