/* Creating a file with the mode 0600. */
#include "base/secret_file.h"

#include <errno.h>
#include <fcntl.h>

#include "base/files.h"
#include "base/spoken.h"

tacho_status secret_file_write(const char *path, tacho_bytes contents, tacho_error *error)
{
    output_file file = {.path = path_printf("%s", path)};
    file.descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    file.open = file.descriptor >= 0;
    if (!file.open) {
        return error_set(error, TACHO_ERROR_OUTPUT, "cannot write %s: %s", path,
                         system_reason(errno));
    }
    tacho_status status = output_append(&file, contents, error);
    status = status == TACHO_OK ? output_sync(&file, error) : status;
    if (status != TACHO_OK) {
        output_discard(&file);
    }
    output_close(&file);
    return status;
}
