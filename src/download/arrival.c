#include "download/arrival.h"

#include "base/text.h"
#include "text/translate.h"

static arrival graded(arrival_grade grade, const char *why)
{
    arrival result = {.grade = grade};
    TEXT_COPY(result.why, why);
    return result;
}

static transfer_extent extent_of(tacho_bytes transfer)
{
    return transfer_walk(bytes_number(transfer, 1, 1), bytes_from(transfer, TRANSFER_HEADER_SIZE));
}

static arrival judge(const tacho_verification *result, const tacho_file *file, bool whole_file)
{
    for (size_t i = 0; i < result->finding_count; i++) {
        const tacho_finding *finding = &result->findings[i];
        if (finding->verdict == TACHO_INVALID &&
            (whole_file || finding->block == file->blocks.count - 1)) {
            return graded(ARRIVAL_FAILS, finding->text);
        }
    }
    for (size_t i = 0; !file->is_unit && i < file->damage.count; i++) {
        if (file->damage.items[i].structural) {
            return graded(ARRIVAL_MALFORMED, file->damage.items[i].cause);
        }
    }
    bool untrusted = whole_file && result->verdict == TACHO_UNTRUSTED;
    return graded(untrusted ? ARRIVAL_UNTRUSTED : ARRIVAL_SOUND, result->reason);
}

static arrival check_signatures(tacho_trust *trust, tacho_bytes before, tacho_bytes arrived)
{
    byte_buffer joined = {0};
    buffer_append(&joined, before);
    buffer_append(&joined, arrived);
    tacho_file *file = NULL;
    tacho_verification *verification = NULL;
    tacho_error error = {TACHO_OK, ""};
    bool checked =
        file_adopt(&joined, "it", 0, &file, &error) == TACHO_OK &&
        trust_verify(trust, file, VERIFY_WITH_UNTRUSTED_KEYS, &verification, &error) == TACHO_OK;
    /* Fetching again cannot mend OpenSSL. The transfer is kept, and the whole file's check tells.
     */
    arrival result = checked ? judge(verification, file, before.size == 0)
                     : error.status == TACHO_ERROR_SYSTEM
                         ? graded(ARRIVAL_SOUND, "")
                         : graded(ARRIVAL_MALFORMED, error.message);
    tacho_verification_free(verification);
    tacho_file_free(file);
    return result;
}

arrival arrival_check(tacho_trust *trust, tacho_bytes overview, tacho_bytes transfer,
                      tacho_time day)
{
    unsigned trep = bytes_number(transfer, 1, 1);
    transfer_kind kind = transfer_kind_of(trep);
    tacho_bytes contents = bytes_from(transfer, TRANSFER_HEADER_SIZE);
    if (kind == TRANSFER_CARD) {
        return check_signatures(trust, NO_BYTES, contents);
    }
    transfer_extent extent = extent_of(transfer);
    if (extent.cut || extent.malformed || extent.size != contents.size) {
        return graded(ARRIVAL_MALFORMED, TR_LATER("its contents do not add up to its length"));
    }
    if (kind == TRANSFER_VERSION) {
        /* Appendix 1 says 01 01 and Appendix 7 says 02 02. Nothing signs it. */
        bool known = bytes_equal(contents, BYTES(1, 1)) || bytes_equal(contents, BYTES(2, 2));
        return graded(known ? ARRIVAL_SOUND : ARRIVAL_UNTRUSTED,
                      TR_LATER("it names an unknown version"));
    }
    if (extent.signature.size == 0) {
        return graded(ARRIVAL_FAILS, TR_LATER("it has no signature"));
    }
    arrival result =
        check_signatures(trust, kind == TRANSFER_OVERVIEW ? NO_BYTES : overview, transfer);
    if (result.grade == ARRIVAL_SOUND && transfer_day(trep, contents) != day) {
        return graded(ARRIVAL_FAILS, TR_LATER("it holds another day than the one asked for"));
    }
    return result;
}

bool overviews_share_certificates(tacho_bytes a, tacho_bytes b)
{
    transfer_extent first = extent_of(a);
    transfer_extent second = extent_of(b);
    return bytes_equal(first.authority_certificate, second.authority_certificate) &&
           bytes_equal(first.unit_certificate, second.unit_certificate);
}

static void append_certificates(tacho_bytes transfer, byte_buffer *certificates)
{
    tacho_file *card = NULL;
    tacho_file_parse(bytes_from(transfer, TRANSFER_HEADER_SIZE), 0, &card, NULL);
    for (size_t i = 0; card != NULL && i < card->blocks.count; i++) {
        const file_block *block = &card->blocks.items[i];
        if (block->card_file != NULL && block->card_file->role == CARD_FILE_CERTIFICATE) {
            buffer_append(certificates, block->contents);
        }
    }
    tacho_file_free(card);
}

bool cards_share_certificates(tacho_bytes a, tacho_bytes b)
{
    byte_buffer first = {0};
    byte_buffer second = {0};
    append_certificates(a, &first);
    append_certificates(b, &second);
    bool same = bytes_equal(buffer_bytes(&first), buffer_bytes(&second));
    buffer_free(&first);
    buffer_free(&second);
    return same;
}

bool overviews_show_same_unit(tacho_bytes a, tacho_bytes b)
{
    tacho_file *first = NULL;
    tacho_file *second = NULL;
    bool same = overviews_share_certificates(a, b) &&
                tacho_file_parse(a, 0, &first, NULL) == TACHO_OK &&
                tacho_file_parse(b, 0, &second, NULL) == TACHO_OK &&
                text_equal(tacho_file_summary(first)->vin, tacho_file_summary(second)->vin);
    tacho_file_free(first);
    tacho_file_free(second);
    return same;
}
