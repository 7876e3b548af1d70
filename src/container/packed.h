/* The containers that libarchive reads. */
#ifndef CONTAINER_PACKED_H
#define CONTAINER_PACKED_H

#include "container/reading.h"

typedef enum packing {
    PACKING_NONE,
    PACKING_ZIP,
    PACKING_7Z,
    PACKING_RAR,
    PACKING_TAR,
    /* Each of these holds one file, or a tar. */
    PACKING_GZIP,
    PACKING_BZIP2,
    PACKING_XZ,
    PACKING_ZSTD
} packing;

packing packing_of(tacho_bytes start);
/* A failure is that of the whole container, or of its rest. */
tacho_status packed_read(container_reading *reading, packing kind, tacho_error *error);

#endif
