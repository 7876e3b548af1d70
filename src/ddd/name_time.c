/* The time of download in a card's file name, by the conventions of names.c. */
#include "base/calendar.h"
#include "base/text.h"
#include "ddd/file.h"

enum {
    FRENCH_NATION_LENGTH = 3,
    FRENCH_TIME_OFFSET = FRENCH_NATION_LENGTH + CARD_HOLDER_LENGTH,
    FRENCH_NAME_LENGTH = FRENCH_TIME_OFFSET + 10
};

/* In the pattern, a letter stands for a digit of that field, and anything else for itself. */
static tacho_time time_by_pattern(const char *text, const char *pattern)
{
    static const char letters[] = "YMDhm";
    int fields[sizeof letters] = {0};
    for (size_t i = 0; pattern[i] != '\0'; i++) {
        const char *letter = strchr(letters, pattern[i]);
        if (letter == NULL ? text[i] != pattern[i] : text[i] < '0' || text[i] > '9') {
            return TACHO_NO_TIME;
        }
        if (letter != NULL) {
            fields[letter - letters] = fields[letter - letters] * 10 + text[i] - '0';
        }
    }
    civil_time civil = {
        fields[0] + (fields[0] < 100 ? 2000 : 0), fields[1], fields[2], fields[3], fields[4], 0};
    return civil_is_valid(civil) ? civil_to_time(civil) : TACHO_NO_TIME;
}

static bool is_number_of(const char *text, const char *card_number, size_t length)
{
    char own[CARD_NUMBER_LENGTH + 1];
    char named[CARD_NUMBER_LENGTH + 1];
    text_copy(own, length + 1, card_number);
    text_copy(named, length + 1, text);
    for (char *next = own; *next != '\0'; next++) {
        *next = (char)(*next == ' ' || *next == '-' ? '_' : *next);
    }
    return strlen(own) == length && text_ends_with_any_case(named, own);
}

/* Some tools leave the number out, but a name with another card's is not this file's. */
static bool names_another_card(const char *name, const char *card_number)
{
    for (const char *part = name; *part != '\0'; part += strspn(part, "_. ")) {
        size_t length = strcspn(part, "_. ");
        size_t digits = 0;
        for (size_t i = 0; i < length; i++) {
            digits += part[i] >= '0' && part[i] <= '9';
        }
        if (length == CARD_NUMBER_LENGTH && digits > 0 &&
            !is_number_of(part, card_number, length)) {
            return true;
        }
        part += length;
    }
    return false;
}

tacho_time card_time_in_name(const char *source, const char *card_number)
{
    const char *name = source_file_name(source);
    if (strcspn(name, ". -") >= FRENCH_NAME_LENGTH && strlen(name) > FRENCH_NAME_LENGTH &&
        text_ends_with_any_case(name, ".c1b") &&
        is_number_of(name + FRENCH_NATION_LENGTH, card_number, CARD_HOLDER_LENGTH)) {
        return time_by_pattern(name + FRENCH_TIME_OFFSET, "YYMMDDhhmm");
    }
    tacho_time time = TACHO_NO_TIME;
    if ((text_begins_with(name, "C_") || text_begins_with(name, "c_")) &&
        !names_another_card(name, card_number)) {
        for (const char *part = name; time == TACHO_NO_TIME && part != NULL;
             part = strchr(part + 1, '_')) {
            time = time_by_pattern(part, "_YYYYMMDD_hhmm");
        }
    }
    return time;
}
