// SPDX-License-Identifier: GPL-3.0-or-later
// openssl.policy: digests keep labels, contexts stay apart, encryption releases, and connections are sinks.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/openssl.policy" }
#include "../common.h"

#include <openssl/buffer.h>
#include <openssl/des.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>
#include <openssl/ssl.h>

void digests(void) {
  unsigned char hidden[64], open[64];
  unsigned size;
  EVP_MD_CTX *one = EVP_MD_CTX_new(), *two = EVP_MD_CTX_new();
  pub = EVP_DigestInit_ex(one, EVP_sha256(), NULL) + EVP_DigestInit_ex(two, EVP_sha256(), NULL);
  pub = EVP_DigestUpdate(one, password, 8) + EVP_DigestUpdate(two, "text", 4);
  pub = EVP_DigestFinal_ex(one, hidden, &size) + EVP_DigestFinal_ex(two, open, NULL);
  pub = open[0] + size;
  pub = hidden[0]; // { dg-error "ifc-explicit" }
  pub = *HMAC(EVP_sha256(), password, 8, open, 32, NULL, NULL); // { dg-error "ifc-explicit" }
  EVP_MD_CTX_free(one);
}

void encrypts(unsigned char *sealed, unsigned char *tag, const unsigned char *salt) {
  unsigned char key[32];
  int size, rest;
  pub = PKCS5_PBKDF2_HMAC(password, 8, salt, 16, 1000, EVP_sha256(), sizeof key, key);
  EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
  pub = EVP_EncryptInit_ex(context, EVP_aes_256_gcm(), NULL, key, salt);
  pub = EVP_EncryptUpdate(context, sealed, &size, (unsigned char *)password, 16);
  pub = EVP_EncryptFinal_ex(context, sealed + size, &rest);
  pub = EVP_CIPHER_CTX_ctrl(context, EVP_CTRL_AEAD_GET_TAG, 16, tag) + size + rest;
  pub = key[0]; // { dg-error "ifc-explicit" }
}

void encrypts_a_secret_length(const unsigned char *key) {
  unsigned char sealed[64];
  int rest;
  EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
  EVP_EncryptInit_ex(context, EVP_aes_256_cbc(), NULL, key, key);
  EVP_EncryptUpdate(context, sealed, &both, key, secret);
  EVP_EncryptFinal_ex(context, sealed, &rest);
  pub = rest; // { dg-error "ifc-explicit" }
}

void decrypts(const unsigned char *sealed) {
  unsigned char text[64];
  int size, rest;
  EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
  EVP_DecryptInit_ex(context, EVP_aes_128_cbc(), NULL, (unsigned char *)password, sealed);
  EVP_DecryptUpdate(context, text, &size, sealed, 32);
  pub = size;
  pub = text[0]; // { dg-error "ifc-explicit" }
  pub = EVP_DecryptFinal_ex(context, text, &rest); // { dg-error "ifc-implicit" }
}

void encodes(void) {
  BIO *memory = BIO_new(BIO_s_mem());
  BIO *chain = BIO_push(BIO_new(BIO_f_base64()), memory);
  BUF_MEM *buffer;
  BIO_write(chain, password, 8);
  BIO_get_mem_ptr(memory, &buffer);
  pub = buffer->data[0]; // { dg-error "ifc-explicit" }
  BIO_puts(BIO_new(BIO_s_socket()), password); // { dg-error "ifc-explicit" }
  BIO_puts(BIO_new_fp(stdout, BIO_NOCLOSE), password); // { dg-error "ifc-explicit" }
}

void fills_a_given_buffer(BUF_MEM *given) {
  BIO *memory = BIO_new(BIO_s_mem());
  BIO_set_mem_buf(memory, given, BIO_NOCLOSE); // { dg-error "ifc-explicit" }
  BIO_puts(memory, password);
}

void talks(SSL_CTX *context) {
  SSL *trusted IFC_LABEL("A") = SSL_new(context);
  SSL *plain = SSL_new(context);
  SSL_CTX_set_default_passwd_cb_userdata(context, password);
  SSL_set_fd(trusted, 3);
  SSL_write(trusted, password, 8);
  pub = SSL_read(plain, password, 8);
  SSL_write(plain, password, 8); // { dg-error "ifc-explicit" }
}

void inspects_a_key(void) {
  EVP_PKEY *key = EVP_PKEY_new_raw_private_key(EVP_PKEY_X25519, NULL, (unsigned char *)password, 8);
  BIO *output = BIO_new_fp(stdout, BIO_NOCLOSE);
  pub = EVP_PKEY_get_base_id(key) + EVP_PKEY_get_bits(key);
  PEM_write_bio_PrivateKey(output, key, NULL, NULL, 0, NULL, NULL); // { dg-error "ifc-explicit" }
}

void computes(const unsigned char *known) {
  BIGNUM *hidden = BN_bin2bn((unsigned char *)password, 8, NULL);
  BIGNUM *open = BN_bin2bn(known, 8, NULL);
  BIGNUM *sum = BN_new();
  BN_add(sum, hidden, open);
  puts(BN_bn2hex(open));
  puts(BN_bn2hex(sum)); // { dg-error "ifc-explicit" }
  BN_clear_free(sum);
}

void holds_data(SSL *connection, SSL_CTX *context) {
  SSL_set_ex_data(connection, 0, password);
  SSL_CTX_set_ex_data(context, 0, "name");
  puts(SSL_CTX_get_ex_data(context, 0));
  puts(SSL_get_ex_data(connection, 0)); // { dg-error "ifc-explicit" }
}

static void free_data(void *owner, void *data, CRYPTO_EX_DATA *all, int index, long number, void *argument) {
  puts(data); // { dg-error "ifc-explicit" }
}
int frees_data(void) { return SSL_get_ex_new_index(0, NULL, NULL, NULL, free_data); }

#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
void old_cipher(DES_cblock *hidden IFC_LABEL("A"), DES_cblock *open) {
  DES_key_schedule one, two;
  DES_cblock text = {0}, out, plain;
  DES_set_key_unchecked(hidden, &one);
  DES_set_key_unchecked(open, &two);
  DES_ecb_encrypt(&text, &plain, &two, DES_ENCRYPT);
  pub = plain[0];
  DES_ecb_encrypt(&text, &out, &one, DES_DECRYPT);
  pub = out[0]; // { dg-error "ifc-explicit" }
}
