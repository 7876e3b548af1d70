/* Reads a US log and does all that can follow. Whatever is written from it must be valid. */
#include "eld/log.h"
#include "fuzz/fuzz.h"

static void require(bool holds)
{
    if (!holds) {
        abort();
    }
}

static void require_whole_days(const tacho_eld *log)
{
    for (size_t i = 1; i < log->periods.count; i++) {
        require(log->periods.items[i].start == log->periods.items[i - 1].end);
    }
    for (size_t i = 0; i + 1 < log->days.count; i++) {
        const tacho_eld_day *day = &log->days.items[i];
        require(day->unknown >= 0 &&
                day->off_duty + day->sleeper + day->driving + day->on_duty + day->unknown ==
                    MINUTES_PER_DAY);
    }
}

static void write_again(const tacho_eld *log, bool for_roadside)
{
    char *json = NULL;
    tacho_eld *again = NULL;
    require(tacho_eld_json(log, TACHO_ELD_DECODE, &json, NULL) == TACHO_OK);
    if (tacho_eld_write((const uint8_t *)json, strlen(json), NULL,
                        &(tacho_eld_writing){.for_roadside = for_roadside}, &again,
                        NULL) == TACHO_OK) {
        require(again->check.file_check_ok && again->check.bad_line_checks == 0);
        require(for_roadside || again->check.events == log->check.events);
    }
    tacho_eld_free(again);
    free(json);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    tacho_eld *log = NULL;
    char *text = NULL;
    tacho_us_options options = {.passengers = size % 3 == 0, .sixteen_hour_day = size % 3 == 1};
    tacho_eld_recognise(data, size);
    require(tacho_eld_parse(data, size, NULL, &log, NULL) == TACHO_OK);
    require_whole_days(log);
    require(tacho_eld_json(log, size % 2 == 0 ? TACHO_ELD_CHECK : TACHO_ELD_INFO, &text, NULL) ==
            TACHO_OK);
    free(text);
    /* A wrong year makes many pages, and shows nothing new. */
    if (log->days.count < 40) {
        require((tacho_eld_report(log, &options, &text, NULL) == TACHO_OK) ==
                log->check.has_segments);
        free(text);
        write_again(log, size % 4 == 0);
    }
    tacho_eld_free(log);
    return 0;
}
