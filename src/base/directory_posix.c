#include "base/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/files.h"
#include "base/spoken.h"

tacho_status directory_create(const char *path, tacho_error *error)
{
    int result = mkdir(path, 0777);
    if (result != 0 && errno == ENOENT && strchr(path, '/') != NULL) {
        tacho_status status = directory_create(path_directory(path).text, error);
        if (status != TACHO_OK) {
            return status;
        }
        result = mkdir(path, 0777);
    }
    int cause = errno == EEXIST ? ENOTDIR : errno;
    if (result != 0 && !file_examine(path).is_directory) {
        return error_set(error, TACHO_ERROR_OUTPUT, "cannot create the folder %s: %s", path,
                         system_reason(cause));
    }
    return TACHO_OK;
}

tacho_status directory_create_temporary(path_text *path, tacho_error *error)
{
    const char *parent = getenv("TMPDIR");
    *path = path_join(parent == NULL || parent[0] == '\0' ? "/tmp" : parent, "tacho-XXXXXX");
    if (mkdtemp(path->text) == NULL) {
        return error_set(error, TACHO_ERROR_OUTPUT, "cannot create a temporary folder: %s",
                         system_reason(errno));
    }
    return TACHO_OK;
}

static tacho_status sync_with(int (*sync_call)(int), const char *path, tacho_error *error)
{
    int descriptor = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    /* EINVAL: this file system cannot sync folders. EACCES: a drop box, which cannot be opened. */
    bool synced = descriptor >= 0 ? sync_call(descriptor) == 0 || errno == EINVAL : errno == EACCES;
    int cause = errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    return synced ? TACHO_OK
                  : error_set(error, TACHO_ERROR_OUTPUT, "cannot write to the folder %s: %s", path,
                              system_reason(cause));
}

tacho_status directory_sync(const char *path, tacho_error *error)
{
    return sync_with(fsync, path, error);
}

tacho_status directory_sync_disk(const char *path, tacho_error *error)
{
    return sync_with(syncfs, path, error);
}

bool directory_is_empty(const char *path)
{
    DIR *folder = opendir(path);
    size_t entries = 0;
    while (folder != NULL && entries <= 2 && readdir(folder) != NULL) {
        entries++;
    }
    if (folder != NULL) {
        closedir(folder);
    }
    return entries <= 2;
}

void directory_remove_if_empty(const char *path)
{
    rmdir(path);
}

static int remove_entry(const char *path, const struct stat *facts, int type, struct FTW *place)
{
    (void)facts;
    (void)type;
    (void)place;
    remove(path);
    return 0;
}

void directory_remove_tree(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}
