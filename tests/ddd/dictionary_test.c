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

Test(dictionary, every_paragraph_of_section_2_has_a_type_or_a_reason)
{
    tacho_bytes modules = NO_BYTES;
    for (const char **path = files_in(source_path("asn1")); *path != NULL; path++) {
        modules = joined(modules, contents_of(*path));
    }
    cr_assert_not_null(modules.data);
    for (int number = 1; number <= 243; number++) {
        check_paragraph((const char *)modules.data, formatted("2.%d", number));
    }
    char *rest = (char *)formatted("%s", inserted_paragraphs);
    for (const char *number = NULL; (number = strsep(&rest, " ")) != NULL;) {
        check_paragraph((const char *)modules.data, formatted("2.%s", number));
    }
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
