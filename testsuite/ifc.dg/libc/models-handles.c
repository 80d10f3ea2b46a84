// SPDX-License-Identifier: GPL-3.0-or-later
// Thread keys and threads each have their own state, as long as their handles stay in plain sight.
#include "models.h"

#include <pthread.h>

static pthread_key_t phrase_key, user_key;

void make_keys(void) {
  pthread_key_create(&phrase_key, NULL);
  pthread_key_create(&user_key, NULL);
  pthread_setspecific(phrase_key, password);
  pthread_setspecific(user_key, name);
}

void use_keys(void) {
  pub = *(char *)pthread_getspecific(user_key);
  pub = *(char *)pthread_getspecific(phrase_key); // { dg-error "ifc-explicit" }
}

void copied_key(void) {
  pthread_key_t key, copies[1];
  pthread_key_create(&key, NULL);
  pthread_setspecific(key, password);
  copies[0] = key;
  pub = *(char *)pthread_getspecific(copies[0]); // { dg-error "ifc-explicit" }
}

static void count(void *value) { pub++; }

void destructor_runs_or_not(void) {
  pthread_key_t key;
  pthread_key_create(&key, count); // { dg-error "ifc-implicit" }
  if (secret)
    pthread_setspecific(key, name);
}

static void *gives_phrase(void *unused) { return password; }
static void *gives_user(void *unused) { return name; }

void two_threads(pthread_t any) {
  pthread_t one, two;
  void *phrase, *user, *either;
  pthread_create(&one, NULL, gives_phrase, NULL);
  pthread_create(&two, NULL, gives_user, NULL);
  pthread_join(one, &phrase);
  pthread_join(two, &user);
  pthread_join(any, &either);
  pub = *(char *)user;
  pub = *(char *)phrase; // { dg-error "ifc-explicit" }
  pub = *(char *)either; // { dg-error "ifc-explicit" }
}

void joins_in_time(const struct timespec *deadline) {
  pthread_t one, two, three;
  void *phrase, *user, *late;
  pthread_create(&one, NULL, gives_phrase, NULL);
  pthread_create(&two, NULL, gives_user, NULL);
  pthread_create(&three, NULL, gives_phrase, NULL);
  pthread_timedjoin_np(one, &phrase, deadline);
  pthread_timedjoin_np(two, &user, deadline);
  pthread_clockjoin_np(three, &late, CLOCK_MONOTONIC, deadline);
  pub = *(char *)user;
  pub = *(char *)phrase; // { dg-error "ifc-explicit" }
  pub = *(char *)late; // { dg-error "ifc-explicit" }
}
