/* Running one of the master's operations on its link, and telling how it goes meanwhile. */
#ifndef DOWNLOAD_UNIT_DRIVING_H
#define DOWNLOAD_UNIT_DRIVING_H

#include "download/unit_line.h"

static inline microseconds unit_line_now(const unit_line *line)
{
    return line->link->calls->now(line->link);
}

/* Reports progress, if that is due. False once the caller has cancelled. */
bool unit_line_report(unit_line *line);
/* Runs the operation to its end, or until the line's `leave_by`. */
kwp_outcome unit_line_drive(unit_line *line);

#endif
