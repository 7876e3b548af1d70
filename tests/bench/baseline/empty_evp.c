/* The least that any program which verifies with OpenSSL pays to start. */
#include <openssl/evp.h>

int main(void)
{
    unsigned char hash[EVP_MAX_MD_SIZE];
    return EVP_Digest("", 0, hash, NULL, EVP_sha1(), NULL) == 1 ? 0 : 1;
}
