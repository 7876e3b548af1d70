/* Small output files for tests. Their checks are made here, from the rule, and not by the code
 * under test. */
#ifndef TESTS_ELD_LOGS_H
#define TESTS_ELD_LOGS_H

#include <ctype.h>

#include "eld/invent.h"
#include "eld/log.h"
#include "support/process.h"

/* Lines end in '\n'. '#' stands for a line check, '@' for an event check, '$' for the file check.
 */
#define HEADER                                                                                     \
    "ELD File Header Segment:\nDoe,Jon,Jon_Doe,MA,S1326545,#\n,,,#\nT7,1FUJGHDV0CLBP8834,TR1,#\n"  \
    "5555555,Invented Haulage,8,000000,05,#\nBOL 1,0,#\n"                                          \
    "101226,180000,34.21,-87.07,1500,300.0,#\nZZ01,INVENT,0123456789ABCDEFG,,#\n"                  \
    "User List:\n1,D,Doe,Jon,#\nCMV List:\n1,T7,1FUJGHDV0CLBP8834,#\nELD Event List:\n"
#define TRAILER                                                                                    \
    "ELD Event Annotations or Comments:\n0012,Jon_Doe,Fuel,101226,063000,,#\n"                     \
    "Driver's Certification/Recertification Actions:\n0015,1,101226,120000,101126,1,#\n"           \
    "Malfunctions and Data Diagnostic Events:\nELD Login/Logout Report:\n"                         \
    "0010,1,Jon_Doe,101226,060000,1200,290.0,#\nCMV Engine Power-Up and Shut Down Activity:\n"     \
    "0011,1,101226,060000,1200,290.0,34.21,-87.07,T7,1FUJGHDV0CLBP8834,TR1,BOL 1,#\n"              \
    "Unidentified Driver Profile Records:\nEnd of File:\n$\n"
#define EVENT(id, type_and_code, time)                                                             \
    id ",1,1," type_and_code ",101226," time ",0,0.0,34.21,-87.07,0,1,1,0,0,@,#\n"
/* Its events are the lines 14 to 16. */
#define SAMPLE                                                                                     \
    HEADER "0014,1,2,1,1,101226,120000,300,5.5,35.00,-88.00,0,1,1,0,0,@,#\n"                       \
           "0013,1,1,1,3,101226,070000,0,1.0,34.21,-87.07,0,1,1,0,0,@,#\n"                         \
           "0012,1,2,1,4,101226,063000,0,0.5,34.21,-87.07,0,1,1,0,0,@,#\n" TRAILER

static inline unsigned weigh(const char *text, size_t size)
{
    unsigned sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += text[i] > 0 && isalnum(text[i]) ? (unsigned)text[i] - 48 : 0;
    }
    return sum;
}

static inline unsigned rotate(unsigned sum)
{
    return (sum << 3 & 0xFF) | (sum & 0xFF) >> 5;
}

static inline const char *field_of(const char *line, int number)
{
    while (number-- > 0) {
        line = strchr(line, ',') + 1;
    }
    return line;
}

static inline const char *sealed(const char *text)
{
    byte_buffer file = {0};
    unsigned total = 0;
    size_t start = 0;
    for (; *text != '\0'; text++) {
        const char *line = buffer_string(&file) + start;
        if (*text == '@') {
            unsigned sum =
                weigh(field_of(line, 3), (size_t)(field_of(line, 11) - field_of(line, 3)));
            buffer_printf(&file, "%02X", rotate(sum + weigh("T7Jon_Doe", 9)) ^ 0xC3);
        } else if (*text == '#') {
            unsigned check = rotate(weigh(line, strlen(line))) ^ 0x96;
            total += check;
            buffer_printf(&file, "%02X", check);
        } else if (*text == '$') {
            buffer_printf(&file, "%04X", (rotate(total >> 8) << 8 | rotate(total)) ^ 0x969C);
        } else {
            buffer_byte(&file, *text == '\n' ? '\r' : (uint8_t)*text);
            start = *text == '\n' ? file.size : start;
        }
    }
    return (const char *)kept(&file).data;
}

static inline const char *replaced(const char *text, const char *old, const char *new)
{
    const char *found = strstr(text, old);
    cr_assert_not_null(found, "%s", old);
    return formatted("%.*s%s%s", (int)(found - text), text, new, found + strlen(old));
}

static inline void free_log(void *log)
{
    tacho_eld_free(log);
}

static inline tacho_eld *log_of_bytes(tacho_bytes bytes)
{
    tacho_eld *log = NULL;
    assert_ok(tacho_eld_parse(bytes.data, bytes.size, "log", &log, &error));
    free_at_exit(free_log, log);
    return log;
}

static inline tacho_eld *log_of(const char *text)
{
    return log_of_bytes(bytes_of_text(sealed(text)));
}

/* From Monday 2026-10-05 to the next. */
static inline tacho_eld *invented_week(const tacho_eld_key *key)
{
    tacho_eld *log = NULL;
    assert_ok(eld_invent(&(invented_log){at("2026-10-12"), 7, 1, key}, &log, &error));
    free_at_exit(free_log, log);
    return log;
}

static inline const char *view_of(const tacho_eld *log, tacho_eld_view view)
{
    char *json = NULL;
    assert_ok(tacho_eld_json(log, view, &json, &error));
    free_at_exit(free, json);
    return json;
}

/* Such as "06:30 on-duty 07:00 driving 18:00", in the terminal's time. */
static inline const char *statuses_of(const tacho_eld *log)
{
    byte_buffer text = {0};
    size_t index = 0;
    json_t *period = NULL;
    json_t *periods = json_object_get(json_of(view_of(log, TACHO_ELD_DECODE)), "periods");
    json_array_foreach(periods, index, period)
    {
        buffer_printf(&text, "%.5s %s ", string_in(period, "start") + 11,
                      json_is_true(json_object_get(period, "conveyance")) ? "pc"
                      : json_is_true(json_object_get(period, "yard"))
                          ? "ym"
                          : string_in(period, "status"));
        if (index + 1 == json_array_size(periods)) {
            buffer_printf(&text, "%.5s", string_in(period, "end") + 11);
        }
    }
    return (const char *)kept(&text).data;
}

static inline void free_key(void *key)
{
    tacho_eld_key_free(key);
}

/* Also saved as NAME.key and NAME.pem in the scratch folder. */
static inline tacho_eld_key *maker_key(const char *name, bool elliptic)
{
    tacho_eld_key *key = NULL;
    assert_ok(tacho_eld_key_generate("Invented Devices", elliptic, 30, &key, &error));
    free_at_exit(free_key, key);
    assert_ok(tacho_eld_key_save(key, scratch(formatted("%s.key", name)),
                                 scratch(formatted("%s.pem", name)), &error));
    return key;
}

#endif
