#include "cli/info.h"

#include "base/calendar.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/eld.h"
#include "ddd/file.h"

static void print_field(const char *label, const char *text)
{
    if (text[0] != '\0') {
        print_line("  %-18s %s", label, text);
    }
}

static void print_time(const char *label, tacho_time time, bool with_clock)
{
    if (time != TACHO_NO_TIME) {
        print_line("  %-18s %s%s", label, (with_clock ? format_minute : format_day)(time).text,
                   with_clock ? " UTC" : "");
    }
}

static void print_identifier(const char *label, const char *identifier, const char *nation)
{
    if (identifier[0] != '\0' && nation[0] != '\0') {
        print_line("  %-18s %s (%s)", label, identifier, nation);
    } else {
        print_field(label, identifier);
    }
}

static void print_counts(tacho_file *file)
{
    static const struct {
        const char *label;
        unsigned block;
        const char *type;
    } counted[] = {
        {"Vehicle uses", EF_VEHICLES, "CardVehicleRecord"},
        {"Events", EF_EVENTS, "CardEventRecord"},
        {"Faults", EF_FAULTS, "CardFaultRecord"},
        {"Calibrations", EF_CALIBRATION, "WorkshopCardCalibrationRecord"},
        {"Controls", EF_CONTROLLER_ACTIVITY, "ControlActivityRecord"},
        {"Company activities", EF_COMPANY_ACTIVITY, "CompanyActivityRecord"},
        {"Events", TRANSFER_EVENTS, "VuEventRecord"},
        {"Faults", TRANSFER_EVENTS, "VuFaultRecord"},
        {"Overspeeding", TRANSFER_EVENTS, "VuOverSpeedingEventRecord"},
        {"Minutes of speed", TRANSFER_SPEED, "VuDetailedSpeedBlock"},
    };
    for (size_t i = 0; i < COUNT_OF(counted); i++) {
        tacho_value records =
            block_records(file, file_best_block(file, counted[i].block), counted[i].type);
        if (tacho_value_exists(records)) {
            print_line("  %-18s %zu", counted[i].label, tacho_value_count(records));
        }
    }
}

void print_summary(const opened_file *opened)
{
    const tacho_summary *summary = tacho_file_summary(opened->file);
    const tacho_verification *verification = opened->verification;
    print_line("%s", opened->path);
    print_line("  %-18s %s, generation %s", "Kind", kind_in_words(summary->kind),
               tacho_generation_name(summary->generation));
    print_text("  %-18s ", "Verdict");
    print_verdict(verification->verdict, 0);
    if (verification->verdict == TACHO_AUTHENTIC) {
        print_line(" (%zu signature%s)", verification->valid, plural(verification->valid));
    } else {
        print_line(": %s", verification->reason);
    }
    print_field("Holder", summary->surname[0] == '\0' ? "" : summary_title(summary).text);
    print_identifier("Card", summary->card_number, summary->nation);
    print_identifier("Registration", summary->registration, summary->nation);
    print_field("VIN", summary->vin);
    print_field(summary->kind == TACHO_VEHICLE_UNIT ? "Company" : "Organisation",
                summary->organisation);
    print_field("Unit made by", summary->manufacturer);
    print_time("Card issued", summary->card_issued, false);
    print_time("Card expires", summary->card_expires, false);
    print_time("Downloaded", summary->downloaded, true);
    print_time("Previous download", summary->previous_download, true);
    print_time("Next calibration", summary->next_calibration, false);
    if (summary->days > 0) {
        print_line("  %-18s %zu, from %s to %s", "Days", summary->days,
                   format_day(summary->first_day).text, format_day(summary->last_day).text);
    }
    print_counts(opened->file);
    size_t recovered = 0;
    for (size_t i = 0; i < tacho_file_block_count(opened->file); i++) {
        recovered += tacho_file_block(opened->file, i)->recovered;
    }
    if (recovered > 0) {
        print_line("  %-18s %zu block%s, not checked", "Recovered", recovered, plural(recovered));
    }
}

static exit_status show_file(const arguments *given, const opened_file *opened, void *shown)
{
    if (option_given(given, "json")) {
        byte_buffer json = {0};
        json_open_object(&json, NULL);
        json_put_string(&json, "file", opened->path);
        summary_write_json_members(tacho_file_summary(opened->file), &json);
        json_put_string(&json, "verdict", tacho_verdict_name(opened->verification->verdict));
        json_put_text(&json, "reason", opened->verification->reason);
        file_write_damage_json(opened->file, &json);
        json_close_line(&json);
        return print_buffer(&json);
    }
    if ((*(size_t *)shown)++ > 0) {
        putchar('\n');
    }
    print_summary(opened);
    tacho_error error;
    return option_given(given, "days")
               ? conclude(
                     print_days(opened->file, opened->verification->verdict, TACHO_NO_TIME, &error),
                     &error)
               : EXIT_DONE;
}

static exit_status show_log(const arguments *given, const tacho_eld *log, void *shown)
{
    if (option_given(given, "json")) {
        return print_log_json(log, TACHO_ELD_INFO);
    }
    if ((*(size_t *)shown)++ > 0) {
        putchar('\n');
    }
    print_log_summary(log);
    return EXIT_DONE;
}

static exit_status run(const arguments *given)
{
    size_t shown = 0;
    return for_each_input(given, NULL, show_file, show_log, &shown);
}

const command info_command = {
    .name = "info",
    .summary = "summarise a download",
    .operands = "FILE...",
    .description = "Says whose download each file is, which days it holds and whether it is "
                   "authentic. Cards, vehicle units and US logs are told apart by content.",
    .options = (const option_spec[]){OPTION("days", NULL, "draw a bar for each day"), JSON_OPTION,
                                     TRUST_OPTION, SALVAGE_OPTION, END_OF_OPTIONS},
    .example = "tacho info --days card.ddd",
    .run = run,
};
