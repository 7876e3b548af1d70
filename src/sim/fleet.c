#include "sim/fleet.h"

#include <stdlib.h>

#include "base/calendar.h"
#include "base/directory.h"
#include "base/files.h"
#include "base/random.h"
#include "base/threads.h"
#include "ddd/file.h"
#include "sim/story_records.h"

typedef struct fleet_work {
    const fleet_plan *plan;
    const char *folder;
    void (*progress)(unsigned vehicles, void *context);
    void *context;
    size_t files;
    tacho_error failure;
} fleet_work;

typedef struct fleet_member {
    unsigned number;
    size_t files;
    tacho_error failure;
} fleet_member;

/* Invented files can be made again, so they are not synced. */
static void write_download(const fleet_work *work, fleet_member *member, const story *told,
                           tacho_kind kind)
{
    byte_buffer bytes = {0};
    tacho_file *file = NULL;
    output_file out = {0};
    invent_of_kind(told, kind, &bytes);
    if (file_adopt(&bytes, "an invented file", 0, &file, &member->failure) != TACHO_OK) {
        return;
    }
    tacho_file_name name =
        tacho_name_download(tacho_file_summary(file), told->now, TACHO_NAMING_USUAL);
    if (output_create(&out, path_join(work->folder, name.text).text, &member->failure) ==
            TACHO_OK &&
        output_append(&out, file->bytes, &member->failure) == TACHO_OK) {
        member->files++;
    }
    output_close(&out);
    tacho_file_free(file);
}

/* Most equipment is recent. A few cards are about to expire, and a few calibrations due. */
static story story_of(const fleet_plan *plan, unsigned number, seeded_random *random)
{
    static const tacho_generation generations[] = {TACHO_GENERATION_2_2, TACHO_GENERATION_2_2,
                                                   TACHO_GENERATION_2_1, TACHO_GENERATION_2_2,
                                                   TACHO_GENERATION_1};
    story told = story_usual(number, generations[number % COUNT_OF(generations)], plan->today);
    told.begins =
        add_months(plan->today, -(int)plan->months) - random_between(random, 370, 1300) * DAY;
    if (number % 23 == 4 || number % 29 == 2) {
        told.begins = add_months(plan->today, number % 23 == 4 ? -48 : -60) +
                      random_between(random, 10, 25) * DAY;
    }
    told.lapses = number % 4 == 1 ? 50 : 4;
    told.is_untidy = true;
    return told;
}

/* A story, and those of the lorries on either side of it. */
typedef struct neighbours {
    story visitor;
    story told;
    story host;
    seeded_random random; /* for its downloads */
} neighbours;

static void plant_in(const fleet_plan *plan, story *told)
{
    if (told->number <= plan->planted) {
        story_plant(told, (plant_kind)(1 + (told->number - 1) % (PLANT_KIND_COUNT - 1)),
                    plan->today - (10 + plan->months * 10) * DAY);
    }
}

static void meet_neighbours(const fleet_plan *plan, unsigned number, neighbours *row)
{
    row->visitor = story_of(plan, number - 1, &(seeded_random){plan->seed << 32 | (number - 1)});
    row->host = story_of(plan, number + 1, &(seeded_random){plan->seed << 32 | (number + 1)});
    row->random = (seeded_random){plan->seed << 32 | number};
    row->told = story_of(plan, number, &row->random);
    row->told.visitor = number > 1 ? &row->visitor : NULL;
    row->told.host = number < plan->vehicles ? &row->host : NULL;
    row->host.visitor = &row->told;
    plant_in(plan, &row->told);
    plant_in(plan, &row->host);
}

planted_anomaly fleet_planted(const fleet_plan *plan, unsigned number)
{
    neighbours row;
    meet_neighbours(plan, number, &row);
    return story_planted(&row.told);
}

static void invent_member(void *item, void *context)
{
    fleet_member *member = item;
    const fleet_work *work = context;
    const fleet_plan *plan = work->plan;
    neighbours row;
    meet_neighbours(plan, member->number, &row);
    story *told = &row.told;
    seeded_random *random = &row.random;
    tacho_time first = MOST(add_months(plan->today, -(int)plan->months), told->begins + 30 * DAY);
    /* What is planted must also be downloaded. */
    bool is_punctual = told->plant != PLANT_NOTHING;
    first = is_punctual ? LEAST(first, told->planted_on) : first;
    /* One in a dozen is overdue. */
    int ago =
        member->number % 12 == 3 ? random_between(random, 29, 40) : random_between(random, 1, 24);
    tacho_time day = plan->today - (is_punctual ? 1 + ago % 5 : ago) * DAY;
    do {
        told->now = day + 20 * HOUR;
        write_download(work, member, told, TACHO_DRIVER_CARD);
        day -= random_between(random, 21, 28) * DAY;
    } while (day >= first && member->failure.status == TACHO_OK);

    ago = member->number % 17 == 5 ? random_between(random, 87, 99) : random_between(random, 1, 60);
    day = plan->today - (is_punctual ? 1 + ago % 5 : ago) * DAY;
    do {
        int interval = random_between(random, 28, 56);
        told->now = day + 20 * HOUR;
        told->previous_download = told->now - interval * DAY;
        /* Now and then someone asks for too few days. */
        told->unit_days =
            (unsigned)(interval + (random_chance(random, 15) && !is_punctual ? -4 : 1));
        write_download(work, member, told, TACHO_VEHICLE_UNIT);
        day -= interval * DAY;
    } while (day >= first && member->failure.status == TACHO_OK);
}

static void count_member(void *item, void *context)
{
    fleet_member *member = item;
    fleet_work *work = context;
    work->files += member->files;
    work->failure = member->failure.status == TACHO_OK ? work->failure : member->failure;
    if (work->progress != NULL) {
        work->progress(member->number, work->context);
    }
    free(member);
}

tacho_status invent_fleet(const fleet_plan *plan, const char *folder,
                          void (*progress)(unsigned vehicles, void *context), void *context,
                          size_t *files, tacho_error *error)
{
    fleet_work work = {plan, folder, progress, context, 0, {0}};
    tacho_status status = directory_create(folder, error);
    pipeline *line =
        status == TACHO_OK ? pipeline_new(0, invent_member, count_member, &work) : NULL;
    if (line == NULL) {
        return status == TACHO_OK ? error_no_memory(error) : status;
    }
    for (unsigned number = 1; number <= plan->vehicles && work.failure.status == TACHO_OK;
         number++) {
        fleet_member *member = calloc(1, sizeof *member);
        if (member == NULL) {
            error_no_memory(&work.failure);
        } else {
            member->number = number;
            pipeline_submit(line, member);
        }
    }
    pipeline_close(line);
    *files = work.files;
    return work.failure.status == TACHO_OK ? TACHO_OK : error_copy(error, &work.failure);
}
