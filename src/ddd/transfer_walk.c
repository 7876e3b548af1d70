/* Finding where a transfer ends, and which of its bytes are signed. */
#include "base/calendar.h"
#include "base/text.h"
#include "ddd/codec.h"
#include "ddd/transfers.h"

enum {
    /* A real transfer has at most eleven. The bound keeps a search through damage linear. */
    MOST_ARRAYS = 64
};

static void walk_fields(transfer_extent *extent, transfer_kind kind, byte_cursor *cursor)
{
    const tacho_type *type = transfer_type_g1(kind);
    size_t signed_from = 0;
    for (size_t i = 0; i < type->member_count && !cursor->overrun; i++) {
        size_t start = cursor->offset;
        codec_skip(type->members[i].type, cursor);
        tacho_bytes field = cursor_since(cursor, start);
        if (kind == TRANSFER_OVERVIEW && i < 2) {
            *(i == 0 ? &extent->authority_certificate : &extent->unit_certificate) = field;
            signed_from = cursor->offset;
        } else if (i == type->member_count - 1) {
            extent->signature = field;
            extent->signed_bytes = bytes_slice(cursor->bytes, signed_from, start - signed_from);
        }
    }
}

/* Only a lone certificate in front of the overview is left out of the signature (DDP_029), so no
 * other array can hide there. */
static tacho_bytes take_certificate(byte_cursor *cursor, unsigned record_type)
{
    byte_cursor ahead = *cursor;
    record_array array = record_array_read(&ahead);
    if (array.record_type != record_type || array.count > 1) {
        return NO_BYTES;
    }
    *cursor = ahead;
    return ahead.overrun ? NO_BYTES : array.records;
}

static void walk_arrays(transfer_extent *extent, transfer_kind kind, byte_cursor *cursor)
{
    if (kind == TRANSFER_OVERVIEW) {
        extent->authority_certificate = take_certificate(cursor, ARRAY_MEMBER_STATE_CERTIFICATE);
        extent->unit_certificate = take_certificate(cursor, ARRAY_UNIT_CERTIFICATE);
    }
    size_t signed_from = cursor->offset;
    bool has_own_array = false;
    for (size_t i = 0; i < MOST_ARRAYS && !cursor->overrun; i++) {
        size_t start = cursor->offset;
        record_array array = record_array_read(cursor);
        has_own_array |= transfer_begun_by(array.record_type) == kind;
        if (array.record_type == ARRAY_SIGNATURE && !cursor->overrun) {
            extent->signature = array.records;
            extent->signed_bytes = bytes_slice(cursor->bytes, signed_from, start - signed_from);
            extent->malformed = !has_own_array || array.count > 1;
            return;
        }
    }
    extent->malformed = !cursor->overrun;
}

transfer_extent transfer_walk(unsigned trep, tacho_bytes contents)
{
    transfer_extent extent = {0};
    byte_cursor cursor = cursor_over(contents);
    transfer_kind kind = transfer_kind_of(trep);
    if (kind == TRANSFER_VERSION) {
        codec_skip(transfer_type_g1(kind), &cursor);
    } else if (kind >= TRANSFER_CARD) {
        cursor_take(&cursor, contents.size);
    } else if (transfer_generation_of(trep) == TACHO_GENERATION_1) {
        walk_fields(&extent, kind, &cursor);
    } else {
        walk_arrays(&extent, kind, &cursor);
    }
    extent.cut = cursor.overrun;
    extent.size = extent.cut ? contents.size : cursor.offset;
    return extent;
}

tacho_time transfer_day(unsigned trep, tacho_bytes contents)
{
    if (transfer_kind_of(trep) != TRANSFER_ACTIVITIES) {
        return TACHO_NO_TIME;
    }
    byte_cursor cursor = cursor_over(contents);
    for (size_t i = 0; transfer_generation_of(trep) > TACHO_GENERATION_1; i++) {
        record_array array = record_array_read(&cursor);
        if (i == MOST_ARRAYS || transfer_begun_by(array.record_type) == TRANSFER_ACTIVITIES) {
            cursor = cursor_over(i == MOST_ARRAYS ? NO_BYTES : array.records);
            break;
        }
    }
    /* Units stamp a day 00:00, 23:59:59 or with the time of the download. */
    uint32_t stamp = cursor_number(&cursor, 4);
    return stamp == UINT32_MAX ? TACHO_NO_TIME : day_of(stamp);
}
