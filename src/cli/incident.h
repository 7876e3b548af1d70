/* What the parts of `tacho incident` and `tacho edr` share. */
#ifndef CLI_INCIDENT_H
#define CLI_INCIDENT_H

#include "cli/inputs.h"
#include "incident/incident.h"

#define INCIDENT_OUTPUT_OPTIONS                                                                    \
    OUTPUT_OPTION("FILE", "where to write: .html the report, .csv a table, .json the record"),     \
        OPTION("format", "html|csv|json", "what to write, whatever the name's ending")

/* By --format, the ending of --output, or --json. Any other ending is wrong usage. */
exit_status choose_incident_format(const arguments *given, tacho_incident_format *format);
/* To --output or standard output. It never takes the place of a download. */
exit_status deliver_text(const arguments *given, const char *text);

/* What `tacho incident` was asked. */
typedef struct incident_request {
    const arguments *given;
    tacho_zone *zone;
    double threshold;
    tacho_time at;   /* TACHO_NO_TIME for the list */
    tacho_span span; /* the seconds of the report, or the days of the list */
    tacho_incident_format format;
    bool has_speed; /* a vehicle that was listed has any */
} incident_request;

typedef exit_status vehicle_handler(incident_request *request, tacho_incident *incident);

/* Hands over each chosen vehicle of the files or the archive. With an instant there must be just
 * one, and it comes with its drivers' cards. */
exit_status for_each_vehicle(incident_request *request, vehicle_handler *handle);

/* Each on a line; or if there are many, the first and the last. */
void tell_periods(const incident_request *request, const tacho_incident *incident,
                  void (*tell)(const char *format, ...));
vehicle_handler list_brakings;

#endif
