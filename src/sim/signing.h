/* Putting certificates and signatures around contents, as a card or unit would. */
#ifndef SIM_SIGNING_H
#define SIM_SIGNING_H

#include "ddd/card_files.h"
#include "ddd/transfers.h"
#include "sim/pki.h"

/* Appends a transfer as it is stored. `contents` are its signed bytes. */
void write_signed_transfer(byte_buffer *file, const test_signer *signer, unsigned trep,
                           const byte_buffer *contents);

/* Appends a card's file, signed where such a card signs it. A certificate file gets the signer's
 * own, whatever `contents` holds. */
void write_card_file(byte_buffer *file, const test_signer *signer, tacho_kind kind,
                     const card_file *which, tacho_generation generation,
                     const byte_buffer *contents);

/* Opens the signer of equipment with this ExtendedSerialNumber. */
void open_equipment_signer(test_signer *signer, tacho_kind kind, tacho_generation generation,
                           tacho_value serial, const elliptic_curve *curve);

#endif
