/* A device's record of invented weeks. */
#include "eld/invent.h"

#include <stdio.h>

#include "base/random.h"
#include "eld/draft.h"

#define USERNAME "sim.driver"
#define UNIT "SIM 7"
#define VIN "1ZZNVENTXRZ000101"

/* Off duty, sleeper, driving, on duty, conveyance, yard; each with its minutes. */
static const char *const week[] = {
    "N30 D250 F45 D260 N20",
    "N20 Y15 D280 F35 D230 N25 P40",
    "N25 D300 S180 D290 N10",
    "N15 D270 F20 D235 N30",
    "N35 D200 N70 D180 N15",
    "",
    "",
};

typedef struct device {
    eld_draft draft;
    seeded_random random;
    tacho_time now; /* at the terminal */
    tacho_time end;
    unsigned sequence;
    int64_t miles, tenths_of_hours;
    int64_t miles_at_power_up, tenths_at_power_up;
    const char *values[FIELD_COUNT];
} device;

static time_text whole(int64_t number)
{
    time_text text;
    snprintf(text.text, sizeof text.text, "%d", (int)number);
    return text;
}

static void record(device *eld, eld_kind kind, const char *type, const char *code)
{
    int64_t out = eld->miles % 1200 < 600 ? eld->miles % 600 : 600 - eld->miles % 600;
    time_text texts[FIELD_COUNT] = {
        [FIELD_DATE] = eld_spell_date(eld->now),
        [FIELD_TIME] = eld_spell_time(eld->now),
        [FIELD_CERTIFIED_DATE] = eld_spell_date(eld->now - DAY),
        [FIELD_MILES] = whole(eld->miles - eld->miles_at_power_up),
        [FIELD_HOURS] = eld_spell_decimal(eld->tenths_of_hours - eld->tenths_at_power_up, 1),
        [FIELD_TOTAL_MILES] = whole(eld->miles % 9000000),
        [FIELD_TOTAL_HOURS] = eld_spell_decimal(eld->tenths_of_hours % 900000, 1),
        [FIELD_LATITUDE] = eld_spell_decimal(3910 + out * 2 / 5, 2),
        [FIELD_LONGITUDE] = eld_spell_decimal(-8750 - out * 8 / 5, 2)};
    const char *values[ELD_MOST_FIELDS];
    eld->sequence += kind > ELD_VEHICLE && kind != ELD_ANNOTATION;
    snprintf(texts[FIELD_ID].text, sizeof texts[0].text, "%04X", eld->sequence & UINT16_MAX);
    eld->values[FIELD_TYPE] = type;
    eld->values[FIELD_CODE] = code;
    for (size_t i = 0; i < eld_layouts[kind].count; i++) {
        eld_field field = eld_layouts[kind].fields[i];
        const char *fixed = kind == ELD_CO_DRIVER ? "" : eld->values[field];
        values[i] = fixed != NULL ? fixed : texts[field].text;
    }
    if (eld->now <= eld->end) {
        eld_draft_add(&eld->draft, kind, 0, values);
    }
}

static void record_event(device *eld, const char *origin, const char *type, const char *code)
{
    eld->values[FIELD_ORIGIN] = origin;
    record(eld, ELD_EVENT, type, code);
}

static void annotate(device *eld, const char *comment)
{
    eld->values[FIELD_COMMENT] = comment;
    record(eld, ELD_ANNOTATION, NULL, NULL);
    eld->values[FIELD_COMMENT] = "";
}

static void pass(device *eld, tacho_time span, int64_t mph)
{
    int64_t running = LEAST(span, MOST(eld->end - eld->now, 0));
    eld->miles += running * mph / HOUR;
    eld->tenths_of_hours += running * 10 / HOUR;
    eld->now += span;
}

static void take_step(device *eld, char status, tacho_time span)
{
    if (status == 'P' || status == 'Y') {
        record_event(eld, "2", "1", status == 'P' ? "1" : "4");
        record_event(eld, "2", "3", status == 'P' ? "1" : "2");
        annotate(eld, status == 'P' ? "To the motel; bobtail" : "Moving to the dock");
        pass(eld, span, status == 'P' ? 30 : 4);
        record_event(eld, "2", "3", "0");
        return;
    }
    record_event(eld, status == 'D' ? "1" : "2", "1",
                 status == 'F'   ? "1"
                 : status == 'S' ? "2"
                 : status == 'D' ? "3"
                                 : "4");
    for (; status == 'D' && span > HOUR; span -= HOUR) {
        pass(eld, HOUR, random_between(&eld->random, 48, 62));
        record_event(eld, "1", "2", "1");
    }
    pass(eld, span, status == 'D' ? 52 : 0);
}

static void power_up(device *eld)
{
    eld->miles_at_power_up = eld->miles;
    eld->tenths_at_power_up = eld->tenths_of_hours;
    record(eld, ELD_ENGINE, NULL, "1");
}

/* The driver pressed the wrong button, and mended it. */
static void end_shift(device *eld, bool in_sleeper)
{
    if (in_sleeper) {
        eld->values[FIELD_STATUS] = "2";
        record_event(eld, "2", "1", "1");
        eld->values[FIELD_STATUS] = "1";
    }
    record_event(eld, "2", "1", in_sleeper ? "2" : "1");
    if (in_sleeper) {
        annotate(eld, "Was in the berth");
    }
    record(eld, ELD_ENGINE, NULL, "3");
    record(eld, ELD_LOGIN, NULL, "2");
}

static void work(device *eld, const char *steps)
{
    bool has_split = strchr(steps, 'S') != NULL;
    record(eld, ELD_LOGIN, NULL, "1");
    power_up(eld);
    while (*steps != '\0') {
        char status = *steps++;
        int minutes = 0;
        for (; *steps >= '0' && *steps <= '9'; steps++) {
            minutes = minutes * 10 + *steps - '0';
        }
        steps += *steps == ' ';
        take_step(eld, status, minutes * MINUTE + random_between(&eld->random, 0, 150));
    }
    end_shift(eld, has_split);
}

/* A mechanic moves the truck without logging in, and the device loses its fix. */
static void visit_workshop(device *eld)
{
    eld->values[FIELD_ORIGIN] = "1";
    power_up(eld);
    record(eld, ELD_UNIDENTIFIED, "1", "3");
    record(eld, ELD_FAULT, NULL, "1");
    pass(eld, 12 * MINUTE, 20);
    record(eld, ELD_FAULT, NULL, "2");
    record(eld, ELD_UNIDENTIFIED, "1", "4");
    record(eld, ELD_ENGINE, NULL, "3");
}

static void live(device *eld, const invented_log *plan)
{
    for (unsigned back = plan->days + 1; back-- > 0;) {
        size_t weekday = (COUNT_OF(week) - back % COUNT_OF(week)) % COUNT_OF(week);
        eld->now = plan->today - back * DAY + 6 * HOUR + random_between(&eld->random, -1200, 1200);
        record(eld, ELD_CERTIFICATION, NULL, "1");
        if (week[weekday][0] != '\0') {
            work(eld, week[weekday]);
        } else if (weekday == 5) {
            visit_workshop(eld);
        }
    }
    eld->now = eld->end;
    for (eld_kind kind = ELD_DRIVER; kind <= ELD_VEHICLE; kind++) {
        record(eld, kind, NULL, NULL);
    }
    eld_draft_add(&eld->draft, ELD_USER, 1,
                  (const char *const[]){"2", "D", "Unidentified", "Driver"});
}

tacho_status eld_invent(const invented_log *plan, tacho_eld **log, tacho_error *error)
{
    device eld = {.random = {plan->seed},
                  .end = plan->today + 9 * HOUR + 15 * MINUTE,
                  .sequence = 0xFFC0,
                  .miles = 184000,
                  .tenths_of_hours = 40900,
                  .values = {[FIELD_LAST_NAME] = "Simulated",
                             [FIELD_FIRST_NAME] = "Driver",
                             [FIELD_USERNAME] = USERNAME,
                             [FIELD_LICENCE_STATE] = "IA",
                             [FIELD_LICENCE_NUMBER] = "ZZ0000123",
                             [FIELD_POWER_UNIT] = UNIT,
                             [FIELD_VIN] = VIN,
                             [FIELD_TRAILERS] = "T12",
                             [FIELD_USDOT] = "99999999",
                             [FIELD_CARRIER] = "Invented Haulage",
                             [FIELD_BASIS] = "8",
                             [FIELD_DAY_START] = "000000",
                             [FIELD_UTC_OFFSET] = "06",
                             [FIELD_SHIPPING] = "BOL 4711",
                             [FIELD_EXEMPT] = "0",
                             [FIELD_REGISTRATION] = INVENTED_REGISTRATION,
                             [FIELD_IDENTIFIER] = INVENTED_IDENTIFIER,
                             [FIELD_AUTHENTICATION] = "INVENTEDANDNOTSIGNED",
                             [FIELD_ORDER] = "1",
                             [FIELD_ACCOUNT_TYPE] = "D",
                             [FIELD_STATUS] = "1",
                             [FIELD_DISTANCE] = "0",
                             [FIELD_VEHICLE] = "1",
                             [FIELD_USER] = "1",
                             [FIELD_MALFUNCTION] = "0",
                             [FIELD_DIAGNOSTIC] = "0",
                             [FIELD_FAULT_CODE] = "L"}};
    const eld_row *culprit = NULL;
    *log = NULL;
    tacho_status status = eld_draft_begin(&eld.draft, error);
    if (status == TACHO_OK) {
        live(&eld, plan);
        status = eld_draft_write(&eld.draft, &(tacho_eld_writing){.key = plan->key}, log, &culprit,
                                 error);
    }
    tacho_eld_free(eld.draft.log);
    return status;
}
