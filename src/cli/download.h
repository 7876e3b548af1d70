#ifndef CLI_DOWNLOAD_H
#define CLI_DOWNLOAD_H

#include <tacho/download.h>

#include "cli/inputs.h"

/* Has a download show its progress and notes on standard error, and stop on Ctrl-C. */
void watch_download(tacho_download_options *options);

#endif
