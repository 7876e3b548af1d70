/* A replay asks for what the captured download asked for, and so needs none of its options. */
#ifndef DOWNLOAD_REPLAY_H
#define DOWNLOAD_REPLAY_H

#include "download/job.h"

void follow_capture(download_job *job, const serial_link *replay);
void follow_card_capture(download_job *job);
day_filter replayed_days(serial_link *replay);

#endif
