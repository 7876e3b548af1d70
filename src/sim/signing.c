#include "sim/signing.h"

#include "ddd/codec.h"

static void write_item(byte_buffer *file, bool as_array, unsigned record_type,
                       const byte_buffer *item)
{
    if (as_array) {
        buffer_number(file, record_type, 1);
        buffer_number(file, (uint32_t)item->size, 2);
        buffer_number(file, 1, 2);
    }
    buffer_append(file, buffer_bytes(item));
    file->failed |= item->failed;
}

void write_signed_transfer(byte_buffer *file, const test_signer *signer, unsigned trep,
                           const byte_buffer *contents)
{
    bool as_array = signer->curve != NULL;
    buffer_append(file, BYTES(TRANSFER_MARK, (uint8_t)trep));
    if (transfer_kind_of(trep) == TRANSFER_OVERVIEW) {
        write_item(file, as_array, ARRAY_MEMBER_STATE_CERTIFICATE,
                   &signer->member_state_certificate);
        write_item(file, as_array, ARRAY_UNIT_CERTIFICATE, &signer->certificate);
    }
    write_item(file, false, 0, contents);
    byte_buffer signature = {0};
    test_signer_sign(signer, buffer_bytes(contents), &signature);
    write_item(file, as_array, ARRAY_SIGNATURE, &signature);
    buffer_free(&signature);
}

void write_card_file(byte_buffer *file, const test_signer *signer, tacho_kind kind,
                     const card_file *which, tacho_generation generation,
                     const byte_buffer *contents)
{
    byte_buffer made = {0};
    if (which->id == EF_LINK_CERTIFICATE) {
        /* As on real cards under the first root. */
        buffer_fill(&made, 0, SMALLEST_CERTIFICATE_G2);
        contents = &made;
    } else if (which->role == CARD_FILE_CERTIFICATE) {
        contents = which->id == EF_CA_CERTIFICATE ? &signer->member_state_certificate
                                                  : &signer->certificate;
    }
    card_object_write(file, which->id, generation, false, buffer_bytes(contents));
    if (which->role == CARD_FILE_SIGNED && card_signs(kind)) {
        test_signer_sign(signer, buffer_bytes(contents), &made);
        card_object_write(file, which->id, generation, true, buffer_bytes(&made));
    }
    file->failed |= contents->failed || made.failed;
    buffer_free(&made);
}

void open_equipment_signer(test_signer *signer, tacho_kind kind, tacho_generation generation,
                           tacho_value serial, const elliptic_curve *curve)
{
    byte_buffer holder = {0};
    if (tacho_value_exists(serial)) {
        codec_encode(serial, &holder);
    } else {
        buffer_fill(&holder, 1, KEY_IDENTIFIER_SIZE);
    }
    test_signer_open(signer, &(certificate_request){.generation = generation,
                                                    .role = signing_role(kind, generation),
                                                    .holder = buffer_bytes(&holder),
                                                    .curve = curve});
    signer->certificate.failed |= holder.failed;
    buffer_free(&holder);
}
