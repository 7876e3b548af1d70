#include "trust/certificate.h"

#include <stdio.h>

#include "base/text.h"
#include "ddd/card_files.h"
#include "ddd/codec.h"
#include "text/translate.h"
#include "trust/roots.h"

enum {
    EXPONENT_SIZE = 8,
    UNCOMPRESSED_POINT = 0x04
};

static size_t take_length(byte_cursor *cursor)
{
    size_t length = cursor_u8(cursor);
    if (length == 0x81 || length == 0x82) {
        size_t least = length == 0x81 ? 0x80 : 0x100;
        length = cursor_number(cursor, length - 0x80);
        cursor->overrun |= length < least;
    } else if (length >= 0x80) {
        cursor->overrun = true;
    }
    return length;
}

/* The value of the DER object that must come next. `size` of 0 allows any. */
static tacho_bytes take_object(byte_cursor *cursor, unsigned tag, size_t size)
{
    cursor->overrun |= cursor_number(cursor, tag > 0xFF ? 2 : 1) != tag;
    size_t length = take_length(cursor);
    cursor->overrun |= size != 0 && length != size;
    return cursor_take(cursor, length);
}

static bool read_whole(const byte_cursor *cursor)
{
    return !cursor->overrun && cursor_left(cursor) == 0;
}

size_t certificate_announced_size(tacho_bytes start)
{
    byte_cursor cursor = cursor_over(start);
    bool tagged = cursor_u16(&cursor) == TAG_CERTIFICATE;
    size_t length = take_length(&cursor);
    return tagged && !cursor.overrun ? cursor.offset + length : 0;
}

static const char *read_curve_key(certificate *read, tacho_bytes bytes)
{
    byte_cursor key = cursor_over(bytes);
    tacho_bytes identifier = take_object(&key, TAG_CURVE, 0);
    tacho_bytes point = take_object(&key, TAG_POINT, 0);
    for (size_t i = 0; i < CURVE_COUNT; i++) {
        if (bytes_equal(identifier,
                        (tacho_bytes){curves[i].identifier, curves[i].identifier_size})) {
            read->curve = &curves[i];
        }
    }
    if (read->curve == NULL) {
        return TR_LATER("its curve is none of the six allowed");
    }
    if (!read_whole(&key) || point.size != 1 + 2 * read->curve->coordinate_size ||
        bytes_number(point, 0, 1) != UNCOMPRESSED_POINT) {
        return TR_LATER("its public key is malformed");
    }
    bytes_copy(read->key, point);
    return NULL;
}

static const char *read_generation_2(certificate *read, tacho_bytes bytes)
{
    byte_cursor file = cursor_over(bytes);
    byte_cursor whole = cursor_over(take_object(&file, TAG_CERTIFICATE, 0));
    byte_cursor body = cursor_over(take_object(&whole, TAG_BODY, 0));
    read->body_offset = file.offset - whole.bytes.size;
    read->body_size = whole.offset;
    read->signature_size = take_object(&whole, TAG_CERTIFICATE_SIGNATURE, 0).size;
    uint32_t profile = bytes_number(take_object(&body, TAG_PROFILE, 1), 0, 1);
    bytes_copy(read->issuer, take_object(&body, TAG_ISSUER, KEY_IDENTIFIER_SIZE));
    tacho_bytes authorisation = take_object(&body, TAG_AUTHORISATION, APPLICATION_ID_SIZE + 1);
    tacho_bytes key = take_object(&body, TAG_PUBLIC_KEY, 0);
    bytes_copy(read->holder, take_object(&body, TAG_HOLDER, KEY_IDENTIFIER_SIZE));
    read->valid_from = bytes_number(take_object(&body, TAG_VALID_FROM, 4), 0, 4);
    read->valid_to = bytes_number(take_object(&body, TAG_VALID_TO, 4), 0, 4);
    if (file.overrun || !read_whole(&whole) || !read_whole(&body) || profile != 0 ||
        file.offset > LARGEST_CERTIFICATE) {
        return TR_LATER("it is not encoded as Appendix 11 prescribes");
    }
    if (!bytes_blank(cursor_rest(&file))) {
        return TR_LATER("other bytes follow it");
    }
    read->valid_to = read->valid_to == UINT32_MAX ? TACHO_NO_TIME : read->valid_to;
    read->size = file.offset;
    bytes_copy(read->encoded, cursor_since(&file, 0));
    read->for_tachographs = bytes_begin_with(authorisation, card_application_id(read->generation));
    read->role = (uint8_t)bytes_number(authorisation, APPLICATION_ID_SIZE, 1);
    const char *fault = read_curve_key(read, key);
    read->legible = fault == NULL;
    return fault;
}

const char *certificate_read(certificate *read, tacho_bytes bytes, tacho_generation generation)
{
    *read = (certificate){.generation = LEAST(generation, TACHO_GENERATION_2_1)};
    if (generation > TACHO_GENERATION_1) {
        return read_generation_2(read, bytes);
    }
    if (bytes.size != CERTIFICATE_G1_SIZE) {
        return TR_LATER("it does not have 194 bytes");
    }
    read->size = bytes.size;
    bytes_copy(read->encoded, bytes);
    bytes_copy(read->issuer, bytes_from(bytes, CERTIFICATE_G1_SIZE - KEY_IDENTIFIER_SIZE));
    return NULL;
}

/* The generation 1 root is published as a bare key. */
static bool read_root_key(certificate *read, tacho_bytes bytes)
{
    *read =
        (certificate){.generation = TACHO_GENERATION_1, .legible = true, .for_tachographs = true};
    tacho_bytes identifier = bytes_slice(bytes, 0, KEY_IDENTIFIER_SIZE);
    /* An authority's identifier ends in 01, and a modulus of 1024 bits is odd and begins high. */
    if (bytes.size != ROOT_KEY_G1_SIZE || bytes_number(identifier, 7, 1) != 1 ||
        bytes_number(bytes, KEY_IDENTIFIER_SIZE, 1) < 0x80 ||
        bytes_number(bytes, KEY_IDENTIFIER_SIZE + RSA_SIZE - 1, 1) % 2 == 0) {
        return false;
    }
    read->size = bytes.size;
    bytes_copy(read->encoded, bytes);
    bytes_copy(read->issuer, identifier);
    bytes_copy(read->holder, identifier);
    bytes_copy(read->key, bytes_from(bytes, KEY_IDENTIFIER_SIZE));
    return true;
}

bool certificate_read_lone(certificate *read, tacho_bytes bytes)
{
    if (read_root_key(read, bytes)) {
        return true;
    }
    if (bytes.size == CERTIFICATE_G1_SIZE) {
        /* All but the issuer's identifier looks random: a nation, three letters, and 01 last. */
        tacho_bytes issuer = bytes_from(bytes, CERTIFICATE_G1_SIZE - KEY_IDENTIFIER_SIZE);
        uint32_t letter = bytes_number(issuer, 1, 1);
        return letter >= 'A' && letter <= 'Z' && bytes_number(issuer, 7, 1) == 1 &&
               certificate_read(read, bytes, TACHO_GENERATION_1) == NULL;
    }
    return bytes.size <= LARGEST_CERTIFICATE &&
           certificate_read(read, bytes, TACHO_GENERATION_2_1) == NULL;
}

static bool read_content(certificate *read, tacho_bytes bytes)
{
    memory_arena arena = {0};
    tacho_value content =
        codec_decode_bytes(&arena, type_named("CertificateContent", TACHO_GENERATION_1), bytes);
    tacho_value authorisation = tacho_value_at(content, "certificateHolderAuthorisation");
    tacho_value key = tacho_value_at(content, "publicKey");
    /* The issuer after the signature is not signed, so it must repeat the one inside. */
    read->legible =
        bytes_equal(tacho_value_octets(tacho_value_at(content, "certificationAuthorityReference")),
                    BYTES_OF(read->issuer));
    read->for_tachographs = bytes_equal(tacho_value_octets(tacho_value_item(authorisation, 0)),
                                        card_application_id(TACHO_GENERATION_1));
    read->role = (uint8_t)number_at(authorisation, "equipmentType");
    read->valid_to = time_at(content, "certificateEndOfValidity");
    bytes_copy(read->holder,
               tacho_value_octets(tacho_value_at(content, "certificateHolderReference")));
    bytes_copy(read->key, tacho_value_octets(tacho_value_at(key, "rsaKeyModulus")));
    bytes_copy(read->key + RSA_SIZE,
               tacho_value_octets(tacho_value_at(key, "rsaKeyPublicExponent")));
    if (arena.failed) {
        crypto_note_failure("read a certificate of", "RSA");
    }
    arena_free(&arena);
    return read->legible;
}

/* CSM_019 */
static bool recover_generation_1(certificate *checked, signature_checker *issuer)
{
    uint8_t message[RSA_SIZE];
    if (!checker_recover(issuer, (tacho_bytes){checked->encoded, RSA_SIZE}, message) ||
        message[0] != 0x6A || message[RSA_SIZE - 1] != 0xBC) {
        return false;
    }
    uint8_t content[CERTIFICATE_G1_CONTENT_SIZE];
    memcpy(content, message + 1, CERTIFICATE_G1_RECOVERED_SIZE);
    memcpy(content + CERTIFICATE_G1_RECOVERED_SIZE, checked->encoded + RSA_SIZE,
           sizeof content - CERTIFICATE_G1_RECOVERED_SIZE);
    digest hash = hash_of(HASH_SHA1, BYTES_OF(content));
    return hash.size == SHA1_SIZE &&
           memcmp(hash.bytes, message + 1 + CERTIFICATE_G1_RECOVERED_SIZE, SHA1_SIZE) == 0 &&
           read_content(checked, BYTES_OF(content));
}

bool certificate_check(certificate *checked, signature_checker *issuer)
{
    if (checked->generation == TACHO_GENERATION_1) {
        return issuer->curve == NULL && recover_generation_1(checked, issuer);
    }
    tacho_bytes encoded = {checked->encoded, checked->size};
    return issuer->curve != NULL &&
           checker_verify(issuer, bytes_slice(encoded, checked->body_offset, checked->body_size),
                          bytes_from(encoded, checked->size - checked->signature_size));
}

public_key certificate_key(const certificate *holder)
{
    if (holder->curve != NULL) {
        return (public_key){
            holder->curve, {holder->key, 1 + 2 * holder->curve->coordinate_size}, NO_BYTES};
    }
    return (public_key){NULL, {holder->key, RSA_SIZE}, {holder->key + RSA_SIZE, EXPONENT_SIZE}};
}

bool certificate_is_authority(const certificate *holder)
{
    if (holder->generation == TACHO_GENERATION_1) {
        return holder->legible && holder->role == EQUIPMENT_G1_AUTHORITY;
    }
    return holder->role == EQUIPMENT_EUROPEAN_ROOT || holder->role == EQUIPMENT_MEMBER_STATE;
}

bool certificate_names_issuer(const certificate *issued, const certificate *issuer)
{
    return issued->generation == issuer->generation &&
           memcmp(issued->issuer, issuer->holder, KEY_IDENTIFIER_SIZE) == 0;
}

bool certificate_is_european_root(const certificate *holder)
{
    for (size_t i = 0; i < EUROPEAN_ROOT_COUNT; i++) {
        if (bytes_equal((tacho_bytes){holder->encoded, holder->size}, european_roots[i])) {
            return true;
        }
    }
    return false;
}

/* Every root and link claims the role of the European root, so only its bytes tell. */
static const char *root_name(const certificate *holder)
{
    return certificate_is_european_root(holder)       ? equipment_names[EQUIPMENT_EUROPEAN_ROOT]
           : certificate_names_issuer(holder, holder) ? TR_LATER("other root authority")
                                                      : TR_LATER("link between roots");
}

const char *certificate_role_name(const certificate *holder)
{
    if (!holder->for_tachographs) {
        return TR_LATER("another application");
    }
    if (holder->generation == TACHO_GENERATION_1 && holder->role == EQUIPMENT_G1_AUTHORITY) {
        return holder->size == ROOT_KEY_G1_SIZE ? root_name(holder)
                                                : equipment_names[EQUIPMENT_MEMBER_STATE];
    }
    if (holder->role == EQUIPMENT_EUROPEAN_ROOT) {
        return root_name(holder);
    }
    return equipment_names[holder->role] == NULL ? TR_LATER("unknown equipment")
                                                 : equipment_names[holder->role];
}

tacho_text key_identifier_text(const uint8_t identifier[KEY_IDENTIFIER_SIZE], bool of_authority)
{
    tacho_bytes bytes = {identifier, KEY_IDENTIFIER_SIZE};
    const char *nation = of_authority ? nation_alpha(identifier[0]) : "";
    tacho_text result;
    int length = snprintf(result.text, sizeof result.text, "%08X%08X", bytes_number(bytes, 0, 4),
                          bytes_number(bytes, 4, 4));
    if (nation[0] != '\0') {
        snprintf(result.text + length, sizeof result.text - (size_t)length, " (%s, key %u)", nation,
                 identifier[4]);
    }
    return result;
}

uint8_t signing_role(tacho_kind kind, tacho_generation generation)
{
    if (generation == TACHO_GENERATION_1) {
        return (uint8_t)kind;
    }
    return kind == TACHO_VEHICLE_UNIT    ? EQUIPMENT_UNIT_SIGN
           : kind == TACHO_DRIVER_CARD   ? EQUIPMENT_DRIVER_CARD_SIGN
           : kind == TACHO_WORKSHOP_CARD ? EQUIPMENT_WORKSHOP_CARD_SIGN
                                         : (uint8_t)kind;
}
