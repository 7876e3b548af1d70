#include "sim/signing.h"
#include "support/process.h"
#include "trust/roots.h"

/* An invented unit's overview, signed again by `signer`. */
static tacho_bytes overview_signed_by(const test_signer *signer, tacho_generation generation)
{
    const file_block *overview = file_best_block(
        parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0), TRANSFER_OVERVIEW);
    byte_buffer contents = {0};
    byte_buffer file = {0};
    buffer_append(&contents, overview->signed_bytes);
    write_signed_transfer(&file, signer, overview->about.id, &contents);
    buffer_free(&contents);
    return kept(&file);
}

static const tacho_verification *verify_under(certificate_request request)
{
    test_signer signer;
    request.holder = hex("00000001 0126 06 00");
    test_signer_open(&signer, &request);
    tacho_bytes file = overview_signed_by(&signer, request.generation);
    test_signer_close(&signer);
    return verified(test_trust(), parsed(file, 0));
}

Test(chain, all_six_curves_verify)
{
    const size_t signature_sizes[] = {64, 64, 96, 96, 128, 132};
    for (size_t i = 0; i < CURVE_COUNT; i++) {
        story told = small_story(TACHO_GENERATION_2_2);
        told.curve = &curves[i];
        tacho_file *file = parsed(invented(&told, TACHO_VEHICLE_UNIT), 0);
        cr_assert_eq(file_best_block(file, TRANSFER_OVERVIEW)->signature.size, signature_sizes[i]);
        cr_assert_eq(verified(test_trust(), file)->verdict, TACHO_AUTHENTIC, "%s", curves[i].name);
        cr_assert_eq(verified(european_trust(), file)->verdict, TACHO_UNTRUSTED);
        cr_assert_eq(verified(european_trust(), file)->unchecked, 7);
    }
}

Test(chain, only_a_units_signing_role_may_sign_transfers)
{
    for (int role = 0; role <= EQUIPMENT_UNIT_SIGN; role++) {
        cr_assert_eq(
            verify_under((certificate_request){.generation = TACHO_GENERATION_1, .role = role})
                ->verdict,
            role == 0x06 ? TACHO_AUTHENTIC : TACHO_INVALID);
        cr_assert_eq(
            verify_under((certificate_request){.generation = TACHO_GENERATION_2_2, .role = role})
                ->verdict,
            role == 0x13 ? TACHO_AUTHENTIC : TACHO_INVALID);
    }
}

Test(chain, a_cards_key_cannot_act_as_an_authority)
{
    for (tacho_generation generation = TACHO_GENERATION_1; generation <= TACHO_GENERATION_2_1;
         generation++) {
        tacho_bytes serial = hex("00000007 0126 01 01");
        test_signer card;
        test_signer forged;
        test_signer_open(&card, &(certificate_request){generation,
                                                       signing_role(TACHO_DRIVER_CARD, generation),
                                                       serial, NULL, 0, 0});
        test_signer_open_under(&forged,
                               &(certificate_request){generation,
                                                      signing_role(TACHO_VEHICLE_UNIT, generation),
                                                      serial, NULL, 0, 0},
                               &card, serial);
        const tacho_verification *result =
            verified(test_trust(), parsed(overview_signed_by(&forged, generation), 0));
        cr_assert_leq(result->verdict, TACHO_UNTRUSTED);
        cr_assert_eq(result->valid, 0);
        test_signer_close(&card);
        test_signer_close(&forged);
    }
}

Test(chain, dates_outside_a_certificates_validity_are_a_note)
{
    const tacho_verification *expired =
        verify_under((certificate_request){.generation = TACHO_GENERATION_1,
                                           .role = TACHO_VEHICLE_UNIT,
                                           .valid_to = at("2026-01-01")});
    cr_assert(expired->verdict == TACHO_AUTHENTIC && has_finding(expired, "expired on 2026-01-01"));
    const tacho_verification *early =
        verify_under((certificate_request){.generation = TACHO_GENERATION_2_1,
                                           .role = EQUIPMENT_UNIT_SIGN,
                                           .valid_from = at("2027-01-01")});
    cr_assert(early->verdict == TACHO_AUTHENTIC && has_finding(early, "is valid from 2027-01-01"));
    /* Expired long before anyone runs this, but not at the time of the data; and never expiring. */
    const tacho_time ends[] = {TEST_NOW + 1, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        const tacho_verification *result = verify_under((certificate_request){
            .generation = TACHO_GENERATION_1, .role = TACHO_VEHICLE_UNIT, .valid_to = ends[i]});
        /* The one note is that an overview stands alone. */
        cr_assert_eq(result->finding_count, 1);
        cr_assert(result->verdict == TACHO_AUTHENTIC && has_finding(result, "broke off"));
    }
}

Test(chain, a_good_first_chain_does_not_excuse_a_broken_second)
{
    tacho_file *card = parsed(invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2), 0);
    const unsigned certificates[] = {EF_CA_CERTIFICATE, EF_SIGN_CERTIFICATE};
    for (size_t i = 0; i < COUNT_OF(certificates); i++) {
        const file_block *block = file_card_block(card, certificates[i], TACHO_GENERATION_2_2);
        size_t last = block->about.offset + block->about.size - 1;
        const tacho_verification *result =
            verified(test_trust(),
                     parsed(spliced(card->bytes, last, 1, BYTES(card->bytes.data[last] ^ 1)), 0));
        cr_assert_eq(result->verdict, TACHO_INVALID);
        cr_assert(result->valid == 11 && result->unchecked == 19);
    }
}

Test(chain, trust_goes_by_key_not_by_identifier)
{
    byte_buffer root = {0};
    test_root(TACHO_GENERATION_1, &root);
    tacho_bytes genuine = kept(&root);
    tacho_bytes card = invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_1);
    tacho_trust *trust = european_trust();
    assert_ok(trust_add_root(trust, spliced(genuine, 40, 1, BYTES(genuine.data[40] ^ 1)), &error));
    cr_assert_eq(verdict_of(trust, card), TACHO_INVALID);
    assert_ok(trust_add_root(trust, genuine, &error));
    cr_assert_eq(verdict_of(trust, card), TACHO_AUTHENTIC);
}

Test(chain, only_a_built_in_root_is_called_european)
{
    const char *card =
        write_scratch("card.ddd", invented_small(TACHO_DRIVER_CARD, TACHO_GENERATION_2_2));
    const char *out =
        expect_status(0, run_tacho("verify", "-v", "--trust", test_roots(), card)).out;
    cr_assert_eq(occurrences(out, "other root authority"), 2);
    cr_assert_null(strstr(out, "European"));
    for (size_t i = 0; i < EUROPEAN_ROOT_COUNT; i++) {
        assert_contains(run_tacho("verify", write_scratch("root", european_roots[i])).out,
                        "European root authority");
    }
    assert_contains(run_tacho("verify", write_scratch("root", published_sample_root)).out,
                    "other root authority");
}

Test(chain, what_is_no_root_is_refused_as_one)
{
    tacho_error error;
    const char *path = write_scratch("root.pem", bytes_of_text("-----BEGIN CERTIFICATE-----"));
    cr_assert_eq(tacho_trust_add(european_trust(), path, &error), TACHO_ERROR_INPUT);
    assert_contains(error.message, "holds no root");
}
