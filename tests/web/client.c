#include "web/client.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <unistd.h>

#include "archive/archive.h"
#include "office/sessions.h"
#include "office/tokens.h"

int connect_to(unsigned port)
{
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)port),
                                  .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct timeval patience = {.tv_sec = 180};
    int line = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    cr_assert_eq(connect(line, (struct sockaddr *)&address, sizeof address), 0);
    setsockopt(line, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    return line;
}

/* chromedriver keeps the connection open, so the length must be heeded. */
static bool is_whole(byte_buffer *received)
{
    const char *text = buffer_string(received);
    const char *end = strstr(text, "\r\n\r\n");
    const char *length =
        end == NULL ? NULL
                    : strcasestr(formatted("%.*s", (int)(end - text), text), "Content-Length:");
    return end != NULL && length != NULL &&
           received->size >=
               (size_t)(end + 4 - text) + strtoul(length + strlen("Content-Length:"), NULL, 10);
}

/* It requires the last chunk, by which a client knows that nothing was broken off. */
static tacho_bytes joined_chunks(tacho_bytes rest)
{
    byte_buffer body = {0};
    for (size_t size = 1; size > 0;) {
        char *end = NULL;
        const char *text = rest.data == NULL ? "" : (const char *)rest.data;
        size = strtoul(text, &end, 16);
        size_t start = (size_t)(end - text) + 2;
        cr_assert(start > 2 && rest.size >= start + size + 2, "the answer was broken off");
        buffer_append(&body, bytes_slice(rest, start, size));
        rest = bytes_from(rest, start + size + 2);
    }
    return kept(&body);
}

http_answer http_send(unsigned port, const char *head, tacho_bytes body)
{
    int line = connect_to(port);
    tacho_bytes request = joined(bytes_of_text(formatted("%s\r\n", head)), body);
    cr_assert_eq(send(line, request.data, request.size, MSG_NOSIGNAL), (ssize_t)request.size);
    byte_buffer received = {0};
    uint8_t piece[16384];
    for (ssize_t size = 0; !is_whole(&received) && (size = read(line, piece, sizeof piece)) > 0;) {
        buffer_append(&received, (tacho_bytes){piece, (size_t)size});
    }
    close(line);
    tacho_bytes whole = kept(&received);
    const char *text = (const char *)whole.data;
    const char *end = strstr(text, "\r\n\r\n");
    cr_assert_not_null(end, "no answer to %s", head);
    size_t head_size = (size_t)(end - text) + 4;
    const char *answer_head = formatted("%.*s", (int)head_size, text);
    tacho_bytes answer = bytes_from(whole, head_size);
    if (strstr(answer_head, "Transfer-Encoding: chunked") != NULL &&
        !text_begins_with(head, "HEAD")) {
        answer = joined_chunks(answer);
    }
    return (http_answer){(int)strtol(text + strlen("HTTP/1.1 "), NULL, 10), answer_head,
                         answer.data == NULL ? "" : (const char *)answer.data, answer};
}

office office_at(const char *address)
{
    assert_contains(address, "http://127.0.0.1:");
    return (office){.address = address,
                    .token = strchr(address, '=') == NULL ? "" : strchr(address, '=') + 1,
                    .port = (unsigned)strtoul(address + strlen("http://127.0.0.1:"), NULL, 10)};
}

office await_office(process running)
{
    await_text(running.out_path, "\n");
    const char *line = text_of(running.out_path);
    office served = office_at(formatted("%.*s", (int)strcspn(line, "\n"), line));
    served.running = running;
    return served;
}

office open_office(const char *today)
{
    return start_office("--today", today);
}

void add_user(const char *name, const char *role, bool has_password)
{
    tacho_archive *archive = NULL;
    account_store store;
    assert_ok(tacho_archive_open(scratch("archive"), TACHO_ARCHIVE_CREATE, NULL, &archive, &error));
    tacho_archive_close(archive);
    assert_ok(accounts_open(&store, scratch("archive"), true, &error));
    assert_ok(account_add(&store, name, &(account_changes){.role = role}, &error));
    if (has_password) {
        database_run(
            &store.base, "UPDATE users SET password = ?2 WHERE name = ?1",
            WITH(TEXT(name),
                 TEXT("scrypt 1024 8 16 4E61436C "
                      "fdbabe1c9d3472007856e7190d01e9fe7c6ad7cbc8237830e77376634b373162")));
    }
    assert_ok(accounts_status(&store, &error));
    accounts_close(&store);
}

const char *token_of(const char *name, const char *role)
{
    account_store store;
    api_token made;
    secret_text secret;
    assert_ok(accounts_open(&store, scratch("archive"), false, &error));
    assert_ok(
        token_make(&store, &(token_order){.user = name, .role = role}, &made, &secret, &error));
    accounts_close(&store);
    return formatted("Authorization: Bearer %s\r\n", secret.text);
}

const char *session_of(office served, const char *name)
{
    account_store store;
    account user;
    secret_text secret;
    assert_ok(accounts_open(&store, scratch("archive"), false, &error));
    assert_ok(account_require(&store, name, &user, &error));
    assert_ok(session_open(&store, &user, &secret, &error));
    accounts_close(&store);
    return formatted("Cookie: tacho-session-%u=%s\r\nOrigin: http://127.0.0.1:%u\r\n", served.port,
                     secret.text, served.port);
}

http_answer ask_as(office served, const char *headers, const char *request, tacho_bytes body)
{
    return http_send(served.port,
                     formatted("%s HTTP/1.1\r\nHost: 127.0.0.1:%u\r\n%sContent-Length: %zu\r\n"
                               "Content-Type: application/x-www-form-urlencoded\r\n",
                               request, served.port, headers, body.size),
                     body);
}

void close_office(office served)
{
    expect_status(0, stop_process(served.running, SIGTERM));
}

http_answer ask(office served, const char *method, const char *target, tacho_bytes body)
{
    return http_send(served.port,
                     formatted("%s %s HTTP/1.1\r\nHost: 127.0.0.1:%u\r\nAuthorization: Bearer "
                               "%s\r\nContent-Length: %zu\r\n",
                               method, target, served.port, served.token, body.size),
                     body);
}

const char *page_at(office served, const char *target)
{
    http_answer answer = ask(served, "GET", target, NO_BYTES);
    cr_assert_eq(answer.status, 200, "%s: %d %.2000s", target, answer.status, answer.text);
    return answer.text;
}

json_t *json_at(office served, const char *target)
{
    return json_of(page_at(served, target));
}

json_t *upload(office served, tacho_bytes file)
{
    http_answer answer = ask(served, "POST", "/api/files?name=a.ddd", file);
    cr_assert_eq(answer.status, 200, "%s", answer.text);
    return json_array_get(json_of(answer.text), 0);
}

tacho_bytes card_named_in_markup(void)
{
    /* CardIdentification has 65 bytes, and then the surname its code page. */
    enum {
        SURNAME_OFFSET = 66
    };
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_bytes identification =
        file_card_block(parsed(card, 0), EF_IDENTIFICATION, TACHO_GENERATION_1)->contents;
    return with_card_file(card, EF_IDENTIFICATION, TACHO_GENERATION_1,
                          spliced(identification, SURNAME_OFFSET, 35,
                                  bytes_of_text(formatted("%-35s", MARKUP_NAME))));
}

const char **unpacked(tacho_bytes zip)
{
    write_scratch("saved.zip", zip);
    expect_status(
        0, run_program("sh", "-c",
                       "rm -rf unpacked && mkdir unpacked && cd unpacked && cmake -E tar "
                       "xf ../saved.zip && sha256sum -c SHA256SUMS && rm SHA256SUMS CONTENTS.txt"));
    return files_in(scratch("unpacked"));
}
