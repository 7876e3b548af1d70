/* tacho sim fmcsa */
#include "base/directory.h"
#include "base/files.h"
#include "base/json.h"
#include "base/text.h"
#include "cli/eld.h"
#include "eld/stand_in.h"

static void tell_of(const eld_request *request, const tacho_eld_answer *answer)
{
    say("%s from %.10s:%.10s: %s%s%s",
        request->is_ping   ? "ping"
        : request->is_test ? "test"
                           : "file",
        request->registration_id, request->identifier, answer->status,
        request->is_ping ? "" : ", submission ", request->is_ping ? "" : answer->submission_id);
}

static tacho_status enter_devices(const arguments *given, stand_in *service, const char *option,
                                  tacho_error *error)
{
    tacho_status status = TACHO_OK;
    for (size_t i = 0; status == TACHO_OK && i < given->options.count; i++) {
        const char *value = given->options.items[i].value;
        int length = (int)strcspn(value, "=");
        if (!text_equal(given->options.items[i].spec->name, option)) {
            continue;
        }
        if (text_equal(option, "revoke")) {
            status = stand_in_revoke(service, value, error);
        } else if (value[length] == '\0') {
            status = error_set(error, TACHO_ERROR_ARGUMENT,
                               "--register takes such as ZZ01:INVENT=maker.pem");
        } else {
            status = stand_in_register(service, path_printf("%.*s", length, value).text,
                                       value + length + 1, error);
        }
    }
    return status;
}

static exit_status print_addresses(const arguments *given, const stand_in *service)
{
    path_text mailbox = path_printf("smtp://127.0.0.1:%u", service->mailbox.port);
    byte_buffer text = {0};
    if (option_given(given, "json")) {
        json_open_object(&text, NULL);
        json_put_string(&text, "url", stand_in_url(service).text);
        json_put_string(&text, "smtp", mailbox.text);
        json_close_line(&text);
    } else {
        buffer_printf(&text, "%s\n%s\n", stand_in_url(service).text, mailbox.text);
    }
    return print_buffer(&text);
}

static exit_status serve(const arguments *given, stand_in *service)
{
    tacho_error error;
    catch_interrupts();
    if (stand_in_listen(service, (uint16_t)option_number(given, "listen", 0),
                        (uint16_t)option_number(given, "smtp", 0), &error) != TACHO_OK) {
        return fail(&error);
    }
    exit_status status = print_addresses(given, service);
    say("the simulated service waits; in %s, server.pem is for --ca and mailbox.pem for "
        "--mail-cert. Ctrl-C ends it",
        service->folder);
    while (status == EXIT_DONE && !interrupted()) {
        clock_sleep(MILLISECONDS(100));
    }
    return status;
}

static exit_status answer_file(const char *path, stand_in *service)
{
    tacho_error error;
    byte_buffer mail = {0};
    byte_buffer reply = {0};
    tacho_status status = file_read(path, 3 * TACHO_ELD_LARGEST_FILE, &mail, &error);
    if (status == TACHO_OK) {
        status = stand_in_answer_mail(service, buffer_bytes(&mail), &reply, &error);
    }
    exit_status result = status == TACHO_OK ? print_buffer(&reply) : fail(&error);
    buffer_free(&reply);
    buffer_free(&mail);
    return result;
}

typedef struct comment_search {
    const char *comment;
    size_t found;
} comment_search;

static bool print_if_commented(const char *path, const tacho_error *failure, void *context)
{
    comment_search *search = context;
    tacho_eld *log = NULL;
    if (failure == NULL && eld_open_to_check(path, &log, NULL) == TACHO_OK &&
        text_equal(eld_text(log->header[ELD_DEVICE], FIELD_COMMENT), search->comment)) {
        print_line("%s", path);
        search->found++;
    }
    tacho_eld_free(log);
    return true;
}

static exit_status find(const char *folder, const char *comment)
{
    comment_search search = {comment, 0};
    directory_walk(path_join(folder, KEPT_FOLDER).text, print_if_commented, &search);
    if (search.found == 0) {
        say("no file that %s has kept has the comment '%s'", folder, comment);
    }
    return search.found > 0 ? EXIT_DONE : EXIT_FINDING;
}

static exit_status run(const arguments *given)
{
    tacho_error error;
    stand_in service = {.folder = given->operand_count > 0 ? given->operands[0] : "fmcsa",
                        .broadcast = option_text(given, "broadcast"),
                        .failure =
                            option_given(given, "fail")
                                ? (stand_in_failure)(FAILS_BY_HTTP + option_choice(given, "fail"))
                                : FAILS_NEVER,
                        .stall = SECONDS(option_number(given, "stall", 0)),
                        .observe = tell_of};
    if (option_given(given, "find")) {
        return find(service.folder, option_text(given, "find"));
    }
    if (option_number(given, "listen", 0) > UINT16_MAX ||
        option_number(given, "smtp", 0) > UINT16_MAX) {
        return usage_error(given, "a port is from 0 to 65535");
    }
    tacho_status status = stand_in_open(&service, &error);
    status = status == TACHO_OK ? enter_devices(given, &service, "register", &error) : status;
    status = status == TACHO_OK ? enter_devices(given, &service, "revoke", &error) : status;
    exit_status result = status != TACHO_OK ? fail(&error)
                         : option_given(given, "mail")
                             ? answer_file(option_text(given, "mail"), &service)
                             : serve(given, &service);
    stand_in_close(&service);
    return result;
}

const command sim_fmcsa_command = {
    .name = "sim fmcsa",
    .summary = "stand in for FMCSA's web service and mailbox",
    .operands = "[DIR]",
    .description =
        "Listens on 127.0.0.1 only, and prints its two addresses. It serves its WSDL, validates as "
        "'tacho eld check' does, and knows a device by its identifiers and its very certificate.\n"
        "DIR (default: fmcsa) gets server.pem, mailbox.pem, and test.key for the test identity "
        "TEST:TESTXX. Files that are neither tests nor errors are kept in its folder submissions, "
        "and the replies to mail in replies.",
    .options =
        (const option_spec[]){
            OPTION("register", "REG:IDENT=FILE", "a device and its certificate; may be repeated"),
            OPTION("revoke", "REG:IDENT", "a registered device that is revoked; likewise"),
            OPTION("listen", "N", "the port for HTTPS (default: any that is free)"),
            OPTION("smtp", "N", "the port for SMTP (likewise)"),
            OPTION("broadcast", "TEXT", "a message to go with every answer"),
            OPTION("fail", "http|fault|unvalidated", "answer 503, a SOAP fault, or NotValidated"),
            OPTION("stall", "N", "seconds between taking a request and answering it"),
            OPTION("mail", "FILE", "only answer this mail, on standard output"),
            OPTION("find", "COMMENT", "only list the kept files with it, as an officer would"),
            JSON_OPTION, END_OF_OPTIONS},
    .example = "tacho sim fmcsa fmcsa --listen 8443 --register ZZ01:INVENT=maker.pem",
    .run = run,
};
