// SPDX-License-Identifier: GPL-3.0-or-later
// libcurl.policy: a duplicate handle has its own label, and the options of the original.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/libcurl.policy" }
#include "../common.h"

#include <curl/curl.h>

void raises(void) {
  char error[CURL_ERROR_SIZE];
  CURL *plain = curl_easy_init();
  curl_easy_setopt(plain, CURLOPT_ERRORBUFFER, error);
  CURL *copy IFC_LABEL("A") = curl_easy_duphandle(plain);
  curl_easy_setopt(copy, CURLOPT_PASSWORD, password);
  curl_easy_perform(copy);
  puts(error); // { dg-error "ifc-explicit" }
}

void lowers(void) {
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_easy_cleanup(curl_easy_duphandle(handle)); // { dg-error "ifc-explicit" }
}
