/* The list in an inspector's zip: what it covers and what it lacks. */
#ifndef ARCHIVE_ZIP_CONTENTS_H
#define ARCHIVE_ZIP_CONTENTS_H

#include "archive/archive.h"

#define CONTENTS_FILE "CONTENTS.txt"

/* Starts as {0}. Both are lines of printable text. */
typedef struct zip_contents {
    byte_buffer warnings;
    byte_buffer subjects;
    size_t lost; /* originals that should be in it */
    size_t logs;
} zip_contents;

/* Of a selected file that cannot be packed, which is then left out of the cover. */
void contents_note_loss(zip_contents *contents, tacho_archive *archive,
                        const tacho_archived_file *file, bool exists);
/* Follows the selecting of `files`, and the losses among them. */
tacho_status contents_gather(zip_contents *contents, tacho_archive *archive,
                             const tacho_selection *selection, const file_list *files,
                             tacho_error *error);
void contents_write(const zip_contents *contents, const tacho_selection *selection,
                    byte_buffer *text);
void contents_free(zip_contents *contents);

#endif
