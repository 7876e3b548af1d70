/* tacho eld send, ping and reply */
#include <stdlib.h>

#include "base/files.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/eld.h"
#include "eld/key.h"
#include "eld/transfer.h"

void print_answer(const tacho_eld_answer *answer)
{
    print_line("%s: %s%s%s", answer->is_accepted ? "accepted" : "NOT accepted", answer->status,
               answer->submission_id[0] == '\0' ? "" : ", submission ", answer->submission_id);
    print_messages(answer->messages, answer->message_count);
    if (answer->detail[0] != '\0') {
        print_line("  %s", answer->detail);
    }
    if (answer->broadcast[0] != '\0') {
        print_line("  Broadcast: %s", answer->broadcast);
    }
}

/* Frees the receipt. */
static exit_status show_receipt(const arguments *given, tacho_eld_receipt *receipt)
{
    tacho_error error;
    char *json = NULL;
    exit_status status = receipt->answer.is_accepted ? EXIT_DONE : EXIT_FINDING;
    if (!option_given(given, "json")) {
        print_answer(&receipt->answer);
    } else if (tacho_eld_receipt_json(receipt, &json, &error) == TACHO_OK) {
        fputs(json, stdout);
    } else {
        status = fail(&error);
    }
    free(json);
    tacho_eld_receipt_free(receipt);
    return status;
}

static exit_status show_done(const arguments *given, const char *key, const char *value,
                             const char *words)
{
    byte_buffer json = {0};
    if (!option_given(given, "json")) {
        print_line("%s%s", words, value);
        return EXIT_DONE;
    }
    json_open_object(&json, NULL);
    json_put_string(&json, key, value);
    json_close_line(&json);
    return print_buffer(&json);
}

/* `names` ends with NULL. */
static exit_status require_options(const arguments *given, const char *way,
                                   const char *const *names)
{
    for (; *names != NULL; names++) {
        if (!option_given(given, *names)) {
            return usage_error(given, "%s needs --%s", way, *names);
        }
    }
    return EXIT_DONE;
}

#define REQUIRE(given, way, ...)                                                                   \
    require_options(given, way, (const char *const[]){__VA_ARGS__, NULL})

static exit_status check_usage(const arguments *given, bool is_ping)
{
    bool by_mail = option_given(given, "smtp") || option_given(given, "mail-to");
    bool by_web = option_given(given, "url");
    bool by_drive = option_given(given, "usb");
    if (by_web + by_mail + by_drive != 1) {
        return usage_error(given, "say where to with one of --url%s; no address is built in",
                           is_ping ? " and --smtp" : ", --smtp and --usb");
    }
    if (by_drive) {
        return option_given(given, "output") || option_given(given, "test")
                   ? usage_error(given, "--output and --test do not go with --usb")
                   : REQUIRE(given, "--usb", "usb-file", "usb-reference", "driver");
    }
    exit_status status =
        is_ping ? REQUIRE(given, "a ping", "registration", "identifier") : EXIT_DONE;
    if (status == EXIT_DONE && by_mail) {
        status = REQUIRE(given, "a mail", "mail-from", "mail-to", "mail-cert",
                         option_given(given, "output") ? "output" : "smtp");
    }
    return status == EXIT_DONE ? REQUIRE(given, "the service", "key") : status;
}

static exit_status deliver(const arguments *given, const tacho_eld *log,
                           const tacho_eld_service *service)
{
    tacho_error error;
    tacho_eld_receipt *receipt = NULL;
    bool by_mail = service->to != NULL;
    if (option_given(given, "output")) {
        byte_buffer message = {0};
        exit_status status = conclude(eld_compose(log, service, by_mail, &message, &error), &error);
        status = status == EXIT_DONE ? write_log_result(given, &message) : status;
        buffer_free(&message);
        return status;
    }
    if (by_mail) {
        return tacho_eld_mail(log, service, &error) == TACHO_OK
                   ? show_done(given, "replyTo", service->from,
                               "the mail server has taken it; the verdict comes by mail to ")
                   : fail(&error);
    }
    return tacho_eld_submit(log, service, &receipt, &error) == TACHO_OK
               ? show_receipt(given, receipt)
               : fail(&error);
}

static exit_status transmit(const arguments *given, const tacho_eld *log)
{
    tacho_error error;
    tacho_eld_key *key = NULL;
    tacho_eld_key *recipient = NULL;
    byte_buffer password = {0};
    const char *certificate = option_text(given, "mail-cert");
    exit_status status = open_maker_key(given, &key);
    status = status == EXIT_DONE ? read_password(given, "smtp-password", &password) : status;
    if (status == EXIT_DONE && certificate != NULL) {
        status = conclude(tacho_eld_key_open(NULL, certificate, NULL, &recipient, &error), &error);
    }
    tacho_eld_service service = {
        .url = option_text(given, option_given(given, "url") ? "url" : "smtp"),
        .authorities = option_text(given, "ca"),
        .key = key,
        .timeout = (int32_t)option_number(given, "timeout", 0),
        .is_test = option_given(given, "test"),
        .registration_id = option_text(given, "registration"),
        .identifier = option_text(given, "identifier"),
        .comment = option_text(given, "comment"),
        .from = option_text(given, "mail-from"),
        .to = option_text(given, "mail-to"),
        .recipient = recipient,
        .user = option_text(given, "smtp-user"),
        .password = buffer_string(&password)};
    status = status == EXIT_DONE ? deliver(given, log, &service) : status;
    eld_forget(&password);
    tacho_eld_key_free(recipient);
    tacho_eld_key_free(key);
    return status;
}

static exit_status save_to_drive(const arguments *given, const tacho_eld *log)
{
    tacho_error error;
    tacho_eld_path stored;
    tacho_eld_drive drive = {option_text(given, "usb"), option_text(given, "usb-file"),
                             option_text(given, "usb-reference"), option_text(given, "driver")};
    return tacho_eld_save_to_drive(log, &drive, &stored, &error) == TACHO_OK
               ? show_done(given, "file", stored.text, "")
               : fail(&error);
}

/* An officer is owed the file as it is, so an invalid one goes too. */
static exit_status run_send(const arguments *given)
{
    tacho_error error;
    tacho_eld *log = NULL;
    exit_status status = check_usage(given, false);
    if (status == EXIT_DONE && (tacho_eld_open(given->operands[0], &log, &error) != TACHO_OK ||
                                eld_require_segments(log, &error) != TACHO_OK)) {
        status = fail(&error);
    } else if (status == EXIT_DONE) {
        warn_of_log(log);
        status = option_given(given, "usb") ? save_to_drive(given, log) : transmit(given, log);
    }
    tacho_eld_free(log);
    return status;
}

static exit_status run_ping(const arguments *given)
{
    exit_status status = check_usage(given, true);
    return status == EXIT_DONE ? transmit(given, NULL) : status;
}

static exit_status run_reply(const arguments *given)
{
    tacho_error error;
    byte_buffer mail = {0};
    tacho_eld_receipt *receipt = NULL;
    bool is_read =
        file_read(given->operands[0], TACHO_ELD_LARGEST_FILE, &mail, &error) == TACHO_OK &&
        tacho_eld_parse_reply(mail.data, mail.size, &receipt, &error) == TACHO_OK;
    buffer_free(&mail);
    return is_read ? show_receipt(given, receipt) : fail(&error);
}

#define SERVICE_OPTIONS                                                                            \
    OPTION("url", "URL", "the web service, with https://"),                                        \
        OPTION("smtp", "URL", "your own mail server, with smtp:// or smtps://"),                   \
        OPTION("mail-to", "ADDRESS", "the service's mailbox"),                                     \
        OPTION("mail-cert", "FILE", "the certificate to encrypt for"),                             \
        OPTION("mail-from", "ADDRESS", "where the reply is to go"),                                \
        OPTION("smtp-user", "NAME", "the login at the mail server"),                               \
        OPTION("smtp-password", "FILE", "a file whose first line is its password"),                \
        MAKER_KEY_OPTIONS, OPTION("ca", "FILE", "trust only these certificates for the server"),   \
        OPTION("registration", "ID", "the ELD registration ID"),                                   \
        OPTION("identifier", "ID", "the ELD identifier"),                                          \
        OPTION("timeout", "N", "seconds to wait (default: 60)"),                                   \
        OUTPUT_OPTION("FILE", "write the request or the mail, and send nothing"), JSON_OPTION

const command eld_send_command = {
    .name = "eld send",
    .summary = "send a US log by web service, mail or USB drive",
    .operands = "FILE",
    .description =
        "Sends the file as it is, by SOAP over TLS with the maker's certificate, as encrypted and "
        "signed mail, or onto an officer's drive. Bluetooth is the web service over the officer's "
        "shared connection. The identifiers and the comment are the file's unless given.\n"
        "The server's certificate is always verified, and after a time-out nothing is sent again. "
        "Exits with 1 if the service refuses the file, and with 4 if no answer came. FMCSA's own "
        "service has not been tried.",
    .options =
        (const option_spec[]){
            SERVICE_OPTIONS, OPTION("test", NULL, "a test, which reaches no officer"),
            OPTION("comment", "TEXT", "the officer's comment"),
            OPTION("usb", "DIR", "where the officer's drive is mounted"),
            OPTION("usb-file", "NAME", "the verification file on it"),
            OPTION("usb-reference", "FILE", "FMCSA's copy of that file"),
            OPTION("driver", "USERNAME", "who has just been authenticated again, for --usb"),
            END_OF_OPTIONS},
    .example = "tacho eld send log.csv --key maker.key --url https://127.0.0.1:8443/ --ca "
               "fmcsa/server.pem",
    .run = run_send,
};

const command eld_ping_command = {
    .name = "eld ping",
    .summary = "test a US logging device's way to the service",
    .operands = "",
    .description = "Asks whether the device and its certificate are still registered, which an ELD "
                   "must do every seven days. Exits with 1 for any answer but Success, and with 4 "
                   "if none came.",
    .options = (const option_spec[]){SERVICE_OPTIONS, END_OF_OPTIONS},
    .example = "tacho eld ping --registration ZZ01 --identifier INVENT --key maker.key --url "
               "https://127.0.0.1:8443/ --ca fmcsa/server.pem",
    .run = run_ping,
};

const command eld_reply_command = {
    .name = "eld reply",
    .summary = "read the service's reply to a mail",
    .operands = "FILE",
    .description =
        "Reads a saved reply, and exits with 1 unless the file or the ping was accepted. "
        "The reply is not signed, so it proves nothing of its sender.",
    .options = (const option_spec[]){JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho eld reply reply.eml",
    .run = run_reply,
};
