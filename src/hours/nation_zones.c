/* National time, by which night is told. */
#include "base/text.h"
#include "ddd/codes.h"
#include "hours/check.h"

/* By NationNumeric. */
static code_table zone_names = {
    [0x01] = "Europe/Vienna",      [0x02] = "Europe/Tirane",     [0x03] = "Europe/Andorra",
    [0x04] = "Asia/Yerevan",       [0x05] = "Asia/Baku",         [0x06] = "Europe/Brussels",
    [0x07] = "Europe/Sofia",       [0x08] = "Europe/Sarajevo",   [0x09] = "Europe/Minsk",
    [0x0A] = "Europe/Zurich",      [0x0B] = "Asia/Nicosia",      [0x0C] = "Europe/Prague",
    [0x0D] = "Europe/Berlin",      [0x0E] = "Europe/Copenhagen", [0x0F] = "Europe/Madrid",
    [0x10] = "Europe/Tallinn",     [0x11] = "Europe/Paris",      [0x12] = "Europe/Helsinki",
    [0x13] = "Europe/Vaduz",       [0x14] = "Atlantic/Faroe",    [0x15] = "Europe/London",
    [0x16] = "Asia/Tbilisi",       [0x17] = "Europe/Athens",     [0x18] = "Europe/Budapest",
    [0x19] = "Europe/Zagreb",      [0x1A] = "Europe/Rome",       [0x1B] = "Europe/Dublin",
    [0x1C] = "Atlantic/Reykjavik", [0x1D] = "Asia/Almaty",       [0x1E] = "Europe/Luxembourg",
    [0x1F] = "Europe/Vilnius",     [0x20] = "Europe/Riga",       [0x21] = "Europe/Malta",
    [0x22] = "Europe/Monaco",      [0x23] = "Europe/Chisinau",   [0x24] = "Europe/Skopje",
    [0x25] = "Europe/Oslo",        [0x26] = "Europe/Amsterdam",  [0x27] = "Europe/Lisbon",
    [0x28] = "Europe/Warsaw",      [0x29] = "Europe/Bucharest",  [0x2A] = "Europe/San_Marino",
    [0x2B] = "Europe/Moscow",      [0x2C] = "Europe/Stockholm",  [0x2D] = "Europe/Bratislava",
    [0x2E] = "Europe/Ljubljana",   [0x2F] = "Asia/Ashgabat",     [0x30] = "Europe/Istanbul",
    [0x31] = "Europe/Kyiv",        [0x32] = "Europe/Vatican",    [0x33] = "Europe/Belgrade",
    [0x34] = "Europe/Podgorica",   [0x35] = "Europe/Belgrade",   [0x36] = "Asia/Tashkent",
    [0x37] = "Asia/Dushanbe",      [0x38] = "Asia/Bishkek",
};

const tacho_zone *nation_zone(const char *alpha)
{
    for (uint32_t code = 0; code < COUNT_OF(zone_names); code++) {
        if (zone_names[code] != NULL && text_equal(nation_alpha(code), alpha)) {
            const tacho_zone *zone = zone_shared(zone_names[code]);
            /* Databases from before 2022 spell it otherwise. */
            return zone == NULL && text_equal(alpha, "UA") ? zone_shared("Europe/Kiev") : zone;
        }
    }
    return NULL;
}
