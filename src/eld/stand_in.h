/* A simulated FMCSA on loopback: the web service and the mailbox, written from the handbook. */
#ifndef ELD_STAND_IN_H
#define ELD_STAND_IN_H

#include "base/path.h"
#include "eld/key.h"
#include "eld/transfer.h"
#include "link/https_listener.h"
#include "link/smtp_listener.h"

#define TEST_REGISTRATION "TEST"
#define TEST_IDENTIFIER "TESTXX"
#define STAND_IN_ADDRESS "eld@stand-in.invalid"
#define KEPT_FOLDER "submissions"

typedef enum stand_in_failure {
    FAILS_NEVER,
    FAILS_BY_HTTP,
    FAILS_BY_FAULT,
    FAILS_TO_VALIDATE
} stand_in_failure;

typedef struct registered_device {
    char registration_id[8];
    char identifier[8];
    tacho_eld_key *key;
    bool is_revoked;
} registered_device;

/* Starts as {0} with the first members set. It must not move. */
typedef struct stand_in {
    const char *folder;    /* for its certificates, the files that it keeps, and its replies */
    const char *broadcast; /* or NULL */
    stand_in_failure failure;
    microseconds stall; /* between taking a request and answering it */
    /* Or NULL. Called with one request at a time. */
    void (*observe)(const eld_request *request, const tacho_eld_answer *answer);

    LIST_OF(registered_device) devices; /* the test identity first */
    tacho_eld_key *server_key;
    tacho_eld_key *mailbox_key;
    byte_buffer server_pem[2];
    https_options web;
    https_listener *web_listener;
    smtp_listener mailbox;
    atomic_bool must_stop;
} stand_in;

static inline path_text stand_in_url(const stand_in *service)
{
    return path_printf("https://127.0.0.1:%u/ELDSubmissionService.svc", service->web.port);
}

/* stand_in.c */

/* Makes server, mailbox and test, each as .key and .pem, unless the folder has them.
 * stand_in_close follows in any case. */
tacho_status stand_in_open(stand_in *service, tacho_error *error);
/* `device` is "REG:IDENT". It may have several certificates. */
tacho_status stand_in_register(stand_in *service, const char *device, const char *certificate,
                               tacho_error *error);
tacho_status stand_in_revoke(stand_in *service, const char *device, tacho_error *error);
/* Sets `web.port` and `mailbox.port`. A port of 0 is any that is free. */
tacho_status stand_in_listen(stand_in *service, uint16_t web_port, uint16_t mail_port,
                             tacho_error *error);
void stand_in_close(stand_in *service);

/* stand_in_verdict.c */

bool stand_in_parse_device(const char *text, registered_device *device);
/* With `certificate` NULL, whether the identifiers are registered at all. */
const registered_device *stand_in_device(const stand_in *service, const eld_request *request,
                                         const X509 *certificate);
/* Completes a receipt, which may already hold errors of the transfer. After one, the file or the
 * certificate may be wanting. */
tacho_status stand_in_judge(stand_in *service, const eld_request *request, const X509 *certificate,
                            tacho_eld_receipt *receipt, tacho_error *error);
void stand_in_stall(const stand_in *service);

/* stand_in_web.c and stand_in_mail.c */

void stand_in_answer_web(https_exchange *exchange, void *context);
/* Appends the reply, which is also kept in the folder. */
tacho_status stand_in_answer_mail(stand_in *service, tacho_bytes mail, byte_buffer *reply,
                                  tacho_error *error);

#endif
