/* The master against scripted answers on a virtual clock. Frames are from Appendix 7's table. */
#include "kwp/explain.h"
#include "kwp/master.h"
#include "support/support.h"

#define START "81 EE F0 81 E0"
#define STARTED "80 F0 EE 03 C1 EA 8F 9B"
#define SESSION "80 EE F0 02 10 81 F1"
#define IN_SESSION "80 F0 EE 02 50 81 31"
#define RATE_AGREED "80 F0 EE 02 C7 01 28"
#define SWITCH "80 EE F0 03 87 02 03 ED"
#define UPLOAD "80 EE F0 0A 35 00 00 00 00 00 FF FF FF FF 99"
#define UPLOADING "80 F0 EE 03 75 00 FF D5"
#define EVENTS "80 EE F0 02 36 03 99"

static const char *const offers[] = {"80 EE F0 04 87 01 01 05 F0", "80 EE F0 04 87 01 01 04 EF",
                                     "80 EE F0 04 87 01 01 03 EE", "80 EE F0 04 87 01 01 02 ED"};

static kwp_master master;
static microseconds now;
static unsigned baud;
static microseconds baud_set_at;
/* Of the last request: when each byte was written, and when its last stop bit ended. */
static microseconds written_at[32];
static microseconds request_ended;

static void tear_down(void)
{
    kwp_master_free(&master);
}

TestSuite(master, .fini = tear_down);

/* Runs until a whole request has been sent, or with NULL until the operation ends. */
static void expect(const char *frame)
{
    byte_buffer sent = {0};
    size_t size = frame == NULL ? 1 : hex(frame).size;
    while (sent.size < size) {
        kwp_action action = kwp_master_step(&master, now);
        if (action.kind == KWP_FINISHED) {
            break;
        }
        if (action.kind == KWP_WAIT) {
            cr_assert_gt(action.until, now);
            now = action.until;
        } else if (action.kind == KWP_SET_BAUD) {
            baud = action.baud;
            baud_set_at = now;
        } else {
            written_at[sent.size] = now;
            request_ended = now + (microseconds)action.bytes.size * 11000000 / baud;
            buffer_append(&sent, action.bytes);
        }
    }
    byte_buffer text = {0};
    buffer_hex(&text, kept(&sent), " ");
    cr_assert_str_eq((const char *)kept(&text).data, frame == NULL ? "" : frame);
    if (frame != NULL && !text_equal(frame, SWITCH)) {
        kwp_master_step(&master, now);
    }
}

/* Nothing is sent meanwhile. */
static void pass(microseconds span)
{
    now += span;
    cr_assert_eq(kwp_master_step(&master, now).kind, KWP_WAIT);
}

static void answer_bytes(tacho_bytes bytes)
{
    now = MOST(now, request_ended + MILLISECONDS(20));
    kwp_master_receive(&master, bytes, now);
}

static void answer(const char *frame)
{
    answer_bytes(hex(frame));
}

static tacho_bytes framed(tacho_bytes data)
{
    tacho_bytes frame = joined(joined(hex("80 F0 EE"), BYTES((uint8_t)data.size)), data);
    unsigned sum = 0;
    for (size_t i = 0; i < frame.size; i++) {
        sum += frame.data[i];
    }
    return joined(frame, BYTES((uint8_t)sum));
}

static void answer_data(const char *data)
{
    answer_bytes(framed(hex(data)));
}

static tacho_bytes part(uint8_t number, size_t size)
{
    byte_buffer data = {0};
    buffer_append(&data, BYTES(0x76, 0x03, 0x00, number));
    buffer_fill(&data, number, size);
    return framed(kept(&data));
}

static void begin_session(unsigned highest, bool bursts)
{
    kwp_master_init(&master, highest, bursts);
    kwp_master_open(&master);
    expect(START);
    cr_assert_eq(baud, 9600);
    answer(STARTED);
    expect(SESSION);
    answer(IN_SESSION);
}

static void finish_opening(void)
{
    expect(UPLOAD);
    answer(UPLOADING);
    expect(NULL);
    cr_assert_eq(master.outcome, KWP_DONE);
}

static void ask_for_events(void)
{
    begin_session(9600, false);
    finish_opening();
    master.generation = TACHO_GENERATION_1;
    kwp_master_transfer(&master, TRANSFER_EVENTS, 0);
    expect(EVENTS);
}

Test(master, a_session_has_the_bytes_of_the_message_table)
{
    begin_session(0, false);
    expect(offers[0]);
    answer(RATE_AGREED);
    expect(SWITCH);
    cr_assert_eq(baud, 9600);
    microseconds switch_ended = request_ended;
    finish_opening();
    cr_assert_eq(baud, 115200);
    cr_assert_geq(baud_set_at, switch_ended);
    cr_assert_geq(written_at[0] - baud_set_at, MILLISECONDS(100));
    kwp_master_transfer(&master, TRANSFER_VERSION, 0);
    expect("80 EE F0 02 36 00 96");
    answer_data("76 00 01 01");
    cr_assert(bytes_equal(buffer_bytes(&master.transfer), hex("76 00 01 01")));
    kwp_master_close(&master);
    expect("80 EE F0 01 37 96");
    pass(MILLISECONDS(500));
    answer("80 F0 EE 01 77 D6");
    expect("80 EE F0 01 82 E1");
    answer("80 F0 EE 01 C2 21");
    expect(NULL);
    cr_assert_not(master.in_session);
}

Test(master, each_generation_has_its_own_requests)
{
    const char *const requests[][7] = {{"02 36 01 97", "06 36 02 6A E3 DE 00 C7", "02 36 03 99",
                                        "02 36 04 9A", "02 36 05 9B", "02 36 06 9C"},
                                       {"02 36 21 B7", "06 36 22 6A E3 DE 00 E7", "02 36 23 B9",
                                        "02 36 24 BA", "02 36 25 BB", "03 36 06 01 9E"},
                                       {"02 36 31 C7", "06 36 32 6A E3 DE 00 F7", "02 36 33 C9",
                                        "02 36 24 BA", "02 36 35 CB", "03 36 06 02 9F"}};
    begin_session(9600, false);
    finish_opening();
    for (unsigned i = 0; i < 3; i++) {
        master.generation = TACHO_GENERATION_1 + i;
        for (transfer_kind kind = TRANSFER_OVERVIEW; kind <= TRANSFER_CARD; kind++) {
            kwp_master_transfer(&master, kind, kind == TRANSFER_CARD ? i : 0x6AE3DE00);
            expect(formatted("80 EE F0 %s", requests[i][kind - 1]));
            answer_data("7F 36 FA");
            cr_assert(master.outcome == KWP_REFUSED && master.refusal == 0xFA);
        }
    }
}

Test(master, only_an_answer_with_the_requests_trep_is_taken)
{
    ask_for_events();
    answer_data("76 05 AA BB CC");
    pass(MILLISECONDS(100));
    answer_data("76 03 DD EE FF");
    expect(NULL);
    cr_assert(bytes_equal(buffer_bytes(&master.transfer), hex("76 03 DD EE FF")));
}

/* DDP_003 splits only what is longer than a data field. */
Test(master, a_transfer_that_just_fills_a_frame_may_come_without_a_counter)
{
    static const uint8_t zeros[179];
    tacho_bytes speed = joined(hex("76 24 12 00 B3 00 01"), BYTES_OF(zeros));
    speed = joined(speed, joined(hex("08 00 40 00 01"), (tacho_bytes){zeros, 64}));
    cr_assert_eq(speed.size, 255);
    begin_session(9600, false);
    finish_opening();
    kwp_master_transfer(&master, TRANSFER_SPEED, 0);
    expect("80 EE F0 02 36 24 BA");
    answer_bytes(framed(speed));
    expect(NULL);
    cr_assert(master.outcome == KWP_DONE && bytes_equal(buffer_bytes(&master.transfer), speed));
}

Test(master, an_older_unit_is_found_without_ever_being_sent_31)
{
    begin_session(9600, false);
    finish_opening();
    kwp_master_transfer(&master, TRANSFER_VERSION, 0);
    expect("80 EE F0 02 36 00 96");
    answer_data("7F 36 12");
    kwp_master_transfer(&master, TRANSFER_OVERVIEW, 0);
    expect("80 EE F0 02 36 21 B7");
    answer_data("7F 36 31");
    expect("80 EE F0 02 36 01 97");
    answer_data("76 01 AA BB CC");
    cr_assert_eq(master.generation, TACHO_GENERATION_1);
}

Test(master, refused_rates_fall_back_one_by_one_to_9600)
{
    begin_session(0, false);
    for (size_t i = 0; i < COUNT_OF(offers); i++) {
        expect(offers[i]);
        answer_data("7F 87 31");
    }
    finish_opening();
    cr_assert_eq(baud, 9600);
}

Test(master, a_rate_that_the_line_does_not_carry_is_given_up_after_p3_max)
{
    begin_session(0, false);
    expect(offers[0]);
    answer(RATE_AGREED);
    expect(SWITCH);
    for (int i = 0; i < 3; i++) {
        expect(UPLOAD);
    }
    microseconds last = request_ended;
    expect(START);
    cr_assert(baud == 9600 && written_at[0] - last > MILLISECONDS(5000));
    answer(STARTED);
    expect(SESSION);
    answer(IN_SESSION);
    expect(offers[1]);
}

Test(master, p3_and_p4_are_kept_with_little_to_spare)
{
    begin_session(9600, false);
    microseconds answered = now;
    expect(UPLOAD);
    cr_assert(written_at[0] - answered >= MILLISECONDS(10) &&
              written_at[0] - answered < MILLISECONDS(11));
    for (size_t i = 1; i < 15; i++) {
        microseconds gap = written_at[i] - written_at[i - 1] - 11000000 / 9600;
        cr_assert(gap >= MILLISECONDS(5) && gap < MILLISECONDS(6), "%ld", (long)gap);
    }
}

Test(master, p2_a_reply_may_take_a_second_and_a_request_is_sent_three_times)
{
    ask_for_events();
    microseconds first_ended = request_ended;
    /* The wait is longer after a time-out, but the last request still comes within P3 max. */
    for (int i = 0; i < 2; i++) {
        microseconds ended = request_ended;
        microseconds wait = SECONDS(i == 0 ? 1 : 3);
        pass(ended + wait - now);
        expect(EVENTS);
        cr_assert_lt(written_at[0] - ended, wait + MILLISECONDS(100));
    }
    cr_assert_lt(request_ended - first_ended, SECONDS(5));
    pass(first_ended + SECONDS(20) - now);
    expect(NULL);
    cr_assert_lt(now - first_ended, SECONDS(21));
    cr_assert_eq(master.outcome, KWP_NO_ANSWER);
}

Test(master, a_slow_unit_gets_five_starts)
{
    kwp_master_init(&master, 0, false);
    kwp_master_open(&master);
    for (int i = 0; i < 5; i++) {
        expect(START);
    }
    expect(NULL);
    cr_assert_eq(master.outcome, KWP_NO_ANSWER);
}

Test(master, p1_an_adapters_gap_is_borne_but_a_frame_that_stops_is_asked_for_again)
{
    ask_for_events();
    answer("00 FF 80 80 F0");
    answer("80 F0 EE 05 76 03");
    microseconds stopped = now;
    expect(EVENTS);
    cr_assert_lt(written_at[0] - stopped, MILLISECONDS(300));
    answer("80 F0 EE 05 76 03");
    pass(MILLISECONDS(20 + 16));
    answer("00 01 02 DF");
    cr_assert(bytes_equal(buffer_bytes(&master.transfer), hex("76 03 00 01 02")),
              "00 01 is no counter here");
}

Test(master, after_an_error_the_line_must_fall_quiet_first)
{
    ask_for_events();
    answer("80 F0 EE 03 76 03 00 00");
    pass(MILLISECONDS(9));
    answer("55 55");
    microseconds last_byte = now;
    expect(EVENTS);
    cr_assert_geq(written_at[0] - last_byte, MILLISECONDS(10));
}

Test(master, response_pending_extends_p2_to_five_seconds_each_time)
{
    ask_for_events();
    for (int i = 0; i < 10; i++) {
        answer_data("7F 36 78");
        pass(MILLISECONDS(5000));
    }
    answer_bytes(part(1, 251));
    expect("80 EE F0 04 83 76 00 02 5D");
    answer_data("7F 83 78");
    microseconds pended = now;
    pass(MILLISECONDS(5000));
    expect("80 EE F0 04 83 76 00 02 5D");
    cr_assert_lt(written_at[0] - pended, MILLISECONDS(5100));
}

Test(master, a_unit_that_pends_for_ever_is_given_up)
{
    ask_for_events();
    for (int i = 0; i < 1000 && kwp_master_step(&master, now).kind == KWP_WAIT; i++) {
        answer_data("7F 36 78");
        now += SECONDS(4);
    }
    cr_assert(master.state == KWP_AT_REST && master.outcome == KWP_STAYED_BUSY);
}

Test(master, p5_a_card_may_take_twenty_minutes)
{
    begin_session(9600, false);
    finish_opening();
    kwp_master_transfer(&master, TRANSFER_CARD, 0);
    expect("80 EE F0 02 36 06 9C");
    answer_data("7F 36 78");
    pass(SECONDS(20 * 60));
    expect(NULL);
    cr_assert_eq(master.outcome, KWP_STAYED_BUSY);
}

Test(master, sub_messages_are_acknowledged_next_or_again_and_may_end_empty)
{
    ask_for_events();
    answer_bytes(part(1, 251));
    expect("80 EE F0 04 83 76 00 02 5D");
    answer_bytes(spliced(part(2, 251), 100, 1, BYTES(0x55)));
    expect("80 EE F0 04 83 76 00 02 5D");
    answer_bytes(part(3, 251));
    expect("80 EE F0 04 83 76 00 02 5D");
    answer_bytes(part(1, 251));
    answer_bytes(part(2, 251));
    expect("80 EE F0 04 83 76 00 03 5E");
    answer_bytes(part(3, 0));
    expect(NULL);
    cr_assert(master.outcome == KWP_DONE && master.transfer.size == 2 + 502);
    cr_assert(bytes_all(bytes_slice(buffer_bytes(&master.transfer), 2, 251), 1));
    cr_assert(bytes_all(bytes_from(buffer_bytes(&master.transfer), 253), 2));
}

Test(master, an_abort_tells_the_unit_with_ffff)
{
    ask_for_events();
    kwp_master_abort(&master, now);
    answer_bytes(part(1, 251));
    tacho_bytes sent = NO_BYTES;
    for (kwp_action action; (action = kwp_master_step(&master, now)).kind != KWP_FINISHED;) {
        now = action.kind == KWP_WAIT ? action.until : now;
        sent = joined(sent, action.bytes);
    }
    cr_assert(bytes_equal(sent, hex("80 EE F0 04 83 76 FF FF 59")));
    cr_assert_eq(master.outcome, KWP_ABORTED);
}

Test(master, fast_sends_whole_frames_until_one_goes_unanswered)
{
    begin_session(9600, true);
    memset(written_at, 0, sizeof written_at);
    expect(UPLOAD);
    cr_assert_eq(written_at[1], 0);
    expect(UPLOAD);
    cr_assert_geq(written_at[1] - written_at[0], MILLISECONDS(5));
}

Test(master, every_negative_code_has_its_own_words_and_advice)
{
    const uint8_t codes[] = {0x10, 0x11, 0x12, 0x13, 0x22, 0x31, 0x50, 0x78, 0xFA, 0x99};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        for (size_t j = 0; j < i; j++) {
            cr_assert_str_neq(kwp_refusal_name(codes[i]), kwp_refusal_name(codes[j]));
            cr_assert_str_neq(kwp_refusal_advice(codes[i]), kwp_refusal_advice(codes[j]));
        }
    }
}

Test(master, p1_a_full_frame_may_have_twenty_milliseconds_between_all_its_bytes)
{
    ask_for_events();
    pass(MILLISECONDS(979));
    tacho_bytes frame = part(1, 251);
    for (size_t i = 0; i < frame.size; i++) {
        pass(MILLISECONDS(21));
        answer_bytes(bytes_slice(frame, i, 1));
    }
    expect("80 EE F0 04 83 76 00 02 5D");
}

Test(master, p5_is_not_waited_out_after_a_reply_with_a_damaged_header)
{
    ask_for_events();
    master.kind = TRANSFER_CARD;
    answer_data("7F 36 78");
    pass(SECONDS(60));
    answer_bytes(spliced(part(1, 251), 0, 1, BYTES(0x00)));
    microseconds damaged_at = now;
    expect(EVENTS);
    cr_assert_lt(written_at[0] - damaged_at, KWP_P3_MAX);
}
