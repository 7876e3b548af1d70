/* An address, who may use it, and what answers. */
#ifndef WEB_ROUTE_H
#define WEB_ROUTE_H

#include "web/exchange.h"

typedef struct route {
    const char *method;  /* NULL ends a table */
    const char *pattern; /* a '*' stands for one part of the path */
    web_handler *handle;
    bool needs_archive;
    web_right right;
} route;

/* The office's own work: findings' states, entries, the roster, settings and upkeep. */
extern const route work_routes[];
extern const route account_routes[];
/* Every table, and then NULL. */
extern const route *const route_tables[];

#endif
