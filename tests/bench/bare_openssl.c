#include "bench/bare_openssl.h"

#include <stdlib.h>

#include <openssl/ec.h>
#include <openssl/evp.h>

#include "base/directory.h"
#include "bench/bench.h"

typedef struct bare_signature {
    tacho_bytes data;
    uint8_t encoded[2 * 66 + 16]; /* as OpenSSL takes it; P-521's is the longest */
    size_t size;
} bare_signature;

typedef struct bare_application {
    signature_checker authority;
    certificate equipment;
    bare_signature of_certificate; /* its `data` is found in `equipment` */
    LIST_OF(bare_signature) of_blocks;
} bare_application;

struct bare_work {
    LIST_OF(tacho_file *) files;
    LIST_OF(bare_application) applications;
    size_t signatures;
};

static bare_signature encode_signature(const elliptic_curve *curve, tacho_bytes data,
                                       tacho_bytes signature)
{
    bare_signature made = {.data = data, .size = signature.size};
    if (curve == NULL) {
        memcpy(made.encoded, signature.data, signature.size);
        return made;
    }
    int half = (int)signature.size / 2;
    uint8_t *end = made.encoded;
    ECDSA_SIG *pair = ECDSA_SIG_new();
    ECDSA_SIG_set0(pair, BN_bin2bn(signature.data, half, NULL),
                   BN_bin2bn(signature.data + half, half, NULL));
    made.size = (size_t)i2d_ECDSA_SIG(pair, &end);
    ECDSA_SIG_free(pair);
    return made;
}

static signature_checker open_key(const certificate *holder)
{
    signature_checker checker;
    public_key key = certificate_key(holder);
    if (!checker_open(&checker, &key)) {
        give_up("OpenSSL refuses a key");
    }
    return checker;
}

/* An RSA signature is recovered and not compared, which can only flatter the baseline. */
static void check(const signature_checker *key, tacho_bytes data, const bare_signature *signature)
{
    uint8_t hash[EVP_MAX_MD_SIZE];
    uint8_t recovered[RSA_SIZE];
    unsigned hash_size = 0;
    size_t recovered_size = sizeof recovered;
    const EVP_MD *algorithm = hash_algorithm(key->curve == NULL ? HASH_SHA1 : key->curve->hash);
    if (EVP_Digest(data.data, data.size, hash, &hash_size, algorithm, NULL) != 1 ||
        (key->curve == NULL ? EVP_PKEY_verify_recover(key->context, recovered, &recovered_size,
                                                      signature->encoded, signature->size)
                            : EVP_PKEY_verify(key->context, signature->encoded, signature->size,
                                              hash, hash_size)) != 1) {
        give_up("a signature fails in the baseline");
    }
}

static tacho_bytes signed_part(const certificate *holder)
{
    return holder->curve == NULL
               ? (tacho_bytes){holder->encoded, CERTIFICATE_G1_CONTENT_SIZE}
               : (tacho_bytes){holder->encoded + holder->body_offset, holder->body_size};
}

static tacho_bytes signature_part(const certificate *holder)
{
    return holder->curve == NULL
               ? (tacho_bytes){holder->encoded, RSA_SIZE}
               : (tacho_bytes){holder->encoded + holder->size - holder->signature_size,
                               holder->signature_size};
}

static void add_application(bare_work *work, const tacho_file *file, const chain *built)
{
    bare_application application = {.authority = open_key(&built->certificates[built->count - 2]),
                                    .equipment = built->certificates[built->count - 1]};
    application.of_certificate = encode_signature(application.authority.curve, NO_BYTES,
                                                  signature_part(&application.equipment));
    /* OpenSSL finishes setting up an RSA key at its first use. */
    check(&application.authority, signed_part(&application.equipment), &application.of_certificate);
    for (size_t i = 0; i < file->blocks.count; i++) {
        const file_block *block = &file->blocks.items[i];
        if (block->has_signature && same_application(block->about.generation, built->generation)) {
            LIST_PUSH(&application.of_blocks,
                      encode_signature(application.equipment.curve, block->signed_bytes,
                                       block->signature));
        }
    }
    work->signatures += 1 + application.of_blocks.count;
    LIST_PUSH(&work->applications, application);
}

static bool add_file(const char *path, const tacho_error *failure, void *context)
{
    bare_work *work = context;
    tacho_file *file = NULL;
    tacho_verification *result = NULL;
    tacho_error error;
    require_ok(failure == NULL ? TACHO_OK : failure->status, failure);
    require_ok(tacho_file_open(path, 0, &file, &error), &error);
    require_ok(tacho_verify(bench_trust(), file, &result, &error), &error);
    if (result->verdict != TACHO_AUTHENTIC) {
        give_up("%s: %s", path, result->reason);
    }
    size_t expected = work->signatures + result->valid + verifier_of(result)->chain_count;
    for (size_t i = 0; i < verifier_of(result)->chain_count; i++) {
        add_application(work, file, &verifier_of(result)->chains[i]);
    }
    LIST_PUSH(&work->files, file);
    if (work->signatures != expected || work->applications.failed || work->files.failed) {
        give_up("%s: the baseline would not check the same signatures as tacho", path);
    }
    tacho_verification_free(result);
    return true;
}

bare_work *bare_work_prepare(const char *folder)
{
    bare_work *work = calloc(1, sizeof *work);
    if (work == NULL) {
        give_up("out of memory");
    }
    directory_walk(folder, add_file, work);
    return work;
}

size_t bare_work_signatures(const bare_work *work)
{
    return work->signatures;
}

void bare_work_run(void *work)
{
    const bare_work *prepared = work;
    for (size_t i = 0; i < prepared->applications.count; i++) {
        const bare_application *application = &prepared->applications.items[i];
        check(&application->authority, signed_part(&application->equipment),
              &application->of_certificate);
        signature_checker key = open_key(&application->equipment);
        for (size_t j = 0; j < application->of_blocks.count; j++) {
            const bare_signature *signature = &application->of_blocks.items[j];
            check(&key, signature->data, signature);
        }
        checker_close(&key);
    }
}

void bare_work_free(bare_work *work)
{
    for (size_t i = 0; i < work->applications.count; i++) {
        checker_close(&work->applications.items[i].authority);
        free(work->applications.items[i].of_blocks.items);
    }
    for (size_t i = 0; i < work->files.count; i++) {
        tacho_file_free(work->files.items[i]);
    }
    free(work->applications.items);
    free(work->files.items);
    free(work);
}
