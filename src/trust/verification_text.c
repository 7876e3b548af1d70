/* A verification in words and in JSON. */
#include "base/calendar.h"
#include "base/json.h"
#include "text/local_forms.h"
#include "trust/verification.h"

const char *check_name(tacho_check check)
{
    static const char *const names[] = {"none", "missing", "unchecked", "invalid", "valid"};
    return names[check];
}

static const char *key_name(const certificate *holder)
{
    return holder->curve == NULL ? "RSA-1024" : holder->curve->name;
}

void certificate_describe(const certificate *holder, byte_buffer *text)
{
    if (!holder->legible) {
        buffer_printf(text, tr("legible only with the key of its issuer, %s"),
                      key_identifier_text(holder->issuer, true).text);
        return;
    }
    buffer_printf(text, "%s %s, %s", tr(certificate_role_name(holder)),
                  key_identifier_text(holder->holder, certificate_is_authority(holder)).text,
                  key_name(holder));
    if (holder->valid_from != TACHO_NO_TIME) {
        buffer_printf(
            text,
            /* TRANSLATORS: Follows the name of a certificate, with a day of its validity. */
            tr(", from %s"), show_day(holder->valid_from).text);
    }
    if (holder->valid_to != TACHO_NO_TIME) {
        buffer_printf(
            text,
            /* TRANSLATORS: Follows the name of a certificate, with a day of its validity. */
            tr(", until %s"), show_day(holder->valid_to).text);
    }
}

static void write_certificate(const certificate *holder, byte_buffer *json)
{
    json_open_object(json, NULL);
    json_put_hex(json, "issuer", BYTES_OF(holder->issuer));
    if (holder->legible) {
        json_put_hex(json, "holder", BYTES_OF(holder->holder));
    } else {
        json_put_null(json, "holder");
    }
    json_put_string(json, "role", holder->legible ? certificate_role_name(holder) : NULL);
    json_put_string(json, "key", key_name(holder));
    json_put_time(json, "validFrom", holder->valid_from);
    json_put_time(json, "validTo", holder->valid_to);
    json_close_object(json);
}

static void write_chains(const verifier *state, byte_buffer *json)
{
    json_open_array(json, "chains");
    for (size_t i = 0; i < state->chain_count; i++) {
        const chain *built = &state->chains[i];
        json_open_object(json, NULL);
        json_put_string(json, "generation", built->generation == TACHO_GENERATION_1 ? "1" : "2");
        json_put_string(json, "verdict", tacho_verdict_name(built->verdict));
        json_open_array(json, "certificates");
        for (size_t j = 0; j < built->count; j++) {
            write_certificate(&built->certificates[j], json);
        }
        json_close_array(json);
        json_close_object(json);
    }
    json_close_array(json);
}

static void write_members(const verifier *state, const tacho_file *file, byte_buffer *json)
{
    const tacho_verification *result = &state->result;
    json_put_string(json, "verdict", tacho_verdict_name(result->verdict));
    json_put_text(json, "reason", tr_again(result->reason).text);
    json_open_object(json, "signatures");
    json_put_number(json, "valid", (int64_t)result->valid);
    json_put_number(json, "invalid", (int64_t)result->invalid);
    json_put_number(json, "unchecked", (int64_t)result->unchecked);
    json_close_object(json);
    json_open_array(json, "blocks");
    for (size_t i = 0; file != NULL && i < file->blocks.count; i++) {
        json_open_object(json, NULL);
        block_write_json_members(file, &file->blocks.items[i].about, json);
        json_put_string(json, "signature", check_name(result->checks[i]));
        json_close_object(json);
    }
    json_close_array(json);
    write_chains(state, json);
    json_open_array(json, "notes");
    for (size_t i = 0; i < result->finding_count; i++) {
        json_put_string(json, NULL, tr_again(result->findings[i].text).text);
    }
    json_close_array(json);
}

void verification_write_json_members(const tacho_verification *result, const tacho_file *file,
                                     byte_buffer *json)
{
    json_put_string(json, "kind", file == NULL ? "certificate" : tacho_kind_name(file->kind));
    json_put_string(json, "generation",
                    file == NULL ? NULL : tacho_generation_name(file->generation));
    write_members(verifier_of(result), file, json);
}

void unreadable_write_json_members(const char *reason, byte_buffer *json)
{
    tacho_finding finding = {TACHO_UNREADABLE, TACHO_NO_BLOCK, reason};
    verifier state = {.result = {.reason = reason, .findings = &finding, .finding_count = 1}};
    json_put_null(json, "kind");
    json_put_null(json, "generation");
    write_members(&state, NULL, json);
}
