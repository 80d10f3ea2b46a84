// SPDX-License-Identifier: GPL-3.0-or-later
// libcurl.policy: options whose meaning depends on their value, or on other options.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/libcurl.policy" }
#include "../common.h"

#include <curl/curl.h>
#include <errno.h>

static size_t to_file(char *bytes, size_t size, size_t count, void *file) { return fwrite(bytes, size, count, file); }

void quiet_or_not(void) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_VERBOSE, 0L);
  curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 1L);
  curl_easy_setopt(handle, CURLOPT_NOPROGRESS, 0L); // { dg-error "ifc-explicit" }
  curl_easy_setopt(handle, CURLOPT_NOPROGRESS, (long)pub); // { dg-error "ifc-explicit" }
}

void callback_with_a_context(void) {
  FILE *vault IFC_LABEL("A") = tmpfile();
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, to_file);
  curl_easy_setopt(handle, CURLOPT_WRITEDATA, vault);
  curl_easy_perform(handle);
}

void context_of_another_handle(CURL *another) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, to_file);
  curl_easy_setopt(another, CURLOPT_WRITEDATA, stderr);
  curl_easy_perform(handle); // { dg-error "ifc-explicit" }
  // { dg-bogus "ifc-call" "callbacks that a library holds are one set" { xfail *-*-* } .-1 }
}

void filled_after_the_option(void) {
  char plain[16] = "", later[16] = "";
  CURL *handle = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_POSTFIELDS, plain);
  curl_easy_setopt(handle, CURLOPT_POSTFIELDS, later); // { dg-error "ifc-explicit" }
  strcpy(later, password);
}

void raw_connections(CURL *plain) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  char reply[16], *address = password;
  size_t count, sent;
  errno = 0;
  curl_easy_recv(plain, reply, sizeof reply, &count);
  pub = errno;
  curl_easy_send(plain, &address, sizeof address, &count); // { dg-error "ifc-explicit" }
  curl_easy_send(handle, &address, sizeof address, &sent);
  pub = errno; // { dg-error "ifc-implicit" }
}
