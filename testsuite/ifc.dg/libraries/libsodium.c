// SPDX-License-Identifier: GPL-3.0-or-later
// libsodium.policy: encryption releases a ciphertext, and nothing else releases anything.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/libsodium.policy" }
#include "../common.h"

#include <sodium.h>

extern unsigned char key[64] IFC_LABEL("A"), other_key[64] IFC_LABEL("B");
extern unsigned char nonce[24], public_key[32];

void encryption(void) {
  unsigned char sealed[80], text[16];
  crypto_secretbox_easy(sealed, (unsigned char *)password, 16, nonce, key);
  crypto_box_seal(sealed, (unsigned char *)password, 16, public_key);
  fwrite(sealed, 1, sizeof sealed, stdout);
  fwrite(sealed, 1, strlen(password), stdout); // { dg-error "ifc-implicit" }
  puts(password);                              // { dg-error "ifc-explicit" }

  pub = crypto_box_seal_open(text, sealed, 64, public_key, other_key); // { dg-error "ifc-implicit" }
  IFC_ASSERT_LABEL(text[0], "B");
}

void keys(void) {
  crypto_box_keypair(public_key, key);
  unsigned char derived[32];
  pub = crypto_pwhash(derived, 32, password, sizeof password, nonce, 2, 8192, crypto_pwhash_ALG_ARGON2ID13);
  IFC_ASSERT_LABEL(derived[0], "A");
  crypto_kdf_derive_from_key(other_key, 32, 1, "examples", key); // { dg-error "ifc-explicit" }
}

void no_release(void) {
  unsigned char hash[32], signature[64];
  char text[65];
  crypto_generichash(hash, sizeof hash, (unsigned char *)password, 16, NULL, 0);
  puts(sodium_bin2hex(text, sizeof text, hash, sizeof hash)); // { dg-error "ifc-explicit" }
  crypto_sign_detached(signature, NULL, nonce, sizeof nonce, key);
  log_int(signature[63]);              // { dg-error "ifc-explicit" }
  pub = sodium_memcmp(key, nonce, 24); // { dg-error "ifc-explicit" }
}

void lengths_and_statuses(unsigned char *sealed, const unsigned char *nonce) {
  unsigned char key[32] = {secret}, hash[32];
  unsigned long long fixed, telling;
  crypto_generichash_state state;
  pub = sodium_mlock(key, sizeof key);
  crypto_generichash_init(&state, key, sizeof key, sizeof hash);
  pub = crypto_generichash_final(&state, hash, sizeof hash);
  crypto_aead_xchacha20poly1305_ietf_encrypt(sealed, &fixed, hash, 32, NULL, 0, NULL, nonce, key);
  pub = fixed;
  unsigned char private[64];
  crypto_aead_xchacha20poly1305_ietf_encrypt(private, &telling, hash, secret, NULL, 0, NULL, nonce, key);
  pub = telling; // { dg-error "ifc-explicit" }
}
