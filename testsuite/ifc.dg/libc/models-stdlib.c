// SPDX-License-Identifier: GPL-3.0-or-later
// The models of allocation, conversions, sorting, generators and mathematics.
#include "models.h"

#include <complex.h>
#include <fenv.h>
#include <inttypes.h>
#include <math.h>
#include <search.h>
#include <sys/random.h>

void allocation(void) {
  int *block = malloc(secret), *zeroed = calloc(secret, 4), *other = aligned_alloc(16, 16);
  void *aligned;
  pub = posix_memalign(&aligned, 16, secret);
  pub = !block + !zeroed + !aligned;
  *block = *(int *)aligned = secret;
  *other = number;
  pub = *other;
  pub = *(int *)aligned; // { dg-error "ifc-explicit" }
  int *grown = reallocarray(block, 8, sizeof *block);
  pub = *grown; // { dg-error "ifc-explicit" }
  if (secret)
    free(zeroed);
}

void conversions(void) {
  char *end, *plain_end, text[32];
  pub = strtol(name, &plain_end, 10) + *plain_end;
  pub = atoi(password); // { dg-error "ifc-explicit" }
  pub = strtoumax(name, NULL, secret); // { dg-error "ifc-explicit" }
  kept = strtod(password, &end);
  pub = end == password; // { dg-error "ifc-implicit" }
  strfromd(text, sizeof text, "%g", secret);
  puts(text); // { dg-error "ifc-explicit" }
  pub = div(number, secret).rem; // { dg-error "ifc-explicit" }
  pub = labs(secret); // { dg-error "ifc-explicit" }
}

void errno_after_conversions(void) {
  kept = strtol(password, NULL, 10);
  perror("strtol"); // { dg-error "ifc-implicit" }
  errno = 0;
  pub = strtol(name, NULL, 10);
  perror("strtol");
  kept = strtol(password, NULL, 10);
  if (!malloc(number))
    perror("malloc");
  errno = 0;
}

struct row {
  int key, load;
};

static int by_key(const void *a, const void *b) {
  return ((const struct row *)a)->key - ((const struct row *)b)->key;
}

static int by_distance(const void *a, const void *b, void *origin) {
  return abs(*(const int *)a - *(int *)origin) - abs(*(const int *)b - *(int *)origin);
}

void sorts_by_a_secret(void) {
  struct row rows[2] = {{secret, 1}, {2, 2}};
  qsort(rows, 2, sizeof *rows, by_key);
  pub = rows[0].load; // { dg-error "ifc-implicit" }
}

void sorts_secrets_by_a_public_key(void) {
  struct row rows[2] = {{number, secret}, {2, 2}};
  qsort(rows, 2, sizeof *rows, by_key);
  pub = rows[0].key;
  pub = rows[1].load; // { dg-error "ifc-explicit" }
}

void sorting_moves_secrets(void) {
  struct row *rows = calloc(2, sizeof *rows);
  rows[0].key = number;
  rows[0].load = secret;
  qsort(rows, 2, sizeof *rows, by_key);
  pub = rows[1].load; // { dg-error "ifc-explicit" }
}

void sorts_with_a_context(void) {
  int cells[3] = {1, 2, 3}, others[3] = {1, 2, 3}, origin = secret;
  qsort_r(cells, 3, sizeof *cells, by_distance, &origin);
  qsort_r(others, 3, sizeof *others, by_distance, &number);
  pub = cells[0]; // { dg-error "ifc-implicit" }
  pub = others[0];
}

void searches(void) {
  static const struct row rows[2] = {{1, 10}, {2, 20}};
  struct row hidden = {secret, 0}, plain = {number, secret};
  pub = bsearch(&hidden, rows, 2, sizeof *rows, by_key) != NULL; // { dg-error "ifc-implicit" }
  pub = bsearch(&plain, rows, 2, sizeof *rows, by_key) != NULL;
}

static void counts(const void *node, VISIT when, int depth) { pub += depth; } // { dg-error "ifc-implicit" }

void trees(void) {
  struct row loaded = {number, secret}, hidden = {secret, 0}, wanted = {1, 0};
  void *plain = NULL, *shaped = NULL;
  tsearch(&loaded, &plain, by_key);
  tsearch(&hidden, &shaped, by_key);
  struct row **found = tfind(&wanted, &plain, by_key);
  pub = (*found)->key;
  pub = (*found)->load; // { dg-error "ifc-explicit" }
  pub = tfind(&wanted, &shaped, by_key) != NULL; // { dg-error "ifc-implicit" }
  twalk(plain, counts);
  twalk(shaped, counts); // { dg-error "ifc-implicit" }
}

void generators(void) {
  srand(secret);
  pub = random(); // { dg-error "ifc-explicit" }
  if (secret)
    kept = lrand48();
  pub = drand48(); // { dg-error "ifc-implicit" }
  unsigned hidden = secret, plain = number;
  pub = rand_r(&hidden); // { dg-error "ifc-explicit" }
  pub = rand_r(&plain);
  if (getrandom(password, sizeof password, 0) < 0)
    perror("getrandom");
}

void mathematics(void) {
  int exponent, sign;
  double sine, cosine;
  pub = sqrt(number) + floorf(number) + fmal(number, 2, 3);
  pub = powf(2, secret); // { dg-error "ifc-explicit" }
  pub = isnan(log(secret)); // { dg-error "ifc-explicit" }
  pub = cabs(cexp(secret * I)); // { dg-error "ifc-explicit" }
  kept = frexp(secret, &exponent);
  pub = exponent; // { dg-error "ifc-explicit" }
  sincos(secret, &sine, &cosine);
  pub = cosine; // { dg-error "ifc-explicit" }
  kept = lgamma_r(secret, &sign);
  kept = lgamma(secret); // { dg-error "ifc-explicit" }
  fesetround(secret); // { dg-error "ifc-explicit" }
  if (secret)
    kept = cos(number) + lround(sine);
  errno = 0;
}

void errno_after_mathematics(void) {
  kept = floor(secret / 3.0);
  pub = errno;
  kept = log(secret);
  pub = errno; // { dg-error "ifc-implicit" }
  errno = 0;
}

IFC_SIDE_EFFECT_FREE int computes(const char *text) {
  char *copy = strdup(text), digits[16];
  snprintf(digits, sizeof digits, "%.0f", sqrt(atoi(copy)));
  free(copy);
  return strtol(digits, NULL, 10);
}

IFC_SIDE_EFFECT_FREE void reseeds(void) {
  srand(1); // { dg-error "ifc-side-effect" }
}
