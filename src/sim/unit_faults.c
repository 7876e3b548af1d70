/* The faults that `tacho sim vu --faults` offers. The others are for tests alone. */
#include "base/text.h"
#include "sim/unit.h"

static bool set_number(unit_faults *faults, const char *name, const char *value)
{
    const struct {
        const char *name;
        unsigned *field;
        int64_t most;
    } numbers[] = {
        {"lose", &faults->lose, 1000},
        {"damage", &faults->damage, 1000},
        {"disguise", &faults->disguise, 1000},
        {"repeat", &faults->repeat, 1000},
        {"delay", &faults->delay, 1000},
        {"drop", &faults->drop, 1000},
        {"pend", &faults->pend, 1000},
        {"baud", &faults->highest_baud, 115200},
        {"left-at", &faults->left_at, 115200},
        {"session", &faults->session, 3600},
        {"starts", &faults->ignored_starts, 1000},
        {"unready", &faults->unready, 1000},
        {"slow", &faults->slow, 3600000},
        {"busy", &faults->busy, 3600},
        {"card-pause", &faults->card_pause, 3600},
        {"lose-packets", &faults->radio.lose_packets, 1000},
        {"lose-credits", &faults->radio.lose_credits, 1000},
        {"hang-up", &faults->radio.hang_up, 1000},
        {"hang-up-at", &faults->radio.hang_up_at, INT32_MAX},
        {"mtu", &faults->radio.mtu, 517},
        {"late-subscription", &faults->radio.late_subscription, 60000},
    };
    int64_t number = 0;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        if (text_equal(name, numbers[i].name) &&
            parse_integer(value, 0, numbers[i].most, &number)) {
            *numbers[i].field = (unsigned)number;
            return true;
        }
    }
    return false;
}

static bool set_code(unit_faults *faults, const char *name, const char *value)
{
    static const char *const names[] = {"refuse", "refuse-version", "no-data"};
    uint8_t *fields[] = {&faults->refusal, &faults->version_refusal, &faults->no_data};
    int index = text_index(names, COUNT_OF(names), name);
    byte_buffer code = {0};
    bool is_code = index >= 0 && parse_hex(value, &code) && code.size == 1;
    if (is_code) {
        *fields[index] = code.data[0];
    }
    buffer_free(&code);
    return is_code;
}

static bool set_habit(unit_faults *faults, const char *name, const char *value)
{
    static const char *const manners[] = {"ignore", "queue", "restart"};
    const struct {
        const char *name;
        bool *field;
    } habits[] = {
        {"no-company-card", &faults->lacks_company_card},
        {"no-consent", &faults->lacks_consent},
        {"keep-gen1", &faults->keeps_generation_1},
        {"ignore-unknown", &faults->ignores_unknown},
        {"count-lone", &faults->counts_lone_frames},
        {"closing-part", &faults->extra_closing_part},
        {"slow-at-all", &faults->slow_at_all},
        {"flow-control", &faults->flow_control},
        {"left-open", &faults->radio.left_open},
        {"se5000", &faults->radio.is_se5000},
        {"no-card", &faults->radio.has_no_card},
        {"unpaired", &faults->radio.is_unpaired},
        {"refuse-pairing", &faults->radio.refuses_pairing},
        {"forgot-pairing", &faults->radio.has_forgotten_us},
        {"neighbour", &faults->radio.has_neighbour},
        {"no-adapter", &faults->radio.has_no_adapter},
        {"adapter-off", &faults->radio.is_adapter_off},
    };
    for (size_t i = 0; value[0] == '\0' && i < COUNT_OF(habits); i++) {
        if (text_equal(name, habits[i].name)) {
            *habits[i].field = true;
            return true;
        }
    }
    int manner = text_equal(name, "when-busy") ? text_index(manners, COUNT_OF(manners), value) : -1;
    if (manner >= 0) {
        faults->when_busy = (busy_manner)manner;
    }
    return manner >= 0;
}

tacho_status unit_faults_parse(const char *text, unit_faults *faults, tacho_error *error)
{
    while (*text != '\0') {
        char item[64];
        size_t length = strcspn(text, ",");
        text_copy(item, LEAST(length + 1, sizeof item), text);
        char *value = item + strcspn(item, "=");
        if (*value != '\0') {
            *value++ = '\0';
        }
        if (!set_number(faults, item, value) && !set_code(faults, item, value) &&
            !set_habit(faults, item, value)) {
            return error_set(error, TACHO_ERROR_ARGUMENT,
                             "'%.*s' is no fault; 'tacho sim vu --help' lists them", (int)length,
                             text);
        }
        text += length + (text[length] == ',');
    }
    return TACHO_OK;
}
