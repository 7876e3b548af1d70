/* OpenSSL is made to fail for real. That is an error, and never a verdict. */
#include <openssl/core_dispatch.h>
#include <openssl/core_names.h>
#include <openssl/crypto.h>
#include <openssl/provider.h>
#include <stdlib.h>

#include "base/random.h"
#include "support/archives.h"

/* The allocations from the `first` to the `last` fail, or any by chance. */
static _Thread_local struct {
    size_t count;
    size_t first;
    size_t last;
    unsigned in_thousand;
    seeded_random random;
} shortage;

static bool is_refused(void)
{
    shortage.count++;
    return (shortage.count >= shortage.first && shortage.count <= shortage.last) ||
           random_chance(&shortage.random, shortage.in_thousand);
}

static void *scarce_malloc(size_t size, const char *file, int line)
{
    (void)file;
    (void)line;
    return is_refused() ? NULL : malloc(size);
}

static void *scarce_realloc(void *memory, size_t size, const char *file, int line)
{
    (void)file;
    (void)line;
    return is_refused() ? NULL : realloc(memory, size);
}

/* OpenSSL takes an allocator only before its first use, and Criterion's libraries use it. */
__attribute__((constructor)) static void install_allocator(void)
{
    CRYPTO_set_mem_functions(scarce_malloc, scarce_realloc, NULL);
}

/* With a new trust, so that the chain is checked too; which afterwards must have learnt no lie. */
static tacho_status verify_in_shortage(tacho_bytes bytes, size_t first, size_t last,
                                       unsigned in_thousand)
{
    tacho_trust *trust = NULL;
    tacho_file *file = NULL;
    tacho_verification *result = NULL;
    assert_ok(trust_copy(test_trust(), &trust, &error));
    assert_ok(tacho_file_parse(bytes, 0, &file, &error));
    shortage = (__typeof__(shortage)){0, first, last, in_thousand, {first}};
    tacho_status status = tacho_verify(trust, file, &result, NULL);
    size_t count = shortage.count;
    shortage = (__typeof__(shortage)){0};
    if (status == TACHO_OK ? result->verdict != TACHO_AUTHENTIC : status != TACHO_ERROR_SYSTEM) {
        cr_assert_fail("with allocations %zu to %zu failing: %s", first, last,
                       result == NULL ? "another error" : result->reason);
    }
    cr_assert_eq(verdict_of(trust, bytes), TACHO_AUTHENTIC, "after allocation %zu failed", first);
    shortage.count = count;
    tacho_verification_free(result);
    tacho_file_free(file);
    tacho_trust_free(trust);
    return status;
}

static void assert_shortages_are_errors(tacho_generation generation, size_t step)
{
    const tacho_file *unit = parsed(invented_small(TACHO_VEHICLE_UNIT, generation), 0);
    tacho_bytes overview = whole_block(unit, file_best_block(unit, TRANSFER_OVERVIEW));
    verify_in_shortage(overview, 0, 0, 0);
    cr_assert_eq(verify_in_shortage(overview, 0, 0, 0), TACHO_OK);
    size_t allocations = shortage.count;
    size_t errors = 0;
    for (size_t first = 1; first <= allocations; first += step) {
        errors += verify_in_shortage(overview, first, first, 0) != TACHO_OK;
        errors += verify_in_shortage(overview, first, SIZE_MAX, 0) != TACHO_OK;
        errors += verify_in_shortage(overview, first, 0, 5) != TACHO_OK;
    }
    cr_assert_gt(errors, allocations / step);
}

Test(openssl_failure, any_allocation_of_generation_1_may_fail)
{
    assert_shortages_are_errors(TACHO_GENERATION_1, 1);
}

Test(openssl_failure, allocations_of_generation_2_may_fail)
{
    assert_shortages_are_errors(TACHO_GENERATION_2_2, 5);
}

/* OpenSSL's default provider, with one algorithm left out or one of its functions replaced. */
typedef struct flaw {
    int operation;
    const char *algorithm; /* the start of its names */
    int function_id;       /* 0 leaves the algorithm out */
    void (*replacement)(void);
} flaw;

static struct {
    flaw flaw;
    OSSL_PROVIDER *whole;
    OSSL_DISPATCH replaced;
    OSSL_ALGORITHM algorithms[64];
    OSSL_DISPATCH functions[64];
} lacking;

static int import_unknown_curve(void *key, int selection, const OSSL_PARAM *given)
{
    OSSL_PARAM unknown[] = {OSSL_PARAM_utf8_string(OSSL_PKEY_PARAM_GROUP_NAME, "absent", 6),
                            *OSSL_PARAM_locate_const(given, OSSL_PKEY_PARAM_PUB_KEY),
                            OSSL_PARAM_END};
    return OSSL_FUNC_keymgmt_import(&lacking.replaced)(key, selection, unknown);
}

/* As builds do that need entropy to verify, and have none. */
static int refuse_signature(void *context, const uint8_t *signature, size_t size,
                            const uint8_t *hash, size_t hash_size)
{
    (void)context, (void)signature, (void)size, (void)hash, (void)hash_size;
    return 0;
}

static const OSSL_DISPATCH *with_replacement(const OSSL_DISPATCH *functions)
{
    for (size_t i = 0; functions[i].function_id != 0; i++) {
        lacking.functions[i] = functions[i];
        if (functions[i].function_id == lacking.flaw.function_id) {
            lacking.replaced = functions[i];
            lacking.functions[i].function = lacking.flaw.replacement;
        }
    }
    return lacking.functions;
}

static const OSSL_ALGORITHM *offer(void *context, int operation, int *no_cache)
{
    (void)context;
    const OSSL_ALGORITHM *all = OSSL_PROVIDER_query_operation(lacking.whole, operation, no_cache);
    if (operation != lacking.flaw.operation) {
        return all;
    }
    for (OSSL_ALGORITHM *kept = lacking.algorithms; all->algorithm_names != NULL; all++) {
        if (!text_begins_with(all->algorithm_names, lacking.flaw.algorithm)) {
            *kept++ = *all;
        } else if (lacking.flaw.function_id != 0) {
            *kept = *all;
            kept++->implementation = with_replacement(all->implementation);
        }
    }
    return lacking.algorithms;
}

static int begin_provider(const OSSL_CORE_HANDLE *handle, const OSSL_DISPATCH *core,
                          const OSSL_DISPATCH **functions, void **context)
{
    static const OSSL_DISPATCH own[] = {{OSSL_FUNC_PROVIDER_QUERY_OPERATION, (void (*)(void))offer},
                                        {0, NULL}};
    (void)handle;
    (void)core;
    *functions = own;
    *context = OSSL_PROVIDER_get0_provider_ctx(lacking.whole);
    return 1;
}

static void use_lacking_provider(flaw chosen)
{
    lacking.flaw = chosen;
    lacking.whole = OSSL_PROVIDER_load(OSSL_LIB_CTX_new(), "default");
    cr_assert(OSSL_PROVIDER_add_builtin(NULL, "lacking", begin_provider));
    cr_assert_not_null(OSSL_PROVIDER_load(NULL, "lacking"));
}

/* By another process, so that this one has not used OpenSSL yet. */
static tacho_trust *invent_elsewhere(void)
{
    expect_status(0, run_tacho("sim", "vu", "--generation", "1", "--days", "1", "--speed", "1",
                               "-o", "old.ddd"));
    expect_status(0, run_tacho("sim", "vu", "--days", "1", "--speed", "1", "-o", "new.ddd"));
    expect_status(0, run_tacho("sim", "roots", "roots"));
    return european_trust();
}

static void assert_is_an_error(tacho_trust *trust, const char *name, const char *words)
{
    tacho_error error;
    tacho_verification *result = NULL;
    cr_assert_eq(tacho_verify(trust, parsed(contents_of(scratch(name)), 0), &result, &error),
                 TACHO_ERROR_SYSTEM);
    assert_contains(error.message, words);
}

Test(openssl_failure, a_provider_without_the_digest_still_verifies_what_it_can)
{
    tacho_trust *trust = invent_elsewhere();
    use_lacking_provider((flaw){OSSL_OP_DIGEST, "SHA1", 0, NULL});
    assert_ok(tacho_trust_add(trust, scratch("roots"), &error));
    assert_is_an_error(trust, "old.ddd", "cannot compute SHA1");
    cr_assert_eq(verdict_of(trust, contents_of(scratch("new.ddd"))), TACHO_AUTHENTIC);
}

static void assert_only_generation_2_fails(flaw chosen, const char *words)
{
    tacho_trust *trust = invent_elsewhere();
    use_lacking_provider(chosen);
    cr_assert_eq(tacho_trust_add(trust, scratch("roots"), NULL), TACHO_ERROR_SYSTEM);
    certificate root;
    cr_assert(certificate_read_lone(&root, contents_of(scratch("roots/tacho-test-root-g2.bin"))));
    cr_assert(authority_list_add(&trust->roots, &root));
    assert_is_an_error(trust, "new.ddd", words);
    cr_assert_eq(verdict_of(trust, contents_of(scratch("old.ddd"))), TACHO_AUTHENTIC);
}

Test(openssl_failure, a_provider_without_the_curve_still_verifies_what_it_can)
{
    assert_only_generation_2_fails((flaw){OSSL_OP_KEYMGMT, "EC:", OSSL_FUNC_KEYMGMT_IMPORT,
                                          (void (*)(void))import_unknown_curve},
                                   "cannot load a key of");
}

Test(openssl_failure, a_provider_that_silently_refuses_every_signature_is_found_out)
{
    assert_only_generation_2_fails((flaw){OSSL_OP_SIGNATURE, "ECDSA", OSSL_FUNC_SIGNATURE_VERIFY,
                                          (void (*)(void))refuse_signature},
                                   "cannot verify with");
}

Test(openssl_failure, the_commands_give_no_verdict)
{
    write_scratch("unit.ddd", invented_small(TACHO_VEHICLE_UNIT, TACHO_GENERATION_1));
    const char *root = formatted("%s/tacho-test-root-g1.bin", test_roots());
    for (const char *const *name = WORDS("verify", "info"); *name != NULL; name++) {
        outcome ended = run_without_openssl(*name, "--json", "--trust", root, "unit.ddd");
        assert_contains(expect_status(3, ended).err, "OpenSSL cannot");
        cr_assert_str_empty(ended.out);
    }
}

Test(openssl_failure, a_point_off_its_curve_and_an_even_modulus_are_the_files_fault)
{
    uint8_t bytes[RSA_SIZE] = {4, 1};
    signature_checker checker;
    crypto_mark mark = crypto_mark_now();
    cr_assert_not(checker_open(&checker, &(public_key){NULL, BYTES_OF(bytes), BYTES(3)}));
    cr_assert_not(checker_open(&checker, &(public_key){&curves[1], {bytes, 65}, NO_BYTES}));
    memset(bytes + 1, 0xFF, 64);
    cr_assert_not(checker_open(&checker, &(public_key){&curves[0], {bytes, 65}, NO_BYTES}));
    cr_assert_eq(crypto_status(mark, NULL), TACHO_OK);
}
