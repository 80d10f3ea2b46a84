// SPDX-License-Identifier: GPL-3.0-or-later
// libcurl.policy: an upload sends its stream, or what its callback takes from its context.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/libcurl.policy" }
#include "../common.h"

#include <curl/curl.h>

struct upload {
  int sent, shown, pin;
};

static size_t one_byte(char *bytes, size_t size, size_t count, void *context) {
  struct upload *state = context;
  *bytes = state->shown;
  return !state->sent;
}

void uploads(FILE *plain) {
  FILE *vault IFC_LABEL("A") = tmpfile();
  CURL *handle IFC_LABEL("A") = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_READDATA, vault);
  curl_easy_setopt(handle, CURLOPT_READDATA, plain); // { dg-error "ifc-explicit" }
  curl_easy_setopt(curl_easy_init(), CURLOPT_READDATA, vault); // { dg-error "ifc-explicit" }
}

void secret_stays_in_the_context(void) {
  struct upload state = {.pin = secret};
  CURL *handle = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_READFUNCTION, one_byte);
  curl_easy_setopt(handle, CURLOPT_READDATA, &state);
  pub = curl_easy_perform(handle);
}

void secret_is_sent(CURLM *transfers) {
  struct upload state = {0};
  CURL *handle = curl_easy_init();
  curl_easy_setopt(handle, CURLOPT_READFUNCTION, one_byte);
  curl_easy_setopt(handle, CURLOPT_READDATA, &state); // { dg-error "ifc-explicit" }
  state.shown = secret;
  curl_multi_add_handle(transfers, handle);
}

void callback_out_of_sight(CURL *handle) {
  struct upload state = {.pin = secret};
  curl_easy_setopt(handle, CURLOPT_READDATA, &state); // { dg-error "ifc-explicit" }
}
