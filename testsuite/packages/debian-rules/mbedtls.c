// SPDX-License-Identifier: GPL-3.0-or-later
// Runs Mbed TLS's table-based AES with each size of a secret key, and fails unless a block comes back.
#include "harness.h"

#include <mbedtls/aes.h>
#include <mbedtls/aesni.h>
#include <mbedtls/padlock.h>
#include <stdlib.h>

enum { BLOCK_SIZE = 16 };

static unsigned char key[KEY_SIZE];

// These four take the place of the library's AES-NI unit, and describe a processor without it.
int mbedtls_aesni_has_support(unsigned int what) {
  return 0;
}

int mbedtls_aesni_setkey_enc(unsigned char *round_keys, const unsigned char *given, size_t bits) {
  abort();
}

void mbedtls_aesni_inverse_key(unsigned char *inverse, const unsigned char *forward, int rounds) {
  abort();
}

int mbedtls_aesni_crypt_ecb(mbedtls_aes_context *aes, int mode, const unsigned char from[BLOCK_SIZE],
                            unsigned char to[BLOCK_SIZE]) {
  abort();
}

#ifdef MBEDTLS_HAVE_X86
// Likewise for VIA's PadLock.
int mbedtls_padlock_has_support(int feature) {
  return 0;
}

int mbedtls_padlock_xcryptecb(mbedtls_aes_context *aes, int mode, const unsigned char from[BLOCK_SIZE],
                              unsigned char to[BLOCK_SIZE]) {
  abort();
}
#endif

static int round_trip_fails(unsigned bits) {
  const unsigned char zeroes[BLOCK_SIZE] = {0};
  unsigned char sealed[BLOCK_SIZE], opened[BLOCK_SIZE];
  mbedtls_aes_context aes;
  mbedtls_aes_init(&aes);
  if (mbedtls_aes_setkey_enc(&aes, key, bits) ||
      mbedtls_aes_crypt_ecb(&aes, MBEDTLS_AES_ENCRYPT, zeroes, sealed) ||
      mbedtls_aes_setkey_dec(&aes, key, bits) ||
      mbedtls_aes_crypt_ecb(&aes, MBEDTLS_AES_DECRYPT, sealed, opened))
    return 1;
  int any = 0;
  for (int i = 0; i < BLOCK_SIZE; i++)
    any |= opened[i];
  return release(any != 0);
}

int main(void) {
  draw_key(key);
  return round_trip_fails(128) || round_trip_fails(192) || round_trip_fails(256);
}
