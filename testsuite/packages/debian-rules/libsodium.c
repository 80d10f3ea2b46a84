// SPDX-License-Identifier: GPL-3.0-or-later
// Runs libsodium's portable primitives on a secret key, and fails if their results are inconsistent.
// It names each implementation, since the public functions choose among several by the processor.
#include "harness.h"

#include <sodium.h>
#include <stdlib.h>

#include "crypto_onetimeauth/poly1305/donna/poly1305_donna.h"
#include "crypto_scalarmult/curve25519/ref10/x25519_ref10.h"
#include "crypto_stream/chacha20/ref/chacha20_ref.h"

// More than a block of either primitive, and no multiple of one.
enum { TEXT_SIZE = 100 };

static unsigned char key[KEY_SIZE];

// The library's own versions of these two would link in the implementations for other processors.
void sodium_misuse(void) {
  abort();
}

void randombytes_buf(void *const to, const size_t size) {
  abort();
}

static int chacha20_fails(void) {
  const crypto_stream_chacha20_implementation *chacha20 = &crypto_stream_chacha20_ref_implementation;
  const unsigned char nonce[crypto_stream_chacha20_ietf_NONCEBYTES] = {1};
  unsigned char stream[TEXT_SIZE], text[TEXT_SIZE] = {0};
  chacha20->stream(stream, TEXT_SIZE, nonce, key);
  chacha20->stream_xor_ic(text, text, TEXT_SIZE, nonce, 0, key);
  int differ = sodium_memcmp(stream, text, TEXT_SIZE);
  chacha20->stream_ietf_ext(stream, TEXT_SIZE, nonce, key);
  chacha20->stream_ietf_ext_xor_ic(stream, stream, TEXT_SIZE, nonce, 0, key);
  return release(differ | !sodium_is_zero(stream, TEXT_SIZE));
}

static int poly1305_fails(void) {
  const crypto_onetimeauth_poly1305_implementation *poly1305 =
      &crypto_onetimeauth_poly1305_donna_implementation;
  const unsigned char text[TEXT_SIZE] = {1};
  unsigned char tag[crypto_onetimeauth_poly1305_BYTES];
  crypto_onetimeauth_poly1305_state state;
  poly1305->onetimeauth_init(&state, key);
  poly1305->onetimeauth_update(&state, text, 1);
  poly1305->onetimeauth_update(&state, text + 1, TEXT_SIZE - 1);
  poly1305->onetimeauth_final(&state, tag);
  return release(poly1305->onetimeauth_verify(tag, text, TEXT_SIZE, key));
}

static int x25519_fails(void) {
  const crypto_scalarmult_curve25519_implementation *x25519 =
      &crypto_scalarmult_curve25519_ref10_implementation;
  const unsigned char base_point[crypto_scalarmult_curve25519_BYTES] = {9};
  unsigned char by_ladder[sizeof base_point], by_table[sizeof base_point];
  x25519->mult(by_ladder, key, base_point);
  x25519->mult_base(by_table, key);
  return release(crypto_verify_32(by_ladder, by_table));
}

int main(void) {
  draw_key(key);
  return chacha20_fails() || poly1305_fails() || x25519_fails();
}
