/* What goes to the service and what comes back, by either way. */
#ifndef ELD_TRANSFER_H
#define ELD_TRANSFER_H

#include "eld/log.h"

typedef struct eld_request {
    bool is_ping;
    bool is_test;
    const char *registration_id;
    const char *identifier;
    const char *comment;
    const char *file_name;
    tacho_bytes file;
} eld_request;

/* Starts from eld_receipt_new. The answer's texts are in the messages' arena. */
struct tacho_eld_receipt {
    bool is_of_ping;
    tacho_eld_answer answer;
    eld_messages messages;
};

/* receipt.c */

tacho_status eld_receipt_new(bool is_of_ping, tacho_eld_receipt **receipt, tacho_error *error);
const char *eld_receipt_text(tacho_eld_receipt *receipt, const char *text);
/* Sets the status, and what follows from it. One that we do not know is no success. */
tacho_status eld_receipt_finish(tacho_eld_receipt *receipt, const char *status, tacho_error *error);
/* As the WSDL or the handbook spells it. */
tacho_eld_status eld_status_named(const char *name);
/* The words of an HTML snippet, kept in the receipt. */
const char *eld_receipt_words(tacho_eld_receipt *receipt, const char *snippet);

typedef struct guid_text {
    char text[37];
} guid_text;

guid_text eld_new_guid(void);

/* send.c */

/* What tacho_eld_submit or tacho_eld_mail would send. */
tacho_status eld_compose(const tacho_eld *log, const tacho_eld_service *service, bool as_mail,
                         byte_buffer *message, tacho_error *error);

#endif
