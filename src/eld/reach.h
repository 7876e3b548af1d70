/* How far a file speaks for its driver. */
#ifndef ELD_REACH_H
#define ELD_REACH_H

#include "eld/log.h"

/* In UTC, active or not; TACHO_NO_TIME if there is none up to that time. */
tacho_time eld_last_event(const tacho_eld *log, tacho_time until);
/* The end of the last event's day, or the file's own if that comes first. */
tacho_time eld_recorded_until(const tacho_eld *log);
/* A file does not name its period. One made for an audit may end months before it was made, and
 * then says nothing of the time after its last event's day. */
tacho_time eld_vouched_until(const tacho_eld *log);

#endif
