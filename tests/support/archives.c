#include "support/archives.h"

const char *barren_openssl(void)
{
    static const char text[] = "openssl_conf = main\n[main]\nalg_section = algorithms\n"
                               "[algorithms]\ndefault_properties = provider=absent\n";
    return formatted("OPENSSL_CONF=%s", write_scratch("openssl.cnf", bytes_of_text(text)));
}

const char *invent_download(tacho_kind kind, uint32_t number, const char *moment, unsigned days)
{
    story told = small_story(TACHO_GENERATION_2_2);
    told.number = number;
    told.begins = at("2020-03-02") + (at(moment) > at("2024-06-01") ? 4 * 364 * DAY : 0);
    told.now = at(moment);
    told.unit_days = days;
    told.previous_download = day_of(told.now) - (days - 1) * DAY;
    return write_scratch(formatted("in/%d-%u-%.10s.ddd", (int)kind, number, moment),
                         invented(&told, kind));
}

void invent_downloads(size_t count)
{
    for (size_t i = 0; i < count; i++) {
        invent_download(i % 2 == 0 ? TACHO_DRIVER_CARD : TACHO_VEHICLE_UNIT, (uint32_t)i / 2 + 1,
                        "2026-10-30 19:00", 3);
    }
}

tacho_bytes unit_withholding(tacho_generation generation, const char *first, unsigned days)
{
    story told = small_story(generation);
    told.begins -= WEEK;
    told.unit_days = days;
    told.plant = PLANT_WITHHELD_DAYS;
    told.planted_on = at(first);
    return invented(&told, TACHO_VEHICLE_UNIT);
}

tacho_bytes with_last_byte_changed(tacho_bytes download)
{
    size_t last = download.size - 1;
    return spliced(download, last, 1, BYTES((uint8_t)~download.data[last]));
}

size_t count_rows(const json_t *rows, const char *key, const char *value)
{
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        count += text_equal(string_in(json_array_get(rows, i), key), value);
    }
    return count;
}

const json_t *row_with(const json_t *rows, const char *key, const char *value)
{
    for (size_t i = 0; i < json_array_size(rows); i++) {
        if (text_equal(string_in(json_array_get(rows, i), key), value)) {
            return json_array_get(rows, i);
        }
    }
    cr_assert_fail("no row has %s %s", key, value);
    return NULL;
}
