/* Each language's way with dates and numbers. */
#include "text/local_forms.h"

#include <stdio.h>

#include "base/spoken.h"
#include "base/text.h"

#define NARROW_SPACE "\u202F"

static const struct {
    char between_dates;
    const char *thousands;
    const char *hour;
    const char *minute;
    const char *weekdays[7];
    const char *months[12];
} forms[LANGUAGE_COUNT] = {
    [ENGLISH] = {'-',
                 "",
                 "h",
                 "min",
                 {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"},
                 {"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov",
                  "Dec"}},
    [GERMAN] = {'.',
                ".",
                "h",
                "min",
                {"Mo", "Di", "Mi", "Do", "Fr", "Sa", "So"},
                {"Jan.", "Feb.", "März", "Apr.", "Mai", "Juni", "Juli", "Aug.", "Sep.", "Okt.",
                 "Nov.", "Dez."}},
    [POLISH] = {'.',
                NARROW_SPACE,
                "h",
                "min",
                {"pon.", "wt.", "śr.", "czw.", "pt.", "sob.", "ndz."},
                {"sty", "lut", "mar", "kwi", "maj", "cze", "lip", "sie", "wrz", "paź", "lis",
                 "gru"}},
    [SPANISH] = {'/',
                 ".",
                 "h",
                 "min",
                 {"lun", "mar", "mié", "jue", "vie", "sáb", "dom"},
                 {"ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sep", "oct", "nov",
                  "dic"}},
    [FRENCH] = {'/',
                NARROW_SPACE,
                "h",
                "min",
                {"lun.", "mar.", "mer.", "jeu.", "ven.", "sam.", "dim."},
                {"janv.", "févr.", "mars", "avr.", "mai", "juin", "juil.", "août", "sept.", "oct.",
                 "nov.", "déc."}},
    [ITALIAN] = {'/',
                 ".",
                 "h",
                 "min",
                 {"lun", "mar", "mer", "gio", "ven", "sab", "dom"},
                 {"gen", "feb", "mar", "apr", "mag", "giu", "lug", "ago", "set", "ott", "nov",
                  "dic"}},
    [ROMANIAN] = {'.',
                  ".",
                  "h",
                  "min",
                  {"lun.", "mar.", "mie.", "joi", "vin.", "sâm.", "dum."},
                  {"ian.", "feb.", "mar.", "apr.", "mai", "iun.", "iul.", "aug.", "sept.", "oct.",
                   "nov.", "dec."}},
    [DUTCH] = {'-',
               ".",
               "u",
               "min",
               {"ma", "di", "wo", "do", "vr", "za", "zo"},
               {"jan", "feb", "mrt", "apr", "mei", "jun", "jul", "aug", "sep", "okt", "nov",
                "dec"}},
    [UKRAINIAN] = {'.',
                   NARROW_SPACE,
                   "год",
                   "хв",
                   {"пн", "вт", "ср", "чт", "пт", "сб", "нд"},
                   {"січ.", "лют.", "бер.", "квіт.", "трав.", "черв.", "лип.", "серп.", "вер.",
                    "жовт.", "лист.", "груд."}},
};

const char *show_weekday(tacho_time day)
{
    return forms[language_now()].weekdays[weekday_of(day)];
}

time_text show_day(tacho_time day)
{
    time_text shown = format_day(day);
    if (language_now() != ENGLISH) {
        civil_time civil = civil_from_time(day);
        char between = forms[language_now()].between_dates;
        snprintf(shown.text, sizeof shown.text, "%02d%c%02d%c%d", civil.day, between, civil.month,
                 between, civil.year);
    }
    return shown;
}

time_text show_short_day(tacho_time day)
{
    time_text shown;
    civil_time civil = civil_from_time(day);
    char between = forms[language_now()].between_dates;
    if (language_now() == ENGLISH) {
        snprintf(shown.text, sizeof shown.text, "%s %d %s", show_weekday(day), civil.day,
                 forms[ENGLISH].months[civil.month - 1]);
    } else {
        snprintf(shown.text, sizeof shown.text, "%s %02d%c%02d%s", show_weekday(day), civil.day,
                 between, civil.month, language_now() == GERMAN ? "." : "");
    }
    return shown;
}

time_text show_month(tacho_time day)
{
    time_text shown;
    civil_time civil = civil_from_time(day);
    snprintf(shown.text, sizeof shown.text, "%s %d", forms[language_now()].months[civil.month - 1],
             civil.year);
    return shown;
}

time_text show_moment(const tacho_zone *zone, tacho_time utc)
{
    if (language_now() == ENGLISH) {
        return format_moment(zone, utc);
    }
    time_text shown;
    tacho_time local = zone_local(zone, utc);
    civil_time civil = civil_from_time(local);
    snprintf(shown.text, sizeof shown.text, "%s %s %02d:%02d", show_weekday(local),
             show_day(local).text, civil.hour, civil.minute);
    return shown;
}

time_text show_minute(tacho_time local)
{
    time_text shown = format_minute(local);
    if (language_now() != ENGLISH) {
        civil_time civil = civil_from_time(local);
        snprintf(shown.text, sizeof shown.text, "%.10s %02d:%02d", show_day(local).text, civil.hour,
                 civil.minute);
    }
    return shown;
}

decimal_text show_decimal(double number, int places)
{
    decimal_text shown = format_decimal(number, places);
    char *point = strchr(shown.text, '.');
    if (point != NULL && language_now() != ENGLISH) {
        *point = ',';
    }
    return shown;
}

time_text show_duration(int64_t minutes)
{
    time_text shown = format_duration(minutes);
    if (language_now() == ENGLISH) {
        return shown;
    }
    long long hours = minutes / 60;
    const char *hour = forms[language_now()].hour;
    const char *minute = forms[language_now()].minute;
    if (hours == 0) {
        snprintf(shown.text, sizeof shown.text, "%d %s", (int)minutes, minute);
    } else if (minutes % 60 == 0) {
        snprintf(shown.text, sizeof shown.text, "%lld %s", hours, hour);
    } else {
        snprintf(shown.text, sizeof shown.text, "%lld %s %02d %s", hours, hour, (int)(minutes % 60),
                 minute);
    }
    return shown;
}

/* Four digits need no grouping. */
time_text show_number(int64_t number)
{
    time_text shown = {""};
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%lld", (long long)number);
    bool is_grouped = number >= 10000 || number <= -10000;
    for (int i = 0; i < length; i++) {
        size_t used = strlen(shown.text);
        bool ends_group =
            is_grouped && digits[i] != '-' && i + 1 < length && (length - 1 - i) % 3 == 0;
        spoken_print(shown.text + used, sizeof shown.text - used, "%c%s", digits[i],
                     ends_group ? forms[language_now()].thousands : "");
    }
    return shown;
}
