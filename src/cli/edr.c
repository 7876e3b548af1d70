/* tacho edr */
#include "incident/edr.h"
#include "base/files.h"
#include "base/json.h"
#include "cli/incident.h"
#include "incident/crash.h"

static bool is_chosen(const arguments *given, const tacho_edr_event *event)
{
    const int64_t keys[] = {event->case_id, event->vehicle, event->module, event->event};
    bool fits = true;
    for (size_t i = 0; i < KEY_COUNT; i++) {
        fits &= option_number(given, key_names[i], keys[i]) == keys[i];
    }
    return fits;
}

static decimal_text or_dash(double number)
{
    return isnan(number) ? (decimal_text){"-"} : format_decimal(number, 1);
}

static exit_status print_event(const arguments *given, const tacho_edr_event *event, bool is_first)
{
    if (option_given(given, "json")) {
        byte_buffer json = {0};
        json_open_object(&json, NULL);
        crash_write_json_members(event, &json);
        json_close_line(&json);
        return print_buffer(&json);
    }
    if (is_first) {
        print_line("%-13s  %6s  %-14s", "Speed, km/h", "", "Delta-V, km/h");
        print_line("%6s %6s  %6s  %6s %6s  %s", "first", "last", "metres", "stated", "series",
                   "Event");
    }
    print_line("%6s %6s  %6s  %6s %6s  %s", or_dash(event->first_speed_kmh).text,
               or_dash(event->last_speed_kmh).text, or_dash(event->distance_m).text,
               or_dash(event->stated_max_delta_v_kmh).text,
               or_dash(event->series_max_delta_v_kmh).text, event->title);
    return EXIT_DONE;
}

static exit_status list_events(const arguments *given, const tacho_edr *edr)
{
    exit_status status = EXIT_DONE;
    for (size_t i = 0, printed = 0; status == EXIT_DONE && i < edr->events.count; i++) {
        if (is_chosen(given, &edr->events.items[i])) {
            status = print_event(given, &edr->events.items[i], printed++ == 0);
        }
    }
    if (edr->is_one_record && !option_given(given, "json")) {
        print_line("Every code matches its value. -o FILE.html writes the report.");
    }
    return status;
}

/* A record is not replaced by what is made of it, and a table by nothing. */
static exit_status refuse_to_replace_input(const arguments *given)
{
    const char *output = option_text(given, "output");
    if (output == NULL || !file_examine(output).exists ||
        (!files_are_the_same(output, given->operands[0]) &&
         !(nhtsa_table_of(output) != NHTSA_TABLE_COUNT &&
           files_are_the_same(path_directory(output).text, given->operands[0])))) {
        return EXIT_DONE;
    }
    say("%s is being read, and is not overwritten; choose another name", output);
    return EXIT_FILE;
}

static exit_status answer(const arguments *given, tacho_edr *edr, tacho_incident_format format)
{
    size_t count = 0;
    size_t index = 0;
    for (size_t i = 0; i < edr->events.count; i++) {
        bool fits = is_chosen(given, &edr->events.items[i]);
        count += fits;
        index = fits ? i : index;
    }
    if (edr->events.count == 0) {
        say("the tables in %s hold no event", given->operands[0]);
        return EXIT_FILE;
    }
    if (count == 0) {
        return usage_error(given, "%s has no such event; without options, its events are listed",
                           given->operands[0]);
    }
    if (!option_given(given, "output") && !option_given(given, "format")) {
        return list_events(given, edr);
    }
    if (count > 1) {
        return usage_error(
            given, "%zu events fit; choose one with --case, --vehicle, --module and --event",
            count);
    }
    tacho_error error;
    const char *text = NULL;
    return tacho_edr_write(edr, index, format, &text, &error) == TACHO_OK
               ? deliver_text(given, text)
               : fail(&error);
}

static exit_status run(const arguments *given)
{
    tacho_error error;
    tacho_edr *edr = NULL;
    tacho_incident_format format = TACHO_INCIDENT_HTML;
    exit_status status = choose_incident_format(given, &format);
    status = status == EXIT_DONE ? refuse_to_replace_input(given) : status;
    status = status == EXIT_DONE
                 ? conclude(tacho_edr_open(given->operands[0], &edr, &error), &error)
                 : status;
    for (nhtsa_table table = 0; edr != NULL && !edr->is_one_record && table < NHTSA_TABLE_COUNT;
         table++) {
        if ((edr->tables.present & 1U << table) == 0) {
            say("%s has no table %s", given->operands[0], nhtsa_table_names[table]);
        }
    }
    status = edr != NULL ? answer(given, edr, format) : status;
    tacho_edr_free(edr);
    return status;
}

const command edr_command = {
    .name = "edr",
    .summary = "report on a crash recorder's data, from NHTSA's tables or a record",
    .operands = "DIR|FILE",
    .description =
        "Lists the events in a folder of NHTSA's tables (EDREVENT.csv, EDRPRECRASH.csv and so on), "
        "or writes one as a report with its crash pulse and restraints, or as a record of SAE "
        "J1698 elements.\n"
        "Given such a record, which a person can also type from a recorder's printout, it checks "
        "each code against its value. It reads no file of Bosch's CDR tool.",
    .options =
        (const option_spec[]){OPTION("case", "N", "the CASEID"),
                              OPTION("vehicle", "N", "the VEHNO"),
                              OPTION("module", "N", "the EDRSUMMNO, where a vehicle has several"),
                              OPTION("event", "N", "the EDREVENTNO"), INCIDENT_OUTPUT_OPTIONS,
                              JSON_OPTION, END_OF_OPTIONS},
    .example = "echo '{\"container\": \"tacho-j1698\", \"elements\": [{\"key\": \"max_delta_v\", "
               "\"value\": -41}]}' >typed.json\n"
               "  tacho edr typed.json -o typed.html",
    .run = run,
};
