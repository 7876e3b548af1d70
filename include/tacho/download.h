/* Downloading vehicle units over a serial line or Bluetooth, and cards over PC/SC (Appendix 7). */
#ifndef TACHO_DOWNLOAD_H
#define TACHO_DOWNLOAD_H

#include <tacho/trust.h>

TACHO_BEGIN_DECLARATIONS

typedef struct tacho_device {
    const char *name; /* for the `port`, `reader` or `bluetooth` option */
    const char *description;
    bool candidate; /* a USB or Bluetooth port; a reader that holds a card; a paired unit */
} tacho_device;

typedef void tacho_device_visitor(const tacho_device *device, void *context);

tacho_status tacho_list_ports(tacho_device_visitor *visit, void *context, tacho_error *error);
/* TACHO_ERROR_DEVICE: the PC/SC service is not running. */
tacho_status tacho_list_readers(tacho_device_visitor *visit, void *context, tacho_error *error);
/* The units that this computer knows, and those that it hears within `search_seconds`, which may be
 * 0. TACHO_ERROR_DEVICE: there is no adapter, or Bluetooth is not built in. */
tacho_status tacho_list_bluetooth_units(unsigned search_seconds, tacho_device_visitor *visit,
                                        void *context, tacho_error *error);

typedef enum tacho_pairing_answer {
    TACHO_PAIRING_UNDECIDED,
    TACHO_PAIRING_CONFIRMED,
    TACHO_PAIRING_DECLINED
} tacho_pairing_answer;

typedef struct tacho_progress {
    const char *step; /* "the activities of 2026-10-30"; also says how long a unit has been busy */
    uint64_t bytes;
    double fraction; /* an estimate, 0 to 1 */
    double bytes_per_second;
    double seconds_left; /* negative while unknown */
} tacho_progress;

/* Start from zero: every field's default is 0 or NULL. */
typedef struct tacho_download_options {
    /* A file, or a folder in which the download gets its conventional name; NULL is the current
     * folder. A name that is taken gets a number: nothing is overwritten. */
    const char *output;
    tacho_naming naming;
    tacho_trust *trust; /* NULL: the European roots */

    /* NULL: the only candidate, or with a note the only built-in port; for a card, use a reader */
    const char *port;
    unsigned baud; /* the highest rate to offer; 0 for 115200 */
    bool fast;     /* leave out P4, until the unit fails to answer */

    /* Vehicle units. By default the days run from the previous download or 92 days ago, whichever
     * is earlier, to the unit's today. */
    tacho_time from;
    tacho_time to;
    bool all_days;
    bool no_speed;
    bool with_cards; /* also the cards in its slots, each to its own file */

    /* Cards */
    const char *reader;    /* its name or part of it; NULL: whichever holds a card */
    unsigned slot;         /* 1 or 2, through a unit */
    unsigned wait_seconds; /* for a card to be inserted; or for a unit to be heard, with 0 for 12 */
    bool no_mark;          /* leave LastCardDownload as it is */

    const char *capture; /* write a trace of the exchange here */
    const char *replay;  /* take the device's answers from this trace */

    /* Called several times a second, on the calling thread. False cancels the download. */
    bool (*progress)(const tacho_progress *progress, void *context);
    /* What the operator should know: a day without data, days withheld under another company's
     * lock, a transfer fetched again. */
    void (*note)(const char *text, void *context);
    void *context;

    /* Unless NULL, the unit or the card in it is read over Bluetooth. It is the unit's name, part
     * of that, or its address; "" is the only unit in range. */
    const char *bluetooth;
    /* Asks whether the unit shows the same six digits. It is called several times a second, in
     * place of `progress`, until it decides. Without it a unit must be paired already. */
    tacho_pairing_answer (*confirm_pairing)(const char *unit, const char *digits, void *context);

    void *reserved[2];
} tacho_download_options;

typedef struct tacho_stored_file {
    char path[4096];
    tacho_kind kind;
    bool partial; /* the download did not finish; the name ends in ".partial" */
    bool marked;  /* tacho set the card's download date or counter; never through a unit */
    tacho_verdict verdict;
    char reason[512];
    void *reserved[4];
} tacho_stored_file;

/* Filled on failure too, with what was kept. */
typedef struct tacho_download_result {
    tacho_stored_file files[3]; /* a unit's comes before those of its two cards */
    size_t file_count;
    size_t days_without_data; /* of those that a unit was asked for */
    void *reserved[4];
} tacho_download_result;

/* Each transfer or file is checked as it arrives, and fetched again if it fails. One that keeps
 * failing is stored all the same, so look at the verdict. */
tacho_status tacho_download_unit(const tacho_download_options *options,
                                 tacho_download_result *result, tacho_error *error);
/* With `port`, `slot` or `bluetooth` the card is read through a unit, which marks it by itself. In
 * a reader it is marked only after the whole download is safely on disk. */
tacho_status tacho_download_card(const tacho_download_options *options,
                                 tacho_download_result *result, tacho_error *error);

TACHO_END_DECLARATIONS

#endif
