/* The addresses of the office's own work. */
#include "web/route.h"

const route work_routes[] = {
    {.method = NULL},
};
