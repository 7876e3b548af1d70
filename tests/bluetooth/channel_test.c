/* Packets and credits against scripted indications, with the bytes that real units have sent. */
#include "kwp/channel.h"
#include "support/support.h"

#define START "81 EE F0 81 E0"
#define SESSION "80 EE F0 02 10 81 F1"
#define STARTED "80 F0 EE 03 C1 EA 8F 9B"

static its_channel channel;
static microseconds now;

/* All that it does within the span, as "milliseconds action; ...". */
static const char *run_for(int milliseconds)
{
    byte_buffer done = {0};
    microseconds began = now;
    microseconds end = now + MILLISECONDS(milliseconds);
    for (;;) {
        channel_action action = channel_step(&channel, now);
        if (action.kind == CHANNEL_WAIT && action.until > end) {
            now = end;
            break;
        }
        if (action.kind == CHANNEL_WAIT) {
            cr_assert_gt(action.until, now);
            now = action.until;
            continue;
        }
        buffer_printf(&done, "%s%d %s", done.size > 0 ? "; " : "", (int)((now - began) / 1000),
                      action.kind == CHANNEL_MISSED   ? "missed"
                      : action.kind == CHANNEL_FAILED ? "failed"
                      : action.target == ITS_FIFO     ? "F "
                                                      : "C ");
        buffer_hex(&done, action.bytes, " ");
        if (action.kind == CHANNEL_FAILED) {
            break;
        }
    }
    return (const char *)kept(&done).data;
}

#define assert_does(milliseconds, expected)                                                        \
    do {                                                                                           \
        const char *done_ = run_for(milliseconds);                                                 \
        cr_assert_str_eq(done_, expected, "it did: %s", done_);                                    \
    } while (0)

static void credit(const char *value)
{
    channel_receive(&channel, ITS_CREDITS, hex(value), now);
}

static tacho_bytes packet(const char *value)
{
    return channel_receive(&channel, ITS_FIFO, hex(value), now);
}

static void send_frame(const char *frame)
{
    cr_assert(channel_send(&channel, hex(frame), now));
}

static void start_with(const char *first_credits)
{
    send_frame(START);
    assert_does(10, "0 C 6E");
    credit(first_credits);
    assert_does(100, "90 F 01 01 " START);
}

static void use_up_credits(unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        packet("01 01 80 F0 EE 03 7F 36 78 8E");
    }
}

Test(channel, it_grants_waits_for_the_answer_and_wraps_each_frame)
{
    start_with("02");
    credit("01");
    cr_assert(bytes_equal(packet("01 01 " STARTED), hex(STARTED)));
    send_frame(SESSION);
    assert_does(0, "0 F 01 01 " SESSION);
    cr_assert_not(channel_send(&channel, bytes_of_text("nineteen bytes long"), now));
}

Test(channel, after_a_later_grant_a_request_waits_for_00_or_350_ms)
{
    start_with("20");
    use_up_credits(79);
    send_frame(SESSION);
    assert_does(120, "0 C 6E");
    credit("00");
    assert_does(0, "0 F 01 01 " SESSION);
    use_up_credits(110);
    send_frame(START);
    assert_does(10, "0 C 6E");
    /* That is for an earlier packet, and says nothing of the grant. */
    credit("01");
    assert_does(400, "340 F 01 01 " START);
}

Test(channel, nothing_is_sent_without_a_credit_and_credits_add_up)
{
    start_with("01");
    packet("01 01 " STARTED);
    send_frame(SESSION);
    send_frame(SESSION);
    send_frame(START);
    assert_does(4000, "");
    credit("01");
    credit("01");
    assert_does(0, "0 F 01 01 " SESSION "; 0 F 01 01 " START);
    packet("01 01 " STARTED);
    send_frame(SESSION);
    assert_does(9000, "5000 failed");
    cr_assert_eq(channel.stage, CHANNEL_STARVED);
}

Test(channel, the_credit_of_a_lost_packet_is_taken_back)
{
    start_with("01");
    credit("01");
    for (int i = 0; i < 3; i++) {
        send_frame(SESSION);
        assert_does(3000, "0 F 01 01 " SESSION "; 2000 missed");
    }
}

Test(channel, a_slow_unit_is_not_taken_to_have_lost_a_packet)
{
    start_with("20");
    assert_does(60000, "");
    send_frame(SESSION);
    run_for(0);
    credit("01");
    assert_does(60000, "");
    cr_assert_eq(channel.credits, 0x20 - 2 + 1);
}

Test(channel, a_grant_that_may_be_lost_is_made_good_but_never_beyond_a_byte)
{
    start_with("20");
    use_up_credits(79);
    assert_does(60000, "0 C 6E; 2000 C 6E");
}

Test(channel, a_first_grant_without_its_answer_is_closed_and_made_again)
{
    assert_does(10, "0 C 6E");
    credit("00");
    assert_does(700, "350 C FF; 700 C 6E");
    assert_does(60000, "5000 C FF; 5350 C 6E; 12850 failed");
    cr_assert_eq(channel.stage, CHANNEL_UNANSWERED);
}

Test(channel, ff_refuses_or_ends_it_and_needs_no_answer)
{
    run_for(0);
    credit("FF");
    cr_assert_eq(channel.stage, CHANNEL_REFUSED);
    channel_reopen(&channel, channel_needs_closing(&channel));
    start_with("02");
    cr_assert(channel_needs_closing(&channel));
    credit("FF");
    assert_does(1000, "0 failed");
    cr_assert(channel.stage == CHANNEL_ENDED && !channel_needs_closing(&channel));
}

Test(channel, packets_pass_only_in_order_and_once)
{
    start_with("02");
    const char *const passing[][2] = {{"03 01 0A", "0A"}, {"03 01 0A", ""},   {"00 02 0B", "0B"},
                                      {"00 02 0B", ""},   {"00 03 0C", "0C"}, {"03 01 0D", "0D"},
                                      {"00 03 0F", ""},   {"00 02 0E", ""},   {"01", ""},
                                      {"01 01 10", "10"}, {"00 02 11", "11"}};
    for (size_t i = 0; i < COUNT_OF(passing); i++) {
        cr_assert(bytes_equal(packet(passing[i][0]), hex(passing[i][1])), "%zu", i);
    }
}
