/* Naming OpenSSL's usual digests and ciphers. */
#include "link/algorithm_names.h"

#include <openssl/evp.h>

#include "base/bytes.h"
#include "base/threads.h"

static void register_once(void)
{
    const EVP_MD *digests[] = {EVP_sha1(), EVP_sha224(), EVP_sha256(), EVP_sha384(), EVP_sha512()};
    const EVP_CIPHER *ciphers[] = {EVP_aes_128_cbc(),  EVP_aes_192_cbc(), EVP_aes_256_cbc(),
                                   EVP_aes_128_gcm(),  EVP_aes_256_gcm(), EVP_aes_128_wrap(),
                                   EVP_aes_256_wrap(), EVP_des_ede3_cbc()};
    for (size_t i = 0; i < COUNT_OF(digests); i++) {
        EVP_add_digest(digests[i]);
    }
    for (size_t i = 0; i < COUNT_OF(ciphers); i++) {
        EVP_add_cipher(ciphers[i]);
    }
}

void algorithm_names_register(void)
{
    static thread_once once = THREAD_ONCE_INIT;
    thread_run_once(&once, register_once);
}
