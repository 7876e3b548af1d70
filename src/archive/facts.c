#include "archive/facts.h"

#include <stdlib.h>

#include "archive/dating.h"
#include "base/text.h"

enum {
    /* The page shows the infringements of a card's last weeks; the rules look further back. */
    RECENT_WEEKS = 8,
    CONTEXT_WEEKS = 6,
    FASTEST_KMH = 150,
    ODOMETER_SLACK_KM = 10,
    /* Each part of a path must stay under the 255 bytes that file systems allow. */
    LONGEST_OWNER_NAME = 60,
    LONGEST_FILE_STEM = 160
};

bool is_odometer_jump(int32_t before, int32_t after, int32_t driving_minutes)
{
    return before > 0 && after > 0 &&
           (after < before ||
            after - before > driving_minutes * FASTEST_KMH / 60 + ODOMETER_SLACK_KM);
}

/* The hash in the name makes the place of every content its own, and shows a later change. */
static const char *place_of(archive_facts *facts, const tacho_summary *summary)
{
    int folder = summary->kind == TACHO_VEHICLE_UNIT  ? FOLDER_OF_VEHICLES
                 : summary->kind == TACHO_DRIVER_CARD ? FOLDER_OF_DRIVERS
                                                      : FOLDER_OF_OTHER_CARDS;
    byte_buffer path = {0};
    buffer_printf(&path, "%s/", original_folders[folder]);
    size_t start = path.size;
    buffer_file_name_part(&path, facts->file.name);
    path.size = LEAST(path.size, start + LONGEST_OWNER_NAME);
    buffer_printf(&path, "%s%s/", path.size == start ? "" : "_",
                  facts->file.subject[0] == '\0' ? "unknown" : facts->file.subject);
    tacho_file_name name = tacho_name_download(summary, facts->file.downloaded, TACHO_NAMING_USUAL);
    buffer_printf(&path, "%.*s_%.*s.DDD", (int)LEAST(strcspn(name.text, "."), LONGEST_FILE_STEM),
                  name.text, NAME_HASH_LENGTH, facts->file.sha256);
    const char *kept = arena_text(&facts->arena, buffer_string(&path));
    facts->arena.failed |= path.failed;
    buffer_free(&path);
    return kept;
}

bool name_has_other_hash(const tacho_archived_file *file)
{
    const char *tail = strrchr(path_name(file->path), '_');
    return tail != NULL && strspn(tail + 1, "0123456789abcdef") == NAME_HASH_LENGTH &&
           strncmp(tail + 1, file->sha256, NAME_HASH_LENGTH) != 0;
}

/* A download that stops short of its own date postpones the next only so far, and one that has
 * nothing but days, as one that broke off has, not at all. */
static tacho_time unit_reach(tacho_file *file, tacho_time downloaded)
{
    const tacho_summary *summary = tacho_file_summary(file);
    bool has_more = file_best_block(file, TRANSFER_EVENTS) != NULL ||
                    file_best_block(file, TRANSFER_TECHNICAL) != NULL;
    return summary->days > 0 && has_more ? LEAST(day_of(downloaded), summary->last_day + DAY)
                                         : TACHO_NO_TIME;
}

static void describe(archive_facts *facts, tacho_file *file, const tacho_verification *verification,
                     const char *sha256)
{
    const tacho_summary *summary = tacho_file_summary(file);
    memory_arena *arena = &facts->arena;
    tacho_time recorded =
        newest_record(file, verification->verdict != TACHO_AUTHENTIC || file->damage.count > 0);
    facts->card_days = file->is_unit ? (tacho_span){0, 0} : believable_card_days(file);
    tacho_time card_time =
        summary->days > 0 ? facts->card_days.end : MOST(recorded, summary->card_issued);
    facts->file = (tacho_archived_file){
        .sha256 = arena_text(arena, sha256),
        .kind = summary->kind,
        .generation = summary->generation,
        .verdict = verification->verdict,
        .reason = arena_text(arena, verification->reason),
        .subject = arena_text(arena, summary_subject(summary).text),
        .name = arena_text(arena, summary_title(summary).text),
        .identifier = arena_text(arena, file->is_unit ? summary->vin : summary->card_number),
        .first_day = summary->first_day,
        .last_day = summary->last_day,
        .downloaded = !file->is_unit                         ? card_time
                      : summary->downloaded != TACHO_NO_TIME ? summary->downloaded
                                                             : summary->last_day,
        .size = file->original.size,
    };
    facts->file.path = place_of(facts, summary);
    byte_buffer search = {0};
    buffer_search_key(&search,
                      arena_printf(arena, "%s%s|%s%s|%s|%s|%s", summary->surname,
                                   summary->first_names, summary->first_names, summary->surname,
                                   facts->file.name, facts->file.identifier, facts->file.subject));
    facts->search = arena_text(arena, buffer_string(&search));
    buffer_free(&search);
    facts->reaches = file->is_unit ? unit_reach(file, facts->file.downloaded) : day_of(card_time);
    bool is_dated =
        summary->days > 0 || recorded != TACHO_NO_TIME || summary->downloaded != TACHO_NO_TIME;
    facts->newest = is_dated
                        ? MOST(MOST(summary->last_day + DAY - 1, recorded), summary->downloaded)
                        : TACHO_NO_TIME;
    facts->expires = day_of(file->is_unit ? summary->next_calibration : summary->card_expires);
}

static void find_cover(archive_facts *facts, const tacho_timeline *timeline)
{
    for (size_t i = 0; i < timeline->days.count; i++) {
        const timeline_day *day = &timeline->day_facts.items[i];
        int32_t driving = timeline->days.items[i].minutes[TACHO_DRIVING];
        covered_run *run =
            facts->cover.count == 0 ? NULL : &facts->cover.items[facts->cover.count - 1];
        if (day->is_running) {
            continue;
        }
        if (run == NULL || run->last_day != day->date - DAY) {
            LIST_PUSH(&facts->cover,
                      (covered_run){day->date, day->date, day->odometer, driving, day->odometer});
            continue;
        }
        if (is_odometer_jump(run->last_odometer, day->odometer, driving)) {
            LIST_PUSH(&facts->oddities,
                      (oddity){day->date, TACHO_ODOMETER_JUMP, day->odometer - run->last_odometer});
        }
        run->last_day = day->date;
        run->last_odometer = day->odometer;
    }
}

static void find_driving_without_card(archive_facts *facts, const period_list *periods)
{
    size_t first = facts->oddities.count;
    for (size_t i = 0; i < periods->count; i++) {
        const tacho_period *period = &periods->items[i];
        for (tacho_time day = day_of(period->start);
             is_driving_without_card(period) && day < period->end; day += DAY) {
            int32_t minutes =
                (int32_t)((LEAST(period->end, day + DAY) - MOST(period->start, day)) / MINUTE);
            if (facts->oddities.count > first &&
                facts->oddities.items[facts->oddities.count - 1].day == day) {
                facts->oddities.items[facts->oddities.count - 1].amount += minutes;
            } else {
                LIST_PUSH(&facts->oddities, (oddity){day, TACHO_DRIVING_WITHOUT_CARD, minutes});
            }
        }
    }
}

static void find_cards(archive_facts *facts, const entry_list *insertions)
{
    for (size_t i = 0; i < insertions->count; i++) {
        const timeline_entry *insertion = &insertions->items[i];
        if (!insertion->is_driver_card || insertion->card == NULL) {
            continue;
        }
        tacho_text subject = card_subject(insertion->card_nation, insertion->card);
        size_t known = 0;
        while (known < facts->cards.count &&
               !text_equal(facts->cards.items[known].subject, subject.text)) {
            known++;
        }
        if (known < facts->cards.count) {
            facts->cards.items[known].last = day_of(MOST(insertion->start, insertion->end));
        } else {
            LIST_PUSH(&facts->cards,
                      (card_sighting){arena_text(&facts->arena, subject.text),
                                      arena_text(&facts->arena, insertion->holder),
                                      day_of(insertion->start),
                                      day_of(MOST(insertion->start, insertion->end))});
        }
    }
}

static tacho_status find_infringements(archive_facts *facts, const tacho_timeline *timeline,
                                       tacho_error *error)
{
    tacho_hours *hours = NULL;
    tacho_status status = tacho_hours_check(timeline->periods[0].items, timeline->periods[0].count,
                                            &(tacho_hours_options){0}, &hours, error);
    for (size_t i = 0; status == TACHO_OK && i < hours->infringement_count; i++) {
        tacho_infringement found = hours->infringements[i];
        if (found.end >= facts->card_days.end - RECENT_WEEKS * WEEK) {
            found.explanation = arena_text(&facts->arena, found.explanation);
            LIST_PUSH(&facts->infringements, found);
        }
    }
    tacho_hours_free(hours);
    return status;
}

static tacho_status read_activities(archive_facts *facts, tacho_file *file, tacho_error *error)
{
    tacho_timeline *timeline = NULL;
    tacho_status status = tacho_timeline_new(&timeline, error);
    if (status != TACHO_OK) {
        return status;
    }
    timeline->left_out = ~(1U << ENTRY_CONDITION | 1U << ENTRY_INSERTION);
    timeline->since =
        file->is_unit ? 0 : facts->card_days.end - (RECENT_WEEKS + CONTEXT_WEEKS) * WEEK;
    status = tacho_timeline_add(timeline, file, TACHO_AUTHENTIC, error);
    status = status == TACHO_OK ? timeline_settle(timeline, error) : status;
    if (status == TACHO_OK && file->is_unit) {
        find_cover(facts, timeline);
        find_driving_without_card(facts, &timeline->periods[0]);
        find_cards(facts, &timeline->entries[ENTRY_INSERTION]);
    } else if (status == TACHO_OK && facts->file.first_day != TACHO_NO_TIME) {
        /* A card has no record of a day on which it was not used. */
        LIST_PUSH(&facts->cover,
                  (covered_run){facts->card_days.start, facts->card_days.end, 0, 0, 0});
        status = find_infringements(facts, timeline, error);
    }
    tacho_timeline_free(timeline);
    return status;
}

tacho_status facts_gather(archive_facts *facts, tacho_file *file, const char *sha256,
                          tacho_trust *trust, tacho_error *error)
{
    tacho_verification *verification = NULL;
    tacho_status status = tacho_verify(trust, file, &verification, error);
    if (status != TACHO_OK) {
        return status;
    }
    describe(facts, file, verification, sha256);
    tacho_verification_free(verification);
    if (facts->file.verdict == TACHO_AUTHENTIC &&
        (file->is_unit || file->kind == TACHO_DRIVER_CARD)) {
        status = read_activities(facts, file, error);
    }
    bool failed = facts->arena.failed || facts->cover.failed || facts->oddities.failed ||
                  facts->cards.failed || facts->infringements.failed || file->arena.failed ||
                  sha256[0] == '\0';
    return failed ? error_no_memory(error) : status;
}

void facts_free(archive_facts *facts)
{
    free(facts->cover.items);
    free(facts->oddities.items);
    free(facts->cards.items);
    free(facts->infringements.items);
    arena_free(&facts->arena);
    *facts = (archive_facts){0};
}
