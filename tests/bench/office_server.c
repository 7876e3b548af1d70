/* Starting the server, and timing its answers. */
#include "bench/office_server.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/calendar.h"
#include "base/clock.h"
#include "base/files.h"
#include "bench/bench.h"
#include "bench/measure.h"

static pid_t server;
static unsigned server_port;

void stop_server(void)
{
    if (server != 0) {
        kill(server, SIGTERM);
        waitpid(server, NULL, 0);
        server = 0;
    }
}

void start_server(const char *archive)
{
    path_text printed = scratch("address");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, printed.text,
                                     O_WRONLY | O_CREAT | O_TRUNC, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    int failure = posix_spawn(
        &server, TACHO_PROGRAM, &actions, NULL,
        (char *const *)WORDS(TACHO_PROGRAM, "serve", "--accounts", "--archive", archive, "--trust",
                             bench_roots().text, "--port", scratch("no-unit").text, "--today",
                             format_day(BENCH_NOW).text),
        environ);
    posix_spawn_file_actions_destroy(&actions);
    atexit(stop_server);
    byte_buffer address = {0};
    for (int i = 0; failure == 0 && i < 600 && address.size == 0; i++) {
        clock_sleep(MILLISECONDS(100));
        file_read_start(printed.text, 100, &address);
    }
    const char *colon = strrchr(buffer_string(&address), ':');
    if (colon == NULL) {
        give_up("the server did not start");
    }
    server_port = (unsigned)strtoul(colon + 1, NULL, 10);
    buffer_free(&address);
}

double server_peak_megabytes(void)
{
    byte_buffer text = {0};
    file_read(path_printf("/proc/%d/status", (int)server).text, 1 << 16, &text, NULL);
    const char *line = strstr(buffer_string(&text), "VmHWM:");
    if (line == NULL) {
        give_up("the server's memory cannot be read");
    }
    double kibibytes = strtod(line + strlen("VmHWM:"), NULL);
    buffer_free(&text);
    return kibibytes * 1024 / 1e6;
}

fetched fetch(const char *target, const char *cookie, tacho_bytes body, int expected)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)server_port),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    path_text head = path_printf(
        "%s %s HTTP/1.1\r\nHost: 127.0.0.1:%u\r\nOrigin: http://127.0.0.1:%u\r\nCookie: %s\r\n"
        "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: %zu\r\n\r\n",
        body.size > 0 ? "POST" : "GET", target, server_port, server_port, cookie, body.size);
    fetched answer = {.start = ""};
    microseconds began = clock_monotonic();
    int line = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    ssize_t size = connect(line, (struct sockaddr *)&address, sizeof address) == 0 &&
                           send(line, head.text, strlen(head.text), MSG_NOSIGNAL) > 0 &&
                           send(line, body.data, body.size, MSG_NOSIGNAL) == (ssize_t)body.size
                       ? recv(line, answer.start, sizeof answer.start - 1, MSG_WAITALL)
                       : 0;
    for (char piece[65536]; size > 0; size = read(line, piece, sizeof piece)) {
        answer.megabytes += (double)size / 1e6;
    }
    close(line);
    answer.milliseconds = (double)(clock_monotonic() - began) / 1e3;
    if (strtol(answer.start + strlen("HTTP/1.1 "), NULL, 10) != expected) {
        give_up("%s was answered with '%.40s'", target, answer.start);
    }
    return answer;
}
