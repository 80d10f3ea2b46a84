// SPDX-License-Identifier: GPL-3.0-or-later
// How much memory a library function reads: all that its sizes say, and no neighbour beyond that.
#include "models.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <getopt.h>
#include <netdb.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

void addresses(socklen_t size) {
  struct {
    struct sockaddr start;
    int pin;
  } peer = {{AF_INET}, secret};
  connect(3, &peer.start, sizeof peer.start);
  connect(3, &peer.start, size);
  connect(3, &peer.start, sizeof peer); // { dg-error "ifc-explicit" }
  sendto(3, "", 0, 0, &peer.start, sizeof peer); // { dg-error "ifc-explicit" }
}

void address_texts(void) {
  struct {
    unsigned first, pin, rest[2];
  } words = {1, secret};
  char four[64], sixteen[64];
  puts(inet_ntop(AF_INET, &words.first, four, sizeof four));
  inet_ntop(AF_INET6, &words.first, sixteen, sizeof sixteen);
  pub = sixteen[0]; // { dg-error "ifc-explicit" }
}

void parsed_addresses(void) {
  struct {
    unsigned first, second, rest[2];
  } four = {0}, sixteen = {0};
  inet_pton(AF_INET, password, &four.first);
  inet_pton(AF_INET6, password, &sixteen.first);
  pub = four.second;
  pub = sixteen.second; // { dg-error "ifc-explicit" }
}

void sizes_behind_pointers(void) {
  struct sockaddr peer;
  socklen_t size = secret;
  accept(3, &peer, &size); // { dg-error "ifc-explicit" }
  recvfrom(3, name, 1, 0, &peer, &size); // { dg-error "ifc-explicit" }
}

void receives_a_secret_amount(void) {
  struct iovec parts[2] = {{name, 1}, {name, secret}};
  struct msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
  recvmsg(3, &message, 0); // { dg-error "ifc-explicit" }
}

void receives_a_secret(void) {
  struct iovec part = {password, sizeof password};
  struct msghdr message = {.msg_iov = &part, .msg_iovlen = 1};
  pub = recvmsg(3, &message, 0); // { dg-bogus "ifc-" "a model writes through all that it reaches" { xfail *-*-* } }
}

void parts_that_run_on(void) {
  struct {
    int kind, pin;
  } frame = {1, secret};
  struct iovec part = {&frame.kind, sizeof frame};
  struct mmsghdr message = {{.msg_iov = &part, .msg_iovlen = 1}};
  pwritev(3, &part, 1, 0); // { dg-error "ifc-explicit" }
  sendmsg(3, &message.msg_hdr, 0); // { dg-error "ifc-explicit" }
  sendmmsg(3, &message, 1, 0); // { dg-error "ifc-explicit" }
}

void first_members(int count, char **arguments) {
  struct {
    struct flock range;
    int quiet, pin;
  } state = {.pin = secret};
  struct option options[] = {{"quiet", 0, &state.quiet, 1}, {0}};
  fcntl(3, F_SETLK, &state.range);
  getopt_long(count, arguments, "q", options, NULL);
  struct flock range = {.l_start = secret};
  fcntl(3, F_SETLK, &range); // { dg-error "ifc-explicit" }
}

void status_of_a_labelled_file(void) {
  FILE *vault IFC_LABEL("A") = tmpfile();
  struct stat status, chosen;
  int descriptor = fileno(vault);
  pub = fchmod(descriptor, 0600) + fstat(descriptor, &status);
  pub = status.st_mode + status.st_uid;
  pub = status.st_size; // { dg-error "ifc-explicit" }
  fstat(secret, &chosen);
  pub = chosen.st_mode; // { dg-error "ifc-explicit" }
  fchmod(secret, 0600); // { dg-error "ifc-explicit" }
}

void system_calls(void) {
#ifdef __x86_64__
  pub = syscall(SYS_getrandom, password, sizeof password, 0);
#endif
  syscall(SYS_write, 1, password, sizeof password); // { dg-error "ifc-explicit" }
}

void scans_into_fresh_memory(void) {
  char *word;
  sscanf(password, "%ms", &word);
  memset(word, 0, strlen(word));
  pub = *word; // { dg-error "ifc-explicit" }
}
