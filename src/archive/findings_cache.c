/* The cache of findings, in a database of its own so that reading never waits for an import. */
#include "archive/findings_cache.h"

/* It is not synced, so each row has a sum that shows what a power cut has left of it. */
static const char schema[] =
    "PRAGMA synchronous = OFF;"
    "CREATE TABLE IF NOT EXISTS findings (kind INTEGER, subject TEXT, asked INTEGER,"
    " inputs INTEGER, sum INTEGER, bytes BLOB, UNIQUE (kind, subject, asked))";

/* For one subject: a few zones and sets of options, in the languages of one office. */
#define SETTINGS_KEPT 8

static int64_t sum_of(const findings_key *key, tacho_bytes bytes)
{
    uint64_t sum = bytes.size;
    size_t whole = bytes.size - bytes.size % sizeof sum;
    /* By words, since a fleet's list sums tens of megabytes. */
    for (size_t i = 0; i < whole; i += sizeof sum) {
        uint64_t word = 0;
        memcpy(&word, bytes.data + i, sizeof word);
        sum = (sum ^ word) * UINT64_C(0x9E3779B97F4A7C15);
        sum ^= sum >> 32;
    }
    sum ^= bytes_hash(bytes_slice(bytes, whole, bytes.size - whole));
    return (int64_t)(sum ^ key->asked ^ key->inputs);
}

void findings_cache_forget(const tacho_archive *archive)
{
    file_remove(archive_path(archive, FINDINGS_FILE).text, NULL);
    file_remove(archive_path(archive, FINDINGS_FILE "-journal").text, NULL);
}

void findings_cache_close(findings_cache *cache)
{
    database_close(&cache->base);
}

/* A damaged one is begun again by whoever comes next. */
static bool is_sound(findings_cache *cache, const tacho_archive *archive)
{
    tacho_status status = database_status(&cache->base, NULL);
    if (status != TACHO_OK) {
        database_close(&cache->base);
    }
    if (status == TACHO_ERROR_INPUT && archive != NULL) {
        findings_cache_forget(archive);
    }
    return status == TACHO_OK;
}

bool findings_cache_get(findings_cache *cache, const tacho_archive *archive,
                        const findings_key *key, bool (*take)(tacho_bytes bytes, void *context),
                        void *context)
{
    if (!cache->was_tried && database_open(&cache->base, archive_path(archive, FINDINGS_FILE).text,
                                           true, NULL) == TACHO_OK) {
        database_script(&cache->base, schema);
    }
    cache->was_tried = true;
    if (cache->base.handle == NULL) {
        return false;
    }
    query row = database_query(
        &cache->base,
        "SELECT sum, bytes FROM findings WHERE (kind, subject, asked, inputs) = (?1, ?2, ?3, ?4)",
        WITH(NUMBER(key->kind), TEXT(key->subject), NUMBER(key->asked), NUMBER(key->inputs)));
    bool is_taken = query_next(&row) &&
                    query_number(&row, 0) == sum_of(key, query_bytes(&row, 1)) &&
                    take(query_bytes(&row, 1), context);
    query_end(&row);
    is_sound(cache, archive);
    return is_taken;
}

void findings_cache_put(findings_cache *cache, const findings_key *key, tacho_bytes bytes)
{
    if (cache->base.handle == NULL) {
        return;
    }
    database_script(&cache->base, "BEGIN IMMEDIATE");
    database_run(
        &cache->base,
        "DELETE FROM findings WHERE kind = ?1 AND subject = ?2 AND rowid NOT IN (SELECT rowid"
        " FROM findings WHERE kind = ?1 AND subject = ?2 AND inputs = ?3 ORDER BY rowid DESC LIMIT "
        "?4)",
        WITH(NUMBER(key->kind), TEXT(key->subject), NUMBER(key->inputs),
             NUMBER(SETTINGS_KEPT - 1)));
    database_run(&cache->base, "INSERT OR REPLACE INTO findings VALUES (?,?,?,?,?,?)",
                 WITH(NUMBER(key->kind), TEXT(key->subject), NUMBER(key->asked),
                      NUMBER(key->inputs), NUMBER(sum_of(key, bytes)), BLOB(bytes)));
    database_script(&cache->base, "COMMIT");
    is_sound(cache, NULL);
}
