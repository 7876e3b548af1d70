/* Telling a refusal from an outcome in doubt. */
#include "link/smtp_client.h"

#include "link/curl_session.h"

enum {
    FIRST_REFUSING_REPLY = 400
};

static const char *const schemes[] = {"smtp", "smtps", NULL};

static int is_to_stop(void *context, curl_off_t to_take, curl_off_t taken, curl_off_t to_give,
                      curl_off_t given)
{
    (void)to_take;
    (void)taken;
    (void)to_give;
    (void)given;
    const smtp_delivery *delivery = context;
    return delivery->must_stop != NULL && *delivery->must_stop;
}

static tacho_status perform(curl_session *session, smtp_delivery *delivery, tacho_error *error)
{
    long reply = 0;
    tacho_status status = curl_session_perform(session, error);
    libcurl.curl_easy_getinfo(session->handle, CURLINFO_RESPONSE_CODE, &reply);
    /* RFC 5321, 4.2.5: a server that refuses the data must not deliver them. */
    if (status != TACHO_OK && reply >= FIRST_REFUSING_REPLY && session->upload.offset > 0) {
        return error_set(error, TACHO_ERROR_DEVICE, "%s refused the mail with the code %ld",
                         session->host, reply);
    }
    delivery->may_have_arrived = session->upload.offset > 0;
    return status;
}

tacho_status smtp_deliver(const network_options *options, smtp_delivery *delivery,
                          tacho_error *error)
{
    curl_session session;
    delivery->may_have_arrived = false;
    tacho_status status = curl_session_open(&session, options, schemes, error);
    if (status == TACHO_OK) {
        curl_session_list(&session, delivery->to);
        session.upload = cursor_over(delivery->message);
        CURL_SET(&session, CURLOPT_MAIL_RCPT, session.list);
        CURL_SET(&session, CURLOPT_MAIL_FROM, delivery->from);
        CURL_SET(&session, CURLOPT_XFERINFOFUNCTION, is_to_stop);
        CURL_SET(&session, CURLOPT_XFERINFODATA, delivery);
        CURL_SET(&session, CURLOPT_NOPROGRESS, 0L);
        /* So that the wait for the answer to QUIT can be ended too. */
        CURL_SET(&session, CURLOPT_FORBID_REUSE, 1L);
        CURL_SET(&session, CURLOPT_UPLOAD, 1L);
        status = perform(&session, delivery, error);
    }
    curl_session_close(&session);
    return status;
}

tacho_status smtp_check_url(const char *url, tacho_error *error)
{
    if (strchr(url, '@') != NULL) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         "the server's URL must hold no user and no password");
    }
    curl_session session;
    tacho_status status =
        curl_session_open(&session, &(network_options){.url = url}, schemes, error);
    curl_session_close(&session);
    return status;
}
