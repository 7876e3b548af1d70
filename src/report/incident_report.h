/* The reports on an incident and on a crash recorder's event, and their sections. */
#ifndef REPORT_INCIDENT_REPORT_H
#define REPORT_INCIDENT_REPORT_H

#include "incident/scene.h"
#include "report/html.h"

/* Addresses for a report that is served. They are escaped here. */
typedef struct scene_links {
    const char *back;
    const char *instant; /* it lacks only a time at its end */
} scene_links;

/* `links` may be NULL. */
tacho_status scene_write(const incident_scene *scene, tacho_incident_format format,
                         const scene_links *links, byte_buffer *out, tacho_error *error);
tacho_status recorder_write(const event_record *record, tacho_incident_format format,
                            byte_buffer *out, tacho_error *error);

void write_incident_report(byte_buffer *out, const incident_scene *scene, const scene_links *links);
void section_scene_sources(byte_buffer *out, const incident_scene *scene);
void section_scene_instant(byte_buffer *out, const incident_scene *scene);
void section_scene_crew(byte_buffer *out, const incident_scene *scene);
void section_scene_calibration(byte_buffer *out, const incident_scene *scene);
void section_scene_charts(byte_buffer *out, const incident_scene *scene, const scene_links *links);
void section_scene_surroundings(byte_buffer *out, const incident_scene *scene);

void write_recorder_report(byte_buffer *out, const event_record *record,
                           const tacho_edr_event *event);
void section_before_crash(byte_buffer *out, const event_record *record);
void section_crash_pulse(byte_buffer *out, const event_record *record,
                         const tacho_edr_event *event);

/* What both share. */
void evidence_begin(byte_buffer *out, const char *title);
void evidence_end(byte_buffer *out);
/* A table of labels and values. Headings are as for html_open_table, or NULL. */
void facts_open(byte_buffer *out, const char *headings);
/* Leaves the row's first cell open. */
void facts_row(byte_buffer *out, const char *label);
void facts_close(byte_buffer *out);
/* One of the figures at the top; a dash if it is unknown. */
void html_figure(byte_buffer *out, const char *label, double number, int places, const char *unit);
void html_number_cell(byte_buffer *out, double number, int places);
/* `limits` ends with NULL; each has its heading, then a '|'. */
void section_limits(byte_buffer *out, const char *const *limits);
/* "82 km/h", "on", "invalid (405 deg)". */
void html_sample(byte_buffer *out, element_id id, const element_sample *sample, bool with_unit);
void section_record(byte_buffer *out, const event_record *record);

#endif
