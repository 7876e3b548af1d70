#include "support/pcscd.h"

#include <stdlib.h>
#include <unistd.h>

#include <tacho/download.h>

#include "base/clock.h"

void require_private_namespace(void)
{
    if (getenv("TACHO_PRIVATE_NAMESPACE") == NULL) {
        cr_skip_test("a real pcscd needs a private namespace, which is not allowed here");
    }
}

static void count_device(const tacho_device *device, void *counts)
{
    ((size_t *)counts)[0]++;
    ((size_t *)counts)[1] += device->candidate;
}

static void await_readers(size_t readers, size_t cards)
{
    microseconds give_up = clock_monotonic() + SECONDS(60);
    for (;; clock_sleep(MILLISECONDS(20))) {
        size_t counts[2] = {0, 0};
        if (tacho_list_readers(count_device, counts, NULL) == TACHO_OK && counts[0] == readers &&
            counts[1] == cards) {
            return;
        }
        if (clock_monotonic() > give_up) {
            cr_assert_fail("%zu readers and %zu cards, not %zu and %zu", counts[0], counts[1],
                           readers, cards);
        }
    }
}

process start_pcscd(bool with_reader)
{
    require_private_namespace();
    /* An earlier test's pcscd was killed with it. */
    unlink("/run/pcscd/pcscd.comm");
    unlink("/run/pcscd/pcscd.pid");
    write_scratch("readers/vpcd", with_reader ? contents_of("/etc/reader.conf.d/vpcd") : NO_BYTES);
    bool has_polkit = strstr(run_program("pcscd", "--help").out, "--disable-polkit") != NULL;
    process daemon = start_process(WORDS("pcscd", "--foreground", "--config", scratch("readers"),
                                         has_polkit ? "--disable-polkit" : NULL));
    await_readers(with_reader ? 2 : 0, 0);
    return daemon;
}

void await_cards(size_t count)
{
    await_readers(2, count);
}

const char *withdraw_card(process card)
{
    const char *said = expect_status(0, stop_process(card, SIGTERM)).out;
    await_cards(0);
    return said;
}
