/* Hashing and comparing passwords, and making secrets. */
#include "office/passwords.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/rand.h>
#include <stdio.h>

#include "base/text.h"
#include "base/threads.h"
#include "text/translate.h"
#include "trust/crypto.h"

enum {
    SALT_SIZE = 16,
    KEY_SIZE = 32,
    MOST_MEMORY = 80 << 20
};

typedef struct scrypt_cost {
    int64_t blocks; /* N */
    int64_t width;  /* r */
    int64_t passes; /* p */
} scrypt_cost;

/* 16 MiB, five times over, which suits a small server better than more memory once. */
static const scrypt_cost usual_cost = {16384, 8, 5};

static tacho_status random_bytes(uint8_t *bytes, int count, tacho_error *error)
{
    return RAND_bytes(bytes, count) == 1
               ? TACHO_OK
               : error_set(error, TACHO_ERROR_SYSTEM, "the system gives no random numbers");
}

/* One at a time, so that a crowd at the door takes the memory of one. */
static tacho_status derive(const char *password, tacho_bytes salt, scrypt_cost cost,
                           uint8_t key[KEY_SIZE], tacho_error *error)
{
    static thread_lock lock = THREAD_LOCK_INIT;
    lock_acquire(&lock);
    int result =
        EVP_PBE_scrypt(password, strlen(password), salt.data, salt.size, (uint64_t)cost.blocks,
                       (uint64_t)cost.width, (uint64_t)cost.passes, MOST_MEMORY, key, KEY_SIZE);
    lock_release(&lock);
    return result == 1 ? TACHO_OK
                       : error_set(error, TACHO_ERROR_SYSTEM, "OpenSSL cannot work out scrypt");
}

static tacho_status check_password(const char *password, tacho_error *error)
{
    size_t length = utf8_length(password);
    if (length < SHORTEST_PASSWORD || length > LONGEST_PASSWORD) {
        return error_set(error, TACHO_ERROR_ARGUMENT,
                         tr("a password must have from %d to %d characters"), SHORTEST_PASSWORD,
                         LONGEST_PASSWORD);
    }
    for (const char *next = password; *next != '\0';) {
        if (utf8_next_printable(&next) == REPLACEMENT_CHARACTER) {
            return error_set(error, TACHO_ERROR_ARGUMENT, "%s",
                             tr("the password has a character that cannot be typed"));
        }
    }
    return TACHO_OK;
}

tacho_status password_make_hash(const char *password, password_hash *hash, tacho_error *error)
{
    uint8_t salt[SALT_SIZE];
    uint8_t key[KEY_SIZE];
    tacho_status status = check_password(password, error);
    status = status == TACHO_OK ? random_bytes(salt, SALT_SIZE, error) : status;
    status = status == TACHO_OK ? derive(password, BYTES_OF(salt), usual_cost, key, error) : status;
    if (status != TACHO_OK) {
        return status;
    }
    byte_buffer text = {0};
    buffer_printf(&text, "scrypt %d %d %d ", (int)usual_cost.blocks, (int)usual_cost.width,
                  (int)usual_cost.passes);
    buffer_hex(&text, BYTES_OF(salt), "");
    buffer_byte(&text, ' ');
    buffer_hex(&text, BYTES_OF(key), "");
    TEXT_COPY(hash->text, buffer_string(&text));
    status = buffer_status(&text, error);
    buffer_free(&text);
    return status;
}

static bool read_hash(const password_hash *hash, scrypt_cost *cost, byte_buffer *salt,
                      byte_buffer *key)
{
    char words[5][72];
    return sscanf(hash->text, "scrypt %71s %71s %71s %71s %71s", words[0], words[1], words[2],
                  words[3], words[4]) == 5 &&
           parse_integer(words[0], 2, 1 << 20, &cost->blocks) &&
           parse_integer(words[1], 1, 32, &cost->width) &&
           parse_integer(words[2], 1, 32, &cost->passes) && parse_hex(words[3], salt) &&
           parse_hex(words[4], key) && key->size == KEY_SIZE;
}

tacho_status password_compare(const char *password, const password_hash *hash, bool *fits,
                              tacho_error *error)
{
    scrypt_cost cost = usual_cost;
    byte_buffer salt = {0};
    byte_buffer stored = {0};
    uint8_t key[KEY_SIZE];
    bool is_sound = read_hash(hash, &cost, &salt, &stored);
    tacho_status status = derive(password, is_sound ? buffer_bytes(&salt) : bytes_of_text("none"),
                                 is_sound ? cost : usual_cost, key, error);
    *fits = status == TACHO_OK && is_sound && CRYPTO_memcmp(key, stored.data, KEY_SIZE) == 0;
    buffer_free(&salt);
    buffer_free(&stored);
    return status;
}

tacho_status secret_make(const char *prefix, secret_text *secret, tacho_error *error)
{
    uint8_t bytes[32];
    sha256_text digits = {""};
    tacho_status status = random_bytes(bytes, sizeof bytes, error);
    status = status == TACHO_OK ? sha256_compute(BYTES_OF(bytes), &digits, error) : status;
    snprintf(secret->text, sizeof secret->text, "%s%s", prefix, digits.text);
    return status;
}

tacho_status password_invent(secret_text *password, tacho_error *error)
{
    static const char letters[] = "abcdefghijkmnpqrstuvwxyz23456789";
    uint8_t bytes[23] = {0};
    tacho_status status = random_bytes(bytes, sizeof bytes, error);
    *password = (secret_text){""};
    for (size_t i = 0; i < sizeof bytes; i++) {
        password->text[i] = (char)(i % 6 == 5 ? '-' : letters[bytes[i] % (sizeof letters - 1)]);
    }
    return status;
}

bool secret_equal(const char *secret, const char *given)
{
    size_t length = strlen(secret);
    return length > 0 && given != NULL && strlen(given) == length &&
           CRYPTO_memcmp(given, secret, length) == 0;
}
