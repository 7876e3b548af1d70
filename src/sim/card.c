#include "sim/card.h"

static const card_file sensor_installation_data = {.id = EF_SENSOR_INSTALLATION};

void sim_card_init(sim_card *card, const tacho_file *file, const sim_card_options *options)
{
    *card = (sim_card){.file = file, .options = *options};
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

static bool is_download_file(const card_file *file)
{
    return file->id == EF_DRIVER_DOWNLOAD || file->id == EF_WORKSHOP_DOWNLOAD;
}

static const file_block *block_of(const sim_card *card, const card_file *file)
{
    return file_card_block(card->file, file->id, card->application);
}

static tacho_bytes selected_contents(const sim_card *card)
{
    if (is_download_file(card->selected)) {
        return (tacho_bytes){card->download_file[card->application > TACHO_GENERATION_1],
                             card->selected->id == EF_DRIVER_DOWNLOAD ? 4 : 2};
    }
    const file_block *block = block_of(card, card->selected);
    return block == NULL ? NO_BYTES : block->contents;
}

static bool has_file(const sim_card *card, const card_file *file)
{
    bool in_place =
        (file->role == CARD_FILE_COMMON) == (card->application == TACHO_GENERATION_NONE);
    return in_place && card_file_belongs(file, card->file->kind, card->application) &&
           (is_download_file(file) || block_of(card, file) != NULL);
}

static uint16_t select_file(sim_card *card, unsigned id, unsigned short_id)
{
    if (id == EF_SENSOR_INSTALLATION && card->file->kind == TACHO_WORKSHOP_CARD) {
        card->selected = &sensor_installation_data;
        return 0x9000;
    }
    for (size_t i = 0; i < card_file_count && !card->options.is_bank_card; i++) {
        const card_file *file = &card_files[i];
        if ((short_id == 0 ? file->id == id : file->short_id == short_id) && has_file(card, file)) {
            card->selected = file;
            return 0x9000;
        }
    }
    return 0x6A82;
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
        return select_file(card, bytes_number(name, 0, 2), 0);
    }
    if (mode != 0x040C) {
        return 0x6A86;
    }
    bool first = bytes_equal(name, BYTES(0xFF, 0x54, 0x41, 0x43, 0x48, 0x4F));
    bool second = bytes_equal(name, BYTES(0xFF, 0x53, 0x4D, 0x52, 0x44, 0x54)) &&
                  card->file->generation > TACHO_GENERATION_1;
    if (card->options.is_bank_card || (!first && !second)) {
        return 0x6A82;
    }
    sim_card_reset(card);
    card->application = first ? TACHO_GENERATION_1 : card->file->generation;
    return 0x9000;
}

static uint16_t check_readable(sim_card *card)
{
    if (card->selected == NULL) {
        return 0x6986;
    }
    card->forbidden_reads += card->selected == &sensor_installation_data;
    bool guarded = card->options.guards_identification && card->selected->id == EF_IDENTIFICATION &&
                   card->application == TACHO_GENERATION_1;
    if (card->selected == &sensor_installation_data || guarded) {
        return 0x6982;
    }
    return card->selected->id == card->options.corrupted_file ? 0x6400 : 0x9000;
}

static uint16_t read_range(sim_card *card, size_t offset, size_t length, byte_buffer *data)
{
    tacho_bytes contents = selected_contents(card);
    size_t largest = card->options.largest_read == 0 ? 256 : card->options.largest_read;
    if (offset > contents.size) {
        return 0x6B00;
    }
    size_t left = contents.size - offset;
    if (length > largest || length > left) {
        read_past_end manner = card->options.past_end;
        if (manner == PAST_END_6CXX) {
            return (uint16_t)(0x6C00 | (LEAST(left, largest) & 0xFF));
        }
        if (manner == PAST_END_6700 || length > largest) {
            return 0x6700;
        }
        buffer_append(data, manner == PAST_END_6282 ? bytes_from(contents, offset) : NO_BYTES);
        return manner == PAST_END_6282 ? 0x6282 : 0x6B00;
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
        status = offered && (offset >> 8 & 0x1F) != 0 ? select_file(card, 0, offset >> 8 & 0x1F)
                                                      : 0x6A86;
        offset &= 0xFF;
    }
    status = status == 0x9000 ? check_readable(card) : status;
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
    uint16_t status = check_readable(card);
    if (status != 0x9000 || selected_contents(card).size < 0x8000) {
        return status == 0x9000 ? 0x6D00 : status;
    }
    size_t left = bytes_from(selected_contents(card), offset).size;
    size_t fitting = LEAST(253, card->options.largest_read == 0 ? 253 : card->options.largest_read);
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
    if (command.size != 5 || command.data[4] != (card->waiting.size & 0xFF)) {
        return (uint16_t)(0x6C00 | (card->waiting.size & 0xFF));
    }
    buffer_append(response, buffer_bytes(&card->waiting));
    card->waiting.size = 0;
    return 0x9000;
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
    card->hashed = block_of(card, card->selected);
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
    if (card->selected == NULL || !is_download_file(card->selected)) {
        return card->selected == NULL ? 0x6986 : 0x6982;
    }
    if (bytes_number(command, 2, 2) != 0 || data.size != bytes_number(command, 4, 1) ||
        data.size != selected_contents(card).size || data.data == NULL) {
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
