/* Files that only their owner may read. */
#ifndef BASE_SECRET_FILE_H
#define BASE_SECRET_FILE_H

#include "base/error.h"

/* Fails where the name is taken. At no moment can another user open it. */
tacho_status secret_file_write(const char *path, tacho_bytes contents, tacho_error *error);

#endif
