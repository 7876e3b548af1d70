/* The station's loop, which looks at the readers and the watched folder by turns. */
#include "station/station.h"

#include "station/deliveries.h"
#include "station/readers.h"

#define FOLDER_INTERVAL SECONDS(1)

void station_run(tacho_archive *archive, const station_options *options)
{
    reader_watch readers = {.archive = archive, .options = options, .last_trouble = "starting"};
    delivery_watch deliveries = {0};
    microseconds next_folder_look = 0;
    while (options->goes_on(options->context)) {
        reader_watch_look(&readers);
        if (options->watched_folder != NULL && clock_monotonic() >= next_folder_look) {
            delivery_watch_look(&deliveries, archive, options, clock_monotonic());
            next_folder_look = clock_monotonic() + FOLDER_INTERVAL;
        }
    }
    delivery_watch_free(&deliveries);
    card_service_close(readers.service);
}
