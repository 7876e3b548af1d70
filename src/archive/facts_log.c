/* What the index knows of a US log. */
#include "archive/facts.h"
#include "archive/logs.h"
#include "base/text.h"
#include "eld/reach.h"

static const char *search_key_of(memory_arena *arena, const char *fields)
{
    byte_buffer key = {0};
    buffer_search_key(&key, fields);
    const char *kept = arena_text(arena, buffer_string(&key));
    arena->failed |= key.failed;
    buffer_free(&key);
    return kept;
}

static void identify(archive_facts *facts, const tacho_eld *log)
{
    const tacho_eld_summary *summary = &log->summary;
    memory_arena *arena = &facts->arena;
    const char *last = eld_text(log->header[ELD_DRIVER], FIELD_LAST_NAME);
    const char *first = eld_text(log->header[ELD_DRIVER], FIELD_FIRST_NAME);
    facts->file.subject = arena_text(arena, summary->subject);
    facts->file.name = arena_text(arena, summary->name);
    facts->file.identifier = arena_text(arena, summary->licence_number);
    facts->search = search_key_of(
        arena, arena_printf(arena, "%s%s|%s%s|%s|%s|%s|%s", last, first, first, last, summary->name,
                            summary->licence_number, summary->username, summary->subject));
    const char *vehicles = "";
    for (size_t i = 0; i < summary->vehicle_count; i++) {
        vehicles = arena_printf(arena, "%s|%.40s|%.60s", vehicles, summary->vehicles[i].power_unit,
                                summary->vehicles[i].subject);
    }
    facts->log_vehicles = search_key_of(arena, vehicles);
}

static const char *reason_of(memory_arena *arena, const tacho_eld_check *check)
{
    if (check->is_consistent) {
        return "it is a US log, whose check values have no key";
    }
    size_t events = check->bad_event_checks + check->bad_unidentified_checks;
    size_t lines = check->bad_line_checks;
    const char *of_events =
        events == 0 ? "" : arena_printf(arena, ", %zu event%s", events, plural(events));
    const char *of_lines =
        lines == 0 ? "" : arena_printf(arena, ", %zu line%s", lines, plural(lines));
    const char *parts = arena_printf(arena, "%s%s%s", of_events, of_lines,
                                     check->file_check_ok ? "" : ", the whole file");
    return arena_printf(arena, "a check fails for %s", parts + strspn(parts, ", "));
}

/* The day on which a file is made is not yet whole in it, unless only its last minute lacks. */
static void take_dates(archive_facts *facts, const tacho_eld *log)
{
    const tacho_eld_summary *summary = &log->summary;
    tacho_archived_file *row = &facts->file;
    row->downloaded = summary->created;
    facts->newest = summary->created;
    if (log->chronicle.count > 0) {
        tacho_time last = eld_utc(log, log->chronicle.items[log->chronicle.count - 1]->time);
        facts->newest = MOST(facts->newest, last);
    }
    if (log->periods.count == 0) {
        return;
    }
    tacho_time end = eld_vouched_until(log);
    tacho_time last_whole_day = eld_date_of(log, end + MINUTE) - DAY;
    row->first_day = summary->first_day;
    row->last_day = eld_date_of(log, end - 1);
    if (row->subject[0] != '\0' && row->first_day <= last_whole_day) {
        LIST_PUSH(&facts->cover,
                  (covered_run){row->first_day, last_whole_day, UNKNOWN_NUMBER, 0, UNKNOWN_NUMBER});
    }
}

tacho_status facts_gather_log(archive_facts *facts, const tacho_eld *log, const file_past *past,
                              tacho_error *error)
{
    facts->file = (tacho_archived_file){.sha256 = arena_text(&facts->arena, past->sha256),
                                        .verdict = log_verdict(log),
                                        .reason = reason_of(&facts->arena, &log->check),
                                        .size = log->bytes.size,
                                        .failed_block = TACHO_NO_BLOCK,
                                        .source = past->arrival.source,
                                        .arrived = past->arrival.arrived,
                                        .is_log = true,
                                        .is_consistent = log->check.is_consistent};
    identify(facts, log);
    take_dates(facts, log);
    facts->file.path = facts_place(facts, log_file_name(log, &facts->file).text, "csv");
    return facts->arena.failed || facts->cover.failed ? error_no_memory(error) : TACHO_OK;
}
