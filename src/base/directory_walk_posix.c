/* Walking folders in the order of names, in memory that does not grow with their size. */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/directory.h"
#include "base/files.h"
#include "base/spoken.h"
#include "base/text.h"

enum {
    /* NAME_MAX does not bind FAT and NTFS, whose 255 characters may take three bytes each. */
    LONGEST_NAME = 1023
};

typedef struct folder_entry {
    char *name;
    unsigned char type;
} folder_entry;

/* The first names after `after`. A folder with more is read again for the rest. */
typedef struct name_batch {
    char after[LONGEST_NAME + 1];
    LIST_OF(folder_entry) entries;
    const char *last; /* where later names were left out; else NULL */
} name_batch;

typedef struct folder_walk {
    directory_visitor *visit;
    void *context;
    bool descends;
} folder_walk;

static int by_name(const void *a, const void *b)
{
    return strcmp(((const folder_entry *)a)->name, ((const folder_entry *)b)->name);
}

static void shorten(name_batch *batch, size_t count)
{
    while (batch->entries.count > count) {
        free(batch->entries.items[--batch->entries.count].name);
    }
}

static bool belongs(const name_batch *batch, const char *name)
{
    return strcmp(name, batch->after) > 0 &&
           (batch->last == NULL || strcmp(name, batch->last) < 0) && !text_equal(name, ".") &&
           !text_equal(name, "..");
}

static bool add_entry(name_batch *batch, const struct dirent *found)
{
    char *name = strdup(found->d_name);
    if (name != NULL) {
        LIST_PUSH(&batch->entries, (folder_entry){name, found->d_type});
    }
    if (name == NULL || batch->entries.failed) {
        free(name);
        return false;
    }
    if (batch->entries.count == MOST_NAMES_HELD) {
        LIST_SORT(&batch->entries, by_name);
        shorten(batch, MOST_NAMES_HELD / 2);
        batch->last = batch->entries.items[batch->entries.count - 1].name;
    }
    return true;
}

/* 0, or the error's number. */
static int read_batch(const char *path, name_batch *batch)
{
    DIR *folder = opendir(path);
    if (folder == NULL) {
        return errno;
    }
    int cause = 0;
    batch->last = NULL;
    while (cause == 0) {
        errno = 0;
        const struct dirent *found = readdir(folder);
        if (found == NULL) {
            cause = errno;
            break;
        }
        cause = !belongs(batch, found->d_name) || add_entry(batch, found) ? 0 : ENOMEM;
    }
    closedir(folder);
    LIST_SORT(&batch->entries, by_name);
    return cause;
}

static bool walk_folder(const folder_walk *walk, const char *path);

static bool walk_entry(const folder_walk *walk, const char *path, unsigned char type)
{
    struct stat facts;
    if (type == DT_DIR ||
        (type == DT_UNKNOWN && lstat(path, &facts) == 0 && S_ISDIR(facts.st_mode))) {
        return !walk->descends || walk_folder(walk, path);
    }
    bool is_file = type == DT_REG || file_examine(path).is_regular;
    return !is_file || walk->visit(path, NULL, walk->context);
}

static bool report_failure(const folder_walk *walk, const char *path, int cause)
{
    tacho_error failure;
    error_describe(&failure, TACHO_ERROR_INPUT, "cannot list %s: %s", path, system_reason(cause));
    return walk->visit(path, &failure, walk->context);
}

static bool walk_folder(const folder_walk *walk, const char *path)
{
    name_batch batch = {0};
    bool going = true;
    for (bool more = true; going && more;) {
        int cause = read_batch(path, &batch);
        for (size_t i = 0; going && cause == 0 && i < batch.entries.count; i++) {
            const folder_entry *entry = &batch.entries.items[i];
            going = walk_entry(walk, path_join(path, entry->name).text, entry->type);
        }
        going = cause == 0 ? going : report_failure(walk, path, cause);
        more = cause == 0 && batch.last != NULL;
        if (more) {
            snprintf(batch.after, sizeof batch.after, "%s", batch.last);
        }
        shorten(&batch, 0);
    }
    free(batch.entries.items);
    return going;
}

bool directory_walk(const char *path, directory_visitor *visit, void *context)
{
    folder_walk walk = {visit, context, true};
    return file_examine(path).is_directory ? walk_folder(&walk, path) : visit(path, NULL, context);
}

bool directory_list(const char *path, directory_visitor *visit, void *context)
{
    folder_walk walk = {visit, context, false};
    return walk_folder(&walk, path);
}
