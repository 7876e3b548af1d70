#include "sim/card.h"

#include "sim/card_storage.h"

void sim_card_init(sim_card *card, const tacho_file *file, const sim_card_options *options)
{
    *card = (sim_card){.file = file, .options = *options};
    for (size_t i = 0; i < COUNT_OF(card->download_file); i++) {
        const file_block *date = file_card_block(
            file, EF_DRIVER_DOWNLOAD, i == 0 ? TACHO_GENERATION_1 : TACHO_GENERATION_2_1);
        bytes_copy(card->download_file[i],
                   date == NULL ? NO_BYTES : bytes_slice(date->contents, 0, 4));
    }
}

void sim_card_free(sim_card *card)
{
    buffer_free(&card->waiting);
}

void sim_card_reset(sim_card *card)
{
    card->application = TACHO_GENERATION_NONE;
    card->selected = NULL;
    card->hashed = NULL;
    card->waiting.size = 0;
}

tacho_bytes sim_card_atr(const sim_card *card)
{
    /* Each offers one protocol, and has "SIM" as its historical bytes. */
    static const uint8_t t0[] = {0x3B, 0x03, 'S', 'I', 'M'};
    static const uint8_t t1[] = {0x3B, 0x83, 0x81, 0x31, 0xFE, 0x45, 'S', 'I', 'M', 0xDF};
    static const uint8_t noise[] = {0x00, 0x00};
    return card->options.is_mute ? BYTES_OF(noise) : card->options.t0 ? BYTES_OF(t0) : BYTES_OF(t1);
}

/* TCS_35 to TCS_41 */
static uint16_t answer_select(sim_card *card, tacho_bytes command)
{
    uint32_t mode = bytes_number(command, 2, 2);
    tacho_bytes name = bytes_from(command, 5);
    if (name.size != bytes_number(command, 4, 1)) {
        return 0x6700;
    }
    if (mode == 0x020C && name.size == 2) {
        return sim_card_select(card, bytes_number(name, 0, 2), 0);
    }
    if (mode != 0x040C) {
        return 0x6A86;
    }
    bool first = bytes_equal(name, BYTES(0xFF, 0x54, 0x41, 0x43, 0x48, 0x4F));
    bool second = bytes_equal(name, BYTES(0xFF, 0x53, 0x4D, 0x52, 0x44, 0x54));
    if (second && card->options.second_refusal != 0) {
        sim_card_reset(card);
        return card->options.second_refusal;
    }
    if (card->options.is_bank_card ||
        !(first || (second && card->file->generation > TACHO_GENERATION_1))) {
        return 0x6A82;
    }
    sim_card_reset(card);
    card->application = first ? TACHO_GENERATION_1 : card->file->generation;
    return 0x9000;
}

static size_t largest_read(const sim_card *card)
{
    return card->options.largest_read == 0 ? 255 : card->options.largest_read;
}

static uint16_t refuse_length(const sim_card *card, size_t length, tacho_bytes left,
                              byte_buffer *data)
{
    static const uint16_t statuses[] = {0x6700, 0x6C00, 0x6B00, 0x6282, 0x6A86, 0x6F00};
    read_past_end manner = card->options.past_end;
    bool too_long = length > largest_read(card);
    if (too_long && card->options.too_long != 0) {
        return card->options.too_long;
    }
    if (manner == PAST_END_6CXX) {
        return (uint16_t)(statuses[manner] | (LEAST(left.size, largest_read(card)) & 0xFF));
    }
    buffer_append(data, manner == PAST_END_6282 && !too_long ? left : NO_BYTES);
    return too_long ? 0x6700 : statuses[manner];
}

static uint16_t read_range(sim_card *card, size_t offset, size_t length, byte_buffer *data)
{
    tacho_bytes contents = sim_card_contents(card);
    if (offset > contents.size) {
        return 0x6B00;
    }
    if (length > largest_read(card) || length > contents.size - offset) {
        return refuse_length(card, length, bytes_from(contents, offset), data);
    }
    buffer_append(data, bytes_slice(contents, offset, length));
    if (offset == 0 && card->selected->id == card->options.damaged_file &&
        card->options.damaged_reads > 0 && data->size > 0) {
        card->options.damaged_reads--;
        data->data[data->size - 1] ^= 0x10;
    }
    return card->selected->id == card->options.worn_file ? 0x6281 : 0x9000;
}

/* TCS_42 to TCS_50 */
static uint16_t answer_read(sim_card *card, tacho_bytes command, byte_buffer *data)
{
    uint32_t offset = bytes_number(command, 2, 2);
    uint32_t length = bytes_number(command, 4, 1);
    uint16_t status = command.size == 5 ? 0x9000 : 0x6700;
    if (status == 0x9000 && offset >= 0x8000) {
        bool offered = card->application > TACHO_GENERATION_1 && !card->options.without_short_ids;
        status = offered && (offset >> 8 & 0x1F) != 0 ? sim_card_select(card, 0, offset >> 8 & 0x1F)
                                                      : 0x6A86;
        offset &= 0xFF;
    }
    status = status == 0x9000 ? sim_card_check_readable(card) : status;
    return status == 0x9000 ? read_range(card, offset, length == 0 ? 256 : length, data) : status;
}

/* TCS_51 to TCS_53. Le counts the wrapping; 00 asks for as much as fits. */
static uint16_t answer_odd_read(sim_card *card, tacho_bytes command, byte_buffer *response)
{
    size_t digits = bytes_number(command, 6, 1);
    size_t offset = bytes_number(command, 7, LEAST(digits, 2));
    size_t expected = bytes_number(command, 7 + digits, 1);
    if (bytes_number(command, 2, 2) != 0 || bytes_number(command, 5, 1) != 0x54 ||
        digits != (offset > 0xFF ? 2U : 1U)) {
        return 0x6A86;
    }
    if (bytes_number(command, 4, 1) != 2 + digits ||
        command.size != 7 + digits + !card->options.t0 || expected == 1 || expected == 2) {
        return 0x6700;
    }
    uint16_t status = sim_card_check_readable(card);
    if (status != 0x9000 || sim_card_contents(card).size < 0x8000) {
        return status == 0x9000 ? 0x6D00 : status;
    }
    size_t left = bytes_from(sim_card_contents(card), offset).size;
    size_t fitting = LEAST(253, largest_read(card));
    size_t length =
        expected == 0 ? LEAST(MOST(left, 1), fitting) : expected - (expected > 0x81 ? 3 : 2);
    byte_buffer data = {0};
    status = read_range(card, offset, length, &data);
    if (data.size > 0) {
        byte_buffer *out = card->options.t0 ? &card->waiting : response;
        buffer_append(out, data.size < 0x80 ? BYTES(0x53) : BYTES(0x53, 0x81));
        buffer_byte(out, (uint8_t)data.size);
        buffer_append(out, buffer_bytes(&data));
        status = card->options.t0 ? (uint16_t)(0x6100 | (out->size & 0xFF)) : status;
    }
    buffer_free(&data);
    return status;
}

static uint16_t answer_get_response(sim_card *card, tacho_bytes command, byte_buffer *response)
{
    if (card->waiting.size == 0) {
        return 0x6985;
    }
    size_t length = command.size == 5 && command.data[4] == 0 ? 256 : bytes_number(command, 4, 1);
    if (command.size != 5 || length > card->waiting.size ||
        (length < card->waiting.size && card->options.gives_responses_whole)) {
        return (uint16_t)(0x6C00 | (card->waiting.size & 0xFF));
    }
    buffer_append(response, bytes_slice(buffer_bytes(&card->waiting), 0, length));
    card->waiting.size -= length;
    memmove(card->waiting.data, card->waiting.data + length, card->waiting.size);
    return card->waiting.size == 0 ? 0x9000 : (uint16_t)(0x6100 | card->waiting.size);
}

/* TCS_125. A refusal leaves the hash before it in place (TCS_121). */
static uint16_t hash_file(sim_card *card)
{
    if (card->selected == NULL) {
        return 0x6986;
    }
    if (card->selected->id == card->options.worn_file) {
        return 0x6581;
    }
    /* It has no key, so it can sign Card_Download only while that is as it was served. */
    const file_block *block = sim_card_block(card, card->selected);
    card->hashed =
        block != NULL && bytes_equal(block->contents, sim_card_contents(card)) ? block : NULL;
    return card->hashed == NULL ? 0x6985 : 0x9000;
}

/* TCS_118 to TCS_131 */
static uint16_t answer_security_operation(sim_card *card, tacho_bytes command,
                                          byte_buffer *response)
{
    if (!card_signs(card->file->kind) || card->application == TACHO_GENERATION_NONE) {
        return 0x6D00;
    }
    if (bytes_equal(command, BYTES(0x80, 0x2A, 0x90, 0x00)) ||
        (card->options.t0 && bytes_equal(command, BYTES(0x80, 0x2A, 0x90, 0x00, 0x00)))) {
        return hash_file(card);
    }
    if (command.size != 5 || !bytes_begin_with(command, BYTES(0x00, 0x2A, 0x9E, 0x9A))) {
        return 0x6A86;
    }
    if (card->hashed == NULL || !card->hashed->has_signature) {
        return 0x6985;
    }
    if (card->options.has_corrupted_key) {
        return 0x6581;
    }
    if (command.data[4] != card->hashed->signature.size) {
        return card->options.t0 ? (uint16_t)(0x6C00 | (card->hashed->signature.size & 0xFF))
                                : 0x6700;
    }
    buffer_append(response, card->hashed->signature);
    return 0x9000;
}

/* TCS_56. Only Card_Download may be written without secure messaging. */
static uint16_t answer_update(sim_card *card, tacho_bytes command)
{
    tacho_bytes data = bytes_from(command, 5);
    if (card->selected == NULL || !sim_is_download_file(card->selected)) {
        return card->selected == NULL ? 0x6986 : 0x6982;
    }
    if (bytes_number(command, 2, 2) != 0 || data.size != bytes_number(command, 4, 1) ||
        data.size != sim_card_contents(card).size || data.data == NULL) {
        return 0x6700;
    }
    memcpy(card->download_file[card->application > TACHO_GENERATION_1], data.data, data.size);
    card->markings[card->application > TACHO_GENERATION_1]++;
    return 0x9000;
}

static uint16_t dispatch(sim_card *card, tacho_bytes command, byte_buffer *response)
{
    uint32_t instruction = bytes_number(command, 1, 1);
    if (instruction != 0xC0) {
        card->waiting.size = 0;
    }
    if (command.size < 4) {
        return 0x6700;
    }
    bool ends_in_le =
        instruction == 0xB0 || instruction == 0xC0 || (instruction == 0xB1 && !card->options.t0);
    size_t asked = command.data[command.size - 1] == 0 ? 256 : command.data[command.size - 1];
    card->longest_asked = MOST(card->longest_asked, ends_in_le ? asked : 0);
    if (command.data[0] != 0x00 && instruction != 0x2A) {
        return 0x6E00;
    }
    switch (instruction) {
    case 0xA4:
        return answer_select(card, command);
    case 0xB0:
        return answer_read(card, command, response);
    case 0xB1:
        return answer_odd_read(card, command, response);
    case 0xC0:
        return answer_get_response(card, command, response);
    case 0x2A:
        return answer_security_operation(card, command, response);
    case 0xD6:
        return answer_update(card, command);
    default:
        return 0x6D00;
    }
}

bool sim_card_answer(sim_card *card, tacho_bytes command, byte_buffer *response)
{
    if (++card->apdus >= card->options.pulled_at && card->options.pulled_at != 0) {
        return false;
    }
    uint16_t status = dispatch(card, command, response);
    buffer_number(response, status, 2);
    return true;
}
