/* The inside of a review. */
#ifndef REVIEW_MEMBER_H
#define REVIEW_MEMBER_H

#include "archive/findings_cache.h"
#include "archive/rule_settings.h"
#include "review/review.h"

typedef struct member {
    tacho_kind kind;
    const char *subject;
    const char *name;
    uint64_t fingerprint; /* in an archive: of all the files that its findings come from */
} member;

/* A file that no archive holds. */
typedef struct loose_file {
    const char *name;
    const char *sha256;
    const char *reason;
    tacho_bytes kept; /* empty if it is read again */
    uint32_t member;
    uint8_t verdict;
    bool salvaged;
} loose_file;

typedef struct card_in_unit {
    uint64_t card; /* the hash of its subject */
    size_t file;
} card_in_unit;

struct review {
    review_options options;
    LIST_OF(member) members;
    LIST_OF(uint64_t) cards; /* the hashes of the drivers' subjects, sorted before the work */
    file_list logs;          /* by subject */
    memory_arena arena;
    /* Of an archive */
    tacho_archive *archive;
    tacho_selection selection;
    stored_rules rules;
    explanation_list explanations; /* by subject */
    findings_cache cache;
    size_t uncached;
    /* Of files */
    tacho_trust *trust;
    LIST_OF(loose_file) files;
    LIST_OF(card_in_unit) cards_in_units;
};

static inline uint64_t subject_hash(const char *subject)
{
    return bytes_hash(bytes_of_text(subject));
}

/* One member's share of the work. The lists hold loose files too, with their index as `size`. */
typedef struct member_job {
    const member *who;
    file_list own;
    file_list shown; /* those of `own` that the timeline needs; empty if it needs all */
    file_list units; /* that a driver's card was in, by vehicle */
    explanation_list explanations; /* lent */
    findings_key key;
    bool is_cached;
    bool may_be_cached;
    bool is_deferred;
    subject_findings findings;
    timeline_set set;
    tacho_error failure;
} member_job;

/* On the caller's thread */
tacho_status archive_job_prepare(review *opened, review_needs needs, member_job *job,
                                 tacho_error *error);
tacho_status files_job_prepare(const review *opened, member_job *job, tacho_error *error);
/* On any */
tacho_status loose_file_open(const review *opened, const tacho_archived_file *listed,
                             tacho_file **file, tacho_error *error);
void job_work(const review *opened, review_needs needs, member_job *job);

/* What applies to a driver, or with NULL to a vehicle. */
rule_settings review_settings_for(const review *opened, const char *driver);

/* Findings as bytes for the cache. Reading is false if they are not whole. */
void findings_pack(subject_findings *findings, byte_buffer *bytes);
bool findings_unpack(subject_findings *findings, tacho_bytes bytes);

#endif
