/* Telling a packed file by its first bytes. */
#include "container/packed.h"

enum {
    TAR_MAGIC_OFFSET = 257
};

packing packing_of(tacho_bytes start)
{
    static const struct {
        const char *magic;
        packing kind;
    } marks[] = {
        {"PK\3\4", PACKING_ZIP},      {"PK\5\6", PACKING_ZIP},        {"PK\7\10", PACKING_ZIP},
        {"PK00PK", PACKING_ZIP},      {"7z\274\257'\34", PACKING_7Z}, {"Rar!\32\7", PACKING_RAR},
        {"\37\213\10", PACKING_GZIP}, {"\3757zXZ", PACKING_XZ},       {"(\265/\375", PACKING_ZSTD}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (bytes_begin_with(start, bytes_of_text(marks[i].magic))) {
            return marks[i].kind;
        }
    }
    if (bytes_begin_with(start, bytes_of_text("BZh")) &&
        bytes_begin_with(bytes_from(start, 4), bytes_of_text("1AY&SY"))) {
        return PACKING_BZIP2;
    }
    return bytes_begin_with(bytes_from(start, TAR_MAGIC_OFFSET), bytes_of_text("ustar"))
               ? PACKING_TAR
               : PACKING_NONE;
}
