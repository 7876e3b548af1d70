/* Telling a US log from a download, and from a container that has one within. */
#ifndef CONTAINER_US_LOG_H
#define CONTAINER_US_LOG_H

#include "base/buffer.h"

bool is_us_log(const char *name, tacho_bytes start);
bool path_is_us_log(const char *path);

#endif
