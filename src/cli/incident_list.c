/* The lists of `tacho incident`: hard braking, and the periods that have speed data. */
#include "base/json.h"
#include "base/text.h"
#include "cli/incident.h"
#include "incident/braking.h"
#include "text/decimal.h"
#include "text/local_forms.h"

/* Shorter halts do not end a period that is told in words. */
#define LONG_HALT (3 * HOUR)

enum {
    MOST_TOLD_PERIODS = 12
};

static bool is_asked_for(const incident_request *request, tacho_span span)
{
    return span.start < request->span.end && span.end > request->span.start;
}

/* The periods from `*index` on, up to a long halt. Where a report was asked for, all count. */
static bool next_shift(const incident_request *request, const speed_periods *periods, size_t *index,
                       tacho_span *shift, tacho_time *seconds)
{
    *seconds = 0;
    for (; *index < periods->count; ++*index) {
        tacho_span period = periods->items[*index];
        if (*seconds > 0 && period.start - shift->end >= LONG_HALT) {
            break;
        }
        if (request->at != TACHO_NO_TIME || is_asked_for(request, period)) {
            *shift = (tacho_span){*seconds == 0 ? period.start : shift->start, period.end};
            *seconds += period.end - period.start;
        }
    }
    return *seconds > 0;
}

void tell_periods(const incident_request *request, const tacho_incident *incident,
                  void (*tell)(const char *format, ...))
{
    const speed_periods *periods = &incident->track.periods;
    tacho_span shift = {0, 0};
    tacho_time seconds = 0;
    size_t count = 0;
    for (size_t index = 0; next_shift(request, periods, &index, &shift, &seconds);) {
        count++;
    }
    for (size_t index = 0, told = 0; next_shift(request, periods, &index, &shift, &seconds);
         told++) {
        if (told == 0 || told + MOST_TOLD_PERIODS > count) {
            tell(tr("  speed data from %s to %s, for %s of it"),
                 show_second(request->zone, shift.start).text,
                 show_second(request->zone, shift.end - 1).text,
                 show_duration(seconds / MINUTE).text);
        } else if (told == 1) {
            tell(tr_count("  and on %zu more occasions, which --periods lists; then",
                          "  and on %zu more occasions, which --periods lists; then",
                          count - MOST_TOLD_PERIODS),
                 count - MOST_TOLD_PERIODS);
        }
    }
}

static void print_period(const incident_request *request, const tacho_timeline *vehicle,
                         tacho_span period)
{
    if (!option_given(request->given, "json")) {
        print_line(tr("%s  %s to %s"), vehicle->title,
                   show_second(request->zone, period.start).text,
                   show_second(request->zone, period.end - 1).text);
        return;
    }
    byte_buffer json = {0};
    json_open_object(&json, NULL);
    json_put_time(&json, "start", period.start);
    json_put_time(&json, "end", period.end);
    json_put_text(&json, "subject", vehicle->subject);
    json_put_text(&json, "name", vehicle->title);
    json_close_line(&json);
    print_buffer(&json);
}

typedef struct braking_printer {
    const incident_request *request;
    size_t count;
    exit_status status;
} braking_printer;

static void print_braking(const tacho_braking *braking, void *context)
{
    braking_printer *printer = context;
    const incident_request *request = printer->request;
    byte_buffer text = {0};
    if (!is_asked_for(request, (tacho_span){braking->start, braking->end + 1})) {
        return;
    }
    if (option_given(request->given, "json")) {
        json_open_object(&text, NULL);
        braking_write_json_members(braking, &text);
        json_close_line(&text);
        exit_status status = print_buffer(&text);
        printer->status = MOST(printer->status, status);
        return;
    }
    if (printer->count++ == 0) {

        /* TRANSLATORS: The headings of a table in a terminal. Keep the columns. */
        print_line("%s", tr("  Hard braking from          km/h   s  most m/s2  mean  metres"));
    }
    braking_write_remarks(braking, &text);
    print_line(tr("  %s  %3d to %3d  %2d  %9s  %4s  %6s%s%s"),
               show_second(request->zone, braking->start).text, (int)braking->from_kmh,
               (int)braking->to_kmh, (int)(braking->end - braking->start),
               show_decimal(braking->greatest_deceleration, 1).text,
               show_decimal(braking->mean_deceleration, 1).text,
               show_decimal(braking->distance_m, 0).text, text.size == 0 ? "" : "  ",
               buffer_string(&text));
    buffer_free(&text);
}

static void warn_of_undated(const tacho_incident *incident)
{
    for (size_t i = 0; i < incident->transfers.count; i++) {
        const speed_transfer *transfer = &incident->transfers.items[i];
        if (transfer->undated > 0) {
            say(tr_count("%s has %zu minute of speed without a time, which cannot be searched",
                         "%s has %zu minutes of speed without a time, which cannot be searched",
                         transfer->undated),
                incident->files.items[transfer->file].name, transfer->undated);
        }
    }
}

exit_status list_brakings(incident_request *request, tacho_incident *incident)
{
    tacho_error error;
    const tacho_timeline *vehicle = incident_vehicle(incident);
    const speed_periods *periods = &incident->track.periods;
    if (incident_settle(incident, &error) != TACHO_OK) {
        return fail(&error);
    }
    bool has_speed = track_touches(&incident->track, request->span);
    bool in_words = !option_given(request->given, "json");
    request->has_speed |= has_speed;
    warn_of_undated(incident);
    if (!has_speed) {
        say(periods->count > 0 ? tr("%s has no speed data of those days")
                               : tr("%s has no speed data"),
            vehicle->title);
        return EXIT_DONE;
    }
    if (option_given(request->given, "periods")) {
        for (size_t i = 0; i < periods->count; i++) {
            if (is_asked_for(request, periods->items[i])) {
                print_period(request, vehicle, periods->items[i]);
            }
        }
        return EXIT_DONE;
    }
    if (in_words) {
        print_line(tr("%s (%s), times in %s"), vehicle->title, vehicle->identifier,
                   zone_name(request->zone));
        tell_periods(request, incident, print_line);
    }
    braking_printer printer = {request, 0, EXIT_DONE};
    if (tacho_incident_find(incident, request->threshold, print_braking, &printer, &error) !=
        TACHO_OK) {
        return fail(&error);
    }
    if (in_words && printer.count == 0) {
        print_line(tr("  no braking in them reaches %s m/s²"),
                   format_exact(request->threshold).text);
    }
    return printer.status;
}
