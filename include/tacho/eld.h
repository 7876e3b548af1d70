/* The output file of US electronic logging devices (49 CFR 395, Subpart B, Appendix A).
 *
 * Reading never depends on validity: a file opens whatever is wrong with it, and its check says
 * what that is. The file's check values have no key, so a file can be consistent but not authentic.
 * Times are UTC, and a day is the date at the home terminal, given as its first second. What a
 * function lends lives as long as its handle, which threads may share. Texts are UTF-8, never NULL
 * unless it is said, and may hold control characters. */
#ifndef TACHO_ELD_H
#define TACHO_ELD_H

#include <tacho/timeline.h>

TACHO_BEGIN_DECLARATIONS

/* Reading and checking */

#define TACHO_ELD_LARGEST_FILE ((size_t)64 << 20)
#define TACHO_ELD_TELLING_SIZE 4096

typedef struct tacho_eld tacho_eld;

/* Whether a file that begins so is an output file, even one that a spreadsheet or an editor has
 * saved. Only the first TACHO_ELD_TELLING_SIZE bytes are looked at. */
bool tacho_eld_recognise(const uint8_t *data, size_t size);

/* These fail only for a file that cannot be read or is over the limit. The bytes are copied, and
 * `name` is for messages. */
tacho_status tacho_eld_open(const char *path, tacho_eld **log, tacho_error *error);
tacho_status tacho_eld_parse(const uint8_t *data, size_t size, const char *name, tacho_eld **log,
                             tacho_error *error);
void tacho_eld_free(tacho_eld *log);
tacho_bytes tacho_eld_bytes(const tacho_eld *log);

/* From the best to the worst, which is not the order of FMCSA's numbers. */
typedef enum tacho_eld_status {
    TACHO_ELD_VALID,
    TACHO_ELD_INFORMATION,
    TACHO_ELD_WARNING,
    TACHO_ELD_ERROR,
    TACHO_ELD_NOT_VALIDATED /* only a service says so */
} tacho_eld_status;

/* "Valid", "Information", "Warning", "Error", "NotValidated". */
const char *tacho_eld_status_name(tacho_eld_status status);

typedef struct tacho_eld_message {
    tacho_eld_status severity;
    const char *message; /* as in Table 4-2 of FMCSA's handbook */
    const char *detail;
    uint32_t line; /* it and the columns count from 1; all are 0 for the whole file */
    uint32_t start;
    uint32_t end;
} tacho_eld_message;

typedef struct tacho_eld_check {
    tacho_eld_status status;
    bool has_segments;  /* otherwise it is no output file, and nothing was read */
    bool is_consistent; /* every event, line and file check agrees */
    bool file_check_ok;
    size_t events; /* rows of the driver's event list */
    size_t bad_event_checks;
    size_t bad_unidentified_checks;
    size_t bad_line_checks;
    const tacho_eld_message *messages; /* by line */
    size_t message_count;
    size_t messages_left_out; /* beyond the first 10,000; they count in the status */
    const char *changes;      /* what a spreadsheet or an editor did to the file, or NULL */
} tacho_eld_check;

const tacho_eld_check *tacho_eld_checked(const tacho_eld *log);

typedef struct tacho_eld_vehicle {
    const char *subject; /* the VIN, or without one "US-", the USDOT number, "-" and the unit */
    const char *power_unit;
    const char *vin; /* without the "-" of one entered by hand */
} tacho_eld_vehicle;

typedef struct tacho_eld_summary {
    /* The same in every file of a driver, such as "US-IA-ZZ1000007"; empty if it names nobody. */
    const char *subject;
    const char *name; /* "Lee, Avery" */
    const char *username;
    const char *licence_state;
    const char *licence_number;
    const char *co_driver;
    const char *carrier;
    const char *usdot_number;
    const char *registration_id;
    const char *identifier;
    const char *comment;
    const tacho_eld_vehicle *vehicles;
    size_t vehicle_count;
    tacho_time created;
    tacho_span covered;   /* by the periods */
    tacho_time first_day; /* both TACHO_NO_TIME without a duty status */
    tacho_time last_day;
    int32_t utc_offset; /* the terminal's time less UTC, in seconds; 0 if the file does not say */
    int32_t day_start;  /* seconds after the terminal's midnight */
    int32_t cycle_days; /* 7 or 8; 0 if the file does not say */
    bool is_exempt;
} tacho_eld_summary;

const tacho_eld_summary *tacho_eld_summarise(const tacho_eld *log);

/* Flags of a tacho_period. Off duty is TACHO_REST, and on duty TACHO_WORK. */
enum tacho_eld_period_flags {
    TACHO_SLEEPER_BERTH = 1 << 16,
    TACHO_PERSONAL_CONVEYANCE = 1 << 17,
    TACHO_YARD_MOVE = 1 << 18
};

/* The driver's duty statuses, to the second, in order and without holes. Time is unknown where a
 * row that may change the status cannot be read. */
const tacho_period *tacho_eld_periods(const tacho_eld *log, size_t *count);

/* Minutes of one of the carrier's days. */
typedef struct tacho_eld_day {
    tacho_time date;
    tacho_span span; /* the last day ends with the file */
    int32_t off_duty, sleeper, driving, on_duty, unknown;
    int32_t conveyance, yard; /* parts of off duty and of on duty */
    int32_t miles;            /* driven; negative where unknown */
    bool is_certified;
} tacho_eld_day;

const tacho_eld_day *tacho_eld_days(const tacho_eld *log, size_t *count);

/* What a carrier must look at beyond the limits. docs/eld.md lists the types. */
typedef struct tacho_eld_note {
    const char *type;
    const char *explanation;
    tacho_span span;
    bool casts_doubt; /* on the hours about then */
} tacho_eld_note;

const tacho_eld_note *tacho_eld_notes(const tacho_eld *log, size_t *count);

typedef enum tacho_eld_view {
    TACHO_ELD_CHECK,
    TACHO_ELD_INFO,
    TACHO_ELD_DECODE
} tacho_eld_view;

/* The line that `tacho eld check`, `info` or `decode` prints. The caller frees it with free(). */
tacho_status tacho_eld_json(const tacho_eld *log, tacho_eld_view view, char **json,
                            tacho_error *error);

/* Hours of service */

/* Starts as {0}: property, with no exception. A file shows neither the load nor an exception. */
typedef struct tacho_us_options {
    bool passengers;       /* 395.5 */
    bool alaska;           /* 395.1(h) */
    bool short_haul;       /* 395.1(e)(1): no break */
    bool sixteen_hour_day; /* 395.1(o): taken at the first need, as often as it may be */
    bool restart_24;       /* 395.1(d), (l), (m) */
    bool always_adverse;   /* 395.1(b)(1); or else on these days */
    const tacho_time *adverse_days;
    size_t adverse_day_count;
    int32_t cycle_days; /* 7 or 8; 0 for the file's, or else 8 */
    bool has_day_start; /* in place of the file's, or else of midnight */
    int32_t day_start;
    /* The home terminal's clock for periods: a zone, or with NULL an offset. A file has its own. */
    const tacho_zone *zone;
    int32_t utc_offset;
} tacho_us_options;

typedef struct tacho_us_violation {
    const char *rule; /* such as "driving-11"; docs/eld.md lists them */
    const char *article;
    const char *severity; /* "nominal", "violation" or "egregious" */
    const char *explanation;
    const char *doubt; /* why it may be none after all, or NULL */
    tacho_span span;   /* from the first to the last instant of driving beyond the limit */
    int32_t excess;    /* seconds of such driving */
    int32_t limit;     /* seconds */
} tacho_us_violation;

/* In seconds, at the end of the record. */
typedef struct tacho_us_remaining {
    tacho_time as_of;
    int32_t driving_now; /* the least of the next four */
    int32_t driving;
    int32_t duty;         /* of the 14 hours, or their like */
    int32_t before_break; /* negative where no break is required */
    int32_t cycle;
    int32_t regained_next_day; /* what drops out of the cycle when the next day begins */
    /* Before this the cycle reaches back beyond the record, and may have had more duty. */
    tacho_time cycle_known_from;
} tacho_us_remaining;

typedef struct tacho_us_hours tacho_us_hours;

/* Time that is unknown, or outside the periods, counts as off duty. TACHO_ERROR_ARGUMENT: the
 * periods are out of order, or the options exclude each other. `options` may be NULL. */
tacho_status tacho_us_hours_check(const tacho_period *periods, size_t count,
                                  const tacho_us_options *options, tacho_us_hours **hours,
                                  tacho_error *error);
/* The same for files of one driver. Where they overlap, the one made last counts.
 * TACHO_ERROR_INPUT: none has a duty status that can be read. */
tacho_status tacho_eld_hours(const tacho_eld *const *logs, size_t count,
                             const tacho_us_options *options, tacho_us_hours **hours,
                             tacho_error *error);
void tacho_us_hours_free(tacho_us_hours *hours);

/* By their start. */
const tacho_us_violation *tacho_us_violations(const tacho_us_hours *hours, size_t *count);
const tacho_us_remaining *tacho_us_hours_left(const tacho_us_hours *hours);
/* One object with `violations` and `remaining`, which the caller frees with free(). */
tacho_status tacho_us_hours_json(const tacho_us_hours *hours, char **json, tacho_error *error);

/* A page of HTML with each day's graph grid and events, which the caller frees with free(). */
tacho_status tacho_eld_report(const tacho_eld *log, const tacho_us_options *options, char **page,
                              tacho_error *error);

/* For a maker: keys and writing */

/* A certificate, with or without its private key. */
typedef struct tacho_eld_key tacho_eld_key;

/* Makes a self-signed one that meets the handbook's 2.2.1: RSA of 2048 bits, or ECDSA on P-256. */
tacho_status tacho_eld_key_generate(const char *maker, bool elliptic, int32_t valid_days,
                                    tacho_eld_key **key, tacho_error *error);
/* Each file is PEM, DER or PKCS #12. `key_path` is NULL for a certificate alone, and
 * `certificate_path` where the key's file holds it too. `password` may be NULL. */
tacho_status tacho_eld_key_open(const char *key_path, const char *certificate_path,
                                const char *password, tacho_eld_key **key, tacho_error *error);
/* As PEM. The key's file holds both, and only its owner can read it. Neither replaces a file. */
tacho_status tacho_eld_key_save(const tacho_eld_key *key, const char *key_path,
                                const char *certificate_path, tacho_error *error);
/* Why the certificate does not meet the handbook today, or NULL. */
const char *tacho_eld_key_fault(const tacho_eld_key *key);
void tacho_eld_key_free(tacho_eld_key *key);

/* Starts as {0}: all the rows, with the JSON's comment and authentication value. */
typedef struct tacho_eld_writing {
    const tacho_eld_key *key; /* to sign with */
    const char *comment;
    bool for_roadside; /* the day of the file and the seven before; or else these days */
    tacho_time first_day;
    tacho_time last_day;
} tacho_eld_writing;

/* Makes a file from JSON like that of TACHO_ELD_DECODE. One that would have the status Error is
 * refused, with the cause and its place in the JSON. `options` may be NULL. */
tacho_status tacho_eld_write(const uint8_t *json, size_t size, const char *name,
                             const tacho_eld_writing *options, tacho_eld **log, tacho_error *error);

typedef struct tacho_eld_path {
    char text[4096];
} tacho_eld_path;

/* Stores it under the rule's name and ".csv". `suffix` is up to nine of 0-9 and A-Z for the name's
 * end; with NULL it is the first number that is free. No file is replaced. */
tacho_status tacho_eld_store(const tacho_eld *log, const char *folder, const char *suffix,
                             tacho_eld_path *stored, tacho_error *error);

/* Whether the authentication value is that key's signature over the file, by tacho's own method.
 * Another maker's method is private, and never verifies. */
tacho_status tacho_eld_verify(const tacho_eld *log, const tacho_eld_key *key, bool *is_signed,
                              tacho_error *error);

/* For a maker: transfers */

/* An officer's USB drive. The name and contents of its verification file are not public. */
typedef struct tacho_eld_drive {
    const char *folder; /* where it is mounted */
    const char *verification_name;
    const char *reference; /* the path of FMCSA's copy of that file */
    /* The username that the caller has just authenticated again (Appendix A 4.10.1.3). */
    const char *authenticated_user;
} tacho_eld_drive;

/* TACHO_ERROR_DEVICE: the drive fails the comparison, or the file does not read back. */
tacho_status tacho_eld_save_to_drive(const tacho_eld *log, const tacho_eld_drive *drive,
                                     tacho_eld_path *stored, tacho_error *error);

/* No address is built in. The server's certificate is always verified, and nothing is sent twice.
 */
typedef struct tacho_eld_service {
    const char *url;         /* https:// for the web service; smtp:// or smtps:// for mail */
    const char *authorities; /* a PEM file to trust in place of the system's, or NULL */
    const tacho_eld_key *key;
    int32_t timeout; /* in seconds; 0 for 60 */
    bool is_test;
    /* NULL for the file's. A ping needs the first two. */
    const char *registration_id;
    const char *identifier;
    const char *comment;
    /* For mail only. The login may be NULL. */
    const char *from;
    const char *to;
    const tacho_eld_key *recipient;
    const char *user;
    const char *password;
} tacho_eld_service;

typedef struct tacho_eld_receipt tacho_eld_receipt;

typedef struct tacho_eld_answer {
    bool is_accepted;
    const char *status; /* the name of a tacho_eld_status, or for a ping such as "Success" */
    const char *submission_id;
    const char *broadcast;
    const char *detail;
    const tacho_eld_message *messages;
    size_t message_count;
} tacho_eld_answer;

/* With `log` NULL these two ping. They load libcurl, and the first also libxml2. A refusal is an
 * answer; TACHO_ERROR_DEVICE means that none came, and says whether the file may have arrived. */
tacho_status tacho_eld_submit(const tacho_eld *log, const tacho_eld_service *service,
                              tacho_eld_receipt **receipt, tacho_error *error);
tacho_status tacho_eld_mail(const tacho_eld *log, const tacho_eld_service *service,
                            tacho_error *error);
/* Reads the mail that comes back, which nobody has signed. */
tacho_status tacho_eld_parse_reply(const uint8_t *mail, size_t size, tacho_eld_receipt **receipt,
                                   tacho_error *error);

const tacho_eld_answer *tacho_eld_answered(const tacho_eld_receipt *receipt);
/* The caller frees it with free(). */
tacho_status tacho_eld_receipt_json(const tacho_eld_receipt *receipt, char **json,
                                    tacho_error *error);
void tacho_eld_receipt_free(tacho_eld_receipt *receipt);

TACHO_END_DECLARATIONS

#endif
