/* The inside of a tacho_file. */
#ifndef DDD_FILE_H
#define DDD_FILE_H

#include "base/path.h"
#include "ddd/card_files.h"
#include "ddd/codec.h"
#include "ddd/transfers.h"

/* Beyond these a file is no download: a card has about fifty objects, a unit a block a day. */
enum {
    MOST_CARD_OBJECTS = 1024,
    MOST_TRANSFERS = 65536,
    MOST_LISTED_DAMAGE = 100
};

/* One of the values that a block consists of. Bytes that no type fits have an absent value. */
typedef struct block_part {
    tacho_value value;
    tacho_bytes bytes;
    struct block_part *next;
} block_part;

/* Both are TACHO_NO_TIME where there is nothing. */
typedef struct time_range {
    tacho_time first;
    tacho_time last;
} time_range;

typedef struct file_block {
    tacho_block about;
    tacho_bytes contents;
    size_t full_size; /* of the contents, were they not cut */
    bool has_signature;
    tacho_bytes signed_bytes;
    tacho_bytes signature;
    size_t original; /* the first block with the same tag, or this one */
    bool failed;     /* verification found fault with it, so views prefer another */
    /* Cards */
    const card_file *card_file; /* NULL for a file that Appendix 2 does not have */
    time_range dates;           /* of the days in an activity ring */
    bool is_national;           /* it is, or has the signature of, the Russian scheme */
    /* Units */
    transfer_kind transfer;
    transfer_extent extent;
    bool holds_card; /* which tacho_file_card opens */
    /* Filled at first use */
    bool decoded;
    const block_part *parts;
} file_block;

struct tacho_file {
    byte_buffer original; /* as it was read */
    byte_buffer unwrapped;
    tacho_bytes bytes; /* the download: one of the two */
    bool is_unit;
    tacho_kind kind;
    tacho_generation generation;
    bool salvaged;   /* it is damaged, and was read with TACHO_SALVAGE */
    bool start_lost; /* only salvage found a download in it */
    bool russian_scheme;
    LIST_OF(file_block) blocks;
    LIST_OF(tacho_damage) damage;
    memory_arena arena;
    bool summarised;
    tacho_summary summary;
};

/* As tacho_file_parse, taking the buffer over even on failure. `name` is for messages. */
tacho_status file_adopt(byte_buffer *bytes, const char *name, unsigned flags, tacho_file **file,
                        tacho_error *error);
/* False if the first bytes show that this is no download, which spares reading the rest. */
bool file_may_begin_with(tacho_bytes start);
#define TELLING_START_SIZE 512
/* The file's own name in a path, or in a label such as "key.zip: DATA\card.ddd". */
const char *source_file_name(const char *source);
/* Whether it has one of the endings, and is not the twin that macOS leaves of every file. */
bool source_has_ending(const char *source, const char *const *endings, size_t count);
/* A file with such a name is reported when it is no download; any other is passed over. */
bool name_suggests_download(const char *path);
/* By its name or its first bytes. */
bool path_may_be_download(const char *path);
/* Real downloads are smaller, so a larger file is not searched for the remains of one. */
#define LARGEST_SALVAGED ((size_t)4 << 20)
#define SALVAGE_START_SIZE 8192
/* Whether a file of that name, which begins with so many bytes, may be a download, if only one
 * that has lost its start. */
bool is_worth_reading(const char *name, tacho_bytes start);
#define NO_DOWNLOAD "it is not a tachograph download"
/* Opens bytes that are no download with TACHO_SALVAGE. Unless the name suggests a download, more
 * must be found than chance could make. TACHO_ERROR_INPUT if not. */
tacho_status file_salvage(const char *name, tacho_bytes bytes, tacho_file **file,
                          tacho_error *error);
/* With `only_if_likely`, a large file that cannot be a download reads as empty. */
tacho_status file_read_download(const char *path, bool only_if_likely, byte_buffer *bytes,
                                tacho_error *error);

/* Each tries to read the bytes as its kind of file, and leaves no blocks if they are not. */
void file_read_card(tacho_file *file);
void file_read_unit(tacho_file *file, bool salvage);
/* Whether bytes begin as such a file does. */
bool card_may_begin_with(tacho_bytes start);
bool unit_may_begin_with(tacho_bytes start);

/* The whole objects that bytes begin with, up to a unit's next transfer. */
typedef struct card_run {
    size_t size;
    bool has_known;    /* a file of Appendix 2 is among them */
    size_t last_known; /* its offset */
} card_run;

card_run card_run_at(tacho_bytes bytes);
/* Whether they begin with two known objects, which chance does not make. */
bool card_surely_begins(tacho_bytes bytes);
/* What a card within a unit's file is called: "unit.ddd: card at offset 3216". */
path_text card_within_label(const char *name, const tacho_file *file, size_t block);

/* Where the run of one filler byte begins that the file ends in; its size if there is none. */
size_t file_padding_start(const tacho_file *file);
void file_add_damage(tacho_file *file, size_t offset, bool structural, const char *cause);
/* As verification would have; TACHO_NO_BLOCK is none. */
void file_mark_failed(tacho_file *file, size_t index);
/* Makes a block the one that counts among its duplicates. */
void file_prefer_block(tacho_file *file, size_t index);

/* The card file or transfer that counts, in the application of `generation`, or NULL. */
file_block *file_card_block(const tacho_file *file, unsigned id, tacho_generation generation);
file_block *file_transfer_block(const tacho_file *file, transfer_kind kind,
                                tacho_generation generation);
/* The same from the newest application that has it whole and not found faulty. */
file_block *file_best_block(const tacho_file *file, unsigned id_or_transfer);

/* A block's parts, decoded afresh into `arena`. */
const block_part *block_decode(const tacho_file *file, const file_block *block, decode_order order,
                               memory_arena *arena);
/* As tacho_file_records; `block` may be NULL. */
tacho_value block_records(tacho_file *file, file_block *block, const char *type);

static inline tacho_value block_record(tacho_file *file, file_block *block, const char *type)
{
    return tacho_value_item(block_records(file, block, type), 0);
}

card_capacity file_card_capacity(tacho_file *file, tacho_generation generation);

/* "Gen2 Events_Data (EF 0502)", "Activities 2026-10-30 (TREP 32)". */
tacho_text block_title(const tacho_file *file, const file_block *block);

/* Every day that has a record, once, in order. The caller frees `items`. */
typedef LIST_OF(tacho_time) day_list;
day_list file_days(const tacho_file *file);
/* The first and last of a card's, without walking them again. */
time_range card_day_range(const tacho_file *file);
/* Walks a card's activity ring for its dates and its damage. */
void block_survey_ring(tacho_file *file, file_block *block);

/* "driver card", "vehicle unit", or "card" where the kind is unknown. */
const char *kind_in_words(tacho_kind kind);
#define CARD_NUMBER_LENGTH 16
/* Of a card number: the rest counts replacements and renewals. */
#define CARD_HOLDER_LENGTH 14
/* What follows a driver across renewed cards, and a vehicle across plates and units: the nation and
 * first 14 characters of the card number, or the VIN. It holds only A-Z, a-z, 0-9, '-' and '_', and
 * is empty where the file does not say. */
tacho_text summary_subject(const tacho_summary *summary);
tacho_text card_subject(const char *nation, const char *card_number);
/* When a card's file was downloaded, if the end of a path such as "key.zip: a/C_20261031_1742.DDD"
 * follows a convention and is not another card's. The zone is unknown. */
tacho_time card_time_in_name(const char *source, const char *card_number);
/* "Surname, First", the organisation, or the plate. */
tacho_text summary_title(const tacho_summary *summary);

/* The members of the objects that tacho_file_json and `tacho info --json` give. */
void file_write_json_members(tacho_file *file, byte_buffer *json);
void summary_write_json_members(const tacho_summary *summary, byte_buffer *json);
void block_write_json_members(const tacho_file *file, const tacho_block *about, byte_buffer *json);
void file_write_damage_json(const tacho_file *file, byte_buffer *json);
/* `on_card` gives activity changes the meaning that they have there. */
void value_write_json(tacho_value value, bool on_card, byte_buffer *json);

#endif
