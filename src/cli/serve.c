#include "base/clock.h"
#include "base/text.h"
#include "cli/view.h"
#include "web/office.h"

static exit_status serve(const office_options *options)
{
    tacho_error error;
    office_server *server = NULL;
    catch_interrupts();
    if (office_start(options, &server, &error) != TACHO_OK) {
        return fail(&error);
    }
    print_line("%s", office_address(server));
    fflush(stdout);
    say("open this address in a browser on this machine; Ctrl-C ends the page");
    while (!interrupted()) {
        clock_sleep(MILLISECONDS(200));
        office_tend(server);
    }
    office_stop(server);
    return EXIT_DONE;
}

static exit_status run(const arguments *given)
{
    int64_t listen = option_number(given, "listen", 0);
    if (!option_given(given, "archive")) {
        return usage_error(given, "say which archive with --archive DIR");
    }
    if (listen < 0 || listen > UINT16_MAX) {
        return usage_error(given, "--listen must be from 0 to 65535");
    }
    int64_t number = 0;
    if (option_given(given, "port") &&
        parse_integer(option_text(given, "port"), 0, UINT16_MAX, &number)) {
        return usage_error(given, "--port is the unit's serial port; did you mean --listen %d?",
                           (int)number);
    }
    office_options options = {.folder = option_text(given, "archive"),
                              .listen = (uint16_t)listen,
                              .serial_port = option_text(given, "port"),
                              .today = option_day(given, "today", TACHO_NO_TIME)};
    data_view view;
    exit_status status = view_begin(given, &view);
    status = status == EXIT_DONE ? open_trust(given, &options.trust) : status;
    if (status == EXIT_DONE) {
        options.zone = view.zone;
        options.rules = view.options.given;
        status = serve(&options);
    }
    tacho_trust_free(options.trust);
    view_close(&view);
    return status;
}

const command serve_command = {
    .name = "serve",
    .summary = "do the whole job in a browser",
    .operands = "",
    .description =
        "Serves the archive, which it creates if need be, to a browser on this machine: what is "
        "due, drivers, vehicles, files, downloads, reports and the inspector's zip. The same is "
        "there as a JSON API.\n"
        "It prints an address with a token that is new at every start. Whoever has the token can "
        "read and add to the archive.",
    .options =
        (const option_spec[]){
            ARCHIVE_OPTIONS, OPTION("listen", "N", "the TCP port (default: any that is free)"),
            OPTION("port", "DEV", "the unit's serial port, if it is not found by itself"),
            OPTION("tz", "ZONE", "such as Europe/Warsaw (default: UTC)"), RULE_OPTIONS,
            OPTION("today", "DAY", "take this day for today"), END_OF_OPTIONS},
    .example = "tacho serve --archive ~/tacho --tz Europe/Warsaw",
    .run = run,
};
