#include "base/lazy_library.h"

#include <dlfcn.h>
#include <string.h>

#include "base/threads.h"

static tacho_status load(lazy_library *library, tacho_error *error)
{
    void *handle = dlopen(library->soname, RTLD_LAZY | RTLD_LOCAL);
    if (handle == NULL) {
        return error_set(error, TACHO_ERROR_SYSTEM, "%s is needed for this; install it (%s)",
                         library->soname, dlerror());
    }
    for (size_t i = 0; library->names[i] != NULL; i++) {
        void *function = dlsym(handle, library->names[i]);
        if (function == NULL) {
            return error_set(error, TACHO_ERROR_SYSTEM, "%s has no %s; install a newer version",
                             library->soname, library->names[i]);
        }
        memcpy((char *)library->functions + i * sizeof function, &function, sizeof function);
    }
    library->loaded = true;
    return TACHO_OK;
}

tacho_status lazy_library_load(lazy_library *library, tacho_error *error)
{
    static thread_lock lock = THREAD_LOCK_INIT;
    lock_acquire(&lock);
    tacho_status status = library->loaded ? TACHO_OK : load(library, error);
    lock_release(&lock);
    return status;
}
