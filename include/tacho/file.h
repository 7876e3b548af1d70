/* A downloaded card or vehicle unit: its blocks, their records, and a summary. */
#ifndef TACHO_FILE_H
#define TACHO_FILE_H

#include <tacho/value.h>

TACHO_BEGIN_DECLARATIONS

/* Larger files are refused. Real ones stay under 3 MiB. */
#define TACHO_FILE_SIZE_LIMIT ((size_t)64 << 20)

/* The numbers are those of EquipmentType. */
typedef enum tacho_kind {
    TACHO_KIND_UNKNOWN = 0, /* a card file too damaged to tell */
    TACHO_DRIVER_CARD = 1,
    TACHO_WORKSHOP_CARD = 2,
    TACHO_CONTROL_CARD = 3,
    TACHO_COMPANY_CARD = 4,
    TACHO_VEHICLE_UNIT = 6
} tacho_kind;

typedef enum tacho_generation {
    TACHO_GENERATION_NONE = 0, /* a card's common files, which belong to no application */
    TACHO_GENERATION_1,
    TACHO_GENERATION_2_1,
    TACHO_GENERATION_2_2
} tacho_generation;

/* "driver-card", "vehicle-unit"...; "1", "2.1", "2.2". NULL where unknown. */
const char *tacho_kind_name(tacho_kind kind);
const char *tacho_generation_name(tacho_generation generation);

/* One thread at a time may use a file. All that it lends lives until tacho_file_free. */
typedef struct tacho_file tacho_file;

enum {
    /* Read on past lost first bytes and transfers without headers. Such blocks are `recovered`. */
    TACHO_SALVAGE = 1
};

/* Tells a download by its content, which may be wrapped in base64. A damaged one opens, and lists
 * its damage. TACHO_ERROR_INPUT: it cannot be read, is too large, or is no download. */
tacho_status tacho_file_open(const char *path, unsigned flags, tacho_file **file,
                             tacho_error *error);
/* The same from memory. The bytes are copied. */
tacho_status tacho_file_parse(tacho_bytes bytes, unsigned flags, tacho_file **file,
                              tacho_error *error);
void tacho_file_free(tacho_file *file);

/* Texts are "" and times TACHO_NO_TIME where the file does not say. */
typedef struct tacho_summary {
    tacho_kind kind;
    tacho_generation generation;
    size_t days; /* with a record, each counted once */
    /* A stray day, which a wrong clock made, moves neither. */
    tacho_time first_day;
    tacho_time last_day;
    const char *nation;       /* of the card or the plate: "D", "FIN" */
    const char *organisation; /* the company, workshop or control body */
    tacho_time previous_download;
    /* Cards */
    const char *card_number;
    const char *surname;
    const char *first_names;
    tacho_time card_issued;
    tacho_time card_expires;
    /* Vehicle units */
    const char *vin;
    const char *registration;
    const char *manufacturer;
    tacho_time downloaded; /* by the unit's clock */
    tacho_time downloadable_from;
    tacho_time downloadable_to;
    tacho_time next_calibration;
} tacho_summary;

const tacho_summary *tacho_file_summary(tacho_file *file);

/* A card's elementary file or a unit's transfer, with its signature. */
typedef struct tacho_block {
    const char *name; /* "Driver_Activity_Data", "Overview" */
    unsigned id;      /* the file identifier or TREP */
    tacho_generation generation;
    size_t offset;
    size_t size;     /* with its header; a card's signature is a separate object */
    tacho_time day;  /* of an activities transfer */
    bool cut;        /* the file ends inside it */
    bool recovered;  /* found by TACHO_SALVAGE */
    bool superseded; /* a duplicate of the block that counts; it yields no records */
} tacho_block;

size_t tacho_file_block_count(const tacho_file *file);
/* NULL beyond the last. */
const tacho_block *tacho_file_block(const tacho_file *file, size_t index);

/* A list of the block's values of one Appendix 1 type, such as "CardVehicleRecord". Rings come
 * oldest first, without unused slots. Absent if the block has no such type or memory ran out. */
tacho_value tacho_file_records(tacho_file *file, size_t block, const char *type);

/* Opens the card that a unit's block holds (TREP 06) as a file of its own, which the caller frees.
 * TACHO_ERROR_ARGUMENT: that block holds none. */
tacho_status tacho_file_card(const tacho_file *file, size_t block, tacho_file **card,
                             tacho_error *error);

typedef struct tacho_damage {
    size_t offset;
    const char *cause;
    /* True if the file's own structure is broken, false if the device signed it like this. */
    bool structural;
} tacho_damage;

size_t tacho_file_damage_count(const tacho_file *file);
const tacho_damage *tacho_file_damage(const tacho_file *file, size_t index);

/* Every field as one line of compact JSON, which the caller frees with free(). */
tacho_status tacho_file_json(tacho_file *file, char **json, tacho_error *error);

typedef enum tacho_naming {
    TACHO_NAMING_USUAL,  /* C_20261031_1742_J_Surname_<card>.DDD, M_..._<plate>_<VIN>.DDD */
    TACHO_NAMING_FRANCE, /* .C1B and .V1B */
    TACHO_NAMING_SPAIN   /* .TGD */
} tacho_naming;

typedef struct tacho_file_name {
    char text[256];
} tacho_file_name;

/* A name for the download that is safe on any file system. */
tacho_file_name tacho_name_download(const tacho_summary *summary, tacho_time downloaded,
                                    tacho_naming naming);

TACHO_END_DECLARATIONS

#endif
