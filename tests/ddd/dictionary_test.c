/* asn1/ against Appendix 1, and the sizes that follow from it against Appendix 2. */
#include "support/support.h"

static const struct {
    const char *paragraph;
    const char *reason;
} without_type[] = {
    {"2.63", "DSRCSecurityData: Appendix 1 only points to Appendix 11, for remote interrogation"},
    {"2.127", "RtmData: Appendix 1 only points to Appendix 14"},
    {"2.159", "TachographPayload: Appendix 1 only points to Appendix 14"},
    {"2.160", "reserved for future use"},
    {"2.230", "reserved for future use"},
    {"2.231", "reserved for future use"},
};

static const char *const inserted_paragraphs =
    "11a 11b 24a 24b 24c 24d 26a 48a 50a 60a 61a 79a 79b 79c 89a 90a 101a 111a 112a 114a 116a 116b "
    "117a 158a 166a 185a 192a 203a 203b 204a 208a 208b 222a 234a 234b 234c";

static void check_paragraph(const char *modules, const char *paragraph)
{
    const char *reason = NULL;
    for (size_t i = 0; i < COUNT_OF(without_type); i++) {
        reason = text_equal(without_type[i].paragraph, paragraph) ? without_type[i].reason : reason;
    }
    const char *heading = strstr(modules, formatted("\n-- %s\n", paragraph));
    cr_assert((heading == NULL) == (reason != NULL), "%s has %s", paragraph,
              heading == NULL ? "neither a type nor a reason" : "both a type and a reason");
    if (heading == NULL) {
        printf("Appendix 1, %s has no type. %s\n", paragraph, reason);
        return;
    }
    char *name = (char *)formatted("%.60s", strchr(heading + 1, '\n') + 1);
    name[strcspn(name, " ")] = '\0';
    char *suffix = strstr(name, "G1") != NULL ? strstr(name, "G1") : strstr(name, "G2");
    if (suffix != NULL) {
        *suffix = '\0';
    }
    cr_assert(type_named(name, TACHO_GENERATION_1) != NULL ||
                  type_named(name, TACHO_GENERATION_2_2) != NULL,
              "%s", name);
}

static const char *text_of_modules(void)
{
    const char *text = "";
    for (const char **path = files_in(source_path("asn1")); *path != NULL; path++) {
        text = formatted("%s%s", text, text_of(*path));
    }
    return text;
}

Test(dictionary, every_paragraph_of_section_2_has_a_type_or_a_reason)
{
    const char *modules = text_of_modules();
    for (int number = 1; number <= 243; number++) {
        check_paragraph(modules, formatted("2.%d", number));
    }
    char *rest = (char *)formatted("%s", inserted_paragraphs);
    for (const char *number = NULL; (number = strsep(&rest, " ")) != NULL;) {
        check_paragraph(modules, formatted("2.%s", number));
    }
}

/* They go into JSON as they are. */
static void check_code_names(const tacho_type *type)
{
    for (size_t code = 0; type->codes != NULL && code <= UINT8_MAX; code++) {
        const char *name = type->codes[code];
        cr_assert(name == NULL || (strlen(name) <= LONGEST_CODE_NAME && !strpbrk(name, "\"\\")),
                  "%s", name);
    }
}

/* Types are described at first use, in a fixed room, which this shows to be enough for all. */
Test(dictionary, every_type_of_the_modules_can_be_described)
{
    const struct {
        const char *text;
        tacho_generation generation;
    } suffixes[] = {{"G2v2", TACHO_GENERATION_2_2},
                    {"G2v1", TACHO_GENERATION_2_1},
                    {"G2", TACHO_GENERATION_2_1},
                    {"G1", TACHO_GENERATION_1},
                    {"", TACHO_GENERATION_1}};
    size_t count = 0;
    for (char *rest = (char *)text_of_modules(), *line = NULL;
         (line = strsep(&rest, "\n")) != NULL;) {
        size_t length = strcspn(line, " ");
        if (length == 0 || !text_begins_with(line + length, " ::=")) {
            continue;
        }
        line[length] = '\0';
        size_t i = 0;
        while (!text_ends_with_any_case(line, suffixes[i].text)) {
            i++;
        }
        line[length - strlen(suffixes[i].text)] = '\0';
        const tacho_type *type = type_named(line, suffixes[i].generation);
        cr_assert_not_null(type, "%s", line);
        check_code_names(type);
        count++;
    }
    cr_assert_eq(count, occurrences(text_of_modules(), "::=") -
                            occurrences(text_of_modules(), "DEFINITIONS"));
}

Test(dictionary, records_have_their_sizes_in_each_generation)
{
    const struct {
        const char *name;
        size_t sizes[3];
    } types[] = {
        {"VuCalibrationRecord", {167, 222, 252}},
        {"VuIdentification", {116, 126, 138}},
        {"VuCardIWRecord", {129, 131, 131}},
        {"VuPlaceDailyWorkPeriodRecord", {28, 40, 41}},
        {"VuEventRecord", {83, 91, 91}},
        {"VuFaultRecord", {82, 90, 90}},
        {"WorkshopCardCalibrationRecord", {105, 178, 178}},
        {"CardVehicleRecord", {31, 48, 48}},
        {"CertificateContent", {164, 164, 164}},
        {"SensorInstallation", {40, 56, 56}},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_2;
             generation++) {
            cr_assert_eq(type_named(types[i].name, generation)->size,
                         types[i].sizes[generation - 1], "%s", types[i].name);
        }
    }
}

/* TCS_150, TCS_154, TCS_158 and TCS_162 at their upper counts, with certificates of 341 bytes. */
Test(dictionary, files_add_up_to_the_totals_of_appendix_2)
{
    const struct {
        tacho_kind kind;
        tacho_generation generation;
        size_t total;
        size_t sensor_data;
    } cards[] = {{TACHO_DRIVER_CARD, TACHO_GENERATION_1, 24926, 0},
                 {TACHO_DRIVER_CARD, TACHO_GENERATION_2_2, 98848, 0},
                 {TACHO_WORKSHOP_CARD, TACHO_GENERATION_1, 29028, 16},
                 {TACHO_WORKSHOP_CARD, TACHO_GENERATION_2_2, 60214, 102}};
    for (size_t i = 0; i < COUNT_OF(cards); i++) {
        card_capacity capacity = file_card_capacity(
            parsed(invented_small(cards[i].kind, cards[i].generation), 0), cards[i].generation);
        size_t total = cards[i].sensor_data;
        for (size_t j = 0; j < card_file_count; j++) {
            if (card_files[j].role != CARD_FILE_COMMON &&
                card_file_belongs(&card_files[j], cards[i].kind, cards[i].generation)) {
                size_t size = card_file_size(&card_files[j], &capacity);
                total += size == 0 ? LARGEST_CERTIFICATE : size;
            }
        }
        cr_assert_eq(total, cards[i].total, "%zu, not %zu", total, cards[i].total);
    }
}
