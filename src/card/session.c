#include "card/session.h"

#include "ddd/codec.h"
#include "trust/certificate.h"

enum {
    /* Every card's Application_Identification has at least its type, version and one count. */
    SHORTEST_APPLICATION_FILE = 5,
    COMMONEST_SIGNATURE_SIZE = 64,
    /* CardStructureVersion of generation 2 version 1 */
    STRUCTURE_2_1 = 0x0100,
    /* DDP_044 */
    RESERVED_LENGTH = 0xFFFF
};

void card_session_init(card_session *session, bool t0, card_manner manner)
{
    *session = (card_session){
        .manner = manner,
        .reading = file_reading_new(t0, manner.reads_256 ? APDU_LONGEST_DATA : APDU_LONGEST_READ),
        .signature_size = COMMONEST_SIGNATURE_SIZE};
}

static void free_item(card_item *item)
{
    buffer_free(&item->contents);
    buffer_free(&item->signature);
}

void card_session_free(card_session *session)
{
    for (size_t i = 0; i < session->item_count; i++) {
        free_item(&session->items[i]);
    }
    free_item(&session->current);
    buffer_free(&session->reading.contents);
    arena_free(&session->arena);
}

static void send_command(card_session *session, card_state state, tacho_bytes command,
                         size_t expected)
{
    session->state = state;
    apdu_begin(&session->exchange, command, expected);
}

static void finish(card_session *session, card_outcome outcome)
{
    session->state = CARD_AT_REST;
    session->outcome = outcome;
    session->refusal = session->exchange.status;
}

static void select_application(card_session *session)
{
    tacho_bytes id = card_application_id(session->application);
    uint8_t command[5 + APPLICATION_ID_SIZE] = {0x00, INS_SELECT, 0x04, 0x0C, APPLICATION_ID_SIZE};
    memcpy(command + 5, id.data, id.size);
    send_command(session, CARD_SELECTING_APPLICATION, BYTES_OF(command), 0);
}

static void select_file(card_session *session)
{
    uint16_t id = session->current.file->id;
    send_command(session, CARD_SELECTING_FILE,
                 BYTES(0x00, INS_SELECT, 0x02, 0x0C, 2, (uint8_t)(id >> 8), (uint8_t)id), 0);
}

static void begin_file(card_session *session, const card_file *file)
{
    free_item(&session->current);
    session->current =
        (card_item){.file = file, .generation = session->application, .refusal = SW_OK};
    bool elsewhere =
        LEAST(session->application, TACHO_GENERATION_2_1) != session->selected_application;
    if (elsewhere) {
        select_application(session);
    } else if (session->operation == CARD_DOWNLOAD && file->role == CARD_FILE_CERTIFICATE &&
               session->application > TACHO_GENERATION_1) {
        /* DDP_037 allows this short cut. It is taken only where a wrong file could not pass. */
        session->state = CARD_READING;
        file_reading_begin(&session->reading, 0, file->short_id, &session->exchange);
    } else {
        select_file(session);
    }
}

static bool is_next(const card_session *session, const card_file *file)
{
    for (size_t i = 0; i < session->item_count; i++) {
        const card_item *item = &session->items[i];
        if (item->file->id == file->id &&
            same_application(item->generation, session->application)) {
            return false;
        }
    }
    if (file->id == EF_DRIVER_DOWNLOAD) {
        /* DDP_035 excepts it, but marking destroys its date. */
        return !session->manner.without_date &&
               card_file_belongs(file, session->kind, session->application);
    }
    return card_file_is_downloaded(file, session->kind, session->application);
}

/* In the table's order, but for the signing certificate: its curve sizes every signature. */
static const card_file *next_file(const card_session *session)
{
    const card_file *signing =
        card_file_find(EF_SIGN_CERTIFICATE, session->kind, session->application);
    if (signing != NULL && is_next(session, signing)) {
        return signing;
    }
    for (size_t i = 0; i < card_file_count; i++) {
        if (is_next(session, &card_files[i])) {
            return &card_files[i];
        }
    }
    return NULL;
}

static void download_next_file(card_session *session)
{
    while (next_file(session) == NULL && session->application < TACHO_GENERATION_2_1) {
        session->application++;
    }
    const card_file *file = next_file(session);
    if (file == NULL) {
        finish(session, CARD_DONE);
    } else {
        begin_file(session, file);
    }
}

void card_session_download(card_session *session)
{
    session->operation = CARD_DOWNLOAD;
    download_next_file(session);
}

void card_session_read_again(card_session *session, size_t item)
{
    session->operation = CARD_READ_AGAIN;
    session->again_index = item;
    session->application = session->items[item].generation;
    begin_file(session, session->items[item].file);
}

static void mark_application(card_session *session, tacho_generation application)
{
    session->application = application;
    unsigned id = session->kind == TACHO_WORKSHOP_CARD ? EF_WORKSHOP_DOWNLOAD : EF_DRIVER_DOWNLOAD;
    begin_file(session, card_file_find(id, session->kind, application));
}

void card_session_mark(card_session *session, tacho_time now)
{
    session->operation = CARD_MARK;
    session->mark_time = now;
    if (card_signs(session->kind)) {
        mark_application(session, session->generation);
    } else {
        finish(session, CARD_DONE);
    }
}

/* Later files are sized by the counts in earlier ones, and signatures by the card's curve. */
static void learn_from(card_session *session, const card_item *item)
{
    unsigned id = item->file->id;
    tacho_bytes contents = buffer_bytes(&item->contents);
    certificate signing;
    if (id == EF_APPLICATION || id == EF_APPLICATION_V2) {
        tacho_value counts = codec_decode_bytes(
            &session->arena, type_named(item->file->types[0], item->generation), contents);
        *(id == EF_APPLICATION ? &session->capacity.application
                               : &session->capacity.application_v2) = counts;
    }
    if (id == EF_APPLICATION && item->generation > TACHO_GENERATION_1 &&
        bytes_number(contents, 1, 2) > STRUCTURE_2_1) {
        session->application = session->generation = TACHO_GENERATION_2_2;
    }
    if (id == EF_SIGN_CERTIFICATE &&
        certificate_read(&signing, contents, item->generation) == NULL) {
        session->signature_size = 2 * signing.curve->coordinate_size;
    }
}

/* In the table's order, whatever the order of reading. */
static void keep_item(card_session *session, card_item *item)
{
    size_t place = session->item_count++;
    for (; place > 0 && session->items[place - 1].file > item->file &&
           same_application(session->items[place - 1].generation, item->generation);
         place--) {
        session->items[place] = session->items[place - 1];
    }
    session->items[place] = *item;
    *item = (card_item){0};
}

static void end_file(card_session *session, uint16_t status)
{
    card_item *item = &session->current;
    if (status != SW_OK) {
        item->refusal = status;
    }
    if (session->operation == CARD_READ_AGAIN && item->refusal == SW_OK) {
        free_item(&session->items[session->again_index]);
        session->items[session->again_index] = *item;
        *item = (card_item){0};
        finish(session, CARD_DONE);
    } else if (session->operation != CARD_DOWNLOAD ||
               (item->file->id == EF_APPLICATION && item->contents.size == 0)) {
        finish(session, CARD_REFUSED);
    } else {
        learn_from(session, item);
        keep_item(session, item);
        download_next_file(session);
    }
}

static size_t size_in_hand(card_session *session)
{
    if (session->operation == CARD_READ_AGAIN &&
        session->current.file->role != CARD_FILE_CERTIFICATE) {
        return session->items[session->again_index].contents.size;
    }
    session->capacity.generation = MOST(session->application, TACHO_GENERATION_1);
    return card_file_size(session->current.file, &session->capacity);
}

static bool is_signed(const card_session *session)
{
    return session->current.file->role == CARD_FILE_SIGNED && card_signs(session->kind);
}

static void begin_reading(card_session *session)
{
    size_t size = size_in_hand(session);
    if ((size == 0 && session->current.file->role != CARD_FILE_CERTIFICATE) ||
        size >= RESERVED_LENGTH) {
        end_file(session, SW_BROKEN);
        return;
    }
    session->state = CARD_READING;
    file_reading_begin(&session->reading, size, 0, &session->exchange);
}

static void on_file_selected(card_session *session)
{
    uint32_t time = (uint32_t)session->mark_time;
    session->current.was_selected = true;
    if (session->operation == CARD_MARK && session->kind == TACHO_WORKSHOP_CARD) {
        send_command(session, CARD_WRITING, BYTES(0x00, INS_UPDATE_BINARY, 0, 0, 2, 0, 0), 0);
    } else if (session->operation == CARD_MARK) {
        send_command(session, CARD_WRITING,
                     BYTES(0x00, INS_UPDATE_BINARY, 0, 0, 4, (uint8_t)(time >> 24),
                           (uint8_t)(time >> 16), (uint8_t)(time >> 8), (uint8_t)time),
                     0);
    } else if (session->current.file->id == EF_APPLICATION && session->kind == TACHO_KIND_UNKNOWN) {
        send_command(session, CARD_READING_TYPE, BYTES(0x00, INS_READ_BINARY, 0, 0),
                     SHORTEST_APPLICATION_FILE);
    } else if (is_signed(session)) {
        /* TCS_124: P2 is 00 in both generations. */
        send_command(session, CARD_HASHING, BYTES(0x80, INS_SECURITY_OPERATION, 0x90, 0x00), 0);
    } else {
        begin_reading(session);
    }
}

static void on_application_answer(card_session *session, uint16_t status)
{
    bool first = session->application == TACHO_GENERATION_1;
    if (status == SW_OK) {
        session->selected_application = LEAST(session->application, TACHO_GENERATION_2_1);
        session->generation = MOST(session->generation, session->application);
        if (session->operation == CARD_DOWNLOAD) {
            session->capacity = (card_capacity){0};
        }
        begin_file(session, session->current.file);
    } else if (session->operation == CARD_DOWNLOAD && first) {
        finish(session, status_means_damage(status) ? CARD_REFUSED : CARD_IS_NO_TACHOGRAPH_CARD);
    } else {
        /* A generation 1 card may refuse the second with any status, and leave the first. */
        session->selected_application = TACHO_GENERATION_NONE;
        finish(session, session->operation == CARD_DOWNLOAD ? CARD_DONE : CARD_REFUSED);
    }
}

static void on_type_read(card_session *session)
{
    uint32_t type = bytes_number(apdu_data(&session->exchange), 0, 1);
    if (type < TACHO_DRIVER_CARD || type > TACHO_COMPANY_CARD) {
        finish(session, CARD_IS_NO_TACHOGRAPH_CARD);
        return;
    }
    session->kind = (tacho_kind)type;
    session->current.file = card_file_find(EF_APPLICATION, session->kind, session->application);
    on_file_selected(session);
}

static void on_read_answer(card_session *session)
{
    size_t before = session->reading.contents.size;
    if (session->reading.short_id != 0 && session->exchange.status != SW_OK) {
        select_file(session);
        return;
    }
    read_result result = file_reading_take(&session->reading, &session->exchange);
    session->bytes_read += session->reading.contents.size - before;
    if (result == READ_FAILED) {
        end_file(session, session->exchange.status);
    } else if (result == READ_COMPLETE) {
        buffer_append(&session->current.contents, buffer_bytes(&session->reading.contents));
        session->current.may_be_corrupt = session->reading.may_be_corrupt;
        size_t size =
            session->application == TACHO_GENERATION_1 ? RSA_SIZE : session->signature_size;
        /* After a refused hash the card may still hold that of the file before. */
        if (is_signed(session) && session->current.refusal == SW_OK) {
            send_command(session, CARD_SIGNING, BYTES(0x00, INS_SECURITY_OPERATION, 0x9E, 0x9A),
                         size);
        } else {
            end_file(session, SW_OK);
        }
    }
}

void card_session_take(card_session *session, tacho_bytes response)
{
    if (session->state == CARD_AT_REST || !apdu_take(&session->exchange, response)) {
        return;
    }
    uint16_t status = session->exchange.status;
    if (session->state == CARD_SELECTING_APPLICATION) {
        on_application_answer(session, status);
    } else if (session->state == CARD_READING) {
        on_read_answer(session);
    } else if (session->state == CARD_HASHING) {
        /* A card does not hash damaged data (TCS_125), but it still gives them (TCS_43). */
        session->current.refusal = status;
        begin_reading(session);
    } else if (status != SW_OK &&
               !(session->state == CARD_READING_TYPE && status == SW_DATA_MAY_BE_CORRUPT)) {
        end_file(session, status);
    } else if (session->state == CARD_SELECTING_FILE) {
        on_file_selected(session);
    } else if (session->state == CARD_READING_TYPE) {
        on_type_read(session);
    } else if (session->state == CARD_SIGNING) {
        buffer_append(&session->current.signature, apdu_data(&session->exchange));
        end_file(session, session->exchange.data_size > 0 ? SW_OK : SW_BROKEN);
    } else if (session->application > TACHO_GENERATION_1) {
        mark_application(session, TACHO_GENERATION_1);
    } else {
        finish(session, CARD_DONE);
    }
}

tacho_bytes card_session_command(const card_session *session)
{
    return session->state == CARD_AT_REST ? NO_BYTES : apdu_command(&session->exchange);
}
