// SPDX-License-Identifier: GPL-3.0-or-later
// gnutls.policy: digests keep labels, encryption releases, and sessions are sinks.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/gnutls.policy" }
#include "../common.h"

#include <gnutls/crypto.h>
#include <gnutls/gnutls.h>

void digests(void) {
  unsigned char hidden[32], open[32];
  gnutls_hash_hd_t one, two;
  pub = gnutls_hash_init(&one, GNUTLS_DIG_SHA256) + gnutls_hash_init(&two, GNUTLS_DIG_SHA256);
  pub = gnutls_hash(one, password, 8) + gnutls_hash(two, "text", 4);
  gnutls_hash_deinit(one, hidden);
  gnutls_hash_deinit(two, open);
  pub = open[0];
  pub = hidden[0]; // { dg-error "ifc-explicit" }
}

void ciphers(gnutls_session_t session, const void *nonce) {
  gnutls_datum_t key = {(unsigned char *)password, 16};
  gnutls_aead_cipher_hd_t handle;
  unsigned char sealed[64], text[64];
  size_t size = sizeof sealed, text_size = sizeof text;
  pub = gnutls_aead_cipher_init(&handle, GNUTLS_CIPHER_AES_128_GCM, &key);
  pub = gnutls_aead_cipher_encrypt(handle, nonce, 12, NULL, 0, 16, password, 8, sealed, &size);
  gnutls_record_send(session, sealed, size);
  gnutls_aead_cipher_decrypt(handle, nonce, 12, NULL, 0, 16, sealed, size, text, &text_size);
  gnutls_record_send(session, text, 8); // { dg-error "ifc-explicit" }
}
