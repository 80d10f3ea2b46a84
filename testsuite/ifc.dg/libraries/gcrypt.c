// SPDX-License-Identifier: GPL-3.0-or-later
// gcrypt.policy: digests keep labels, handles stay apart, and encryption releases.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/gcrypt.policy" }
#include "../common.h"

#include <gcrypt.h>

void digests(void) {
  gcry_md_hd_t one, two;
  pub = gcry_md_open(&one, GCRY_MD_SHA256, 0) + gcry_md_open(&two, GCRY_MD_SHA256, 0);
  gcry_md_write(one, password, 8);
  gcry_md_write(two, "text", 4);
  gcry_md_final(one);
  pub = *gcry_md_read(two, 0);
  pub = *gcry_md_read(one, 0); // { dg-error "ifc-explicit" }
  gcry_md_ctl(one, GCRYCTL_START_DUMP, "dump", 0); // { dg-error "ifc-explicit" }
}

void ciphers(const void *salt) {
  unsigned char key[16], sealed[16], text[16];
  gcry_cipher_hd_t handle;
  pub = gcry_kdf_derive(password, 8, GCRY_KDF_PBKDF2, GCRY_MD_SHA256, salt, 8, 1000, sizeof key, key);
  pub = gcry_cipher_open(&handle, GCRY_CIPHER_AES, GCRY_CIPHER_MODE_GCM, 0) + gcry_cipher_setkey(handle, key, 16);
  pub = gcry_cipher_encrypt(handle, sealed, 16, password, 16) + sealed[0];
  gcry_cipher_decrypt(handle, text, 16, sealed, 16);
  pub = text[0]; // { dg-error "ifc-explicit" }
  pub = gcry_cipher_checktag(handle, salt, 16); // { dg-error "ifc-implicit" }
}
