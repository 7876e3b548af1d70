/* The elementary files of the four cards (Appendix 2, chapter 4), and how a download stores them
 * (Appendix 7, 3.4). */
#ifndef DDD_CARD_FILES_H
#define DDD_CARD_FILES_H

#include "base/buffer.h"
#include "ddd/value.h"

enum card_file_id {
    EF_ICC = 0x0002,
    EF_IC = 0x0005,
    EF_APPLICATION = 0x0501,
    EF_EVENTS = 0x0502,
    EF_FAULTS = 0x0503,
    EF_ACTIVITY = 0x0504,
    EF_VEHICLES = 0x0505,
    EF_PLACES = 0x0506,
    EF_CURRENT_USAGE = 0x0507,
    EF_CONTROL_ACTIVITY = 0x0508,
    EF_WORKSHOP_DOWNLOAD = 0x0509,
    EF_CALIBRATION = 0x050A,
    EF_SENSOR_INSTALLATION = 0x050B,
    EF_CONTROLLER_ACTIVITY = 0x050C,
    EF_COMPANY_ACTIVITY = 0x050D,
    EF_DRIVER_DOWNLOAD = 0x050E,
    EF_IDENTIFICATION = 0x0520,
    EF_LICENCE = 0x0521,
    EF_CONDITIONS = 0x0522,
    EF_UNITS_USED = 0x0523,
    EF_GNSS_PLACES = 0x0524,
    EF_APPLICATION_V2 = 0x0525,
    EF_PLACES_AUTHENTICATION = 0x0526,
    EF_GNSS_AUTHENTICATION = 0x0527,
    EF_BORDER_CROSSINGS = 0x0528,
    EF_LOAD_OPERATIONS = 0x0529,
    EF_LOAD_TYPES = 0x0530,
    EF_CALIBRATION_ADDITIONS = 0x0531,
    EF_UNIT_CONFIGURATION = 0x0540,
    EF_CARD_CERTIFICATE = 0xC100,
    EF_SIGN_CERTIFICATE = 0xC101,
    EF_CA_CERTIFICATE = 0xC108,
    EF_LINK_CERTIFICATE = 0xC109
};

/* The third byte of a tag (DDP_042 to DDP_046). */
enum card_tag_bits {
    TAG_SIGNATURE = 0x01,
    TAG_GENERATION_2 = 0x02,
    TAG_RUSSIAN_SIGNATURE = 0x81
};

enum {
    RUSSIAN_FILES = 0xC2, /* the first byte of their identifiers */
    CARD_OBJECT_HEADER_SIZE = 5,
    APPLICATION_ID_SIZE = 6
};

typedef enum card_file_role {
    CARD_FILE_COMMON, /* of the master file; never signed */
    CARD_FILE_CERTIFICATE,
    CARD_FILE_SIGNED
} card_file_role;

#define KIND_BIT(kind) (1U << (kind))

typedef struct card_file {
    uint16_t id;
    uint8_t short_id; /* in the generation 2 application */
    bool downloaded;  /* DDP_035 lists it */
    card_file_role role;
    unsigned kinds;
    unsigned mandatory_kinds;
    tacho_generation first_generation;
    tacho_generation last_generation;
    const char *name;
    const char *types[2];
    const char *count_field; /* of Application_Identification or its V2; or NULL */
    size_t count;            /* where the regulation fixes it */
} card_file;

/* In the order of a download: what sizes or checks a file comes before it. */
extern const card_file card_files[];
extern const size_t card_file_count;

bool card_file_belongs(const card_file *file, tacho_kind kind, tacho_generation generation);
/* Whether a download takes it from that application, or with NONE from the master file. */
bool card_file_is_downloaded(const card_file *file, tacho_kind kind, tacho_generation generation);
/* NULL if that card has no such file. TACHO_KIND_UNKNOWN matches every card. */
const card_file *card_file_find(unsigned id, tacho_kind kind, tacho_generation generation);

static inline bool card_signs(tacho_kind kind)
{
    return kind == TACHO_DRIVER_CARD || kind == TACHO_WORKSHOP_CARD;
}

static inline bool same_application(tacho_generation a, tacho_generation b)
{
    return (a > TACHO_GENERATION_1) == (b > TACHO_GENERATION_1);
}

/* 1 or 2, as in "Gen2". */
static inline unsigned application_number(tacho_generation generation)
{
    return generation > TACHO_GENERATION_1 ? 2 : 1;
}

/* The AID of an application, which also begins a certificate's authorisation. */
tacho_bytes card_application_id(tacho_generation generation);

/* An application's own counts, either of which may be absent. */
typedef struct card_capacity {
    tacho_generation generation;
    tacho_value application;
    tacho_value application_v2;
} card_capacity;

/* The number of records that a file has room for. False where the count is not at hand. */
bool card_file_records(const card_file *file, const card_capacity *capacity, size_t *count);
/* The size that a file must have, or 0 where that is not known. */
size_t card_file_size(const card_file *file, const card_capacity *capacity);
/* Whether any count would give a file this size. */
bool card_file_may_have_size(const card_file *file, tacho_generation generation, size_t size);

/* Appends a file's contents, or its signature, as one TLV object. */
void card_object_write(byte_buffer *out, unsigned id, tacho_generation generation,
                       bool is_signature, tacho_bytes value);

#endif
