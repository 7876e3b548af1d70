/* How far a file speaks for its driver. */
#ifndef ELD_REACH_H
#define ELD_REACH_H

#include "eld/log.h"

/* A file does not name its period. One made for an audit may end months before it was made, and
 * then says nothing of the time after its last event's day. */
tacho_time eld_vouched_until(const tacho_eld *log);

#endif
