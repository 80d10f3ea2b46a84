// SPDX-License-Identifier: GPL-3.0-or-later
// libcurl.policy: a handle is a sink at its label, and so is the source of all that it gives back.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/libcurl.policy" }
#include "../common.h"

#include <curl/curl.h>

static size_t print(char *bytes, size_t size, size_t count, void *context) { return fwrite(bytes, size, count, stdout); } // { dg-error "ifc-explicit" }
static size_t first(char *bytes, size_t size, size_t count, void *context) { *(char *)context = *bytes; return count; }
static size_t supply(char *bytes, size_t size, size_t count, void *context) { *bytes = secret; return 1; } // { dg-error "ifc-explicit" }
static int trace(CURL *handle, curl_infotype type, char *bytes, size_t size, void *context) { return 0; }

void public_handle(const char *url) {
  CURL *handle = curl_easy_init();
  char error[CURL_ERROR_SIZE];
  curl_easy_setopt(handle, CURLOPT_URL, url);
  curl_easy_setopt(handle, CURLOPT_VERBOSE, 1L);
  curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, error);
  curl_easy_setopt(handle, CURLOPT_DEBUGFUNCTION, trace);
  curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, print);
  if (curl_easy_perform(handle) != CURLE_OK) // { dg-bogus "ifc-" "callbacks that a library holds are one set" { xfail *-*-* } }
    puts(error);
  curl_easy_cleanup(handle);
}

void labelled_handle(const char *url) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_URL, url);
  curl_easy_setopt(handle, CURLOPT_PASSWORD, password);
  curl_easy_setopt(handle, CURLOPT_WRITEFUNCTION, first);
  curl_easy_setopt(handle, CURLOPT_WRITEDATA, password);
  if (secret)
    secret = curl_easy_perform(handle); // { dg-bogus "ifc-" "callbacks that a library holds are one set" { xfail *-*-* } }
  curl_easy_cleanup(handle);
  puts(url);
}

void sent(CURL *handle) {
  curl_easy_setopt(handle, CURLOPT_PASSWORD, password); // { dg-error "ifc-explicit" }
  curl_easy_setopt(handle, CURLOPT_PORT, (long)secret); // { dg-error "ifc-explicit" }
  size_t count;
  curl_easy_send(handle, password, 4, &count); // { dg-error "ifc-explicit" }
  if (secret)
    curl_easy_perform(handle); // { dg-error "ifc-explicit" }
    // { dg-bogus "ifc-call" "callbacks that a library holds are one set" { xfail *-*-* } .-1 }
}

void sent_in_a_list(void) {
  struct curl_slist *headers = curl_slist_append(NULL, "Accept: */*");
  curl_slist_append(headers, password);
  curl_easy_setopt(curl_easy_init(), CURLOPT_HTTPHEADER, headers); // { dg-error "ifc-explicit" }
}

void sent_in_a_url(void) {
  CURLU *url = curl_url();
  curl_url_set(url, CURLUPART_QUERY, password, 0);
  curl_easy_setopt(curl_easy_init(), CURLOPT_CURLU, url); // { dg-error "ifc-explicit" }
}

void sent_after_it_was_set(void) {
  char body[16] = "";
  CURL *handle = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_POSTFIELDS, body); // { dg-error "ifc-explicit" }
  strcpy(body, password);
  curl_easy_perform(handle); // { dg-bogus "ifc-" "callbacks that a library holds are one set" { xfail *-*-* } }
}

void sent_by_a_callback(void) {
  CURL *handle = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_READFUNCTION, supply);
  curl_easy_perform(handle); // { dg-error "ifc-explicit" }
}

void sent_to_another_principal(void) {
  CURL *handle IFC_LABEL("B") = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_PASSWORD, password); // { dg-error "ifc-explicit" }
}

void traffic_shown(CURLoption unknown) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_VERBOSE, 1L);          // { dg-error "ifc-explicit" }
  curl_easy_setopt(handle, CURLOPT_COOKIEJAR, "cookies"); // { dg-error "ifc-explicit" }
  curl_easy_setopt(handle, CURLOPT_DEBUGFUNCTION, trace); // { dg-error "ifc-explicit" }
  curl_easy_setopt(handle, CURLOPT_WRITEDATA, stdout);    // { dg-error "ifc-explicit" }
  curl_easy_setopt(handle, unknown, 1L);                  // { dg-error "ifc-explicit" }
  // { dg-bogus "ifc-call" "callbacks that a library holds are one set" { xfail *-*-* } .-1 }
}

void response_printed(void) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_HEADERFUNCTION, print);
  curl_easy_perform(handle); // { dg-error "ifc-call" }
}

void results(void) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  char error[CURL_ERROR_SIZE], *type;
  curl_easy_setopt(handle, CURLOPT_ERRORBUFFER, error);
  puts(curl_easy_strerror(curl_easy_perform(handle))); // { dg-error "ifc-implicit" }
  // { dg-bogus "ifc-call" "callbacks that a library holds are one set" { xfail *-*-* } .-1 }
  puts(error);                                         // { dg-error "ifc-explicit" }
  curl_easy_getinfo(handle, CURLINFO_CONTENT_TYPE, &type);
  puts(type); // { dg-error "ifc-explicit" }
}

void no_model(CURLM *multi) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_multi_add_handle(multi, handle); // { dg-error "ifc-explicit" }
}
