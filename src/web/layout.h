/* What the pages share: the frame, links and badges. */
#ifndef WEB_LAYOUT_H
#define WEB_LAYOUT_H

#include "text/local_forms.h"
#include "web/addresses.h"
#include "web/rows.h"

typedef enum page_section {
    SECTION_TODAY,
    SECTION_FINDINGS,
    SECTION_DRIVERS,
    SECTION_VEHICLES,
    SECTION_ENTRIES,
    SECTION_FILES,
    SECTION_ADD,
    SECTION_INSPECTION,
    SECTION_UPKEEP,
    SECTION_SETTINGS,
    SECTION_NONE,
    SECTION_LOGS /* it is in the bar only where there are any */
} page_section;

/* The title comes translated. */
void page_begin(web_exchange *web, page_section section, const char *title);
/* The same, with the title as the heading, and an introduction unless that is NULL. */
void page_begin_headed(web_exchange *web, page_section section, const char *title,
                       const char *introduction);
void page_end(web_exchange *web);

/* The attribute from which office.js takes its texts. */
void html_script_texts(byte_buffer *out);

static inline const char *subject_word(bool is_vehicle)
{
    return is_vehicle ? "vehicle" : "driver";
}

void html_subject_link(byte_buffer *out, bool is_vehicle, const char *subject, const char *name);
/* Whose a file is, as a link where that has a page. */
void html_owner(byte_buffer *out, const tacho_archived_file *file);
/* The tone is good, warn, bad or plain. */
void html_badge(byte_buffer *out, const char *tone, const char *words);
/* A badge in the colour of its urgency. */
void html_duty_timing(byte_buffer *out, const tacho_duty *duty, tacho_time today);
/* A sentence, with a link after it unless `address` is NULL. */
void html_notice(byte_buffer *out, const char *tone, const char *words, const char *address,
                 const char *label);
/* A dash for TACHO_NO_TIME. */
time_text day_or_dash(tacho_time time);
/* "2026-10-01 to 2026-10-31" */
phrase_text days_of_file(const tacho_archived_file *file);

#define FILE_ROW_COLUMNS                                                                           \
    COLUMNS(COLUMN(tr("File")), COLUMN(tr("Of")), COLUMN(tr("Days")), COLUMN(tr("Verdict")))
/* A tacho_file_visitor that adds to a row_list. */
void add_file_row(const tacho_archived_file *file, void *rows);

#endif
