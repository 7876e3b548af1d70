/* Root, link, Member State, equipment: each certificate's signature, issuer and role (CSM_234). */
#include "base/calendar.h"
#include "text/translate.h"
#include "trust/verification.h"

typedef struct chain_builder {
    verifier *state;
    chain *built;
    const authority *link;
    const authority *member_state;
} chain_builder;

#define SAID(builder, format, ...) arena_printf(&(builder)->state->arena, format, __VA_ARGS__)

static void fault(chain_builder *builder, tacho_verdict verdict, size_t block, const char *text)
{
    builder->built->verdict = LEAST(builder->built->verdict, verdict);
    report_finding(builder->state, verdict, block, "%s", text);
}

static void add(chain *built, const certificate *holder)
{
    built->certificates[built->count++] = *holder;
}

static bool read_item(chain_builder *builder, struct chain_item item, const char *name,
                      certificate *read)
{
    const char *flaw = certificate_read(read, item.bytes, builder->built->generation);
    if (flaw != NULL) {
        fault(
            builder, TACHO_INVALID, item.block,
            SAID(builder,
                 /* TRANSLATORS: The first %s is a certificate, such as "the card's certificate". */
                 TR_LATER("%s is malformed: %s"), name, flaw));
    }
    return flaw == NULL;
}

static bool has_role(chain_builder *builder, const certificate *holder, uint8_t role, size_t block,
                     const char *name)
{
    bool right =
        holder->for_tachographs &&
        (role == ANY_EQUIPMENT_ROLE ? !certificate_is_authority(holder) : holder->role == role);
    if (!right) {
        fault(builder, TACHO_INVALID, block,
              SAID(builder, TR_LATER("%s has the wrong role: %02X, %s, where %02X is due"), name,
                   holder->role, certificate_role_name(holder), role));
    }
    return right;
}

const char *chain_why_untrusted(verifier *state, const char *name, const certificate *issued,
                                root_result result)
{
    if (result == ROOT_SAMPLE) {
        return arena_printf(
            &state->arena,
            TR_LATER("%s is signed by the published sample root, under which anyone can sign"),
            name);
    }
    return arena_printf(&state->arena, TR_LATER("%s is issued by %s, which is not a trusted root"),
                        name, key_identifier_text(issued->issuer, true).text);
}

/* A link that the chain does not need must still hold, where a trusted root can tell. */
static root_result check_link(chain_builder *builder, struct chain_item item, certificate *link)
{
    static const char name[] = TR_LATER("the link certificate");
    if (bytes_blank(item.bytes) || !read_item(builder, item, name, link) ||
        !has_role(builder, link, EQUIPMENT_EUROPEAN_ROOT, item.block, name)) {
        link->legible = false;
        return ROOT_UNKNOWN;
    }
    root_result result = trust_check_under_roots(builder->state->trust, link, &builder->link);
    if (result == ROOT_FAILS) {
        fault(builder, TACHO_INVALID, item.block,
              SAID(builder, TR_LATER("%s is not signed by the root that it names"), name));
    } else if (result != ROOT_HOLDS) {
        report_finding(builder->state, TACHO_AUTHENTIC, item.block, "%s",
                       chain_why_untrusted(builder->state, name, link, result));
    }
    return result;
}

static void check_member_state(chain_builder *builder, const chain_input *input,
                               certificate *issued)
{
    static const char name[] = TR_LATER("the Member State's certificate");
    tacho_trust *trust = builder->state->trust;
    size_t block = input->member_state.block;
    certificate link;
    root_result link_result = check_link(builder, input->link, &link);
    root_result result = trust_check_under_roots(trust, issued, &builder->member_state);
    if (result == ROOT_HOLDS) {
        add(builder->built, &builder->member_state->issuer->certificate);
        return;
    }
    if (link_result == ROOT_HOLDS && certificate_names_issuer(issued, &link)) {
        add(builder->built, &builder->link->issuer->certificate);
        add(builder->built, &link);
        builder->member_state = trust_authority(trust, issued, builder->link);
        if (builder->member_state != NULL && builder->member_state->issuer != NULL) {
            return;
        }
        result = ROOT_FAILS;
    } else if (issued->legible) {
        builder->member_state = trust_authority(trust, issued, NULL);
    }
    if (result == ROOT_FAILS) {
        fault(builder, TACHO_INVALID, block,
              SAID(builder, TR_LATER("%s is not signed by the root that it names"), name));
    } else {
        fault(builder, TACHO_UNTRUSTED, block,
              chain_why_untrusted(builder->state, name, issued, result));
    }
}

static bool check_equipment(chain_builder *builder, struct chain_item item, uint8_t role,
                            certificate *issued)
{
    const char *name = role == TACHO_VEHICLE_UNIT || role == EQUIPMENT_UNIT_SIGN
                           ? TR_LATER("the unit's certificate")
                       : role == ANY_EQUIPMENT_ROLE ? TR_LATER("the equipment's certificate")
                                                    : TR_LATER("the card's certificate");
    const authority *issuer = builder->member_state;
    if (!read_item(builder, item, name, issued) || issuer == NULL) {
        return false;
    }
    if (!certificate_names_issuer(issued, &issuer->certificate)) {
        fault(
            builder, TACHO_INVALID, item.block,
            SAID(builder,
                 TR_LATER("%s names another issuer than the Member State's certificate beside it"),
                 name));
        return false;
    }
    if (!authority_check(issuer, issued)) {
        fault(builder, TACHO_INVALID, item.block,
              SAID(builder, TR_LATER("%s is not signed by its Member State"), name));
        return false;
    }
    return has_role(builder, issued, role, item.block, name);
}

static void follow(chain_builder *builder, const chain_input *input)
{
    chain *built = builder->built;
    bool newer = input->generation > TACHO_GENERATION_1;
    certificate issued;
    if (bytes_blank(input->member_state.bytes)) {
        fault(builder, TACHO_UNTRUSTED, TACHO_NO_BLOCK,
              newer ? TR_LATER("the Member State's Gen2 certificate is missing or blank")
                    : TR_LATER("the Member State's Gen1 certificate is missing or blank"));
    } else if (read_item(builder, input->member_state, TR_LATER("the Member State's certificate"),
                         &issued)) {
        check_member_state(builder, input, &issued);
    }
    if (builder->member_state != NULL) {
        add(built, &builder->member_state->certificate);
        has_role(builder, &builder->member_state->certificate,
                 newer ? EQUIPMENT_MEMBER_STATE : EQUIPMENT_G1_AUTHORITY, input->member_state.block,
                 TR_LATER("the Member State's certificate"));
    }
    if (!bytes_blank(input->second_equipment.bytes)) {
        check_equipment(builder, input->second_equipment, input->second_role, &issued);
    }
    if (input->role == 0) {
        return;
    }
    if (bytes_blank(input->equipment.bytes)) {
        fault(builder, TACHO_UNTRUSTED, TACHO_NO_BLOCK,
              newer ? TR_LATER("the Gen2 signing certificate is missing or blank")
                    : TR_LATER("the Gen1 signing certificate is missing or blank"));
    } else if (check_equipment(builder, input->equipment, input->role, &issued)) {
        add(built, &issued);
        built->has_equipment = true;
    }
}

const chain *chain_build(verifier *state, const chain_input *input)
{
    chain *built = &state->chains[state->chain_count++];
    *built = (chain){.generation = input->generation, .verdict = TACHO_AUTHENTIC};
    chain_builder builder = {state, built, NULL, NULL};
    follow(&builder, input);
    authority_release(builder.member_state);
    authority_release(builder.link);
    return built;
}

void chain_note_validity(verifier *state, const chain *built, tacho_time first, tacho_time last)
{
    /* A trusted root's own dates are not judged. */
    for (size_t i = 1;
         built->verdict == TACHO_AUTHENTIC && last != TACHO_NO_TIME && i < built->count; i++) {
        const certificate *holder = &built->certificates[i];
        unsigned generation = application_number(built->generation);
        if (holder->valid_to != TACHO_NO_TIME && holder->valid_to < last) {
            report_finding(state, TACHO_AUTHENTIC, TACHO_NO_BLOCK,
                           "the Gen%u certificate of the %s expired on %s, and there is data of %s",
                           generation, certificate_role_name(holder),
                           format_day(holder->valid_to).text, format_day(last).text);
        }
        if (first != TACHO_NO_TIME && day_of(holder->valid_from) > first) {
            report_finding(
                state, TACHO_AUTHENTIC, TACHO_NO_BLOCK,
                "the Gen%u certificate of the %s is valid from %s, and there is data of %s",
                generation, certificate_role_name(holder), format_day(holder->valid_from).text,
                format_day(first).text);
        }
    }
}

void chain_note_serial_number(verifier *state, const chain *built, tacho_value serial, size_t block)
{
    if (!built->has_equipment || !tacho_value_exists(serial)) {
        return;
    }
    const uint8_t *certified = built->certificates[built->count - 1].holder;
    /* A maker that does not know the serial number yet gives a CertificateRequestID. */
    bool is_request = certified[6] == 0xFF;
    byte_buffer stated = {0};
    codec_encode(serial, &stated);
    if (!is_request &&
        !bytes_equal(buffer_bytes(&stated), (tacho_bytes){certified, KEY_IDENTIFIER_SIZE})) {
        report_finding(state, TACHO_AUTHENTIC, block,
                       "the serial number is not that in the Gen%u certificate, %s",
                       application_number(built->generation),
                       key_identifier_text(certified, false).text);
    }
    buffer_free(&stated);
}
